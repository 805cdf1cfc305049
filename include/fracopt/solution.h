/* Reading a solution.
 *
 * What does not exist is NaN, NULL or -1: the cost of an equation, a value outside the interval,
 * an index out of range, any value after a solve that found no trajectory.
 *
 * Signs: H = L + costate * rate + multiplier * constraint, with L as you wrote it, for a minimum
 * and for a maximum alike. */
#ifndef FRACOPT_SOLUTION_H
#define FRACOPT_SOLUTION_H

#include <fracopt/problem.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fo_solution fo_solution;

/* Later releases may add values; treat any but FO_SOLVED as not solved. */
typedef enum fo_status {
    FO_SOLVED = 0,                /* tolerance met, constraints hold, a local optimum */
    FO_TOLERANCE_NOT_REACHED = 1, /* the best result, with its estimate */
    FO_NOT_CONVERGED = 2,         /* Newton's method found no solution */
    FO_INFEASIBLE = 3,
    FO_UNBOUNDED = 4,
    FO_NOT_A_MINIMUM = 5, /* a saddle point */
    FO_NO_MINIMIZER = 6,  /* the cost drifts as the mesh is graded */
    FO_CALLBACK_FAILED = 7,
    FO_CANCELLED = 8,
    /* The cost and all else meet the tolerance, but a control does not, as where it chatters. */
    FO_CONTROL_UNRESOLVED = 9
} fo_status;

/* The second-order test. For a maximised cost, read "maximum". */
typedef enum fo_curvature {
    FO_CURVATURE_UNTESTED = 0, /* nothing is optimised, or the solve did not get that far */
    FO_CURVATURE_STRICT = 1,
    FO_CURVATURE_DEGENERATE = 2,
    FO_CURVATURE_NEGATIVE = 3
} fo_curvature;

typedef enum fo_count {
    FO_COUNT_VARS = 0,
    FO_COUNT_CONSTRAINTS = 1,
    FO_COUNT_SWITCHES = 2,
    FO_COUNT_ELEMENTS = 3,
    FO_COUNT_NODES = 4,   /* in each element */
    FO_COUNT_MOMENTS = 5, /* in the largest table */
    FO_COUNT_MESHES = 6,
    FO_COUNT_NEWTON_STEPS = 7,
    FO_COUNT_OPTIMA = 8, /* see fo_solution_optimum() */
    FO_COUNT_STARTS = 9  /* those that reached this optimum */
} fo_count;

/* Frees the solution; accepts NULL. */
FO_API void fo_solution_free(fo_solution *s);

/* ---- The verdict ---- */

/* How the solve ended. */
FO_API fo_status fo_solution_status(const fo_solution *s);

/* The status in lower case without FO_, as in JSON: "solved", "no_minimizer". */
FO_API const char *fo_status_name(fo_status status);

/* What happened and what to try, in a sentence or two. */
FO_API const char *fo_solution_message(const fo_solution *s);

/* The outcome of the second-order test. */
FO_API fo_curvature fo_solution_curvature(const fo_solution *s);

/* "untested", "strict", "degenerate" or "negative". */
FO_API const char *fo_curvature_name(fo_curvature curvature);

/* The cost. */
FO_API double fo_solution_cost(const fo_solution *s);

/* An estimate of the cost's absolute error. */
FO_API double fo_solution_cost_error(const fo_solution *s);

/* With an expansion chosen: how far the cost is from that of the untruncated problem. */
FO_API double fo_solution_cost_truncation(const fo_solution *s);

/* The time that the whole solve took. */
FO_API double fo_solution_seconds(const fo_solution *s);

/* A size of the solution, or of the work done. */
FO_API int fo_solution_count(const fo_solution *s, fo_count what);

/* One of the FO_COUNT_OPTIMA distinct local optima that the starts reached, best first. Each is a
 * feasible trajectory with a status of its own. It belongs to `s`: do not free it. */
FO_API const fo_solution *fo_solution_optimum(const fo_solution *s, int index);

/* ---- Time ---- */

/* The start of the interval. */
FO_API double fo_solution_start_time(const fo_solution *s);

/* The end of the interval, fixed or found. */
FO_API double fo_solution_final_time(const fo_solution *s);

/* The time up to which the tolerance holds: the final time of a solved problem. For a simulation
 * that is not solved, as in chaos or after it was cancelled, every state and control is within the
 * tolerance of its mean size up to this time. Otherwise NaN. */
FO_API double fo_solution_accurate_until(const fo_solution *s);

/* Break point 0 .. FO_COUNT_ELEMENTS of the mesh. They crowd where the solution is rough. */
FO_API double fo_solution_mesh_time(const fo_solution *s, int index);

/* A time at which a bound or a path constraint starts or stops being active, earliest first. */
FO_API double fo_solution_switch_time(const fo_solution *s, int index);

/* An estimate of that time's absolute error. A tangential contact is far less sharp than a jump. */
FO_API double fo_solution_switch_error(const fo_solution *s, int index);

/* The name of the variable or constraint that switches then. */
FO_API const char *fo_solution_switch_name(const fo_solution *s, int index);

/* ---- Variables ---- */

/* The variable of this name. */
FO_API fo_var fo_solution_find(const fo_solution *s, const char *name);

/* The name of a variable. */
FO_API const char *fo_solution_var_name(const fo_solution *s, fo_var var);

/* The fo_var_kind of a variable. */
FO_API int fo_solution_var_kind(const fo_solution *s, fo_var var);

/* The lower side of fo_bounds(), or -INFINITY. */
FO_API double fo_solution_lower_bound(const fo_solution *s, fo_var var);

/* The upper side of fo_bounds(), or INFINITY. */
FO_API double fo_solution_upper_bound(const fo_solution *s, fo_var var);

/* The value at time t. At a declared break it is the limit from the left. */
FO_API double fo_solution_value(const fo_solution *s, fo_var var, double t);

/* An estimate of that value's absolute error. The tolerance bounds the mean over time, so this
 * can be larger at an end or a switch. */
FO_API double fo_solution_value_error(const fo_solution *s, fo_var var, double t);

/* An estimate of the mean absolute error over time. */
FO_API double fo_solution_mean_error(const fo_solution *s, fo_var var);

/* What the tolerance is relative to: the mean absolute value, or for a variable that cannot be
 * told from zero, the scale of the problem. */
FO_API double fo_solution_size(const fo_solution *s, fo_var var);

/* Writes the integral over the interval of each variable, and its estimated absolute error. They
 * are NaN without a trajectory. */
FO_API fo_code fo_solution_integrals(const fo_solution *s, double *values, double *errors);

/* For a variable with the kernel of Atangana-Baleanu or Caputo-Fabrizio: its limit just after the
 * start, less its initial value. Otherwise NaN. */
FO_API double fo_solution_initial_jump(const fo_solution *s, fo_var var);

/* An estimate of that jump's absolute error. */
FO_API double fo_solution_initial_jump_error(const fo_solution *s, fo_var var);

/* With FO_CONTROL_UNRESOLVED, for a control that misses the tolerance: the times between which most
 * of its error lies. Otherwise NaN. */
FO_API double fo_solution_unresolved_start(const fo_solution *s, fo_var var);
FO_API double fo_solution_unresolved_end(const fo_solution *s, fo_var var);

/* With an expansion chosen: the mean absolute distance from the untruncated solution. */
FO_API double fo_solution_truncation(const fo_solution *s, fo_var var);

/* ---- Costates and multipliers, of problems that are optimised ---- */

/* The costate of a state: the multiplier of its rate in H. */
FO_API double fo_solution_costate(const fo_solution *s, fo_var var, double t);

/* The derivative of the optimal cost with respect to the value given by fo_initial(). */
FO_API double fo_solution_initial_sensitivity(const fo_solution *s, fo_var var);

/* The derivative of the optimal cost with respect to the value given by fo_final(). */
FO_API double fo_solution_final_sensitivity(const fo_solution *s, fo_var var);

/* The name of a constraint. */
FO_API const char *fo_solution_constraint_name(const fo_solution *s, fo_constraint constraint);

/* The multiplier of a constraint; that of an end or integral constraint does not vary with t.
 * At a minimum it is >= 0 on an upper side and <= 0 on a lower one. */
FO_API double fo_solution_multiplier(const fo_solution *s, fo_constraint constraint, double t);

/* The multiplier of a variable's fo_bounds(), with the same signs. */
FO_API double fo_solution_bound_multiplier(const fo_solution *s, fo_var var, double t);

#ifdef __cplusplus
}
#endif

#endif

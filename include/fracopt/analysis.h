/* Many solves of one problem: sweeps, sensitivities and strategies. docs/analysis.md has examples.
 */
#ifndef FRACOPT_ANALYSIS_H
#define FRACOPT_ANALYSIS_H

#include <fracopt/operators.h>
#include <fracopt/solve.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- A family: a problem that can be stated again for other values of its parameters ---- */

typedef struct fo_family fo_family;

/* States the problem in an empty `p`, as fo_define() or fo_read_model() does, and may fix its
 * controls. The library frees each problem before it states the next, so static variables are safe.
 */
typedef void fo_statement_fn(fo_problem *p, void *data);

/* NULL without memory. */
FO_API fo_family *fo_family_create(fo_statement_fn *state, void *data);

/* Accepts NULL. */
FO_API void fo_family_free(fo_family *family);

/* As fo_set_parameter(), for each of its problems. */
FO_API void fo_family_set(fo_family *family, const char *name, double value);

/* A new problem with those values, for fo_problem_free(); NULL without memory. */
FO_API fo_problem *fo_family_problem(const fo_family *family);

/* ---- Sweeps ---- */

/* As fo_solve(), from the solution of a similar problem or NULL. If that fails, it solves again
 * without. */
FO_API fo_solution *fo_solve_near(const fo_problem *p, const fo_solution *near,
                                  const fo_options *options, fo_error *error);

/* Solves for each value of a parameter, near the last that was solved. The time limit holds for
 * each. Free all `count` solutions. One that is refused is NULL, and the first such error is
 * returned. */
FO_API fo_code fo_sweep(const fo_family *family, const char *parameter, int count,
                        const double *values, const fo_options *options, fo_solution **solutions,
                        fo_error *error);

/* ---- Sensitivities ---- */

/* The derivative of the optimal cost in a parameter, at `s`, which solves the family's own problem.
 * Where the cost has none, as in a whole number, or where it cannot be found, the result is
 * FO_ERROR_NUMERICAL; if it is cancelled, FO_ERROR_LIMIT. */
FO_API fo_code fo_sensitivity(const fo_family *family, const char *parameter, const fo_solution *s,
                              const fo_options *options, fo_estimate *derivative, fo_error *error);

/* ---- Strategies ---- */

/* Whether it is a control that nothing has fixed. A strategy holds some of these at 0, with
 * fo_fix(). */
FO_API int fo_problem_is_free_control(const fo_problem *p, fo_var var);

typedef enum fo_dominance {
    FO_UNRANKED = 0, /* it lacks its effect or its spending */
    FO_EFFICIENT = 1,
    FO_DOMINATED = 2,            /* another averts as much for no more */
    FO_EXTENDEDLY_DOMINATED = 3, /* a mix of two others does */
    FO_TIED = 4                  /* it is an earlier one, within their errors */
} fo_dominance;

/* The caller allocates it, so its size never changes: later fields come out of `reserved`. */
typedef struct fo_strategy {
    double effect, effect_error; /* given: a harm, such as cases */
    double spend, spend_error;   /* given */
    double averted;              /* the first strategy's effect, less this one's */
    double average_ratio;     /* the spending beyond the first strategy's, for each unit averted */
    double incremental_ratio; /* the same against `rival`, if it is efficient */
    int rival; /* the efficient one before it, or that which dominates it or ties with it; or -1 */
    fo_dominance dominance;
    double reserved[4];
} fo_strategy;

/* Fills in what is not given. The first strategy is that of doing nothing. What does not exist is
 * NaN. */
FO_API void fo_rank_strategies(fo_strategy *strategies, int count);

#ifdef __cplusplus
}
#endif

#endif

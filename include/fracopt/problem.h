/* Stating a problem.
 *
 * A problem is built by calls, in any order. None needs checking: the first mistake sticks to the
 * problem, and fo_problem_check() or fo_solve() reports it. Strings and arrays are copied.
 * Use -INFINITY or INFINITY for a side that has no bound. */
#ifndef FRACOPT_PROBLEM_H
#define FRACOPT_PROBLEM_H

#include <fracopt/base.h>
#include <fracopt/kernels.h>
#include <fracopt/num.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fo_problem fo_problem;

/* Variables are numbered from 0 in the order of their declaration, and so are constraints.
 * A declaration that fails returns -1. */
typedef int fo_var;
typedef int fo_constraint;

typedef enum fo_var_kind {
    FO_VAR_STATE = 0,    /* in fo_point.x: a state or an unknown function */
    FO_VAR_CONTROL = 1,  /* in fo_point.u */
    FO_VAR_OPERATOR = 2, /* in fo_point.op: an operator or an expression */
    FO_VAR_CONSTANT = 3, /* in fo_point.q */
    FO_VAR_FINAL_TIME = 4
} fo_var_kind;

/* What a callback sees. Each array is in the order of declaration, and an index outside it ends
 * the solve as FO_CALLBACK_FAILED. The library allocates this struct, and may append fields. */
typedef struct fo_point {
    double t;
    const fo_num *x;     /* states and unknown functions */
    const fo_num *u;     /* controls */
    const fo_num *op;    /* operators and expressions */
    const fo_num *q;     /* unknown constants */
    fo_num final_time;   /* the end of the interval, fixed or free */
    const double *param; /* the values of fo_parameter() */
    void *data;          /* from fo_data() or fo_set_data() */
} fo_point;

/* Callbacks must depend on their arguments alone, and be smooth in the unknowns. */
typedef void fo_dynamics_fn(const fo_point *at, fo_num *rate);
typedef fo_num fo_point_fn(const fo_point *at);
typedef fo_num fo_ends_fn(const fo_point *start, const fo_point *end);

/* A known function of time. Of `at`, only t, param and data are set. */
typedef double fo_time_fn(const fo_point *at);

/* A problem file defines this function; the fracopt command calls it. */
FO_API void fo_define(fo_problem *p);

/* ---- Life cycle ---- */

/* An empty problem, or NULL without memory. Every function accepts that NULL. */
FO_API fo_problem *fo_problem_create(void);

/* Frees the problem. Its solutions stay valid. */
FO_API void fo_problem_free(fo_problem *p);

/* FO_OK, or the first mistake in the statement. */
FO_API fo_code fo_problem_check(const fo_problem *p, fo_error *error);

/* Records a mistake of your own, such as a parameter out of its range. */
FO_API void fo_reject(fo_problem *p, const char *message);

/* A one-line title, and the statement in words and formulas (may be NULL). */
FO_API void fo_describe(fo_problem *p, const char *title, const char *statement);

/* ---- Parameters and data ---- */

/* Overrides a parameter. Call it before the fo_parameter() of that name; a name that is never
 * declared is a mistake. */
FO_API void fo_set_parameter(fo_problem *p, const char *name, double value);

/* Declares a parameter and returns its value: the override, or else `default_value`. */
FO_API double fo_parameter(fo_problem *p, const char *name, double default_value);

/* Allocates `size` zeroed bytes that the problem owns and callbacks see as fo_point.data.
 * NULL without memory. */
FO_API void *fo_data(fo_problem *p, size_t size);

/* Hands callbacks a pointer that you own, as fo_point.data. */
FO_API void fo_set_data(fo_problem *p, void *data);

/* ---- Time ---- */

/* The interval [start, end]. With a free final time, `end` is its first guess. */
FO_API void fo_interval(fo_problem *p, double start, double end);

/* Makes the end of the interval an unknown, which fo_bounds() can bound. */
FO_API fo_var fo_free_final_time(fo_problem *p, const char *name);

/* Declares that the data jump or have a kink at time t. */
FO_API void fo_break(fo_problem *p, double t);

/* ---- Variables ---- */

/* A state with x' = rate. */
FO_API fo_var fo_state(fo_problem *p, const char *name);

/* A state whose left Caputo derivative, of any order > 0, is its rate. */
FO_API fo_var fo_caputo_state(fo_problem *p, const char *name, double order);

/* A state whose derivative of any kind and any order > 0 is its rate. */
FO_API fo_var fo_fractional_state(fo_problem *p, const char *name, fo_operator_kind kind,
                                  double order);

/* A state whose derivative with a kernel of kernels.h is its rate. */
FO_API fo_var fo_kernel_state(fo_problem *p, const char *name, fo_kernel kernel);

/* An unknown function with no rate, as in a variational problem or an integral equation. */
FO_API fo_var fo_function(fo_problem *p, const char *name);

/* A control. */
FO_API fo_var fo_control(fo_problem *p, const char *name);

/* An unknown constant. */
FO_API fo_var fo_constant(fo_problem *p, const char *name);

/* An operator of any order >= 0 applied to `of`; order 0 is the identity, for every kind. Integrals
 * apply to any function of time; derivatives to states, unknown functions, controls and
 * expressions. */
FO_API fo_var fo_operator(fo_problem *p, const char *name, fo_var of, fo_operator_kind kind,
                          double order);

/* fo_operator() with FO_INTEGRAL. */
FO_API fo_var fo_integral(fo_problem *p, const char *name, fo_var of, double order);

/* fo_operator() with FO_CAPUTO. A whole order gives the ordinary derivative. */
FO_API fo_var fo_derivative(fo_problem *p, const char *name, fo_var of, double order);

/* The derivative with a kernel of kernels.h, of a state, an unknown function, a control or an
 * expression. */
FO_API fo_var fo_kernel_derivative(fo_problem *p, const char *name, fo_var of, fo_kernel kernel);

/* The value of `of` at t - delay, for a delay of 0 or above. Like an operator, it is in
 * fo_point.op. */
FO_API fo_var fo_delayed(fo_problem *p, const char *name, fo_var of, double delay);

/* Names a formula, so that operators and bounds apply to it and the solution holds it. */
FO_API fo_var fo_expression(fo_problem *p, const char *name, fo_point_fn *formula);

/* ---- Dynamics and cost ---- */

/* rate[i] is the derivative of x[i]. The slots of unknown functions are ignored. */
FO_API void fo_dynamics(fo_problem *p, fo_dynamics_fn *dynamics);

/* The cost is the integral of `running`, plus the terminal cost if there is one. */
FO_API void fo_minimize(fo_problem *p, fo_point_fn *running);

/* As fo_minimize(), for a maximum. */
FO_API void fo_maximize(fo_problem *p, fo_point_fn *running);

/* The part of the cost that depends on the two ends, the constants and the final time. */
FO_API void fo_minimize_terminal(fo_problem *p, fo_ends_fn *terminal);

/* As fo_minimize_terminal(), for a maximum. */
FO_API void fo_maximize_terminal(fo_problem *p, fo_ends_fn *terminal);

/* ---- Conditions. An end value that is not given is free. ---- */

/* The value at the start. */
FO_API void fo_initial(fo_problem *p, fo_var var, double value);

/* The value at the end. */
FO_API void fo_final(fo_problem *p, fo_var var, double value);

/* The value before the start, which fo_delayed() reads. For a state, it is the initial value unless
 * given. */
FO_API void fo_history(fo_problem *p, fo_var var, double value);

/* A history that varies with time. Declare its jumps and kinks with fo_break(). */
FO_API void fo_history_function(fo_problem *p, fo_var var, fo_time_fn *function);

/* The k-th ordinary derivative at the start, for orders above 1. */
FO_API void fo_initial_derivative(fo_problem *p, fo_var var, int k, double value);

/* The k-th ordinary derivative at the end. */
FO_API void fo_final_derivative(fo_problem *p, fo_var var, int k, double value);

/* A state of order above 1 needs its derivatives at the end that it starts from. This leaves the
 * k-th to the optimiser instead. */
FO_API void fo_free_derivative(fo_problem *p, fo_var var, int k);

/* For a Riemann-Liouville state: the limit of D^(order - k) x at the end that its derivative
 * starts from, for k = 1 .. ceil(order). Below order 1 this is I^(1 - order) x. */
FO_API void fo_rl_limit(fo_problem *p, fo_var var, int k, double value);

/* lower <= var <= upper at the start. */
FO_API void fo_initial_bounds(fo_problem *p, fo_var var, double lower, double upper);

/* lower <= var <= upper at the end. */
FO_API void fo_final_bounds(fo_problem *p, fo_var var, double lower, double upper);

/* lower <= var <= upper at all times. */
FO_API void fo_bounds(fo_problem *p, fo_var var, double lower, double upper);

/* residual = 0 at all times. */
FO_API fo_constraint fo_equation(fo_problem *p, const char *name, fo_point_fn *residual);

/* lower <= formula <= upper at all times. Here and below, equal sides make an equality. */
FO_API fo_constraint fo_path_constraint(fo_problem *p, const char *name, fo_point_fn *formula,
                                        double lower, double upper);

/* lower <= formula(start, end) <= upper. */
FO_API fo_constraint fo_end_constraint(fo_problem *p, const char *name, fo_ends_fn *formula,
                                       double lower, double upper);

/* lower <= the integral of `integrand` over the interval <= upper. */
FO_API fo_constraint fo_integral_constraint(fo_problem *p, const char *name, fo_point_fn *integrand,
                                            double lower, double upper);

/* ---- Simulation ---- */

/* Gives a control, a constant or the final time a known value, in place of its bounds. With no
 * freedom left, the solve simulates the model, evaluates the cost and checks the constraints. */
FO_API void fo_fix(fo_problem *p, fo_var var, double value);

/* Gives a control a known course. */
FO_API void fo_fix_function(fo_problem *p, fo_var var, fo_time_fn *function);

/* ---- Guesses, all optional. The last one given for a variable counts. ---- */

/* A constant guess. */
FO_API void fo_guess(fo_problem *p, fo_var var, double value);

/* A guess that varies with time. */
FO_API void fo_guess_function(fo_problem *p, fo_var var, fo_time_fn *function);

/* A guess through `count` points, joined by straight lines; `times` must not decrease. */
FO_API void fo_guess_samples(fo_problem *p, fo_var var, int count, const double *times,
                             const double *values);

/* ---- Callbacks on plain doubles, for existing code and other languages ---- */

typedef enum fo_role {
    FO_ROLE_DYNAMICS = 0,
    FO_ROLE_MINIMIZE = 1,
    FO_ROLE_MAXIMIZE = 2,
    FO_ROLE_MINIMIZE_TERMINAL = 3,
    FO_ROLE_MAXIMIZE_TERMINAL = 4,
    FO_ROLE_PATH_CONSTRAINT = 5,
    FO_ROLE_END_CONSTRAINT = 6,
    FO_ROLE_INTEGRAL_CONSTRAINT = 7
} fo_role;

/* `in` holds every variable, indexed by its fo_var. In the terminal and end roles it holds them
 * twice, at the start and then at the end, and t is the final time. `out` takes a rate for each
 * entry of fo_point.x, or one number. As a Jacobian it takes d out[i] / d in[j], row by row,
 * and arrives zeroed. */
typedef void fo_plain_fn(double t, const double *in, double *out, void *data);

/* Sets the dynamics or a cost. Without a `jacobian`, differences stand in for it. */
FO_API void fo_plain_callback(fo_problem *p, fo_role role, fo_plain_fn *function,
                              fo_plain_fn *jacobian);

/* Adds a constraint in one of the three constraint roles. */
FO_API fo_constraint fo_plain_constraint(fo_problem *p, fo_role role, const char *name,
                                         fo_plain_fn *function, fo_plain_fn *jacobian, double lower,
                                         double upper);

/* ---- Reading a statement back. An index out of range gives NULL, NaN or -1. ---- */

/* The title from fo_describe(), or "". */
FO_API const char *fo_problem_title(const fo_problem *p);

/* The statement from fo_describe(), or "". */
FO_API const char *fo_problem_statement(const fo_problem *p);

/* The start of the interval. */
FO_API double fo_problem_start_time(const fo_problem *p);

/* The end of the interval, or NaN when fo_free_final_time() was called. */
FO_API double fo_problem_final_time(const fo_problem *p);

/* How many parameters are declared. */
FO_API int fo_problem_parameter_count(const fo_problem *p);

/* The name of a parameter. */
FO_API const char *fo_problem_parameter_name(const fo_problem *p, int index);

/* The value of a parameter, override included. */
FO_API double fo_problem_parameter_value(const fo_problem *p, int index);

/* How many variables are declared. */
FO_API int fo_problem_var_count(const fo_problem *p);

/* The name of a variable. */
FO_API const char *fo_problem_var_name(const fo_problem *p, fo_var var);

/* The variable of this name. */
FO_API fo_var fo_problem_find(const fo_problem *p, const char *name);

/* Which call is missing, if the value that a state starts from is left to the solver. */
typedef enum fo_start {
    FO_START_NOT_FREE = 0,
    FO_START_FREE_INITIAL = 1, /* fo_initial() */
    FO_START_FREE_FINAL = 2,   /* fo_final(), since its derivative is from the right */
    FO_START_FREE_RL_LIMIT = 3 /* fo_rl_limit() */
} fo_start;

/* Only a state, or an unknown function with a derivative, can have a free start. For anything
 * else, a bad handle too, this is FO_START_NOT_FREE. */
FO_API fo_start fo_problem_var_start(const fo_problem *p, fo_var var);

#ifdef __cplusplus
}
#endif

#endif

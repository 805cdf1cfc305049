/* The fractional problem, as the user stated it. */
#ifndef OCP_PROBLEM_PROBLEM_H
#define OCP_PROBLEM_PROBLEM_H

#include "lib/arena.h"
#include "lib/kernels.h"
#include "ocp/problem/fence.h"

#include <fracopt/reference.h>

enum {
    MAX_VARIABLES = 500,
    MAX_CONSTRAINTS = 500,
    MAX_PARAMETERS = 1000,
    MAX_BREAKS = 2000,
    MAX_ORDER = 10
};

typedef struct range {
    double lower, upper;
} range;

static inline bool range_is_point(range r)
{
    return r.lower == r.upper;
}

/* NaN stays NaN. */
static inline double range_clip(range r, double value)
{
    if (value < r.lower) {
        return r.lower;
    }
    return value > r.upper ? r.upper : value;
}

static inline bool range_is_bounded(range r)
{
    return r.lower > -INFINITY || r.upper < INFINITY;
}

/* One of the first four is set, or it is a formula of the problem's model file. The dynamics of
 * such a file are only a mark: each state holds the formula of its rate. */
typedef struct callback {
    fo_dynamics_fn *dynamics;
    fo_point_fn *point;
    fo_ends_fn *ends;
    fo_plain_fn *plain, *jacobian;
    bool is_formula;
    int node;
} callback;

typedef struct time_formula {
    double (*value)(const struct time_formula *self, double t);
    int node;
} time_formula;

/* A known function of time: a callback, a formula, or samples (one sample is a constant). */
typedef struct time_function {
    fo_time_fn *function;
    const time_formula *formula;
    int count;
    double *times, *values;
} time_function;

typedef enum definition {
    BY_RATE,
    BY_NOTHING, /* an unknown function, a control, a constant or the final time */
    BY_FORMULA,
    BY_OPERATOR,
    BY_KERNEL, /* a derivative with one */
    BY_DELAY
} definition;

typedef struct variable {
    const char *name;
    fo_var_kind kind;
    int slot; /* in its array of fo_point */
    definition defined;
    fo_operator_kind operation; /* of the rate, or of the operator */
    double order;
    fo_kernel kernel; /* of either, with `order` in place of its own; or KERNEL_NONE */
    double delay;
    fo_var of;
    callback formula; /* of a delayed variable: its history in a model file, already shifted */
    range bounds;
    time_function guess, fixed, exact, history;
} variable;

typedef enum place {
    AT_START,
    AT_END,
    AT_RL_LIMIT,
    ALONG_PATH
} place;

typedef struct condition {
    fo_var var;
    place where;
    int derivative;
    range allowed;
} condition;

typedef struct constraint {
    const char *name;
    fo_role role;
    callback formula;
    range allowed;
} constraint;

/* A known value; var is -1 for the cost. */
typedef struct known_answer {
    fo_var var;
    double t, value, accuracy;
} known_answer;

typedef struct parameter_list {
    int count;
    const char **names;
    double *values;
} parameter_list;

/* The position of a name in the list, or -1. */
int find_parameter(const parameter_list *list, const char *name);

struct ocp_model;

/* What the solver needs of a model file; formula/ has the rest. */
typedef struct model_file {
    struct evaluator *(*evaluator)(const fo_problem *p, const struct ocp_model *m, arena *memory);
    /* Adds to an error the place of the variable, constraint or condition that it blames. */
    void (*locate)(const struct model_file *self, const char *culprit, fo_error *error);
} model_file;

struct fo_problem {
    arena memory;
    fo_error mistake;
    const char *title, *statement;
    parameter_list parameters, overrides;
    void *data;
    const model_file *model_file; /* NULL if it is stated in C */
    bool has_interval;
    double start, end;
    fo_var final_time; /* -1 when fixed */
    int sense;         /* 1 to minimise, -1 to maximise, 0 with no cost */
    callback dynamics, running, terminal;
    int slots[FO_VAR_FINAL_TIME + 1]; /* variables of each kind */
    int variable_count, condition_count, constraint_count, break_count, answer_count;
    variable *variables;
    condition *conditions;
    constraint *constraints;
    double *breaks;
    known_answer *answers;
    struct slips *slips; /* only in the copy that a solve works on */
    /* The parameters' values as functions of time see them, with NaN all around. */
    double fenced_parameters[FENCE_BEFORE + MAX_PARAMETERS + FENCE_AFTER];
};

/* Whether the problem exists and holds no mistake, so that a call should go ahead. */
bool problem_accepts(fo_problem *p);

/* Records a mistake unless one is held. Returns false. */
__attribute__((format(printf, 3, 4))) bool problem_fail(fo_problem *p, fo_code code,
                                                        const char *format, ...);

/* The variable, or NULL after recording that `caller` got a bad handle. */
variable *problem_variable(fo_problem *p, fo_var var, const char *caller);

/* Gives an error its place, if the problem has a model file. Returns the code. */
fo_code problem_locate(const fo_problem *p, const char *culprit, fo_code code, fo_error *error);

/* Advice in the words of the way that the problem was stated. */
static inline const char *in_its_words(const fo_problem *p, const char *c, const char *model)
{
    return p->model_file ? model : c;
}

/* What the public calls come to, for a function in any form. */
void problem_set_callback(fo_problem *p, fo_role role, callback formula);
fo_constraint problem_add_constraint(fo_problem *p, constraint c);
fo_var problem_add_expression(fo_problem *p, const char *name, callback formula);

/* Whether a variable or a constraint has it. */
bool problem_has_name(const fo_problem *p, const char *name);

/* Whether `name` can label a new variable or constraint; records why not. */
bool problem_name_is_free(fo_problem *p, const char *name);

/* The index of the condition on this derivative at this place, or -1. */
int find_condition(const fo_problem *p, fo_var var, place where, int derivative);

/* The same condition, stated on the function when it is on an ordinary derivative of it. */
condition plain_condition(const fo_problem *p, condition c);

/* Writes "x(0)", "x'(1)" or "D^-0.5 x(0)". */
void condition_label(const fo_problem *p, const condition *c, char *label, size_t size);

/* What a known function of time gets. Whatever it should not read is NaN. */
fo_point problem_point(const fo_problem *p, double t);

double time_function_value(const time_function *c, const fo_problem *p, double t);
double time_function_at(const time_function *c, const fo_point *at);

/* The time at which a delayed variable reads its history: never as late as the start, and a little
 * early, so that rounding does not carry the end of an element across a break. */
double time_in_history(const fo_problem *p, double t, double delay);

/* Of a problem with a free final time: its guess, within its bounds. */
double guessed_final_time(const fo_problem *p);

/* Whether any variable has a delay above 0. */
bool problem_has_delay(const fo_problem *p);

static inline bool time_function_given(const time_function *c)
{
    return c->function || c->formula || c->count > 0;
}

static inline bool callback_given(const callback *c)
{
    return c->dynamics || c->point || c->ends || c->plain || c->is_formula;
}

static inline bool varies_with_time(fo_var_kind kind)
{
    return kind < FO_VAR_CONSTANT;
}

static inline bool has_kernel(const variable *v)
{
    return v->kernel.kind != KERNEL_NONE;
}

/* A continuation eases the order, so that is kept apart. */
static inline fo_kernel kernel_of(const variable *v)
{
    fo_kernel k = v->kernel;
    k.order = k.kind < KERNEL_VARIABLE_ORDER ? v->order : k.order;
    return k;
}

static inline bool is_right_sided(fo_operator_kind kind)
{
    return kind >= FO_RIGHT_INTEGRAL;
}

static inline bool is_integral(fo_operator_kind kind)
{
    return kind == FO_INTEGRAL || kind == FO_RIGHT_INTEGRAL;
}

static inline bool is_whole(double order)
{
    return order == floor(order);
}

/* A whole order makes a Riemann-Liouville derivative an ordinary one. */
static inline bool is_rl_derivative(const variable *v)
{
    return (v->operation == FO_RL || v->operation == FO_RIGHT_RL) && !is_whole(v->order);
}

#endif

/* What the steps of the reduction share. After a failure every call here does nothing, and
 * returns symbol 0 or an empty form. */
#ifndef OCP_MODEL_BUILDER_H
#define OCP_MODEL_BUILDER_H

#include "ocp/model/model.h"

/* A function of time as  x = sum_k coefficient_k d^(exponent_k) / Gamma(exponent_k + 1) + I^order
 * top, with d the distance from its own end and `top` the highest derivative that anything reads.
 */
typedef struct representation {
    double order;
    bool right, rl;
    int count;
    int coefficient[MAX_ORDER];
    double exponent[MAX_ORDER];
    /* The part of each coefficient that a channel starts from. Were it added to the channel
     * instead, a state far below its initial value would be a difference of two large numbers. */
    double start[MAX_ORDER];
    linear_form top;
    const variable *with_kernel; /* whose derivative `top` is, if that has a kernel; else NULL */
} representation;

typedef struct builder {
    ocp_model *model;
    arena *memory;
    const fo_problem *problem;
    const expansion *expanded;
    bool mode_decays;    /* see ocp/hamiltonian/expansion_closure.h */
    const bool *imposed; /* see reduction */
    double span,
        last_time; /* of the interval: as anchored or guessed, and beyond which no break lies */
    fo_error *error;
    fo_code code;
    representation *representations; /* by fo_var */
    bool *absorbed;                  /* by condition: it became a coefficient */
} builder;

bool builder_ok(builder *b);

/* `culprit` is the name of a variable, constraint or condition, or NULL. */
__attribute__((format(printf, 4, 5))) void
builder_fail(builder *b, fo_code code, const char *culprit, const char *format, ...);

int add_symbol(builder *b, symbol_group group, const char *name);
int add_known(builder *b, const char *name, double value);

/* Adds `value = 0` with a new multiplier. Returns NULL after a failure. */
row *add_row(builder *b, place where, linear_form value, const char *name);

requirement *add_requirement(builder *b, requirement r);

/* Does nothing outside the interval, or within `slack` of an end or another break. */
void add_break(builder *b, double t, double slack);

const envelope *add_envelope(builder *b, envelope within);

/* A copy of the condition's label, such as "x'(0)". */
const char *builder_label(builder *b, const condition *c);

linear_form form_of(builder *b, int symbol_index);
linear_form form_with(builder *b, linear_form f, term t);

/* f + factor * g */
linear_form form_add(builder *b, linear_form f, double factor, linear_form g);

/* The integral of any order >= 0, from channels that are shared where they can be. */
linear_form integrate(builder *b, linear_form f, bool right, double order);

/* One channel. Its y and multiplier are filled in here. */
linear_form add_channel(builder *b, channel wanted);

/* A constant that equals `value` at one end. */
int add_end_value(builder *b, linear_form value, place where, const char *name);

#endif

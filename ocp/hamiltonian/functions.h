/* The functions of the classical problem, evaluated on dual numbers. */
#ifndef OCP_HAMILTONIAN_FUNCTIONS_H
#define OCP_HAMILTONIAN_FUNCTIONS_H

#include "bvp/system.h"
#include "ocp/hamiltonian/callbacks.h"

/* One function of a term: the cost comes first, then what each multiplier multiplies. */
typedef struct component {
    linear_form value;
    double span_power; /* the function is span^span_power * value */
    double factor;     /* that power, when the span is known */
    int multiplier;    /* -1 for the cost */
    int y;             /* the channel that it forces, or -1 */
    const row *source; /* NULL for the cost and the channels */
} component;

typedef struct component_list {
    int count;
    component *items;
} component_list;

typedef struct model_functions {
    const ocp_model *model;
    caller user;
    component_list terms[BVP_END + 1];
    fo_num *symbols;       /* the point of evaluation; outputs are written here too */
    fo_num *start_symbols; /* the same at t = 0, after an evaluation of BVP_END */
    fo_num *end_symbols;   /* and at t = 1 */
    double span_of_factors;
    double data_span; /* that places the data of an anchored model; else 0 */

} model_functions;

bool functions_init(model_functions *f, const fo_problem *p, const ocp_model *m, arena *memory);

/* Writes the term's components at f->symbols. For BVP_END those are the last node's. */
void functions_evaluate(model_functions *f, bvp_term kind, const bvp_time *time, fo_num *values);

/* The parts of that: the user's variables into f->user, then the callbacks into f->symbols. */
void functions_set_variables(model_functions *f, bool ends, const bvp_time *time);
void functions_run_callbacks(model_functions *f, bool ends, const bvp_time *time);

/* A form's value where it applies, after functions_evaluate() of the matching term. */
fo_num functions_form(const model_functions *f, linear_form value, place where,
                      const bvp_time *time);

#endif

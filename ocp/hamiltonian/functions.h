/* The functions of the classical problem, evaluated on dual numbers. */
#ifndef OCP_HAMILTONIAN_FUNCTIONS_H
#define OCP_HAMILTONIAN_FUNCTIONS_H

#include "bvp/system.h"
#include "ocp/hamiltonian/evaluator.h"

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
    evaluator *user;
    component_list terms[BVP_END + 1];
    fo_num *symbols;       /* the point of evaluation; outputs are written here too */
    fo_num *start_symbols; /* the same at t = 0, after an evaluation of BVP_END */
    fo_num *end_symbols;   /* and at t = 1 */
    fo_num *inputs;        /* of the evaluator */
    fo_num *values;        /* of the components last evaluated */
    double span_of_factors;
} model_functions;

bool functions_init(model_functions *f, const ocp_model *m, evaluator *user, arena *memory);

/* Returns the term's components at f->symbols. For BVP_END those are the last node's. */
const fo_num *functions_evaluate(model_functions *f, bvp_term kind, const bvp_time *time);

/* Its steps: the evaluator's inputs into f->inputs; those and the outputs into the symbols; and the
 * components from the symbols as they then are. */
void functions_set_inputs(model_functions *f, bool ends, const bvp_time *time);
void functions_set_outputs(model_functions *f, bool ends, const bvp_time *time);
const fo_num *functions_combine(model_functions *f, bvp_term kind, const bvp_time *time);

/* The components' factors, which change only with a free final time. */
void functions_set_factors(model_functions *f, double span);

static inline void functions_follow_span(model_functions *f, double span)
{
    if (span != f->span_of_factors) {
        functions_set_factors(f, span);
    }
}

/* The outputs along the path, and the watched constraints with them. */
void functions_set_watched(model_functions *f, const bvp_time *time);

/* A form's value where it applies, after functions_set_outputs() for that place. */
fo_num functions_form(const model_functions *f, linear_form value, place where,
                      const bvp_time *time);

/* The most components of any term. */
static inline int functions_most_components(const ocp_model *m)
{
    return 1 + m->channel_count + m->row_count;
}

#endif

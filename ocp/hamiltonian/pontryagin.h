/* Pontryagin's conditions for the classical problem, as a Hamiltonian boundary value problem:
 *
 *   H = cost + sum_j costate_j G_j + sum_r multiplier_r row_r,   and likewise E at the ends.
 *
 * Bounds on symbols are left to the interior-point layer. */
#ifndef OCP_HAMILTONIAN_PONTRYAGIN_H
#define OCP_HAMILTONIAN_PONTRYAGIN_H

#include "bvp/collocation.h"
#include "ocp/hamiltonian/derivatives.h"

/* What H stands for. It is fixed when H is made. */
typedef enum pontryagin_purpose {
    FOR_SOLUTION,
    /* The cost is half the squared, scaled violation of the user's requirements. */
    FOR_FEASIBILITY,
    /* H as it is written above, with nothing added to help Newton's method. */
    FOR_SURVEY
} pontryagin_purpose;

typedef struct pontryagin {
    const ocp_model *model;
    pontryagin_purpose purpose;
    bvp_system system;
    /* Of inequality rows, relative to their scale. An optimizer sets it for as long as it runs. */
    double relaxation;
    bool (*interrupted)(void *watcher); /* may be NULL */
    void *watcher;

    /* The rest is shared with every H that is derived from this one. */
    model_functions *f;
    differentiator *d;
    double *scale; /* by symbol; a multiplier's is system.cost_scale over its row's */
    int *filter_of;
    double *weights, *point; /* scratch */
} pontryagin;

/* The result must not move. Its system has no filters until pontryagin_set_tables(). */
bool pontryagin_init(pontryagin *h, const ocp_model *m, evaluator *user, arena *memory);

/* The same problem, scales and filters as `h` has now, for another purpose. It must not move. */
void pontryagin_derive(pontryagin *derived, const pontryagin *h, pontryagin_purpose purpose);

/* Whether there is a cost to lower, rather than only equations to solve. */
static inline bool pontryagin_has_cost(const pontryagin *h)
{
    return h->model->optimised || h->purpose == FOR_FEASIBILITY;
}

/* The typical size of one of the user's variables. */
static inline double pontryagin_variable_size(const pontryagin *h, fo_var var)
{
    return h->f->user->size[var];
}

/* The size of the row or channel that a multiplier belongs to. */
static inline double pontryagin_row_scale(const pontryagin *h, int multiplier)
{
    return h->system.cost_scale / h->scale[multiplier];
}

/* The second derivative at which a symbol of its usual size changes H by its usual size. */
static inline double pontryagin_unit_curvature(const pontryagin *h, int index)
{
    return h->system.cost_scale / (h->scale[index] * h->scale[index]);
}

/* The size that a symbol's distance from its bounds is measured against. */
static inline double symbol_room(const pontryagin *h, int index)
{
    const range bounds = h->model->symbols[index].bounds;
    return fmin(h->scale[index], bounds.upper - bounds.lower);
}

/* The size of one of H's components. */
static inline double pontryagin_component_scale(const pontryagin *h, int o)
{
    return o == 0 ? h->system.cost_scale
                  : pontryagin_row_scale(h, h->f->terms[BVP_RUNNING].items[o].multiplier);
}

static inline bool pontryagin_has_end_terms(const pontryagin *h)
{
    return h->f->terms[BVP_END].count > 1 || h->f->user->has_end_outputs;
}

/* Whether a row's violation is part of the cost, rather than a constraint. */
static inline bool pontryagin_is_elastic(const pontryagin *h, const row *r)
{
    return h->purpose == FOR_FEASIBILITY && r && r->requirement >= 0;
}

/* Whether a term and its derivatives are finite at the symbols as they are. If not,
 * h->d->last_fault says where. Either way h->d then holds them. */
bool pontryagin_is_finite(pontryagin *h, bvp_term kind, const bvp_time *time);

/* The values of H's components at a time, with the symbols as they are. */
void pontryagin_components(pontryagin *h, const bvp_time *time, double *values);

/* Whether the end term depends on a symbol. It is asked beside the solution, where the slope of a
 * cost may vanish. */
bool pontryagin_end_reads(pontryagin *h, const bvp_collocation *c, const double *x, int index);

/* The derivative of the collocated Lagrangian in a known symbol. */
double pontryagin_sensitivity(pontryagin *h, const bvp_mesh *mesh, const double *x, int known);

#endif

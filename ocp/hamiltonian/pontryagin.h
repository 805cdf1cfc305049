/* Pontryagin's conditions for the classical problem, as a Hamiltonian boundary value problem:
 *
 *   H = cost + sum_j costate_j G_j + sum_r multiplier_r row_r,   and likewise E at the ends.
 *
 * Bounds on symbols are left to the interior-point layer. */
#ifndef OCP_HAMILTONIAN_PONTRYAGIN_H
#define OCP_HAMILTONIAN_PONTRYAGIN_H

#include "bvp/collocation.h"
#include "ocp/hamiltonian/derivatives.h"

/* Where an evaluation was last not finite. */
typedef struct fault {
    int output; /* the symbol, or -1 when no callback is to blame */
    bool at_ends, in_slope;
    double t;
    bool current; /* it was the last evaluation */
} fault;

typedef struct pontryagin {
    const ocp_model *model;
    model_functions f;
    differentiator d;
    bvp_system system;
    double *scale; /* by symbol; a multiplier's is system.level over its row's */
    int *filter_of;
    double *weight;

    bool unit_states; /* where nothing gives a size, states get 1; else controls do */
    bool augmented;   /* add the squares of the end rows to E */
    bool first_order; /* leave second derivatives out, as a simulation may */
    /* Replaces the cost by half the squared, scaled violation of the user's requirements. */
    bool seeks_feasibility;
    double relaxation; /* of inequality rows, relative to their scale */
    fault last_fault;

    bool (*interrupted)(void *watcher); /* may be NULL */
    void *watcher;
} pontryagin;

/* The result must not move. Its system has no filters until pontryagin_set_tables(). */
bool pontryagin_init(pontryagin *h, const fo_problem *p, const ocp_model *m, arena *memory);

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

/* The size of one of H's components. */
static inline double pontryagin_component_scale(const pontryagin *h, int o)
{
    return o == 0 ? h->system.cost_scale
                  : pontryagin_row_scale(h, h->f.terms[BVP_RUNNING].items[o].multiplier);
}

static inline bool pontryagin_has_end_terms(const pontryagin *h)
{
    return h->f.terms[BVP_END].count > 1 || h->f.user.end_count > 0;
}

/* Whether a row's violation is part of the cost, rather than a constraint. */
static inline bool pontryagin_is_elastic(const pontryagin *h, const row *r)
{
    return h->seeks_feasibility && r && r->requirement >= 0;
}

/* Whether a term and its derivatives are finite at the symbols as they are. If not, h->last_fault
 * says where. */
bool pontryagin_is_finite(pontryagin *h, bvp_term kind, const bvp_time *time);

/* The values of H's components at a time, with the symbols as they are. */
void pontryagin_components(pontryagin *h, const bvp_time *time, double *values);

/* Whether the end term depends on a symbol. It is asked beside the solution, where the slope of a
 * cost may vanish. */
bool pontryagin_end_reads(pontryagin *h, bvp_collocation *c, const double *x, int index);

/* The derivative along `step` of the collocated cost, which is the sum of the integrands. */
double pontryagin_cost_slope(pontryagin *h, bvp_collocation *c, const double *x,
                             const double *step);

/* The derivative of the collocated Lagrangian in a known symbol. */
double pontryagin_sensitivity(pontryagin *h, bvp_collocation *c, const double *x, int known);

#endif

/* What an assessment of one mesh is made from. */
#ifndef OCP_ESTIMATE_EVIDENCE_H
#define OCP_ESTIMATE_EVIDENCE_H

#include "ocp/discrete/state_equations.h"
#include "ocp/estimate/assessment.h"

typedef struct evidence {
    pontryagin *h;
    state_equations *states;
    const bvp_collocation *c; /* evaluated at the path */
    const trajectory *path;
    const double *before;        /* the solution of the mesh before at these nodes, or NULL */
    const assessment *earlier;   /* of that mesh, or NULL */
    const double *uncertainty;   /* that Newton's method and the barrier left, or NULL */
    const double *noise;         /* a sample of what rounding adds, or NULL */
    const double *time_rounding; /* of each junction of a path on arcs */
    double cost_uncertainty;
    double unrest;         /* the relative error that unsettled bounds may hide */
    double table_accuracy; /* 0 for an exact table */
    double tolerance;
    const bool *unresolved; /* by symbol: controls that are not held to it; or NULL */
} evidence;

static inline bool is_unresolved(const evidence *from, fo_var var)
{
    const quantity *q = &from->h->model->quantities[var];
    return from->unresolved && q->kind == FO_VAR_CONTROL &&
           from->unresolved[q->value.terms[0].symbol];
}

/* What an error in one of H's components is measured against. */
static inline double component_size(const assessment *a, const pontryagin *h, int o)
{
    return o == 0 ? a->cost_size : pontryagin_component_scale(h, o);
}

#endif

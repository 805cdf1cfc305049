/* Minimises on one mesh, by following the solutions of barrier subproblems as the barrier falls. */
#ifndef OCP_NLP_OPTIMIZER_H
#define OCP_NLP_OPTIMIZER_H

#include "ocp/nlp/iterate.h"
#include "ocp/nlp/outcome.h"

typedef struct optimizer {
    iterate at;
    double *uncertainty; /* what further steps and rounding would add to x, with a margin */
    double cost_uncertainty;
    bool noisy;    /* rounding ended it */
    bool flat;     /* it ended on a singular matrix, or converged only linearly */
    double *spare; /* the size of an iterate */
} optimizer;

/* The result must not move. Call optimizer_free() whatever this returns. */
bool optimizer_init(optimizer *o, pontryagin *h, bvp_collocation *c, monitor *watch, arena *memory);
void optimizer_free(optimizer *o);

/* Iterates from the BVP's unknowns in o->at.x. On convergence the collocation is evaluated there.
 */
solver_outcome optimizer_run(optimizer *o, const optimizer_plan *plan, projection onto_dynamics);

/* The second-order test at o->at.x, by a factorisation of its own. */
fo_curvature optimizer_curvature(optimizer *o);

#endif

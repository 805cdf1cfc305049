/* Minimises on one mesh: a continuation in the barrier parameter, each subproblem a root problem
 * for KINSOL. KINSOL finds roots, not minima, so each Newton step is turned downhill by the least
 * proximal term that gives the matrix the inertia of a minimum, and searched with a filter. */
#ifndef OCP_NLP_OPTIMIZER_H
#define OCP_NLP_OPTIMIZER_H

#include "bvp/newton.h"
#include "ocp/nlp/line_search.h"
#include "ocp/nlp/monitor.h"

typedef enum solver_outcome {
    OUTCOME_CONVERGED,
    OUTCOME_STALLED,
    OUTCOME_UNBOUNDED,
    OUTCOME_SADDLE,
    OUTCOME_INFEASIBLE,
    OUTCOME_TOO_LARGE,
    OUTCOME_UNSUITED, /* to shooting */
    OUTCOME_WRONG_DERIVATIVE,
    OUTCOME_UNDECLARED_JUMP,
    OUTCOME_DISCONTINUOUS,
    OUTCOME_NOT_FINITE,
    OUTCOME_CANCELLED,
    OUTCOME_NO_MEMORY
} solver_outcome;

typedef struct optimizer_plan {
    double barrier;   /* to start from, relative to the size of the cost */
    bool warm;        /* x and its multipliers are nearly optimal */
    double goal;      /* for the relative error that Newton's method and the barrier leave */
    double cost_goal; /* the same for the cost, absolute */
    int max_steps;
} optimizer_plan;

typedef struct optimizer {
    kkt k;
    line_search search;
    newton_solver *newton;
    monitor *watch;
    double *x;           /* the iterate; its first entries are the BVP's unknowns */
    double *uncertainty; /* what further steps would add to x, with a margin */
    double *fallback;    /* the last subproblem that was solved */
    double cost_uncertainty;
    double unrest; /* barrier_unrest() of the last step */
    double barrier;
    double proximal, dual; /* of the last factorisation */
    bool noisy;            /* rounding ended it */
    bool flat;             /* it ended on a singular matrix, or converged only linearly */
} optimizer;

/* The result must not move. Call optimizer_free() whatever this returns. */
bool optimizer_init(optimizer *o, pontryagin *h, bvp_collocation *c, monitor *watch, arena *memory);
void optimizer_free(optimizer *o);

/* Iterates from the BVP's unknowns in o->x. On convergence the collocation is evaluated at o->x. */
solver_outcome optimizer_run(optimizer *o, const optimizer_plan *plan);

/* The second-order test at o->x, by a factorisation of its own. */
fo_curvature optimizer_curvature(optimizer *o);

#endif

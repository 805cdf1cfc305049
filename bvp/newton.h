/* Newton's method on KINSOL, for a caller that brings its own linear algebra. */
#ifndef BVP_NEWTON_H
#define BVP_NEWTON_H

#include "bvp/system.h"
#include "lib/arena.h"

/* What a callback tells the iteration. */
typedef enum newton_verdict {
    NEWTON_GO_ON,
    NEWTON_DONE, /* the current iterate is the answer */
    NEWTON_FAIL
} newton_verdict;

typedef struct newton_problem {
    int size;
    /* Returns false where the residual is not finite. */
    bool (*residual)(void *context, const double *x, double *residual);
    /* Writes the solution of J(x) step = -residual. The last call of `residual` was at x. */
    newton_verdict (*step)(void *context, const double *x, const double *residual, double *step);
    /* True when `step` shortens its own steps; else KINSOL searches along them. */
    bool damped;
    /* Typical sizes of the unknowns and of the residuals; NULL for all ones. */
    const double *x_scale, *residual_scale;
    /* On the largest scaled residual. With 0, only NEWTON_DONE ends the iteration well. */
    double tolerance;
    int max_steps;
    void *context;
} newton_problem;

typedef struct newton_solver newton_solver;

/* A solver for problems of this size, or NULL without memory. */
newton_solver *newton_create(int size);
void newton_free(newton_solver *solver);

/* Iterates from x, and leaves the last iterate there. NEWTON_FAIL gives BVP_SINGULAR. */
bvp_outcome newton_solve(newton_solver *solver, const newton_problem *problem, double *x);

/* For a `residual` callback. KINSOL would stop at an exact root before `step` sees its curvature.
 */
void newton_hide_exact_root(double *residual);

#endif

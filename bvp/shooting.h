/* Multiple shooting on the system of a collocation. The mesh only carries the guess and the
 * answer: the segments and their steps are chosen afresh. The Hessian need not be symmetric, so
 * long as its row k is the derivative of the gradient by entry k. Every a0 must be zero. */
#ifndef BVP_SHOOTING_H
#define BVP_SHOOTING_H

#include "bvp/collocation.h"

typedef struct shooting_report {
    const char *obstacle; /* as from shooting_obstacle() */
    int segments, newton_steps;
    double error; /* the last Newton step or gap between segments, relative like the tolerance */
} shooting_report;

/* Why shooting cannot serve this system near the guess x, as a clause; NULL if it can, or without
 * memory. It integrates nothing. With x = NULL it looks at the filters alone. */
const char *shooting_obstacle(const bvp_collocation *c, const double *x, double tolerance);

/* On success, overwrites the guess x with the solution at the mesh's nodes. `tolerance` is
 * relative to each entry's size plus its scale; rounding puts a floor near 1e-11 under it.
 * Nodes before t = tolerance / 10^4 keep the guess. An obstacle gives BVP_STALLED. */
bvp_outcome shooting_solve(const bvp_collocation *c, double *x, double tolerance,
                           shooting_report *report);

#endif

/* The Newton step in the space of v alone, by conjugate gradients on the reduced Hessian.
 *
 * It serves a system whose H is linear in b and is minimised in v. Each product is a march, so the
 * moments cost in proportion to their number and not to its square. The constants border it.
 * Where that Hessian is ill conditioned, as with unstable dynamics or singular arcs, it gives up.
 */
#ifndef BVP_REDUCED_H
#define BVP_REDUCED_H

#include "bvp/collocation.h"

typedef struct bvp_reduced bvp_reduced;

enum {
    REDUCED_GIVES_UP = -1
};

/* The most bytes that it could take with this many products for each solve. */
double reduced_bytes(const bvp_collocation *c, int products);

/* NULL without memory. `memory` must outlive it, since a factorisation may allocate too. */
bvp_reduced *reduced_create(bvp_collocation *c, int products, arena *memory);

/* Takes the Newton matrix at the last Hessian. Returns how many eigenvalues of the Hessian of S are
 * negative, counting those of the reduced Hessian as one; or REDUCED_GIVES_UP. */
int reduced_factor(bvp_reduced *r);

/* Solves J step = -residual, as conjugate_solve() does. Returns false if it gives up, as it does
 * where the reduced Hessian curves down. */
bool reduced_solve(bvp_reduced *r, const double *residual, double negligible, double *step);

#endif

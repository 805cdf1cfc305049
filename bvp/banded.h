/* The Newton step of a collocated system by banded LU. It is slower than the Riccati sweep and
 * gives no inertia, but pivots across elements, so it needs only the whole problem to be well
 * posed, not the problem on each tail of the interval. */
#ifndef BVP_BANDED_H
#define BVP_BANDED_H

#include "bvp/collocation.h"

typedef struct bvp_banded bvp_banded;

/* The bytes that banded_create() would take. */
double banded_bytes(const bvp_collocation *c);

/* NULL without memory. Nothing is allocated after this. */
bvp_banded *banded_create(bvp_collocation *c, arena *memory);

/* Factors the Newton matrix at the last Hessian, with `shift`. Returns false when the matrix is
 * singular or not finite, or the system is interrupted. */
bool banded_factor(bvp_banded *banded);

/* Solves J step = -residual. */
void banded_solve(bvp_banded *banded, const double *residual, double *step);

#endif

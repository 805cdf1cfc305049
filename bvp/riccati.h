/* The Newton step of a collocated system by a backward Riccati sweep: one symmetric indefinite
 * block an element, time and memory linear in the elements. */
#ifndef BVP_RICCATI_H
#define BVP_RICCATI_H

#include "bvp/collocation.h"

typedef struct bvp_riccati bvp_riccati;

/* The bytes that riccati_create() would take. */
double riccati_bytes(const bvp_collocation *c);

/* NULL without memory. After this it allocates only if a delay has gained states on a mesh that
 * moved. */
bvp_riccati *riccati_create(bvp_collocation *c, arena *memory);

/* Factors the Newton matrix at the last Hessian. Returns how many eigenvalues of the Hessian of S
 * are negative, or -1 when a pivot is zero or not finite, or the system is interrupted. */
int riccati_factor(bvp_riccati *sweep);

/* Solves J step = -residual. */
void riccati_solve(bvp_riccati *sweep, const double *residual, double *step);

#endif

/* The reduced step for as long as it serves on a mesh, and from then on the Riccati sweep. */
#ifndef BVP_REDUCED_FIRST_H
#define BVP_REDUCED_FIRST_H

#include "bvp/collocation.h"

typedef struct reduced_first reduced_first;

/* These are those of a step_method. The sweep's bytes are not counted: it is created only when it
 * is needed. */
double reduced_first_bytes(const bvp_collocation *c);
reduced_first *reduced_first_create(bvp_collocation *c, arena *memory);
int reduced_first_factor(reduced_first *s);
void reduced_first_solve(reduced_first *s, const double *residual, double negligible, double *step);

bool reduced_first_has_given_up(const reduced_first *s);

/* Whether it has, and the sweep would be too large. Every factorisation then fails. */
bool reduced_first_is_too_large(const reduced_first *s);

#endif

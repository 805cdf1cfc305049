/* The forward half of a collocated system, element by element: an initial value problem. */
#ifndef BVP_MARCH_H
#define BVP_MARCH_H

#include "bvp/collocation.h"

/* Besides a = K dH/db, solves dH/d(equations[k]) = 0 for the entries unknowns[k] of a point. */
typedef struct march_plan {
    int count;
    const int *unknowns, *equations;
} march_plan;

/* Overwrites a and the plan's unknowns in x. Each element starts from the end of the one before,
 * and failing that from x. `reached` takes the number of elements that were solved. */
bvp_outcome bvp_march(bvp_collocation *c, const march_plan *plan, double *x, int *reached);

#endif

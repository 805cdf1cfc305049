/* What rounding has done to a march: the linearised dynamics, forced on every element by the
 * rounding of that element. Each push goes the way the drift already points, so pushes never
 * cancel by luck. */
#ifndef BVP_MARCH_DRIFT_H
#define BVP_MARCH_DRIFT_H

#include "bvp/march_element.h"

typedef struct march_drift {
    march_past past;
    double *x;       /* [nodes][unknowns], on the last element */
    double *values;  /* [nodes][unknowns + 1] */
    bool *has_moved; /* [channels] */
} march_drift;

/* Returns false without memory. */
bool drift_init(march_drift *d, const march_element *e, arena *memory);

/* Follows an accepted element, before e->past has moved on. */
void drift_advance(march_drift *d, const march_element *e);

#endif

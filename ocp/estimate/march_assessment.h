/* The errors of a simulation, from two marches that share no step, degree or table.
 *
 * Their distance shows what the dynamics have made of the truncation errors, and the drift shows
 * the same for rounding. */
#ifndef OCP_ESTIMATE_MARCH_ASSESSMENT_H
#define OCP_ESTIMATE_MARCH_ASSESSMENT_H

#include "ocp/estimate/evidence.h"

typedef struct march_evidence {
    pontryagin *h;
    const trajectory *path;  /* of the finer march */
    const trajectory *check; /* of the coarser one */
    const double *drift;     /* laid out like path->x */
    int elements;            /* of the path that both have covered; the rest have no values */
    double tolerance;
} march_evidence;

/* Returns false without memory. */
bool assess_march(assessment *a, const march_evidence *from, arena *memory);

#endif

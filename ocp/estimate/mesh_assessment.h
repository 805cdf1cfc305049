/* The errors of a solution on one mesh of a refinement.
 *
 * Two measures must both meet the tolerance: the distance from the solution on the mesh before, and
 * the highest Legendre terms on each element, which also say where to refine. */
#ifndef OCP_ESTIMATE_MESH_ASSESSMENT_H
#define OCP_ESTIMATE_MESH_ASSESSMENT_H

#include "ocp/estimate/evidence.h"

/* Returns false without memory. */
bool assess(assessment *a, const evidence *from, arena *memory);

/* Only a->elements, from the channels alone, for a simulation. `error` takes the relative sum. */
bool assess_states(assessment *a, state_equations *states, const trajectory *path, arena *memory,
                   double *error);

#endif

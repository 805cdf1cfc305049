/* Where bounds and path constraints start or stop being active. */
#ifndef OCP_ESTIMATE_JUNCTIONS_H
#define OCP_ESTIMATE_JUNCTIONS_H

#include "ocp/discrete/trajectory.h"
#include "ocp/estimate/assessment.h"
#include "ocp/nlp/barrier.h"

/* From the iterate x, sets the bounds' multipliers, each element's junction, and the list of
 * switches. Returns false without memory. */
bool find_junctions(assessment *a, trajectory *path, const barrier *bounds, const double *x,
                    arena *memory);

#endif

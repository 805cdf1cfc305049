/* Where bounds and path constraints start or stop being active. */
#ifndef OCP_ESTIMATE_JUNCTIONS_H
#define OCP_ESTIMATE_JUNCTIONS_H

#include "ocp/discrete/trajectory.h"
#include "ocp/estimate/evidence.h"
#include "ocp/nlp/barrier.h"

/* From the iterate x, sets the bounds' multipliers, each element's junction, and the list of
 * switches. Returns false without memory. */
bool find_junctions(assessment *a, trajectory *path, const barrier *bounds, const double *x,
                    arena *memory);

/* For a path on arcs: sets each element's at_start. `work` has two entries for each symbol. */
void describe_junctions(assessment *a, const evidence *from, double *work);

/* The list of switches for a path on arcs, from the errors of its junctions' times. */
bool list_junctions(assessment *a, const trajectory *path, const double *errors, arena *memory);

/* The size of the cost that a bound's multiplier is judged against. */
double worth_of_cost(const assessment *a, const pontryagin *h);

#endif

/* Inequalities along the path that are left out of the model. Most of those that people state, like
 * x >= 0, are never active, and each would add two unknowns to every node. */
#ifndef OCP_ESTIMATE_WATCH_H
#define OCP_ESTIMATE_WATCH_H

#include "ocp/discrete/trajectory.h"
#include "ocp/hamiltonian/pontryagin.h"

/* Marks in `imposed`, by watch_index(), the watched inequality that x breaks most at each node, if
 * that is by more than its own error there. Returns their number, or -1 without memory. */
int watch_nodes(pontryagin *h, const trajectory *path, const double *x, double tolerance,
                bool *imposed);

/* By requirement: what the violation of a watched one is relative to. NULL without memory. */
double *watched_sizes(pontryagin *h, const trajectory *path, arena *memory);

#endif

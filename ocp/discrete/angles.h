/* A control that acts only as an angle can land on a different turn at each node, which refinement
 * would take for jumps. */
#ifndef OCP_DISCRETE_ANGLES_H
#define OCP_DISCRETE_ANGLES_H

#include "ocp/discrete/trajectory.h"
#include "ocp/hamiltonian/pontryagin.h"

/* Adds whole turns to each such control so that it is continuous, and starts nearest to `before`,
 * which may be NULL. `work` has 2 entries for each component. */
void unwrap_angles(pontryagin *h, trajectory *path, const double *before, double *work);

#endif

/* A control that acts only as an angle can land on a different turn at each node, which refinement
 * would take for jumps. */
#ifndef OCP_ANGLES_H
#define OCP_ANGLES_H

#include "ocp/pontryagin.h"
#include "ocp/trajectory.h"

/* Adds whole turns to each such control so that it is continuous, and starts nearest to `before`,
 * which may be NULL. `work` has 2 entries for each component. */
void unwrap_angles(pontryagin *h, trajectory *path, const double *before, double *work);

#endif

/* No second derivative shows an inflection at a flat point, as u^3 has; nor a curvature that
 * differs on the two sides of zero, as that of u |u|. */
#ifndef OCP_DRIVER_PROBE_H
#define OCP_DRIVER_PROBE_H

#include "ocp/driver/mesh_solve.h"

/* After the first mesh has converged: where it may be such a point, solves again from both sides.
 */
solver_outcome probe_stationary_point(mesh_solve *ms, optimizer_plan plan);

#endif

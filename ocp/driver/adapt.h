/* Refines a first solution until it meets the tolerance, or shows why it cannot. */
#ifndef OCP_DRIVER_ADAPT_H
#define OCP_DRIVER_ADAPT_H

#include "ocp/driver/solver.h"

/* Takes over `first`, which is solved and assessed, and on which the curvature was found. */
attempt_result adapt(solver *s, mesh_result *first, fo_curvature curvature);

#endif

/* Guards the dual numbers: passing an fo_num to a function of a double drops its derivative in
 * silence, and would give a wrong optimum. */
#ifndef OCP_DRIVER_DERIVATIVE_CHECK_H
#define OCP_DRIVER_DERIVATIVE_CHECK_H

#include "ocp/driver/mesh_solve.h"

/* Compares every callback's derivatives with real differences at each node of the path, or with
 * `nearby` at points around them, since a guess is often a special point. A failure is described in
 * s->wrong_derivative. The same points are searched for overruns, which end the solve by
 * themselves. */
solver_outcome check_derivatives(solver *s, mesh_solve *l, bool nearby);

#endif

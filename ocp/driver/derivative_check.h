/* Has the evaluator test the user's code along a path. */
#ifndef OCP_DRIVER_DERIVATIVE_CHECK_H
#define OCP_DRIVER_DERIVATIVE_CHECK_H

#include "ocp/driver/solver.h"

/* At each node, or with `nearby` at points around them. A failure is described in
 * s->wrong_derivative. */
solver_outcome check_derivatives(solver *s, const trajectory *path, bool nearby);

#endif

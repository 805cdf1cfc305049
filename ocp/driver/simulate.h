/* An initial value problem, marched twice side by side: once for the result, and once more coarsely
 * for its error. Where the dynamics amplify the errors, the pair is repeated more strictly. */
#ifndef OCP_DRIVER_SIMULATE_H
#define OCP_DRIVER_SIMULATE_H

#include "ocp/driver/adapt.h"

/* Takes over `guess`, whose path starts the algebraic unknowns. */
adaptation simulate(solver *s, mesh_solve *guess);

#endif

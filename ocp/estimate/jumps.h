/* A callback that jumps has no derivative to show for it, so an optimiser would ignore that the
 * jump moves: with the unknowns always, and with t when the final time is free. */
#ifndef OCP_ESTIMATE_JUMPS_H
#define OCP_ESTIMATE_JUMPS_H

#include "ocp/discrete/trajectory.h"
#include "ocp/hamiltonian/pontryagin.h"

typedef enum jump_cause {
    JUMP_IN_TIME,
    JUMP_IN_UNKNOWNS
} jump_cause;

/* The first time along the path at which a callback jumps for this cause, or NaN.
 * `work` has 3 entries for each component. */
double find_jump(pontryagin *h, const trajectory *path, jump_cause cause, double *work);

#endif

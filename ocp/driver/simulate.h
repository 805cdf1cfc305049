/* An initial value problem, by a pair of marches. Where the dynamics amplify their errors, the pair
 * is repeated more strictly. */
#ifndef OCP_DRIVER_SIMULATE_H
#define OCP_DRIVER_SIMULATE_H

#include "ocp/driver/solver.h"

/* Sets whether the problem is one for simulate(). Returns false without memory. */
bool simulation_serves(solver *s, const trajectory *guess, bool *serves);

/* Takes over `guess`, whose path starts the algebraic unknowns. */
attempt_result simulate(solver *s, mesh_result *guess);

#endif

/* Simulates the guessed controls, on a mesh that is refined until it roughly follows the states. */
#ifndef OCP_DRIVER_GUESS_SIMULATION_H
#define OCP_DRIVER_GUESS_SIMULATION_H

#include "ocp/driver/mesh_solve.h"

/* It sets the scales from what it finds; see scales_infer() for `unit_states`. */
solver_outcome simulate_guess(mesh_solve *ms, bool unit_states);

#endif

/* An integral equation c(t, x, y) = 0, y = I^order x, whose expansion reads x' is a differential
 * equation with a singular point at the start, and one mode too many.
 *
 * If the mode decays, the start does not matter. If it grows, it meets every initial condition and
 * only the far end can suppress it. Then x is integrated backward, where the mode is stable, from
 * the condition t x'/x = t y'/y - order, which is exact for a power of t. */
#ifndef OCP_HAMILTONIAN_EXPANSION_CLOSURE_H
#define OCP_HAMILTONIAN_EXPANSION_CLOSURE_H

#include "ocp/hamiltonian/functions.h"

/* Whether the mode decays, for a model that was reduced as if it grew. */
bool closure_mode_decays(model_functions *f);

/* The condition's residual, after the variables are set for the ends. */
fo_num closure_condition(model_functions *f);

#endif

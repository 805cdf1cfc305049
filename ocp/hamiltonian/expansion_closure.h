/* An integral equation c(t, x, y) = 0, y = I^order x, whose expansion reads x' is a differential
 * equation with a singular point at the start, and one mode too many.
 *
 * If the mode decays, the start does not matter. If it grows, it meets every initial condition and
 * only the far end can suppress it. Then x is integrated backward, where the mode is stable, from
 * the condition t x'/x = t y'/y - order, which is exact for a power of t. */
#ifndef OCP_HAMILTONIAN_EXPANSION_CLOSURE_H
#define OCP_HAMILTONIAN_EXPANSION_CLOSURE_H

#include "ocp/hamiltonian/evaluator.h"

/* The equation, and arrays of the evaluator's inputs and outputs that may be overwritten. */
typedef struct equation_view {
    const ocp_model *model;
    evaluator *user;
    fo_num *inputs, *outputs;
} equation_view;

/* Whether the mode decays, for a model that was reduced as if it grew. */
bool closure_mode_decays(const equation_view *equation);

/* The condition's residual, with the inputs set for the ends and x' = `slope` there. */
fo_num closure_condition(const equation_view *equation, fo_num slope);

#endif

/* The evaluator of a problem that was read from a model file.
 *
 * Its derivatives are exact. Where the second ones do not exist, beside a kink or where they are
 * not finite, they are differences of the first, as for C functions. A concave kink would otherwise
 * pass for a minimum. */
#ifndef FORMULA_LOADED_FORMULA_EVALUATOR_H
#define FORMULA_LOADED_FORMULA_EVALUATOR_H

#include "ocp/hamiltonian/evaluator.h"

/* It lives in `memory`, and is NULL without. */
evaluator *formula_evaluator(const fo_problem *p, const ocp_model *m, arena *memory);

#endif

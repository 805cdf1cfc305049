/* The evaluator of a problem that is stated by C functions. */
#ifndef OCP_HAMILTONIAN_CALLBACKS_H
#define OCP_HAMILTONIAN_CALLBACKS_H

#include "ocp/hamiltonian/evaluator.h"

/* It lives in `memory`, and is NULL without. */
evaluator *callback_evaluator(const fo_problem *p, const ocp_model *m, arena *memory);

#endif

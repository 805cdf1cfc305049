/* Runs all the callbacks of the path, or of the ends, and watches for slips in them. */
#ifndef OCP_HAMILTONIAN_CALLBACK_RUN_H
#define OCP_HAMILTONIAN_CALLBACK_RUN_H

#include "ocp/hamiltonian/caller.h"

/* On c->now, and for the ends on c->start too. */
void caller_run(caller *c, bool ends, double t, fo_num *outputs);

/* On the inputs of evaluator.h. Callbacks see t as a double, so a slope that it carries is found by
 * real differences. */
void caller_run_along(caller *c, bool ends, const fo_num *inputs, fo_num *outputs);

#endif

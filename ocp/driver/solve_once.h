/* From a statement to a verdict. Inequalities join the model as its solutions break them. */
#ifndef OCP_DRIVER_SOLVE_ONCE_H
#define OCP_DRIVER_SOLVE_ONCE_H

#include "ocp/nlp/monitor.h"
#include "ocp/solution/solution.h"

/* Returns NULL and fills `error` for a wrong call or without memory.
 * `held` may be NULL; see moving_breaks.h. */
fo_solution *solve_once(const fo_problem *p, const fo_options *options, const anchor *held,
                        monitor *watch, fo_error *error);

#endif

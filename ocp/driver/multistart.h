/* One solve of one model: reduce, try starts until one adapts to a verdict, and pronounce. */
#ifndef OCP_DRIVER_MULTISTART_H
#define OCP_DRIVER_MULTISTART_H

#include "ocp/nlp/monitor.h"
#include "ocp/solution/solution.h"

/* Returns NULL and fills `error` for a wrong call or without memory.
 * `held` may be NULL; see moving_breaks.h. */
fo_solution *solve_once(const fo_problem *p, const fo_options *options, const anchor *held,
                        monitor *watch, fo_error *error);

#endif

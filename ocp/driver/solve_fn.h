/* A whole solve, for the layers that run several. */
#ifndef OCP_DRIVER_SOLVE_FN_H
#define OCP_DRIVER_SOLVE_FN_H

#include "ocp/nlp/monitor.h"
#include "ocp/solution/solution.h"

/* Returns NULL and fills `error` for a wrong call or without memory. */
typedef fo_solution *solve_fn(const fo_problem *p, const fo_options *options, monitor *watch,
                              fo_error *error);

#endif

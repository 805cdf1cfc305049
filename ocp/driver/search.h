/* A solve from each of several starts, of which the best is returned with the other optima. */
#ifndef OCP_DRIVER_SEARCH_H
#define OCP_DRIVER_SEARCH_H

#include "ocp/driver/solve_fn.h"

/* Returns as `solve` does. The first start is `solve` with the options as they are. */
fo_solution *search_optima(solve_fn *solve, const fo_problem *p, const fo_options *options,
                           monitor *watch, fo_error *error);

#endif

/* Where Newton's method finds nothing from its guesses, a chain of easier problems may lead there:
 * on a shorter interval, or with whole orders. Each starts from the solution of the one before. */
#ifndef OCP_DRIVER_CONTINUATION_H
#define OCP_DRIVER_CONTINUATION_H

#include "ocp/driver/solve_fn.h"

/* A rough solution of the problem, or of the nearest stage that was reached, or NULL. Only a lack
 * of memory goes into `error`. */
fo_solution *continue_toward(solve_fn *solve, const fo_problem *p, const fo_options *options,
                             monitor *watch, fo_error *error);

#endif

/* Tries one start after another, until one settles the outcome. */
#ifndef OCP_DRIVER_MULTISTART_H
#define OCP_DRIVER_MULTISTART_H

#include "ocp/driver/solve_fn.h"
#include "ocp/driver/solver.h"

/* Returns the most telling result. `solve_stage` serves the easier problems of a continuation. */
attempt_result search_starts(solver *s, solve_fn *solve_stage);

#endif

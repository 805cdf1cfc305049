/* With a free final time, a break at a given t moves in scaled time, and the mesh with it. No
 * Newton matrix here can follow that, so it is an outer iteration. A kernel with a time scale
 * changes with the span likewise.
 *
 * The inner problem holds the data and the breaks where a span `anchor` would put them, and pays
 * `price` for each unit by which the span exceeds it. Its solution is the true one when the span
 * equals the anchor, and the price equals the Lagrangian's derivative in the anchor. */
#ifndef OCP_DRIVER_MOVING_BREAKS_H
#define OCP_DRIVER_MOVING_BREAKS_H

#include "ocp/nlp/monitor.h"
#include "ocp/solution/solution.h"

/* Whether a valid problem needs this. */
bool breaks_move(const fo_problem *p);

fo_solution *solve_with_moving_breaks(const fo_problem *p, const fo_options *options,
                                      monitor *watch, fo_error *error);

#endif

/* Bounds that a model has without their being given, as an order that may not pass 1. */
#ifndef ANALYSIS_FIT_WALLS_H
#define ANALYSIS_FIT_WALLS_H

#include "analysis/fit/trial.h"

/* After a step from `at` to values that are refused: narrows the walls to where each parameter
 * alone is. Returns whether any moved. */
bool find_walls(fitter *f, const trial *at, const double *refused);

/* Forgets those that `at` is not on, since they may depend on the other parameters. */
void drop_distant_walls(fitter *f, const trial *at);

/* A parameter on a wall that moves with another one, so that both could go on; or -1. */
int find_moving_wall(fitter *f, const trial *at);

#endif

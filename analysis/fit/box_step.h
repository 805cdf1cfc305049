/* The minimum of a convex quadratic within a box, by an active set. */
#ifndef ANALYSIS_FIT_BOX_STEP_H
#define ANALYSIS_FIT_BOX_STEP_H

#include "ocp/problem/problem.h"

/* Minimises x' matrix x / 2 + gradient' x over a box that holds 0. `work` has count (count + 2)
 * entries. Returns false if the matrix is not positive definite. */
bool minimize_in_box(int count, const double *matrix, const double *gradient, const range *box,
                     double *x, double *work);

#endif

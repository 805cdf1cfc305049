/* The typical size of every unknown, row and the cost, so that no unit of the user's matters. */
#ifndef OCP_DISCRETE_SCALING_H
#define OCP_DISCRETE_SCALING_H

#include "ocp/discrete/trajectory.h"
#include "ocp/hamiltonian/pontryagin.h"

/* Sets the scales from a guess. An unknown that is zero there gets the size at which it would
 * matter to a row or to the cost. Given its `uncertainty`, the path is a solution, and an unknown
 * that cannot be told from zero keeps the scale it had. Where nothing gives a size, the states get
 * 1 with `unit_states`, and else the controls do. */
bvp_outcome scales_infer(pontryagin *h, bvp_collocation *c, const trajectory *path,
                         const double *uncertainty, bool unit_states);

/* Replaces the scale of one channel, and of what depends on it. */
void scales_set_channel(pontryagin *h, int j, double size);

/* The largest scale among a form's symbols. */
double form_scale(const pontryagin *h, linear_form value);

#endif

/* FO_SHOOTING. Collocation finds a guess, and a mesh that can hold the answer; multiple shooting
 * then solves the same conditions without that mesh. Its solution is the one returned, and its
 * distance from the collocation's joins the error estimate. */
#ifndef OCP_DRIVER_SHOOT_H
#define OCP_DRIVER_SHOOT_H

#include "ocp/driver/mesh_solve.h"

/* Why shooting cannot serve this model, as far as shows before any solve; else NULL. */
const char *shoot_obstacle(const ocp_model *m);

/* If the assessed mesh meets the tolerance, replaces its path by shooting and assesses it again.
 * OUTCOME_UNSUITED comes with s->obstacle. */
solver_outcome shoot_if_accurate(mesh_solve *ms);

/* Replaces the path by shooting, and leaves the change in ms->uncertainty. */
solver_outcome shoot_path(mesh_solve *ms);

/* Fills `error` for an obstacle. */
fo_code shoot_refuse(const char *obstacle, fo_error *error);

#endif

/* A mesh that is solved on the arcs which the one before has shown, with no barrier. */
#ifndef OCP_DRIVER_ARC_MESH_H
#define OCP_DRIVER_ARC_MESH_H

#include "ocp/driver/mesh_solve.h"
#include "ocp/estimate/refine.h"

bool arcs_are_worth_trying(const solver *s, const mesh_result *parent);

/* Cuts the mesh, and fills its path with the arcs and the first guess. */
solver_outcome lay_arcs(mesh_solve *ms, refinement plan);

/* Solves and assesses it. Gives OUTCOME_STALLED where the arcs are not those of a minimum. */
solver_outcome solve_on_arcs(mesh_solve *ms, const optimizer_plan *plan);

#endif

/* One round of a refinement: plans a mesh from the last result, and solves on it. */
#ifndef OCP_DRIVER_NEXT_MESH_H
#define OCP_DRIVER_NEXT_MESH_H

#include "ocp/driver/mesh_solve.h"

/* `ms` has begun from a parent. On convergence it is solved and assessed. `table_accuracy`
 * starts at 1, and each round may lower it. */
solver_outcome solve_next_mesh(mesh_solve *ms, double *table_accuracy);

#endif

/* One round of a refinement: plans a mesh from the last result, and solves on it. */
#ifndef OCP_DRIVER_NEXT_MESH_H
#define OCP_DRIVER_NEXT_MESH_H

#include "ocp/driver/mesh_solve.h"

/* How strict the rounds so far have become. */
typedef struct refinement_demands {
    double strictness; /* below 1 when the local indicators proved too hopeful */
    double table_accuracy;
} refinement_demands;

static const refinement_demands first_demands = {1, 1};

/* `ms` has begun from a parent. On convergence it is solved and assessed. */
solver_outcome solve_next_mesh(mesh_solve *ms, refinement_demands *demands);

#endif

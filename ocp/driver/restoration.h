/* After a stall: seeks a point that meets the requirements, and optimises again from there. */
#ifndef OCP_DRIVER_RESTORATION_H
#define OCP_DRIVER_RESTORATION_H

#include "ocp/driver/mesh_solve.h"

/* OUTCOME_INFEASIBLE comes with s->infeasibility. */
solver_outcome restore_and_optimize(mesh_solve *ms, const optimizer_plan *plan);

#endif

/* The first mesh on arcs: it has a boundary at each junction, and no layers that sought them. */
#ifndef OCP_ESTIMATE_ALIGN_H
#define OCP_ESTIMATE_ALIGN_H

#include "ocp/estimate/refine.h"

/* Like mesh_refine(), for a->arcs. Its elements keep no exact place in the path's mesh. */
bool mesh_align(bvp_mesh *aligned, const trajectory *path, const assessment *a,
                const refinement *plan, arena *memory);

#endif

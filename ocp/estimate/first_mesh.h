/* The meshes that a solve starts on. These return false without memory. */
#ifndef OCP_ESTIMATE_FIRST_MESH_H
#define OCP_ESTIMATE_FIRST_MESH_H

#include "bvp/mesh.h"
#include "ocp/model/model.h"

/* One element from each break to the next, on an interval that is fixed. */
bool mesh_of_segments(bvp_mesh *mesh, const ocp_model *m, arena *memory);

/* About `elements` equal ones between the breaks, and `layers` graded ones at each singular end. */
bool mesh_first(bvp_mesh *mesh, const ocp_model *m, double span, int elements, int layers,
                int nodes, arena *memory);

/* With the boundaries of another problem's mesh, but for its thinnest layers, and this one's
 * breaks. */
bool mesh_like(bvp_mesh *mesh, const ocp_model *m, double span, const bvp_mesh *other, int nodes,
               arena *memory);

#endif

/* A delay repeats the jump or kink of a switch later, and the costate repeats it earlier. No
 * element ends there, so the next mesh is told where to cut. */
#ifndef OCP_ESTIMATE_ECHOES_H
#define OCP_ESTIMATE_ECHOES_H

#include "ocp/estimate/assessment.h"

/* Marks the elements that hold such an echo as having a junction, unless they have one. */
void mark_echoes(assessment *a, const ocp_model *m, const bvp_mesh *mesh);

#endif

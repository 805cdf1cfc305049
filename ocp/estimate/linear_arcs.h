/* The arcs of a control in which H is linear. It jumps at its junctions, and a mesh that does not
 * know them gives it stray values there, which have the right integral. */
#ifndef OCP_ESTIMATE_LINEAR_ARCS_H
#define OCP_ESTIMATE_LINEAR_ARCS_H

#include "ocp/estimate/arc_profile.h"

void read_linear_control(const profile *p);

#endif

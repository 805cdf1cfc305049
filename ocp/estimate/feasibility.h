/* What the nodes alone do not show: constraints between them, and end values. */
#ifndef OCP_ESTIMATE_FEASIBILITY_H
#define OCP_ESTIMATE_FEASIBILITY_H

#include "ocp/estimate/evidence.h"

/* Sets a->imposed and a->checked, and raises the demands where an imposed one is violated. Returns
 * false without memory. */
bool check_requirements(assessment *a, const evidence *from);

#endif

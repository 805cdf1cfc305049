/* What the nodes alone do not show: constraints and data between them, and end values. */
#ifndef OCP_REQUIREMENTS_H
#define OCP_REQUIREMENTS_H

#include "ocp/assessment.h"

/* Sets a->imposed and a->checked, and raises the demands where an imposed one is violated. */
void check_requirements(assessment *a, const evidence *from);

/* Samples the callbacks densely in t, for a pulse that every node missed. Raises the demands and
 * returns the relative error. `work` has RADAU_MAX_NODES + 2 entries for each component. */
double scan_data(assessment *a, const evidence *from, double *work);

#endif

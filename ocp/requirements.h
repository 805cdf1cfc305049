/* What the nodes alone do not show: constraints between them, and end values. */
#ifndef OCP_REQUIREMENTS_H
#define OCP_REQUIREMENTS_H

#include "ocp/assessment.h"

/* Sets a->imposed and a->checked, and raises the demands where an imposed one is violated. */
void check_requirements(assessment *a, const evidence *from);

#endif

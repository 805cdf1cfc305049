/* A solution on given arcs solves the problem with bounds only if it keeps each bound that it is
 * free of, and leans on each that holds it. */
#ifndef OCP_ESTIMATE_ARC_CHECK_H
#define OCP_ESTIMATE_ARC_CHECK_H

#include "ocp/estimate/evidence.h"

/* Sets arc_miss, arcs_hold and arcs_lost, and asks for nodes where only the samples between them
 * show a miss. The cost must have been assessed. `work` has two entries for each symbol. */
void check_arcs(assessment *a, const evidence *from, double *work);

#endif

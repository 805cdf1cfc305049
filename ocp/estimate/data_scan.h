/* How the callbacks depend on t between the nodes, with the unknowns held still. */
#ifndef OCP_ESTIMATE_DATA_SCAN_H
#define OCP_ESTIMATE_DATA_SCAN_H

#include "ocp/estimate/evidence.h"

/* Samples densely, for a pulse that every node missed. Raises the demands and returns the
 * relative error. `work` has RADAU_MAX_NODES + 2 entries for each component. */
double scan_data(assessment *a, const evidence *from, double *work);

/* The part of that error which lies in singular data at the ends. */
double data_lost_at_ends(const assessment *a, const evidence *from, double *work);

#endif

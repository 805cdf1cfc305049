/* What the callbacks do where no node looks. */
#ifndef OCP_ESTIMATE_DATA_SCAN_H
#define OCP_ESTIMATE_DATA_SCAN_H

#include "ocp/estimate/evidence.h"

/* Samples densely along the trajectory, for a pulse that every node missed. Raises the demands and
 * returns the relative error. */
double scan_data(assessment *a, const evidence *from, double *work);
size_t scan_work_size(const pontryagin *h);

#endif

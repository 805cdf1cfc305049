/* What the callbacks do where no node looks. */
#ifndef OCP_ESTIMATE_DATA_SCAN_H
#define OCP_ESTIMATE_DATA_SCAN_H

#include "ocp/estimate/evidence.h"

/* Samples densely along the trajectory, for a pulse that every node missed. Raises the demands and
 * returns the relative error. */
double scan_data(assessment *a, const evidence *from, double *work);
size_t scan_work_size(const pontryagin *h);

/* A double cannot bring t closer to an end or a break than its rounding, so that much of singular
 * data is lost to any mesh. Both are relative errors. */
typedef struct lost_data {
    double before_end, at_end;
} lost_data;

/* `work` has 2 entries for each component. */
lost_data find_lost_data(const assessment *a, const evidence *from, double *work);

#endif

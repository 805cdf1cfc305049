#ifndef OCP_ESTIMATE_LOST_DATA_H
#define OCP_ESTIMATE_LOST_DATA_H

#include "ocp/estimate/evidence.h"

/* A double cannot bring t closer to an end or a break than its rounding, so that much of singular
 * data is lost to any mesh. Both are relative errors. */
typedef struct lost_data {
    double before_end, at_end;
} lost_data;

/* `work` has 2 entries for each component. */
lost_data find_lost_data(const assessment *a, const evidence *from, double *work);

#endif

/* A condition or a cost at the far end of a fractional integral pulls on its input like
 * distance^(order - 1). If the input can follow cheaply enough, the end value is met by an ever
 * narrower spike, and there is no minimiser, even where the cost and the means converge. */
#ifndef OCP_ESTIMATE_SPIKE_H
#define OCP_ESTIMATE_SPIKE_H

#include "ocp/estimate/evidence.h"

/* Sets a->spike, and asks for deeper grading while it is above the tolerance. `states` has
 * room for those of any filter. */
void assess_spike(assessment *a, const evidence *from, double *states);

#endif

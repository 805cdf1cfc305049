/* What the channels' rates, costates and start values show of the error, beyond the variables. */
#ifndef OCP_ESTIMATE_CHANNEL_ERRORS_H
#define OCP_ESTIMATE_CHANNEL_ERRORS_H

#include "ocp/estimate/evidence.h"

/* Raises the demands, a->carried and the errors at the end, once a->size is known. `scratch` has an
 * entry for each node.
 */
void assess_channels(assessment *a, const evidence *from, double *scratch);

#endif

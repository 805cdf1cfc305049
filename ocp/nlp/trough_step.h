/* Steps for a state in a trough, such as a tumour under treatment. Its size is the exponential of
 * an integral of its rate of growth. A straight Newton step takes it through zero, where the
 * violation is tiny and the negative state then grows into a gain that is not there. */
#ifndef OCP_NLP_TROUGH_STEP_H
#define OCP_NLP_TROUGH_STEP_H

#include "bvp/collocation.h"

/* Makes the steps of such states straight in their logarithms, y exp(step / y), which is the same
 * step to first order. Returns whether that changed it much. */
bool bend_in_troughs(const bvp_collocation *c, const double *x, double *step);

#endif

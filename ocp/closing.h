/* The condition that closes an integral equation c(t, x, y) = 0, y = I^order x, once its
 * expansion reads x'.
 *
 * That makes it a differential equation with a singular point at the start, and one mode too many.
 * If the mode grows, it meets every initial condition and only the far end can suppress it:
 * t x'/x = t y'/y - order there, which is exact for a power of t. If it decays, any start will do.
 */
#ifndef OCP_CLOSING_H
#define OCP_CLOSING_H

#include "ocp/classical.h"

/* The condition's residual, after the variables are set for the ends. */
fo_num closing_condition(classical *f);

#endif

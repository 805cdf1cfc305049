/* Adaptive quadrature of a kernel against a history. */
#ifndef LIB_CONVOLVE_H
#define LIB_CONVOLVE_H

#include "lib/operand.h"

/* The kernel at v, given u = 1 - v too, with its rounding error. It is finite for 0 < v <= 1 - gap.
 */
typedef inexact kernel_fn(double v, double u, const void *data);

/* The integral of kernel * y^(k) over 0 < v < 1 - gap, for a supplied k and 0 <= gap <= 1/2,
 * as accurately as rounding and a cap on the work allow. */
inexact convolve(const history *h, int k, double gap, kernel_fn *kernel, const void *data);

#endif

/* LAPACK's dsytrf_rk for a small matrix, whose time there goes to calls of BLAS on a few entries.
 * The pivots and the layout of the factors are the same. */
#ifndef BVP_ROOK_H
#define BVP_ROOK_H

#include <lapacke.h>
#include <stdbool.h>

/* For the lower triangle. Returns false at a column of zeros. */
bool rook_factor(int n, double *matrix, double *below, lapack_int *pivots);

#endif

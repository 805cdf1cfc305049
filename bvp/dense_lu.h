/* The LU factors of a column-major matrix, with partial pivoting. LAPACK serves a large one; on a
 * small one its calls of BLAS would cost several times the arithmetic. */
#ifndef BVP_DENSE_LU_H
#define BVP_DENSE_LU_H

#include <lapacke.h>
#include <stdbool.h>

/* Returns false at a pivot of zero. */
bool lu_factor(int n, double *matrix, lapack_int *pivots);

/* Overwrites a right-hand side with the solution. */
void lu_solve(int n, const double *factors, const lapack_int *pivots, double *x);

/* x = inv(L) x and x = inv(L') x, for any lower triangle with ones on its diagonal. */
void lu_forward(int n, const double *factors, double *x);
void lu_forward_transposed(int n, const double *factors, double *x);

#endif

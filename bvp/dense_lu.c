#include "bvp/dense_lu.h"

#include "lib/dense.h"

#include <math.h>

enum {
    LARGEST_SMALL = 64
};

WIDE_VECTORS bool lu_factor(int n, double *matrix, lapack_int *pivots)
{
    if (n > LARGEST_SMALL) {
        return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, matrix, n, pivots) == 0;
    }
    for (int k = 0; k < n; k++) {
        double *pivot = matrix + (size_t)k * n;
        int best = k;
        for (int i = k + 1; i < n; i++) {
            best = fabs(pivot[i]) > fabs(pivot[best]) ? i : best;
        }
        pivots[k] = best + 1;
        for (size_t j = 0; best != k && j < (size_t)n; j++) {
            dense_swap(matrix + j * n + k, matrix + j * n + best);
        }
        if (pivot[k] == 0) {
            return false;
        }
        for (int i = k + 1; i < n; i++) {
            pivot[i] /= pivot[k];
        }
        for (double *column = pivot + n; column != matrix + (size_t)n * n; column += n) {
            dense_add_multiple(column + k + 1, -column[k], pivot + k + 1, n - k - 1);
        }
    }
    return true;
}

WIDE_VECTORS void lu_forward(int n, const double *factors, double *x)
{
    for (int k = 0; k < n; k++, factors += n) {
        dense_add_multiple(x + k + 1, -x[k], factors + k + 1, n - k - 1);
    }
}

WIDE_VECTORS void lu_forward_transposed(int n, const double *factors, double *x)
{
    for (int k = n - 1; k >= 0; k--) {
        x[k] -= dense_dot(factors + (size_t)k * n + k + 1, x + k + 1, n - k - 1);
    }
}

WIDE_VECTORS void lu_solve(int n, const double *factors, const lapack_int *pivots, double *x)
{
    for (int k = 0; k < n; k++) {
        dense_swap(x + k, x + pivots[k] - 1);
    }
    lu_forward(n, factors, x);
    for (int k = n - 1; k >= 0; k--) {
        const double *column = factors + (size_t)k * n;
        x[k] /= column[k];
        dense_add_multiple(x, -x[k], column, k);
    }
}

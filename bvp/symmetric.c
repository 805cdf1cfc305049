#include "bvp/symmetric.h"

#include "bvp/dense_lu.h"
#include "bvp/rook.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

enum {
    LARGEST_SMALL = 200 /* beyond this, LAPACK's blocks pay */
};

void symmetric_init(symmetric_factor *f, arena *memory, int size)
{
    const size_t n = size;
    *f = (symmetric_factor){.size = size, .matrix = arena_doubles(memory, n * (n + 3))};
    f->pivots = arena_alloc(memory, n, sizeof *f->pivots);
    if (f->matrix) {
        f->scale = f->matrix + n * n;
        f->diagonal = f->scale + n;
        f->below = f->diagonal + n;
    }
}

static int invert_pivots(symmetric_factor *f)
{
    const size_t n = f->size;
    int negative = 0;
    for (size_t k = 0; k < n; k++) {
        const double first = f->matrix[k * n + k];
        if (f->pivots[k] > 0) {
            f->diagonal[k] = 1 / first;
            negative += first < 0;
        } else {
            /* Rook pivoting takes a 2-by-2 block only when it is indefinite. */
            const double second = f->matrix[(k + 1) * n + k + 1];
            const double off = f->below[k];
            const double factor = 1 / (off * (first / off * (second / off) - 1));
            f->diagonal[k] = second / off * factor;
            f->below[k] = -factor;
            f->diagonal[++k] = first / off * factor;
            negative++;
        }
        if (!isfinite(f->diagonal[k]) || !isfinite(first)) {
            return -1;
        }
    }
    return negative;
}

int symmetric_factorize(symmetric_factor *f, double *work)
{
    const int n = f->size;
    if (n == 0) {
        return 0;
    }
    for (int column = 0; column < n; column++) {
        double *entries = f->matrix + (size_t)column * n;
        for (int row = column; row < n; row++) {
            entries[row] *= f->scale[row] * f->scale[column];
        }
    }
    const bool regular =
        n <= LARGEST_SMALL
            ? rook_factor(n, f->matrix, f->below, f->pivots)
            : LAPACKE_dsytrf_rk_work(LAPACK_COL_MAJOR, 'L', n, f->matrix, n, f->below, f->pivots,
                                     work, n * SYMMETRIC_WORK_COLUMNS) == 0;
    return regular ? invert_pivots(f) : -1;
}

static void swap_columns(double *Y, size_t rows, size_t first, size_t second)
{
    for (size_t i = 0; first != second && i < rows; i++) {
        const double kept = Y[first * rows + i];
        Y[first * rows + i] = Y[second * rows + i];
        Y[second * rows + i] = kept;
    }
}

void symmetric_reduce(const symmetric_factor *f, double *Y, int rows)
{
    const int n = f->size;
    if (n == 0 || rows == 0) {
        return;
    }
    for (int k = 0; k < n; k++) {
        const double scale = f->scale[k];
        for (int i = 0; i < rows; i++) {
            Y[(size_t)k * rows + i] *= scale;
        }
    }
    for (int k = 0; k < n; k++) {
        swap_columns(Y, rows, k, abs(f->pivots[k]) - 1);
    }
    if (rows == 1) {
        lu_forward(n, f->matrix, Y);
    } else {
        cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasUnit, rows, n, 1,
                    f->matrix, n, Y, rows);
    }
}

void symmetric_divide(const symmetric_factor *f, const double *Y, double *Z, int rows)
{
    for (int k = 0; k < f->size; k++) {
        const int partner = k > 0 && f->below[k - 1] != 0 ? k - 1 : k + (f->below[k] != 0);
        const double diagonal = f->diagonal[k];
        const double off = f->below[partner < k ? partner : k];
        const double *own = Y + (size_t)k * rows;
        const double *other = Y + (size_t)partner * rows;
        for (int i = 0; i < rows; i++) {
            Z[(size_t)k * rows + i] = diagonal * own[i] + off * other[i];
        }
    }
}

void symmetric_restore(const symmetric_factor *f, double *x)
{
    const int n = f->size;
    if (n == 0) {
        return;
    }
    lu_forward_transposed(n, f->matrix, x);
    for (int k = n - 1; k >= 0; k--) {
        swap_columns(x, 1, k, abs(f->pivots[k]) - 1);
    }
    for (int k = 0; k < n; k++) {
        x[k] *= f->scale[k];
    }
}

#include "lib/measure.h"

#include "lib/dense.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* Lanczos with full reorthogonalisation; `basis` has count + 1 columns of zeros. Returns the total
 * mass. */
WIDE_VECTORS static double jacobi_matrix(const measure *fine, int count, double *basis,
                                         double *overlap, double *diagonal, double *below)
{
    const int n = fine->count;
    for (int i = 0; i < n; i++) {
        basis[i] = sqrt(fine->mass[i]);
    }
    const double total = dense_dot(basis, basis, n);
    dense_scale(basis, 1 / sqrt(total), n);
    for (int k = 0; k < count; k++) {
        const double *current = basis + (size_t)k * n;
        double *next = basis + (size_t)(k + 1) * n;
        dense_add_products(next, fine->point, current, n);
        if (k > 0) {
            dense_add_multiple(next, -below[k - 1], current - n, n);
        }
        diagonal[k] = dense_dot(current, next, n);
        dense_add_multiple(next, -diagonal[k], current, n);
        memset(overlap, 0, (k + 1) * sizeof *overlap);
        dense_add_dots(overlap, basis, k + 1, n, next);
        dense_scale(overlap, -1, k + 1);
        dense_add_lines(next, basis, k + 1, n, overlap);
        below[k] = sqrt(dense_dot(next, next, n));
        dense_scale(next, 1 / below[k], n);
    }
    return total;
}

/* A mass needs only the first entry of its eigenvector, and LAPACK gives that alone for the Jacobi
 * matrix's Cholesky factor, which exists since the points are positive. */
bool measure_gauss_rule(const measure *fine, const measure *rule, arena *scratch)
{
    const int count = rule->count;
    double *basis = arena_doubles(scratch, (size_t)fine->count * (count + 1));
    double *diagonal = arena_doubles(scratch, count);
    double *below = arena_doubles(scratch, count);
    double *first = arena_doubles(scratch, count + 1);
    double *work = arena_doubles(scratch, 4 * (size_t)count);
    if (scratch->failed) {
        return false;
    }
    const double total = jacobi_matrix(fine, count, basis, work, diagonal, below);
    for (int k = 0; k < count; k++) {
        diagonal[k] = sqrt(diagonal[k] - (k > 0 ? below[k - 1] * below[k - 1] : 0));
        below[k] /= diagonal[k];
    }
    first[0] = 1;
    if (LAPACKE_dbdsqr_work(LAPACK_COL_MAJOR, 'L', count, 0, 1, 0, diagonal, below, NULL, 1, first,
                            1, NULL, 1, work) != 0) {
        return false;
    }
    for (int k = 0, mirror = count - 1; k < count; k++, mirror--) {
        rule->point[k] = diagonal[mirror] * diagonal[mirror];
        rule->mass[k] = total * first[mirror] * first[mirror];
    }
    return true;
}

#include "bvp/band_matrix.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

double band_bytes(double size, double reach)
{
    return size * ((5 * reach + 5) * sizeof(double) + sizeof(lapack_int));
}

static int entry_stride(const band_matrix *band)
{
    return 2 * band->reach + 1;
}

/* Row exchanges fill `reach` more diagonals. */
static int factor_stride(const band_matrix *band)
{
    return 3 * band->reach + 1;
}

bool band_init(band_matrix *band, arena *memory, int size, int reach)
{
    *band = (band_matrix){.size = size, .reach = reach};
    band->typical = arena_doubles(memory, size);
    band->entries = arena_doubles(memory, (size_t)size * entry_stride(band));
    band->factors = arena_doubles(memory, (size_t)size * factor_stride(band));
    band->row_size = arena_doubles(memory, size);
    band->remainder = arena_doubles(memory, size);
    band->pivots = arena_alloc(memory, size, sizeof(lapack_int));
    return !memory->failed;
}

void band_clear(band_matrix *band)
{
    memset(band->entries, 0, (size_t)band->size * entry_stride(band) * sizeof(double));
}

static int first_row(const band_matrix *band, int column)
{
    return column > band->reach ? column - band->reach : 0;
}

static int end_row(const band_matrix *band, int column)
{
    return column + band->reach < band->size ? column + band->reach + 1 : band->size;
}

/* A row's size is the sum of its terms when each unknown has its typical size. */
static bool measure_rows(band_matrix *band)
{
    memset(band->row_size, 0, band->size * sizeof(double));
    for (int column = 0; column < band->size; column++) {
        const double *entries = band_entry(band, 0, column);
        for (int row = first_row(band, column); row < end_row(band, column); row++) {
            band->row_size[row] += fabs(entries[row]) * band->typical[column];
        }
    }
    for (int row = 0; row < band->size; row++) {
        if (!isnormal(band->row_size[row])) {
            return false;
        }
    }
    return true;
}

/* Partial pivoting compares within a column, so only the rows need scaling. */
bool band_factor(band_matrix *band)
{
    if (!measure_rows(band)) {
        return false;
    }
    for (int column = 0; column < band->size; column++) {
        double *entries = band_entry(band, 0, column);
        for (int row = first_row(band, column); row < end_row(band, column); row++) {
            entries[row] /= band->row_size[row];
        }
        memcpy(band->factors + (size_t)column * factor_stride(band) + band->reach,
               band->entries + (size_t)column * entry_stride(band),
               entry_stride(band) * sizeof(double));
    }
    return LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, band->size, band->size, band->reach, band->reach,
                               band->factors, factor_stride(band), band->pivots) == 0;
}

static void substitute(const band_matrix *band, double *vector)
{
    LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', band->size, band->reach, band->reach, 1,
                        band->factors, factor_stride(band), band->pivots, vector, band->size);
}

/* One round of refinement makes up for unknowns that are far from their typical size. */
void band_solve(band_matrix *band, double *vector)
{
    for (int row = 0; row < band->size; row++) {
        band->remainder[row] = vector[row] /= band->row_size[row];
    }
    substitute(band, vector);
    cblas_dgbmv(CblasColMajor, CblasNoTrans, band->size, band->size, band->reach, band->reach, -1,
                band->entries, entry_stride(band), vector, 1, 1, band->remainder, 1);
    substitute(band, band->remainder);
    cblas_daxpy(band->size, 1, band->remainder, 1, vector, 1);
}

#include "bvp/modes.h"

#include <math.h>
#include <string.h>

enum {
    WORK_PER_ROW = 8 /* LAPACK asks for 3, and blocks with more */
};

bool modes_init(modal_system *modes, int most, arena *memory)
{
    const size_t n = most;
    *modes = (modal_system){.factor = arena_doubles(memory, n)};
    modes->matrix = arena_doubles(memory, n * n);
    modes->copy = arena_doubles(memory, n * n);
    modes->real = arena_doubles(memory, n);
    modes->imaginary = arena_doubles(memory, n);
    modes->work = arena_doubles(memory, WORK_PER_ROW * n);
    modes->pivots = arena_alloc(memory, n, sizeof *modes->pivots);
    return !memory->failed;
}

/* Row j of the matrix is factor_j (g_a - g_v inv(c_v) c_a). Read by columns, the Jacobian is
 * its own transpose, so one solve turns the rows g_v into g_v inv(c_v). */
bool modes_set(modal_system *modes, const double *jacobian)
{
    const int channels = modes->channels;
    const size_t n = modes->unknowns;
    double *by_v = modes->copy + channels;
    memcpy(modes->copy, jacobian, n * n * sizeof *jacobian);
    if ((int)n > channels &&
        LAPACKE_dgesv_work(LAPACK_COL_MAJOR, (int)n - channels, channels, by_v + channels * n,
                           (int)n, modes->pivots, by_v, (int)n) != 0) {
        return false;
    }
    bool finite = true;
    for (int j = 0; j < channels; j++) {
        const double factor = modes->factor[j];
        for (int k = 0; k < channels; k++) {
            double entry = jacobian[j * n + k];
            for (size_t v = channels; v < n; v++) {
                entry -= modes->copy[j * n + v] * jacobian[v * n + k];
            }
            modes->matrix[j * channels + k] = factor * entry;
            finite &= isfinite(factor * entry) != 0;
        }
    }
    return finite;
}

/* For such a one the matrix less it would be diagonally dominant in some scaling, which positive
 * pivots prove. */
bool modes_are_slow(const modal_system *modes, double radius)
{
    const int n = modes->channels;
    double *m = modes->copy;
    for (int k = 0; k < n * n; k++) {
        const double entry = modes->matrix[k];
        const double distance = entry < 0 ? sqrt(radius * radius + entry * entry) : radius - entry;
        m[k] = k % (n + 1) == 0 ? distance : -fabs(entry);
    }
    for (int k = 0; k < n; k++) {
        if (!(m[k * n + k] > 0)) {
            return false;
        }
        for (int i = k + 1; i < n; i++) {
            const double factor = m[i * n + k] / m[k * n + k];
            for (int j = k + 1; factor != 0 && j < n; j++) {
                m[i * n + j] -= factor * m[k * n + j];
            }
        }
    }
    return true;
}

/* For two rows, LAPACK's preparations cost fifty times the formula. */
bool modes_find(const modal_system *modes)
{
    const int n = modes->channels;
    const double *m = modes->matrix;
    const double mean = n == 2 ? (m[0] + m[3]) / 2 : NAN;
    const double square = n == 2 ? pow((m[0] - m[3]) / 2, 2) + m[1] * m[2] : NAN;
    if (!isfinite(square)) {
        return LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, modes->matrix, n, modes->real,
                                  modes->imaginary, NULL, 1, NULL, 1, modes->work,
                                  WORK_PER_ROW * n) == 0;
    }
    const double larger = mean + copysign(sqrt(fmax(square, 0)), mean);
    modes->real[0] = larger;
    modes->real[1] = square > 0 ? (m[0] * m[3] - m[1] * m[2]) / larger : mean;
    modes->imaginary[0] = modes->imaginary[1] = sqrt(fmax(-square, 0));
    return true;
}

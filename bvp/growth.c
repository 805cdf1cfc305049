#include "bvp/growth.h"

#include <string.h>

enum {
    WORK_PER_ROW = 8 /* LAPACK asks for 3, and blocks with more */
};

static const double right_angle = 1.57079632679489662;

bool growth_init(growth_gauge *gauge, const bvp_ivp *ivp, int nodes, arena *memory)
{
    const size_t n = ivp_unknowns(ivp);
    *gauge = (growth_gauge){.ivp = ivp, .nodes = nodes, .lowest_order = 1};
    for (int j = 0; j < ivp->channels; j++) {
        gauge->lowest_order = fmin(gauge->lowest_order, ivp_order(ivp, j));
        gauge->highest_order = fmax(gauge->highest_order, ivp_order(ivp, j));
    }
    gauge->matrix = arena_doubles(memory, n * n);
    gauge->copy = arena_doubles(memory, n * n);
    gauge->real = arena_doubles(memory, n);
    gauge->imaginary = arena_doubles(memory, n);
    gauge->work = arena_doubles(memory, WORK_PER_ROW * n);
    gauge->pivots = arena_alloc(memory, n, sizeof *gauge->pivots);
    return !memory->failed;
}

/* Row j of the matrix is length^order_j (g_a - g_v inv(c_v) c_a). Read by columns, the Jacobian is
 * its own transpose, so one solve turns the rows g_v into g_v inv(c_v). */
static bool fill_matrix(growth_gauge *gauge, const double *jacobian, double length)
{
    const int channels = gauge->ivp->channels;
    const size_t n = ivp_unknowns(gauge->ivp);
    double *by_v = gauge->copy + channels;
    memcpy(gauge->copy, jacobian, n * n * sizeof *jacobian);
    if (gauge->ivp->algebraic > 0 &&
        LAPACKE_dgesv_work(LAPACK_COL_MAJOR, gauge->ivp->algebraic, channels, by_v + channels * n,
                           (int)n, gauge->pivots, by_v, (int)n) != 0) {
        return false;
    }
    bool finite = true;
    for (int j = 0; j < channels; j++) {
        const double order = ivp_order(gauge->ivp, j);
        const double factor = order == 1 ? length : pow(length, order);
        for (int k = 0; k < channels; k++) {
            double entry = jacobian[j * n + k];
            for (size_t v = channels; v < n; v++) {
                entry -= gauge->copy[j * n + v] * jacobian[v * n + k];
            }
            gauge->matrix[j * channels + k] = factor * entry;
            finite &= isfinite(factor * entry) != 0;
        }
    }
    return finite;
}

/* Whether no eigenvalue of the right half-plane lies beyond `radius`. For such a one the matrix
 * less it would be diagonally dominant in some scaling, which positive pivots prove. */
static bool is_slow(growth_gauge *gauge, double radius)
{
    const int n = gauge->ivp->channels;
    double *m = gauge->copy;
    for (int k = 0; k < n * n; k++) {
        const double entry = gauge->matrix[k];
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
static bool find_eigenvalues(growth_gauge *gauge)
{
    const int n = gauge->ivp->channels;
    const double *m = gauge->matrix;
    const double mean = n == 2 ? (m[0] + m[3]) / 2 : NAN;
    const double square = n == 2 ? pow((m[0] - m[3]) / 2, 2) + m[1] * m[2] : NAN;
    if (!isfinite(square)) {
        return LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, gauge->matrix, n, gauge->real,
                                  gauge->imaginary, NULL, 1, NULL, 1, gauge->work,
                                  WORK_PER_ROW * n) == 0;
    }
    const double larger = mean + copysign(sqrt(fmax(square, 0)), mean);
    gauge->real[0] = larger;
    gauge->real[1] = square > 0 ? (m[0] * m[3] - m[1] * m[2]) / larger : mean;
    gauge->imaginary[0] = gauge->imaginary[1] = sqrt(fmax(-square, 0));
    return true;
}

/* A step that growth has limited comes out above this share of what is resolved. */
static const double well_resolved = 0.6;

/* An eigenvalue is z^order. With mixed orders, each one is taken where it makes the mode worse. */
growth growth_over(growth_gauge *gauge, const double *jacobian, double length, bool only_if_fast)
{
    const int n = gauge->ivp->channels;
    const double resolved = resolved_per_node * gauge->nodes;
    growth found = {0, 0};
    if (n == 0 || !fill_matrix(gauge, jacobian, length) ||
        is_slow(gauge, only_if_fast ? pow(well_resolved * resolved, gauge->lowest_order)
                                    : pow(length, gauge->highest_order)) ||
        !find_eigenvalues(gauge)) {
        return found;
    }
    for (int k = 0; k < n; k++) {
        const double modulus = hypot(gauge->real[k], gauge->imaginary[k]);
        const double angle =
            fabs(atan2(gauge->imaginary[k], gauge->real[k])) / gauge->highest_order;
        const double exponent =
            angle < right_angle ? pow(modulus, 1 / gauge->highest_order) * cos(angle) : 0;
        /* Less than one e-fold over the whole interval amplifies nothing. */
        if (exponent > length) {
            found.exponent = fmax(found.exponent, exponent);
            found.excess = fmax(found.excess, pow(modulus, 1 / gauge->lowest_order) / resolved);
        }
    }
    return found;
}

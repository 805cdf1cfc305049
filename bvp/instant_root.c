#include "bvp/instant_root.h"

#include "bvp/dense_lu.h"

#include <math.h>
#include <string.h>

enum {
    MOST_STEPS = 300 /* each may double a seed, so this many leave any trough */
};

/* Relative; Newton's method on the element does the rest. */
static const double at_rest = 1e-6;

bool instant_root_init(instant_root *r, const bvp_ivp *ivp, arena *memory)
{
    const size_t n = ivp_unknowns(ivp);
    *r = (instant_root){ivp, .channel = arena_ints(memory, n)};
    for (int j = 0; r->channel && j < ivp->channels; j++) {
        if (ivp_filter(ivp, j)->shifts && ivp_filter(ivp, j)->delay == 0) {
            r->channel[r->count++] = j;
        }
    }
    if (r->count > 0) {
        r->point = arena_doubles(memory, n);
        r->values = arena_doubles(memory, n + 1);
        r->jacobian = arena_doubles(memory, n * n);
        r->slopes = arena_doubles(memory, (size_t)r->count * r->count);
        r->matrix = arena_doubles(memory, (size_t)r->count * r->count);
        r->step = arena_doubles(memory, r->count);
        (void)modes_init(&r->modes, r->count, memory);
        r->modes.channels = r->modes.unknowns = r->count;
    }
    return !memory->failed;
}

/* The largest real part of the flow's eigenvalues, or NaN. Leaves its Jacobian, by columns. */
static double fastest_growth(instant_root *r, const bvp_time *time, const double *point)
{
    const size_t n = ivp_unknowns(r->ivp);
    const size_t m = r->count;
    bool finite = r->ivp->evaluate(r->ivp->context, 1, time, point, r->values, r->jacobian);
    for (size_t k = 0; k < m * m; k++) {
        r->slopes[k] = r->jacobian[r->channel[k % m] * n + r->channel[k / m]] - (k % m == k / m);
        r->modes.matrix[k] = r->slopes[k];
        finite &= isfinite(r->slopes[k]) != 0;
    }
    double fastest = finite && modes_find(&r->modes) ? r->modes.real[0] : NAN;
    for (size_t j = 1; j < m; j++) {
        fastest = r->modes.real[j] > fastest ? r->modes.real[j] : fastest;
    }
    return fastest;
}

bool instant_root_repels(instant_root *r, const bvp_time *time, const double *point)
{
    return r->count > 0 && fastest_growth(r, time, point) > 0;
}

/* One linearly implicit Euler step. Returns its relative size, or NaN. */
static double flow(instant_root *r, double pace)
{
    const int m = r->count;
    for (int k = 0; k < m * m; k++) {
        r->matrix[k] = (k % m == k / m) * pace - r->slopes[k];
    }
    for (int j = 0; j < m; j++) {
        r->step[j] = r->values[r->channel[j]] - r->point[r->channel[j]];
    }
    if (!lu_factor(m, r->matrix, r->modes.pivots)) {
        return NAN;
    }
    lu_solve(m, r->matrix, r->modes.pivots, r->step);
    double size = 0;
    for (int j = 0; j < m; j++) {
        r->point[r->channel[j]] += r->step[j];
        size = r->step[j] != 0 ? fmax(size, fabs(r->step[j] / r->point[r->channel[j]])) : size;
    }
    return size;
}

/* An implicit step that outlasts a growing mode would turn it back toward the root that it leaves.
 */
bool instant_root_relax(instant_root *r, const bvp_time *time, const double *point,
                        const double *before)
{
    memcpy(r->point, point, ivp_unknowns(r->ivp) * sizeof *point);
    for (int j = 0; j < r->count; j++) {
        r->point[r->channel[j]] = before[r->channel[j]];
    }
    double pace = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
        const double growth = fastest_growth(r, time, r->point);
        pace = fmax(2 * growth, pace / 2);
        const double size = isnan(growth) ? NAN : flow(r, pace);
        if (!(size > at_rest)) {
            return size <= at_rest && growth < 0;
        }
    }
    return false;
}

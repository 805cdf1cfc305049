#include "bvp/conjugate.h"

#include "lib/dense.h"

#include <math.h>
#include <string.h>

/* A probe shrinks its noise by this factor. It misses an eigenvector only if that had no larger a
 * share of the noise, where the root of 1 / size is usual. */
static const double probe_accuracy = 1e-6;

/* Outside this range of eigenvalues, rounding in the products could hide a sign or spoil a solve.
 */
static const double least_eigenvalue = 1e-5;
static const double largest_eigenvalue = 1e7;

/* Of its result: even a negligible one is read as an error estimate. */
static const double loosest_accuracy = 0.02;

enum {
    FIRST_ROOM = 12 /* enough for most matrices */
};

bool conjugate_init(conjugate *g, int size, int carried, int patience, arena *memory)
{
    const int most = CONJUGATE_MEMORY * patience;
    *g = (conjugate){size, carried, .memory = memory, .patience = patience};
    g->diagonal = arena_doubles(memory, size);
    g->per_scale = arena_doubles(memory, size);
    g->correction = arena_doubles(memory, size);
    g->overlaps = arena_doubles(memory, most);
    g->coefficients = arena_doubles(memory, most);
    g->lanczos = arena_doubles(memory, 2 * (size_t)most);
    return !memory->failed;
}

static double *with_room(const conjugate *g, const double *lines, size_t length, int room)
{
    double *more = arena_doubles(g->memory, room * length);
    if (more && g->count > 0) {
        memcpy(more, lines, g->count * length * sizeof *lines);
    }
    return more;
}

static bool make_room(conjugate *g)
{
    const int most = CONJUGATE_MEMORY * g->patience;
    if (g->count == g->room && g->room < most && !g->memory->failed) {
        const int room = (int)fmin(fmax(FIRST_ROOM, 2 * g->room), most);
        g->directions = with_room(g, g->directions, g->size, room);
        g->images = with_room(g, g->images, g->size, room);
        g->companions = with_room(g, g->companions, g->carried, room);
        g->room = room;
    }
    return g->count < g->room && !g->memory->failed;
}

/* NaN if any entry is. */
DENSE_INLINE double scaled_norm(const conjugate *g, const double *x)
{
    double largest = 0;
    double sum = 0;
    for (int i = 0; i < g->size; i++) {
        const double size = fabs(x[i]) * g->per_scale[i];
        largest = size > largest ? size : largest;
        sum += size;
    }
    return largest + 0 * sum;
}

/* Returns the norm of the correction. */
WIDE_VECTORS static double precondition(conjugate *g, const double *residual)
{
    for (int i = 0; i < g->size; i++) {
        g->correction[i] = residual[i] / g->diagonal[i];
    }
    return scaled_norm(g, g->correction);
}

/* Adds the correction as a direction, made conjugate to the others. */
WIDE_VECTORS static definiteness add_direction(conjugate *g, double *curvature)
{
    if (!make_room(g)) {
        return DEFINITE_UNSURE;
    }
    double *direction = g->directions + (size_t)g->count * g->size;
    double *image = g->images + (size_t)g->count * g->size;
    double *companion = g->companions + (size_t)g->count * g->carried;
    memset(g->overlaps, 0, g->count * sizeof(double));
    dense_add_dots(g->overlaps, g->images, g->count, g->size, g->correction);
    dense_scale(g->overlaps, -1, g->count);
    memcpy(direction, g->correction, g->size * sizeof(double));
    dense_add_lines(direction, g->directions, g->count, g->size, g->overlaps);
    for (int i = 0; i < g->size; i++) {
        image[i] = g->diagonal[i] * direction[i];
    }
    const double usual = dense_dot(direction, image, g->size);
    if (!g->multiply(g->context, direction, image, companion)) {
        return DEFINITE_UNSURE;
    }
    *curvature = dense_dot(direction, image, g->size);
    const double quotient = *curvature / usual;
    if (!(fabs(quotient) > least_eigenvalue && fabs(quotient) < largest_eigenvalue)) {
        return DEFINITE_UNSURE;
    }
    if (quotient < 0) {
        return DEFINITE_NOT;
    }
    const double factor = 1 / sqrt(*curvature);
    dense_scale(direction, factor, g->size);
    dense_scale(image, factor, g->size);
    dense_scale(companion, factor, g->carried);
    g->count++;
    return DEFINITE_POSITIVE;
}

/* The best move along the directions from `first` on. x may be NULL. */
WIDE_VECTORS static void descend(conjugate *g, int first, double *residual, double *x)
{
    const size_t offset = (size_t)first * g->size;
    const int count = g->count - first;
    memset(g->overlaps, 0, count * sizeof(double));
    dense_add_dots(g->overlaps, g->directions + offset, count, g->size, residual);
    if (x) {
        dense_add_lines(x, g->directions + offset, count, g->size, g->overlaps);
    }
    for (int k = 0; k < count; k++) {
        g->coefficients[first + k] = g->overlaps[k];
        g->overlaps[k] = -g->overlaps[k];
    }
    dense_add_lines(residual, g->images + offset, count, g->size, g->overlaps);
}

/* Whether the probe's Lanczos matrix has no eigenvalue below `bound`, by the signs of its pivots.
 * g->lanczos holds p' A p and r' inv(M) r of each step. */
static bool lies_above(const conjugate *g, double bound)
{
    double pivot = 1;
    for (size_t k = 0; k < (size_t)g->count && pivot > 0; k++) {
        const double *step = g->lanczos + 2 * k;
        const double before = k > 0 ? step[-2] / step[-1] : 0;
        const double ratio = k > 0 ? step[1] / step[-1] : 0;
        pivot = step[0] / step[1] - bound + ratio * before * (1 - before / pivot);
    }
    return pivot > 0;
}

definiteness conjugate_probe(conjugate *g, double *residual)
{
    const double goal = probe_accuracy * precondition(g, residual);
    for (g->count = 0; !(precondition(g, residual) <= goal);) {
        double curvature = 0;
        const definiteness found =
            g->count < g->patience ? add_direction(g, &curvature) : DEFINITE_UNSURE;
        if (found != DEFINITE_POSITIVE) {
            return found;
        }
        g->lanczos[2 * g->count - 2] = curvature;
        g->lanczos[2 * g->count - 1] = dense_dot(residual, g->correction, g->size);
        descend(g, g->count - 1, residual, NULL);
    }
    g->least_eigenvalue = 1;
    while (g->least_eigenvalue > least_eigenvalue && !lies_above(g, g->least_eigenvalue)) {
        g->least_eigenvalue /= 2;
    }
    return g->least_eigenvalue > least_eigenvalue ? DEFINITE_POSITIVE : DEFINITE_UNSURE;
}

void conjugate_trust(conjugate *g)
{
    g->count = 0;
    g->least_eigenvalue = 1;
}

WIDE_VECTORS bool conjugate_solve(conjugate *g, double *residual, double share, double negligible,
                                  double *x, double *companion)
{
    if (g->memory->failed) {
        return false;
    }
    double curvature = 0;
    const int last = g->count + g->patience;
    memset(x, 0, g->size * sizeof *x);
    for (int first = 0;; first = g->count - 1) {
        descend(g, first, residual, x);
        const double size = scaled_norm(g, x);
        const double allowed = fmin(fmax(negligible, share * size), loosest_accuracy * size);
        if (precondition(g, residual) <= g->least_eigenvalue * allowed) {
            dense_add_lines(companion, g->companions, g->count, g->carried, g->coefficients);
            return true;
        }
        if (g->count == last || add_direction(g, &curvature) != DEFINITE_POSITIVE) {
            return false;
        }
    }
}

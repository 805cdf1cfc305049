#include "ocp/nlp/downhill.h"

/* The range of the proximal term, in units of scaled curvature. */
static const double least_proximal = 1e-13;
static const double most_proximal = 1e30;

/* With no earlier term to go by, the first is this share of the last step, and at most `mild`. */
static const double first_proximal_share = 1e-2;
static const double mild_proximal = 1e-4;

/* A term that failed is raised quickly while nothing is known of the right one, and else slowly.
 * The next step starts below the last term, by more once that is mild. */
static const double fast_raise = 100;
static const double slow_raise = 6;
static const double slow_fall = 4;
static const double fast_fall = 30;

/* Dependent rows make the matrix singular. Their multipliers are then regularised in this range. */
static const double least_regularisation = 1e-12;
static const double most_regularisation = 1e-6;
static const double regularisation_raise = 1000;

static double next_proximal(double tried, double last, double last_norm)
{
    if (tried > 0) {
        return tried * (last > 0 && tried > flat_curvature ? slow_raise : fast_raise);
    }
    const double first = last > 0 ? last / (last > mild_proximal ? slow_fall : fast_fall)
                                  : fmin(mild_proximal, first_proximal_share * last_norm);
    return fmax(first, least_proximal);
}

bool factor_downhill(iterate *at, const double *x, double proximal, double last_norm)
{
    double regularisation = 0;
    while (proximal < most_proximal && !at->watch->cancelled) {
        const inertia found = kkt_factor(&at->k, x, proximal, regularisation);
        if (found == INERTIA_OF_MINIMUM) {
            at->proximal = proximal;
            at->regularisation = regularisation;
            return true;
        }
        if (found == INERTIA_SINGULAR && regularisation < most_regularisation &&
            (proximal > 0 || regularisation == 0)) {
            regularisation =
                regularisation > 0 ? regularisation_raise * regularisation : least_regularisation;
        } else {
            proximal = next_proximal(proximal, at->proximal, last_norm);
        }
    }
    return false;
}

/* Inverse iteration is fast once the proximal term is within this factor of the least that works.
 */
static const double tight_proximal = 1.3;

bool find_way_down(kkt *k, const double *x, double proximal, double regularisation, double *step)
{
    kkt_softest_direction(k, x, step);
    if (kkt_curves_down(k, step, proximal)) {
        return true;
    }
    for (double low = flat_curvature; proximal > tight_proximal * low;) {
        const double middle = sqrt(low * proximal);
        *(kkt_factor(k, x, middle, regularisation) == INERTIA_OF_MINIMUM ? &proximal : &low) =
            middle;
    }
    if (kkt_factor(k, x, proximal, regularisation) != INERTIA_OF_MINIMUM) {
        return false;
    }
    kkt_softest_direction(k, x, step);
    return kkt_curves_down(k, step, proximal);
}

/* A step times its proximal term is the scaled gradient. A large term may be rounding's, so it
 * counts only up to a point. */
static const double stationary_gradient = 1e-4;
static const double largest_counted_proximal = 1e3;

bool is_saddle(iterate *at, const double *x, const double *residual, double *step)
{
    kkt *k = &at->k;
    const double counted = fmax(1, fmin(at->proximal, largest_counted_proximal));
    if (at->proximal <= flat_curvature || !k->method->tells_inertia ||
        kkt_step_norm(k, x, step) * counted > stationary_gradient) {
        return false;
    }
    if (kkt_factor(k, x, flat_curvature, at->regularisation) == INERTIA_OF_MINIMUM) {
        at->proximal = flat_curvature;
    } else if (kkt_factor(k, x, at->proximal, at->regularisation) == INERTIA_OF_MINIMUM) {
        if (find_way_down(k, x, at->proximal, at->regularisation, step)) {
            return true;
        }
        (void)kkt_factor(k, x, at->proximal, at->regularisation);
    }
    kkt_solve(k, residual, step);
    return false;
}

/* Far enough for the gradient to take over, and near enough for the curvature to hold. */
static const double escape_length = 0.05;
static const double escape_shortening = 0.25;

enum {
    MOST_ESCAPE_TRIALS = 10
};

bool leave_saddle(iterate *at, const double *x, int attempt, double *step)
{
    kkt *k = &at->k;
    const double slope =
        collocation_total_slope(k->c, x, step) + barrier_slope(&k->bounds, x, step);
    double length = (slope > 0 ? -escape_length : escape_length) * attempt;
    for (int trial = 0; trial < MOST_ESCAPE_TRIALS; trial++) {
        for (int i = 0; i < k->size; i++) {
            step[i] *= length;
        }
        barrier_clip(&k->bounds, x, step);
        if (search_jump(&at->search, x, step)) {
            return true;
        }
        length = escape_shortening;
    }
    return false;
}

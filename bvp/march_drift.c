#include "bvp/march_drift.h"

#include "lib/sequence.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The drift is held short of overflow: at the first number, or at the second times a larger value.
 */
static const double largest_drift = 1e150;
static const double largest_relative_drift = 1e3;

bool drift_init(march_drift *d, const march_element *e, arena *memory)
{
    d->x = arena_doubles(memory, (size_t)e->rule->count * e->n);
    d->values = arena_doubles(memory, (size_t)e->rule->count * (e->n + 1));
    d->has_moved = arena_alloc(memory, e->ivp->channels, sizeof(bool));
    return past_init(&d->past, e->ivp, e->rule, NULL, memory);
}

/* A channel that has never moved has rounded nothing. One that has come to rest may have done so by
 * rounding or underflow, and is pushed on. */
static double rounding_of(march_drift *d, const march_element *e, int j)
{
    double rate = 0;
    for (int i = 0; i < e->rule->count; i++) {
        rate = fmax(rate, fabs(e->values[i * (e->n + 1) + j]));
    }
    const double start = ivp_filter(e->ivp, j)->integrator ? 0 : fabs(e->past.start[j]);
    d->has_moved[j] |= rate > 0;
    return d->has_moved[j]
               ? DBL_EPSILON * (start + e->size[j] + e->gain[j] * rate + least_tracked_size)
               : 0;
}

/* Unequal for the channels, so that a symmetry of the equations hides no direction. */
static double push_of(const march_drift *d, int j)
{
    return copysign(0.5 + 0.5 * unrelated_share(j), d->past.end[j]);
}

void drift_advance(march_drift *d, const march_element *e)
{
    const int size = e->rule->count * e->n;
    memset(d->x, 0, size * sizeof(double));
    past_unforced(&d->past, &e->step, e->factor, d->x);
    for (int j = 0; j < e->ivp->channels; j++) {
        const double push = push_of(d, j) * rounding_of(d, e, j);
        for (int k = j; k < size; k += e->n) {
            d->x[k] += push;
        }
    }
    element_apply_inverse(e, d->x);
    for (int k = 0; k < size; k++) {
        const double most = fmax(largest_drift, largest_relative_drift * fabs(e->x[k]));
        d->x[k] = fabs(d->x[k]) < most ? d->x[k] : copysign(most, d->x[k]);
    }
    memset(d->values, 0, (size_t)(size + e->rule->count) * sizeof(double));
    element_add_response(e, d->x, d->values);
    past_advance(&d->past, &e->step, d->x, d->values);
    for (int j = 0; j < e->ivp->channels; j++) {
        const double push = push_of(d, j) * DBL_EPSILON;
        for (int k = 0; k < d->past.kept[j] && k < e->past.kept[j]; k++) {
            d->past.states[j][k] += push * fabs(e->past.states[j][k]);
        }
    }
}

#include "bvp/growth.h"

#include "bvp/timing.h"

#include <string.h>

static const double right_angle = 1.57079632679489662;

static void note_lag(growth_gauge *gauge, double delay)
{
    bool is_new = delay > 0;
    for (int k = 0; k < gauge->lag_count; k++) {
        is_new &= delay > 2 * gauge->lags[k] || gauge->lags[k] > 2 * delay;
    }
    if (is_new) {
        gauge->lags[gauge->lag_count++] = delay;
    }
}

bool growth_init(growth_gauge *gauge, const bvp_ivp *ivp, int nodes, arena *memory)
{
    const int n = ivp_unknowns(ivp);
    *gauge = (growth_gauge){ivp, nodes, .place = arena_ints(memory, n)};
    gauge->lags = arena_doubles(memory, ivp->channels);
    if (memory->failed) {
        return false;
    }
    for (int j = 0; j < ivp->channels; j++) {
        gauge->continuous += ivp_is_continuous(ivp, j);
        gauge->has_memory |= ivp_is_continuous(ivp, j) && ivp_filter(ivp, j)->power < 1;
        note_lag(gauge, ivp_filter(ivp, j)->delay);
    }
    for (int j = 0, first = 0, later = gauge->continuous; j < n; j++) {
        gauge->place[j] = ivp_is_continuous(ivp, j) ? first++ : later++;
    }
    const size_t most = (gauge->lag_count > 0 ? 2 : 1) * (size_t)n;
    gauge->arranged = arena_doubles(memory, gauge->continuous < ivp->channels ? most * most : 0);
    return modes_init(&gauge->modes, (int)most, memory);
}

/* One look at the modes of an element. */
typedef struct look {
    growth_gauge *gauge;
    const double *jacobian;
    const bvp_element *place;
    bool only_if_fast;
    double frequency; /* in the element's length: where the delays are frozen */
    int parts;        /* of each unknown: 2 where it is complex */
    double lowest_order, highest_order, least_decay;
    double ringing; /* the highest frequency that it has found, growing or not */
} look;

static void set_factors(look *l)
{
    const bvp_ivp *ivp = l->gauge->ivp;
    const double length = l->place->length;
    l->lowest_order = 1;
    l->highest_order = 0;
    l->least_decay = INFINITY;
    for (int j = 0; j < ivp->channels; j++) {
        const filter_law law = filter_law_on(ivp_filter(ivp, j), l->place);
        for (int part = 0; ivp_is_continuous(ivp, j) && part < l->parts; part++) {
            l->gauge->modes.factor[l->gauge->place[j] * l->parts + part] =
                law.gain * (law.order == 1 ? length : pow(length, law.order));
            l->lowest_order = fmin(l->lowest_order, law.order);
            l->highest_order = fmax(l->highest_order, law.order);
            l->least_decay = fmin(l->least_decay, law.decay);
        }
    }
}

/* A shift becomes the equation exp(-i frequency delay) g - a = 0, with a real and an imaginary
 * part. */
static const double *arrange(const look *l)
{
    const growth_gauge *gauge = l->gauge;
    const size_t n = ivp_unknowns(gauge->ivp);
    const size_t size = n * l->parts;
    for (size_t j = 0; j < n; j++) {
        const bool shifts = (int)j < gauge->ivp->channels && !ivp_is_continuous(gauge->ivp, (int)j);
        const double lag =
            shifts ? l->frequency * ivp_filter(gauge->ivp, (int)j)->delay / l->place->length : 0;
        const double turn[] = {cos(lag), sin(lag)};
        for (size_t k = 0; k < n; k++) {
            double *entry = gauge->arranged + (gauge->place[j] * size + gauge->place[k]) * l->parts;
            entry[0] = turn[0] * l->jacobian[j * n + k] - (shifts && j == k);
            if (l->parts == 2) {
                entry[1] = turn[1] * l->jacobian[j * n + k];
                entry[size] = -entry[1];
                entry[size + 1] = entry[0];
            }
        }
    }
    return gauge->arranged;
}

/* A step that growth has limited comes out above this share of what is resolved. */
static const double well_resolved = 0.6;

/* A mode below this share of a frequency cannot lag by as much as that one does. */
static const double lagging_share = 0.5;

/* An eigenvalue is z^order. With mixed orders, each one is taken where it makes the mode worse. */
static growth growth_at(look *l, double frequency)
{
    growth_gauge *gauge = l->gauge;
    modal_system *modes = &gauge->modes;
    const double length = l->place->length;
    const double resolved = resolved_per_node * gauge->nodes;
    l->frequency = frequency;
    l->parts = frequency > 0 ? 2 : 1;
    modes->channels = gauge->continuous * l->parts;
    modes->unknowns = ivp_unknowns(gauge->ivp) * l->parts;
    set_factors(l);
    const double slow = l->only_if_fast ? pow(well_resolved * resolved, l->lowest_order)
                                        : pow(length, l->highest_order);
    const double least = frequency > 0 ? fmin(pow(lagging_share * frequency, l->lowest_order),
                                              pow(lagging_share * frequency, l->highest_order))
                                       : 0;
    growth found = {0};
    if (!modes_set(modes, gauge->continuous < gauge->ivp->channels ? arrange(l) : l->jacobian) ||
        modes_are_slow(modes, fmax(slow, least)) || !modes_find(modes)) {
        return found;
    }
    for (int k = 0; k < modes->channels; k++) {
        const double modulus = hypot(modes->real[k], modes->imaginary[k]);
        const double angle = fabs(atan2(modes->imaginary[k], modes->real[k])) / l->highest_order;
        const double speed = pow(modulus, 1 / l->highest_order);
        const double exponent =
            (angle < right_angle ? speed * cos(angle) : 0) - l->least_decay * length;
        /* Less than one e-fold over the whole interval amplifies nothing. */
        if (exponent > length && modulus >= least) {
            found.exponent = fmax(found.exponent, exponent);
            found.excess = fmax(found.excess, pow(modulus, 1 / l->lowest_order) / resolved);
        }
        l->ringing = angle > right_angle / 2 && angle < 1.5 * right_angle ? fmax(l->ringing, speed)
                                                                          : l->ringing;
    }
    return found;
}

enum {
    PHASES = 4 /* up to half a turn */
};

/* A delay turns what it feeds back by an angle that depends on the mode. So a mode may grow if it
 * does at any angle that it is fast enough to lag by, or at that of its own frequency. */
growth growth_over(growth_gauge *gauge, const double *jacobian, const bvp_element *place,
                   bool only_if_fast)
{
    look l = {gauge, jacobian, place, .only_if_fast = only_if_fast};
    if (gauge->continuous == 0) {
        return (growth){0};
    }
    growth found = growth_at(&l, 0);
    if (gauge->lag_count > 0 && l.ringing > 0) {
        found = growth_worse(found, growth_at(&l, l.ringing));
    }
    for (int k = 0; k < gauge->lag_count; k++) {
        for (int phase = 1; phase <= PHASES; phase++) {
            const double angle = 2 * right_angle * phase / PHASES;
            found = growth_worse(found, growth_at(&l, angle * place->length / gauge->lags[k]));
        }
    }
    found.sure_exponent = gauge->lag_count > 0 ? 0 : found.exponent;
    return found;
}

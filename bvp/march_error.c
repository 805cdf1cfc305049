#include "bvp/march_error.h"

#include <float.h>
#include <math.h>

enum {
    /* A pulse in the data is seen if it is at least one such part of the interval. */
    DATA_SAMPLES = 2000,
    /* Flat elements in a row that prove noise. A jump or a kink gives only one or two. */
    NOISE_PROOF = 8,
    LEAST_NODES_TO_SEE_NOISE = 7
};

/* What rounding leaves in the highest Legendre terms, relative to the terms of a sum. */
static const double rounding = 8 * DBL_EPSILON;
static const double near_rounding = 800 * DBL_EPSILON; /* a sum over many moments may leave this */

/* From half the degree to the whole, smooth functions fall by far more than this. */
static const double flat_fall = 0.2;

/* Noise grows with the length of the step, and a smooth error with a high power of it. */
static const double noise_growth = 30;

bool error_control_init(error_control *c, const march_element *e, arena *memory)
{
    const size_t count = e->n + 1;
    *c = (error_control){.e = e};
    c->records = arena_alloc(memory, count, sizeof *c->records);
    c->allowed = arena_doubles(memory, count);
    c->frozen = arena_doubles(memory, count * e->rule->count);
    c->sample = arena_doubles(memory, count);
    c->defect = arena_doubles(memory, count);
    return !memory->failed;
}

/* One function at the nodes, and at the end of the element before. */
typedef struct nodal {
    const double *at;
    size_t stride;
    double before;
} nodal;

static nodal unknown_of(const march_element *e, int j)
{
    return (nodal){e->x + j, e->n, e->past.end[j]};
}

static nodal value_of(const march_element *e, int j)
{
    return (nodal){e->values + j, e->n + 1, e->past.values[j]};
}

/* An algebraic unknown, or the integrand. */
static nodal output_of(const march_element *e, int j)
{
    return j < e->n ? unknown_of(e, j) : value_of(e, j);
}

static double jump_into(const error_control *c, nodal f)
{
    return fabs(radau_interpolate(c->e->rule, c->e->rule->at_start, f.at, f.stride) - f.before);
}

static double mean_size(const radau_rule *rule, nodal f)
{
    double sum = 0;
    for (int i = 0; i < rule->count; i++) {
        sum += rule->weight[i] * fabs(f.at[i * f.stride]);
    }
    return sum;
}

/* A channel is continuous, so its start value gives one more Legendre term, which is half the jump.
 * A jump of g before the first node leaves the channel smooth, and is counted apart. */
static double channel_error(const error_control *c, int j, bool continues)
{
    const march_element *e = c->e;
    const nodal a = unknown_of(e, j);
    const double tail =
        fmax(jump_into(c, a) / 2, 0.1 * radau_term(e->rule, e->rule->count - 1, a.at, a.stride));
    const double missed =
        continues ? e->rule->node[0] * e->gain[j] * jump_into(c, value_of(e, j)) : 0;
    return fmax(tail, missed / e->damping[j]);
}

/* An error on a short element of a fractional channel fades like distance^(order - 1). A channel
 * that starts from zero has no size yet, and takes the one that it should reach. */
static double channel_allowance(const error_control *c, int j)
{
    const march_element *e = c->e;
    const double order = ivp_order(e->ivp, j);
    const double shortness = fmax(1, layer_length / e->place.length);
    const double size = fmax(fmax(e->size[j], fabs(e->past.end[j])),
                             fmax(c->least_share * c->records[j].peak, least_tracked_size));
    double felt = shortness > 1 ? size * pow(shortness, 1 - order) : size;
    if (e->past.end[j] == 0) {
        felt = fmax(felt, fmin(size * shortness, e->ivp->scale[j] * pow(layer_length, order)));
    }
    return c->tolerance * felt;
}

static double output_error(const error_control *c, int j, bool continues)
{
    const nodal f = output_of(c->e, j);
    return fmax(polynomial_tail(c->e->rule, f.at, f.stride),
                continues ? c->e->rule->node[0] * jump_into(c, f) : 0);
}

/* Nothing remembers an output but the channels that read it, so only its mean error counts. */
static double output_allowance(const error_control *c, int j)
{
    const march_element *e = c->e;
    const double size = fmax(mean_size(e->rule, output_of(e, j)), c->records[j].mass);
    return c->tolerance * fmax(size, e->ivp->scale[j] * layer_length / e->place.length);
}

/* Whether f has highest terms of at least this size, and as large as those of half the degree. */
static bool is_flat(const radau_rule *rule, nodal f, double least)
{
    const int top = rule->count - 1;
    const int middle = rule->count / 2;
    const double highest =
        radau_term(rule, top, f.at, f.stride) + radau_term(rule, top - 1, f.at, f.stride);
    return rule->count >= LEAST_NODES_TO_SEE_NOISE && highest >= least &&
           highest >= flat_fall * (radau_term(rule, middle, f.at, f.stride) +
                                   radau_term(rule, middle - 1, f.at, f.stride));
}

/* No shorter step cures the noise of a callback, so once that is proved it is let through. */
static double judge(error_control *c, int j, bool continues)
{
    const march_element *e = c->e;
    const bool is_channel = j < e->ivp->channels;
    error_record *record = &c->records[j];
    const double leftover = j < e->n ? e->leftover[j] : 0;
    record->error =
        leftover + (is_channel ? channel_error(c, j, continues) : output_error(c, j, continues));
    c->allowed[j] = is_channel ? channel_allowance(c, j) : output_allowance(c, j);
    const double terms =
        is_channel ? e->terms[j] / e->damping[j] : mean_size(e->rule, output_of(e, j));
    /* An error within rounding passes, but still hints at how much longer a step may be. */
    const double excess = fmax((record->error - rounding * terms) / c->allowed[j],
                               record->error / (c->allowed[j] + near_rounding * terms));
    const bool explained = is_channel
                               ? is_flat(e->rule, value_of(e, j), 0.3 * record->error / e->gain[j])
                               : is_flat(e->rule, output_of(e, j), 0);
    record->flat = excess > 0.01 && (explained || leftover > 0.5 * record->error ||
                                     record->error < near_rounding * terms);
    const bool is_noise = record->flat && record->noise_evidence >= NOISE_PROOF &&
                          record->error <= noise_growth * record->accepted;
    return is_noise ? 0 : excess;
}

/* The mean distance of each value from its polynomial, with the unknowns held still. The samples
 * are the same for every step, so a pulse that one attempt saw is not lost by the next. */
static bool sample_data(error_control *c)
{
    const march_element *e = c->e;
    const size_t count = e->n + 1;
    const double *x = e->x + (size_t)(e->rule->count / 2) * e->n;
    const double samples = e->place.length * DATA_SAMPLES;
    bool finite = true;
    for (int i = 0; i < e->rule->count; i++) {
        const bvp_time time = element_time(e, e->rule->node[i]);
        finite &= e->ivp->evaluate(e->ivp->context, &time, x, c->frozen + i * count, NULL);
    }
    const double first =
        ceil(e->place.start * DATA_SAMPLES - 0.5) + 0.5 - e->place.start * DATA_SAMPLES;
    for (int k = 0; finite && first + k < samples; k++) {
        const bvp_time time = element_time(e, (first + k) / samples);
        double basis[RADAU_MAX_NODES];
        bool has_basis = false;
        finite = e->ivp->evaluate(e->ivp->context, &time, x, c->sample, NULL);
        for (size_t j = 0; j < count; j++) {
            if (c->sample[j] == c->frozen[j] &&
                c->sample[j] == c->frozen[(e->rule->count - 1) * count + j]) {
                continue;
            }
            if (!has_basis) {
                radau_basis(e->rule, (first + k) / samples, basis);
                has_basis = true;
            }
            c->defect[j] +=
                fabs(radau_interpolate(e->rule, basis, c->frozen + j, count) - c->sample[j]) /
                samples;
        }
    }
    return finite;
}

/* What the data do between the nodes, beyond what the nodes show of it. */
static double missed_data(error_control *c)
{
    const march_element *e = c->e;
    const double widest_gap = 1.6 * e->place.length / e->rule->count;
    if (widest_gap * DATA_SAMPLES < 1) {
        return 0;
    }
    for (int j = 0; j <= e->n; j++) {
        c->defect[j] = 0;
    }
    if (!sample_data(c)) {
        return INFINITY;
    }
    double excess = 0;
    for (int j = 0; j <= e->n; j++) {
        const double seen = 3 * polynomial_tail(e->rule, c->frozen + j, e->n + 1) +
                            8 * rounding * fabs(c->frozen[j]);
        double allowed = j < e->n ? (c->tolerance + rounding) * e->terms[j] : c->allowed[j];
        allowed = j < e->ivp->channels
                      ? (c->allowed[j] * e->damping[j] + rounding * e->terms[j]) / e->gain[j]
                      : allowed;
        excess = c->defect[j] > seen ? fmax(excess, c->defect[j] / allowed) : excess;
    }
    return excess;
}

double error_excess(error_control *c, bool continues)
{
    double excess = 0;
    if (isinf(c->tolerance)) {
        return 0;
    }
    for (int j = 0; j <= c->e->n; j++) {
        const double own = judge(c, j, continues);
        excess = isnan(own) ? INFINITY : fmax(excess, own);
    }
    return excess > 1 ? excess : fmax(excess, missed_data(c));
}

void error_accept(error_control *c)
{
    const march_element *e = c->e;
    for (int j = 0; j <= e->n; j++) {
        error_record *record = &c->records[j];
        const int evidence = record->noise_evidence + (record->flat ? 1 : -2);
        record->noise_evidence = (int)fmin(fmax(evidence, 0), 2 * NOISE_PROOF);
        record->accepted = record->error;
        record->peak = j < e->n ? fmax(record->peak, e->size[j]) : 0;
        record->mass += e->place.length * mean_size(e->rule, output_of(e, j));
    }
}

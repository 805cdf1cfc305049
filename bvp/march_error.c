#include "bvp/march_error.h"

#include "bvp/timing.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    /* Flat elements in a row that prove noise. A jump or a kink gives only one or two. */
    NOISE_PROOF = 8,
    LEAST_NODES_TO_SEE_NOISE = 7
};

/* What rounding leaves in the highest Legendre terms, relative to the terms of a sum. */
static const double rounding = 8 * DBL_EPSILON;
static const double near_rounding = 800 * DBL_EPSILON; /* a sum over many moments may leave this */

static const double widest_node_gap = 1.6; /* over the mean gap */

/* An error of which Newton's method left this share is not the polynomial's. */
static const double newton_share = 0.5;

/* From half the degree to the whole, smooth functions fall by far more than this. */
static const double flat_fall = 0.2;

/* An error below this share of its allowance does not limit the step, whatever its kind. */
static const double telling_excess = 0.01;

/* Noise grows with the length of the step, and a smooth error with a high power of it. */
static const double noise_growth = 30;

bool error_control_init(error_control *c, const march_element *e, arena *memory)
{
    const size_t count = e->n + 1;
    *c = (error_control){.e = e};
    c->records = arena_alloc(memory, count, sizeof *c->records);
    c->allowed = arena_doubles(memory, count);
    c->point = arena_doubles(memory, SAMPLE_BLOCK * count);
    c->sample = arena_doubles(memory, SAMPLE_BLOCK * count);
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

/* An unknown that is not continuous, or the integrand. */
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

/* Symmetry can hide a term, so the one below counts too, by about the fall from one to the next. */
static const double fall_per_degree = 0.1;

/* An inverse has its polynomial differentiated, so it errs by about this many times the terms that
 * it lacks. */
static const double inverse_margin = 10;

/* A channel is continuous, so its start value gives one more Legendre term, which is half the jump.
 * A jump of g before the first node leaves the channel smooth, and is counted apart. */
static double channel_error(const error_control *c, int j, bool continues)
{
    const march_element *e = c->e;
    const nodal a = unknown_of(e, j);
    const double tail =
        fmax(jump_into(c, a) / 2,
             fall_per_degree * radau_term(e->rule, e->rule->count - 1, a.at, a.stride));
    const double missed =
        continues ? e->rule->node[0] * e->gain[j] * jump_into(c, value_of(e, j)) : 0;
    return fmax((ivp_filter(e->ivp, j)->feeds_back ? inverse_margin : 1) * tail,
                missed / e->damping[j]);
}

/* Relative, from one element to the next; beyond the error of measuring a power. */
static const double steepening = 1.02;

/* The power of t at which a channel rises from zero, or 0 if it is past that. A chain of integrals
 * bounds the power, and one that increases belongs to a growing mode, which keeps its errors. */
static double first_rise(const error_control *c, int j)
{
    const march_element *e = c->e;
    const int s = e->rule->count;
    const bvp_time end = element_time(e, 1);
    const double ratio = e->x[(s - 1) * e->n + j] / e->x[(s - 2) * e->n + j];
    if (e->past.start[j] != 0 || e->size[j] < c->records[j].peak || !(ratio > 1)) {
        return 0;
    }
    const double power =
        log(ratio) / log(end.elapsed / element_time(e, e->rule->node[s - 2]).elapsed);
    const bool steepens = end.elapsed > layer_length && power > steepening * c->records[j].rise;
    return fmin(power, e->ivp->channels) * (steepens ? -1 : 1);
}

/* An error on a short element of a fractional channel fades like distance^(order - 1). A channel on
 * its first rise is judged by the size that it will have at twice the time, or past the layers. */
static double channel_allowance(error_control *c, int j)
{
    const march_element *e = c->e;
    const double order = filter_law_on(ivp_filter(e->ivp, j), &e->place).order;
    const double shortness = fmax(1, layer_length / e->place.length);
    const double least = fmax(c->least_share * c->records[j].peak, least_tracked_size);
    const double size = fmax(fmax(e->size[j], fabs(e->past.end[j])), least);
    const double rise = first_rise(c, j);
    double foreseen = e->past.end[j] == 0 ? size * shortness : size;
    if (rise > 0) {
        const double now = element_time(e, 1).elapsed;
        foreseen = fmax(foreseen, size * pow(fmin(1, fmax(2 * now, layer_length)) / now, rise));
    }
    c->records[j].latest_rise = fabs(rise);
    return c->tolerance * fmax(shortness > 1 ? size * pow(shortness, 1 - order) : size,
                               fmin(foreseen, e->ivp->scale[j] * pow(layer_length, order)));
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

/* Noise in a rate is the cause of an error only if it could give this share of it. */
static const double explained_share = 0.3;

/* No shorter step cures the noise of a callback, so once that is proved it is let through. */
static double judge(error_control *c, int j, bool continues)
{
    const march_element *e = c->e;
    const bool is_channel = ivp_is_continuous(e->ivp, j);
    error_record *record = &c->records[j];
    const double leftover = j < e->n ? e->leftover[j] : 0;
    record->error =
        leftover + (is_channel ? channel_error(c, j, continues) : output_error(c, j, continues));
    c->allowed[j] = is_channel ? channel_allowance(c, j) : output_allowance(c, j);
    const double terms = is_channel
                             ? e->terms[j] / e->damping[j]
                             : mean_size(e->rule, output_of(e, j)) + (j < e->n ? e->balance[j] : 0);
    /* An error within rounding passes, but still hints at how much longer a step may be. */
    const double excess = fmax((record->error - rounding * terms) / c->allowed[j],
                               record->error / (c->allowed[j] + near_rounding * terms));
    const bool explained =
        is_channel ? is_flat(e->rule, value_of(e, j), explained_share * record->error / e->gain[j])
                   : is_flat(e->rule, output_of(e, j), 0);
    record->matters = excess > telling_excess;
    record->like_noise = record->matters && (explained || leftover > newton_share * record->error ||
                                             record->error < near_rounding * terms);
    const bool is_noise = record->like_noise && record->noise_evidence >= NOISE_PROOF &&
                          record->error <= noise_growth * record->accepted;
    c->noisy |= is_noise && excess > 1;
    return is_noise ? 0 : excess;
}

static bool sample_values(error_control *c, const radau_samples *at)
{
    const march_element *e = c->e;
    const size_t n = e->n;
    double sampled[SAMPLE_BLOCK];
    bvp_time times[SAMPLE_BLOCK];
    for (size_t j = 0; j < n; j++) {
        radau_sample(e->rule, at, e->x + j, n, sampled);
        for (int k = 0; k < at->count; k++) {
            c->point[k * n + j] = sampled[k];
        }
    }
    for (int k = 0; k < at->count; k++) {
        times[k] = element_time(e, at->fraction[k]);
    }
    const bool finite =
        e->ivp->evaluate(e->ivp->context, at->count, times, c->point, c->sample, NULL);
    for (size_t j = 0; finite && j <= n; j++) {
        radau_sample(e->rule, at, e->values + j, n + 1, sampled);
        for (int k = 0; k < at->count; k++) {
            c->defect[j] += fabs(sampled[k] - c->sample[k * (n + 1) + j]);
        }
    }
    return finite;
}

/* What the functions do between the nodes, beyond what the nodes show of it. Linear terms drop out,
 * however stiff. The samples are the same for every step, so a pulse that one attempt saw is not
 * lost by the next. */
static double missed_between_nodes(error_control *c)
{
    const march_element *e = c->e;
    const double samples = e->place.length * DATA_SAMPLES;
    const double before = e->place.start * DATA_SAMPLES;
    if (widest_node_gap * samples < e->rule->count) {
        return 0;
    }
    memset(c->defect, 0, (e->n + 1) * sizeof(double));
    const int last = (int)ceil(before + samples - 0.5);
    for (int k = (int)ceil(before - 0.5); k < last; k += SAMPLE_BLOCK) {
        radau_samples at;
        radau_samples_init(&at, e->rule, k + 0.5 - before, samples, last - k);
        if (!sample_values(c, &at)) {
            return INFINITY;
        }
    }
    double excess = 0;
    for (int j = 0; j <= e->n; j++) {
        const double defect = c->defect[j] / samples;
        const double seen = tail_margin * polynomial_tail(e->rule, e->values + j, e->n + 1);
        double allowed = j < e->n ? (c->tolerance + near_rounding) * e->terms[j] : c->allowed[j];
        if (j < e->ivp->channels) {
            allowed = (c->allowed[j] * e->damping[j] + near_rounding * e->terms[j]) / e->gain[j];
        }
        excess = defect > seen ? fmax(excess, defect / (tail_margin * allowed)) : excess;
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
    return excess > 1 ? excess : fmax(excess, missed_between_nodes(c));
}

void error_accept(error_control *c)
{
    const march_element *e = c->e;
    for (int j = 0; j <= e->n; j++) {
        error_record *record = &c->records[j];
        const int evidence =
            record->noise_evidence + (record->like_noise ? 1 : -2 * record->matters);
        record->noise_evidence = (int)fmin(fmax(evidence, 0), 2 * NOISE_PROOF);
        record->accepted = fmax(record->error, record->accepted / 2);
        record->rise = record->latest_rise;
        record->peak = j < e->n ? fmax(record->peak, e->size[j]) : 0;
        record->mass += e->place.length * mean_size(e->rule, output_of(e, j));
    }
}

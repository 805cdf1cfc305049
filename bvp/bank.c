#include "bvp/bank.h"

#include "bvp/timing.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Four relaxations are solved side by side, one in each lane of a quad. */
typedef quad lane_matrix[RADAU_MAX_NODES][RADAU_MAX_NODES];

/* Gauss-Jordan. The weighted matrices have a positive symmetric part, so no pivoting is needed. */
DENSE_INLINE void invert_lanes(lane_matrix m, int n)
{
    quad factor[RADAU_MAX_NODES] = {{0}};
    for (int k = 0; k < n; k++) {
        const quad inverse = 1 / m[k][k];
#pragma GCC unroll 16
        for (int i = 0; i < RADAU_MAX_NODES; i++) {
            if (i == n) {
                break;
            }
            factor[i] = m[i][k];
            m[i][k] = (quad){0};
        }
        m[k][k] += 1;
        for (int j = 0; j < n; j++) {
            const quad entry = m[k][j] * inverse;
#pragma GCC unroll 16
            for (int i = 0; i < RADAU_MAX_NODES; i++) {
                if (i == n) {
                    break;
                }
                m[i][j] -= factor[i] * entry;
            }
            m[k][j] = entry;
        }
    }
}

/* With a constant size the factors stay in registers. These are the usual degrees. */
DENSE_INLINE void invert_unrolled(lane_matrix m, int n)
{
    switch (n) {
    case 8:
        invert_lanes(m, 8);
        break;
    case 9:
        invert_lanes(m, 9);
        break;
    case 10:
        invert_lanes(m, 10);
        break;
    default:
        invert_lanes(m, n);
    }
}

/* Collocating t W' = p (g - W) gives (S + p h/t) W = (S 1) W_start + (p h/t) g, with S the slope
 * matrix. At t = 0 the equation itself fixes W, so S differentiates through the nodes alone. */
typedef struct relaxation {
    int nodes;
    const double (*S)[RADAU_MAX_NODES];
    double inflow[RADAU_MAX_NODES]; /* S 1 */
    const double *pace, *rate;
    const bank_terms *terms;
} relaxation;

DENSE_INLINE int lines_of_weights(const relaxation *r)
{
    return r->terms->stride > 0 ? r->nodes : 1;
}

/* Into line[first] onward, but not beyond `length` entries. */
DENSE_INLINE void store_lanes(double *line, int first, int length, const quad *lanes)
{
    if (first + QUAD <= length) {
        *(quad *)(line + first) = *lanes;
        return;
    }
    for (int l = 0; l < QUAD - 1 && first + l < length; l++) {
        line[first + l] = (*lanes)[l];
    }
}

/* The states from `first` on, as far as they are felt. Lanes beyond repeat a rate, with no weight.
 */
DENSE_INLINE void load_states(const bvp_transfer *transfer, const relaxation *r, int first,
                              size_t node, quad *rate, quad *weight)
{
    if (first + QUAD <= transfer->felt) {
        *rate = *(const quad *)(r->rate + first);
        *weight = *(const quad *)(r->terms->weight + node * r->terms->stride + first);
        return;
    }
    for (int l = 0; l < QUAD; l++) {
        const bool is_felt = first + l < transfer->felt;
        (*rate)[l] = r->rate[is_felt ? first + l : first];
        (*weight)[l] = is_felt ? r->terms->weight[node * r->terms->stride + first + l] : 0;
    }
}

/* Of four states: their values at each node for a start of 1, and at the end for g = 1 at each. */
typedef struct response {
    quad unforced[RADAU_MAX_NODES], at_end[RADAU_MAX_NODES];
    quad weight[RADAU_MAX_NODES];
} response;

DENSE_INLINE void store_response(bvp_transfer *transfer, size_t n, int first, const response *lanes)
{
    const int kept = transfer->felt < transfer->out ? transfer->felt : transfer->out;
    for (size_t i = 0; i < n; i++) {
        const quad output = lanes->weight[i] * lanes->unforced[i];
        store_lanes(transfer->C + i * transfer->in, first, transfer->in, &output);
        store_lanes(transfer->B + i * transfer->out, first, kept, &lanes->at_end[i]);
    }
    store_lanes(transfer->phi, first, transfer->in > 0 ? kept : 0, &lanes->unforced[n - 1]);
}

/* `forced` gathers the states' responses to g, but for the factor h / t. */
DENSE_INLINE void add_slow_states(bvp_transfer *transfer, const relaxation *r, int first,
                                  lane_matrix forced)
{
    const int n = r->nodes;
    _Alignas(sizeof(quad)) lane_matrix inverse;
    quad rate = {0};
    quad weight = {0};
    load_states(transfer, r, first, 0, &rate, &weight);
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            inverse[i][j] = r->S[i][j] - (quad){0};
        }
        inverse[i][i] += rate * r->pace[i] + r->terms->decay;
    }
    invert_unrolled(inverse, n);
    response lanes;
    for (int i = 0; i < n; i++) {
        if (r->terms->stride > 0) {
            load_states(transfer, r, first, i, &rate, &weight);
        }
        const quad gain = weight * rate;
        lanes.weight[i] = weight;
        lanes.unforced[i] = (quad){0};
        for (int j = 0; j < n; j++) {
            lanes.unforced[i] += inverse[i][j] * r->inflow[j];
            forced[i][j] += inverse[i][j] * gain;
        }
        lanes.at_end[i] = inverse[n - 1][i] * rate * r->pace[i];
    }
    store_response(transfer, n, first, &lanes);
}

enum {
    SERIES_TERMS = 8,
    LEAST_FAST_STATES = 12 /* fewer do not pay for the powers */
};

/* With A = (t/h) S, a state responds to g by inv(1 + A/p), which is a short series for a fast one.
 */
typedef struct fast_series {
    double power[SERIES_TERMS + 1][RADAU_MAX_NODES * RADAU_MAX_NODES]; /* of -A, row by row */
    double unforced[SERIES_TERMS + 1][RADAU_MAX_NODES];                /* their row sums, negated */
    quad moment[RADAU_MAX_NODES][SERIES_TERMS]; /* of weight / p^m, for each line of weights */
} fast_series;

/* A rate above this times t/h and the nodes is worth the series. It is about where it converges. */
static const double fast_per_node = 400;

/* Returns the rate above which the first term left out is below rounding. */
DENSE_INLINE double series_init(fast_series *s, const relaxation *r)
{
    const size_t n = r->nodes;
    double largest = 0;
    for (size_t m = 0; m <= SERIES_TERMS; m++) {
        memset(s->power[m], 0, n * n * sizeof(double));
    }
    for (size_t i = 0; i < n; i++) {
        s->power[0][i * n + i] = 1;
        for (size_t j = 0; j < n; j++) {
            s->power[1][i * n + j] = -(r->S[i][j] + (i == j ? r->terms->decay : 0)) / r->pace[i];
        }
        s->unforced[0][i] = 0;
        s->unforced[1][i] = r->inflow[i] / r->pace[i];
    }
    for (size_t m = 2; m <= SERIES_TERMS; m++) {
        for (size_t i = 0; i < n; i++) {
            const double *of_A = s->power[1] + i * n;
            dense_add_lines(s->power[m] + i * n, s->power[m - 1], (int)n, (int)n, of_A);
            s->unforced[m][i] = dense_dot(of_A, s->unforced[m - 1], (int)n);
        }
    }
    for (size_t k = 0; k < n * n; k++) {
        largest += fabs(s->power[SERIES_TERMS][k]);
    }
    memset(s->moment, 0, lines_of_weights(r) * sizeof *s->moment);
    return pow(largest / DBL_EPSILON, 1.0 / SERIES_TERMS);
}

DENSE_INLINE void add_fast_states(bvp_transfer *transfer, const relaxation *r, int first,
                                  fast_series *s)
{
    const int n = r->nodes;
    quad rate = {0};
    quad weight = {0};
    quad share[SERIES_TERMS] = {{1, 1, 1, 1}};
    response lanes;
    load_states(transfer, r, first, 0, &rate, &weight);
    for (int m = 1; m < SERIES_TERMS; m++) {
        share[m] = share[m - 1] * (1 / rate);
    }
    for (int i = 0; i < n; i++) {
        if (i < lines_of_weights(r)) {
            load_states(transfer, r, first, i, &rate, &weight);
            for (int m = 0; m < SERIES_TERMS; m++) {
                s->moment[i][m] += weight * share[m];
            }
        }
        lanes.weight[i] = weight;
        lanes.unforced[i] = lanes.at_end[i] = (quad){0};
        for (int m = SERIES_TERMS - 1; m >= 0; m--) {
            lanes.unforced[i] += s->unforced[m][i] * share[m];
            lanes.at_end[i] += s->power[m][(n - 1) * n + i] * share[m];
        }
    }
    store_response(transfer, n, first, &lanes);
}

/* Returns the first state that the series has served, which begins a quad. */
DENSE_INLINE int add_by_series(bvp_transfer *transfer, const relaxation *r)
{
    const int n = r->nodes;
    if (transfer->felt < LEAST_FAST_STATES ||
        r->rate[transfer->felt - LEAST_FAST_STATES] * r->pace[n - 1] < fast_per_node * n) {
        return transfer->felt;
    }
    fast_series s;
    const double least_rate = series_init(&s, r);
    int slow = 0;
    while (slow < transfer->felt && !(r->rate[slow] > least_rate)) {
        slow += QUAD;
    }
    for (int first = slow; first < transfer->felt; first += QUAD) {
        add_fast_states(transfer, r, first, &s);
    }
    const int each = n * n / lines_of_weights(r);
    for (size_t line = 0; slow < transfer->felt && line < (size_t)lines_of_weights(r); line++) {
        for (int m = SERIES_TERMS - 1; m >= 0; m--) {
            dense_add_multiple(transfer->D + line * each, quad_sum(&s.moment[line][m]),
                               s.power[m] + line * each, each);
        }
    }
    return slow < transfer->felt ? slow : transfer->felt;
}

WIDE_VECTORS static void add_felt_states(bvp_transfer *transfer, const relaxation *r)
{
    const int n = r->nodes;
    _Alignas(sizeof(quad)) lane_matrix forced;
    for (int i = 0; i < n; i++) {
        memset(forced[i], 0, n * sizeof(quad));
    }
    const int slow = add_by_series(transfer, r);
    for (int first = 0; first < slow; first += QUAD) {
        add_slow_states(transfer, r, first, forced);
    }
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            transfer->D[i * n + j] += r->pace[j] * quad_sum(&forced[i][j]);
        }
    }
}

void bank_fill(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
               const bank_terms *terms)
{
    const int n = rule->count;
    relaxation r = {
        n,    transfer->start == 0 ? rule->derivative : rule->slope, {0}, terms->pace, filter->rate,
        terms};
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            r.inflow[i] += r.S[i][j];
        }
    }
    add_felt_states(transfer, &r);
    for (int k = transfer->felt; k < transfer->out; k++) {
        transfer->B[(n - 1) * transfer->out + k] = 1;
    }
    double instant = 0;
    for (int i = 0; i < n; i++) {
        if (i < lines_of_weights(&r)) {
            instant = 0;
            for (int k = filter->count - 1; k >= transfer->felt; k--) {
                instant += terms->weight[i * terms->stride + k];
            }
        }
        transfer->D[i * n + i] += terms->direct[i] + instant;
        for (int j = 0; j < n; j++) {
            transfer->D[i * n + j] *= terms->factor[i];
        }
        for (int k = 0; k < transfer->in; k++) {
            transfer->C[i * transfer->in + k] *= terms->factor[i];
        }
    }
}

static void build_bank(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                       const bvp_element *place)
{
    const bank_timing *timing = filter->timing;
    bank_terms terms = {.decay = timing ? timing->decay * place->length : 0,
                        .weight = filter->weight};
    for (int i = 0; i < rule->count; i++) {
        const bvp_time time = time_within(place, rule->node[i]);
        const clock_reading s = timing && timing->clock ? timing->clock(timing->context, &time)
                                                        : (clock_reading){time.elapsed, 1};
        terms.pace[i] = place->length * s.slope / s.value;
        terms.factor[i] = (timing ? timing->gain : 1) * pow(s.value, filter->power);
        terms.direct[i] = filter->direct;
    }
    bank_fill(transfer, filter, rule, &terms);
}

bvp_filter filter_bank(int count, const double *rate, const double *weight, double power,
                       double direct, double reach)
{
    return (bvp_filter){build_bank, false, count, rate, weight, power, direct, .reach = reach};
}

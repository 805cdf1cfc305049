#include "ocp/nlp/barrier.h"

#include <string.h>

/* A one-sided barrier would push its variable away without end. A linear pull of this strength,
 * over the variable's scale, gives it a centre at about three scales from the bound. */
static const double one_sided_pull = 0.3;

/* A warm start opens no gap wider than this share of its room. */
static const double widest_resumed_gap = 0.25;

static void add_pairs(barrier *b, int index, int entry, double weight)
{
    const range bounds = b->h->model->symbols[index].bounds;
    const double pull =
        isfinite(bounds.upper - bounds.lower) ? 0 : one_sided_pull / b->h->scale[index];
    for (int side = 0; side < 2; side++) {
        const double limit = side ? bounds.upper : bounds.lower;
        if (isfinite(limit) && b->pairs) {
            b->pairs[b->count] = (bound_pair){entry, index, side ? -1 : 1, limit, weight, pull};
        }
        b->count += isfinite(limit) != 0;
    }
}

static void list_pairs(barrier *b, const bvp_collocation *c)
{
    b->count = 0;
    for (int k = 2 * c->system->channels; k < c->locals; k++) {
        for (int i = 0; i < c->nodes; i++) {
            add_pairs(b, k, i * c->locals + k, c->weight[i]);
        }
    }
    for (int k = c->locals; k < c->width; k++) {
        add_pairs(b, k, (c->nodes - 1) * c->locals + k, 1);
    }
}

bool barrier_init(barrier *b, const pontryagin *h, const bvp_collocation *c, arena *memory)
{
    *b = (barrier){.h = h, .first = c->size};
    list_pairs(b, c);
    b->pairs = arena_alloc(memory, b->count, sizeof *b->pairs);
    b->factored = arena_doubles(memory, 2 * (size_t)b->count);
    list_pairs(b, c);
    return !memory->failed;
}

double barrier_room(const barrier *b, const bound_pair *pair)
{
    return symbol_room(b->h, pair->symbol);
}

static void open_gap(const bound_pair *pair, double *x, double least)
{
    if (!(pair->sign * (x[pair->entry] - pair->limit) >= least)) {
        x[pair->entry] = pair->limit + pair->sign * least;
    }
}

void barrier_enter(const barrier *b, double *x, double margin)
{
    double *gap = x + b->first;
    for (int p = 0; p < b->count; p++) {
        gap[p] = margin * barrier_room(b, &b->pairs[p]);
        open_gap(&b->pairs[p], x, gap[p]);
    }
    for (int p = 0; p < b->count; p++) {
        const bound_pair *pair = &b->pairs[p];
        gap[p] = fmax(gap[p], pair->sign * (x[pair->entry] - pair->limit));
        gap[b->count + p] = b->mu / gap[p];
    }
}

void barrier_resume(const barrier *b, double *x, const double *residual)
{
    double *gap = x + b->first;
    const double balanced = sqrt(b->mu * b->h->system.cost_scale);
    for (int p = 0; p < b->count; p++) {
        const bound_pair *pair = &b->pairs[p];
        const double room = barrier_room(b, pair);
        gap[p] = fmin(b->mu / fmax(pair->sign * residual[pair->entry], balanced / room),
                      widest_resumed_gap * room);
        open_gap(pair, x, gap[p]);
    }
    for (int p = 0; p < b->count; p++) {
        const bound_pair *pair = &b->pairs[p];
        gap[p] = fmax(gap[p], pair->sign * (x[pair->entry] - pair->limit));
        gap[b->count + p] = fmax(pair->sign * residual[pair->entry], b->mu / gap[p]);
    }
}

void barrier_residual(const barrier *b, const double *x, double *residual)
{
    const double *gap = x + b->first;
    const double *multiplier = gap + b->count;
    for (int p = 0; p < b->count; p++) {
        const bound_pair *pair = &b->pairs[p];
        residual[pair->entry] += pair->sign * (b->mu * pair->pull - multiplier[p]);
        residual[b->first + p] = 0;
        residual[b->first + b->count + p] = gap[p] * multiplier[p] - b->mu;
    }
}

double barrier_cost(const barrier *b, const double *x)
{
    const double *gap = x + b->first;
    double sum = 0;
    for (int p = 0; p < b->count; p++) {
        sum += b->pairs[p].weight * (b->pairs[p].pull * gap[p] - log(gap[p]));
    }
    return b->mu * sum;
}

double barrier_slope(const barrier *b, const double *x, const double *step)
{
    double sum = 0;
    for (int p = 0; p < b->count; p++) {
        sum += b->pairs[p].weight * (b->pairs[p].pull - 1 / x[b->first + p]) * step[b->first + p];
    }
    return b->mu * sum;
}

void barrier_add_shift(barrier *b, const double *x, double *shift)
{
    if (b->count > 0) {
        memcpy(b->factored, x + b->first, 2 * (size_t)b->count * sizeof *x);
    }
    for (int p = 0; p < b->count; p++) {
        shift[b->pairs[p].entry] += b->factored[b->count + p] / b->factored[p];
    }
}

void barrier_condense(const barrier *b, const double *residual, double *condensed)
{
    const double *imbalance = residual + b->first + b->count;
    memcpy(condensed, residual, b->first * sizeof *residual);
    for (int p = 0; p < b->count; p++) {
        condensed[b->pairs[p].entry] += b->pairs[p].sign * imbalance[p] / b->factored[p];
    }
}

void barrier_expand(const barrier *b, const double *residual, double *step)
{
    const double *imbalance = residual + b->first + b->count;
    for (int p = 0; p < b->count; p++) {
        const double opening = b->pairs[p].sign * step[b->pairs[p].entry];
        step[b->first + p] = opening;
        step[b->first + b->count + p] =
            -(imbalance[p] + b->factored[b->count + p] * opening) / b->factored[p];
    }
}

/* The fraction-to-boundary rule. */
static const double kept_share = 0.005;

static bool is_slack(const barrier *b, int p)
{
    return b->h->model->symbols[b->pairs[p].symbol].slack;
}

double barrier_longest_step(const barrier *b, const double *x, const double *step, bool slacks_only)
{
    double length = 1;
    for (int p = 0; p < b->count; p++) {
        const double least = -(1 - kept_share) * x[b->first + p];
        if (length * step[b->first + p] < least && (!slacks_only || is_slack(b, p))) {
            length = least / step[b->first + p];
        }
    }
    return length;
}

/* A gap is far above the first share of its room, and a step of the second share is no rounding. */
static const double far_gap = 1e-3;
static const double telling_approach = 1e-6;

bool barrier_lies_ahead(const barrier *b, const double *x, const double *step)
{
    for (int p = 0; p < b->count; p++) {
        const double gap = x[b->first + p];
        if (gap > far_gap * barrier_room(b, &b->pairs[p]) &&
            -step[b->first + p] > telling_approach * gap) {
            return true;
        }
    }
    return false;
}

void barrier_clip(const barrier *b, const double *x, double *step)
{
    for (int p = 0; p < b->count; p++) {
        const double least = -(1 - kept_share) * x[b->first + p];
        if (step[b->first + p] < least) {
            step[b->pairs[p].entry] = b->pairs[p].sign * least;
        }
    }
    for (int p = 0; p < b->count; p++) {
        const int multiplier = b->first + b->count + p;
        step[b->first + p] = b->pairs[p].sign * step[b->pairs[p].entry];
        step[multiplier] = fmax(step[multiplier], -(1 - kept_share) * x[multiplier]);
    }
}

/* The second derivative of H in a bounded variable, times its node's weight. */
static double own_curvature(const bvp_collocation *c, const bound_pair *pair)
{
    const size_t node = pair->entry / c->locals;
    return pair->symbol < c->locals
               ? c->hessian[(node * c->width + pair->symbol) * c->width + pair->symbol]
               : 0;
}

/* A bound lets go when a step removes this share of its multiplier, from a variable this near it.
 */
static const double released_share = 0.6;
static const double near_gap = 0.05;

/* A slack below its row's rounding has a multiplier of noise. */
static const double rounded_gap = 1e-13;

double barrier_unrest(const barrier *b, const bvp_collocation *c, const double *x,
                      const double *step)
{
    const double *multiplier = x + b->first + b->count;
    const double *change = step + b->first + b->count;
    double sum = 0;
    for (int p = 0; p < b->count; p++) {
        const bound_pair *pair = &b->pairs[p];
        const double gap = x[b->first + p] / barrier_room(b, pair);
        if (change[p] < -released_share * multiplier[p] && gap < near_gap &&
            (gap > rounded_gap || !is_slack(b, p)) &&
            !(b->unresolved && b->unresolved[pair->symbol])) {
            const double holding = own_curvature(c, pair) / pair->weight * barrier_room(b, pair);
            sum += pair->weight * (holding > -change[p] ? -change[p] / holding : 1);
        }
    }
    return sum;
}

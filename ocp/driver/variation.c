#include "ocp/driver/variation.h"

#include "lib/sequence.h"

/* What is chosen for each variable. */
typedef enum trait {
    LEVEL,
    AMPLITUDE,
    FREQUENCY,
    PHASE,
    TRAITS
} trait;

static const double full_turn = 6.283185307179586;

/* A first mesh resolves this many periods. */
static const double most_periods = 1.5;

/* Newton's method must start inside the bounds: by this share of the way between them. */
static const double edge_share = 0.02;

/* Where no bound stops them, values reach this many times the variable's size. */
static const double reach = 5;

/* Bounds this many sizes apart say little about where the optima lie. */
static const double loose_bounds = 1e3;

static double share_of(const varied_start *start, fo_var var, trait which)
{
    return spread_share(start->index, var * TRAITS + (int)which);
}

/* Even between bounds that mean something. Otherwise even in asinh(value / size), which gives each
 * order of magnitude above the size the same number of starts. */
static double value_at_share(range bounds, double size, double share)
{
    const double inner = edge_share + (1 - 2 * edge_share) * fmax(0, fmin(share, 1));
    const double unit = fmax(size, fabs(range_clip(bounds, 0)));
    if (bounds.upper - bounds.lower < loose_bounds * unit) {
        return bounds.lower + inner * (bounds.upper - bounds.lower);
    }
    const double low = asinh(isfinite(bounds.lower) ? bounds.lower / unit : -reach);
    const double high = asinh(isfinite(bounds.upper) ? bounds.upper / unit : reach);
    return unit * sinh(low + inner * (high - low));
}

double varied_level(const varied_start *start, fo_var var, range bounds)
{
    return value_at_share(bounds, start->size[var], share_of(start, var, LEVEL));
}

double varied_course(const varied_start *start, fo_var var, range bounds, double elapsed)
{
    const double turns =
        most_periods * share_of(start, var, FREQUENCY) * elapsed + share_of(start, var, PHASE);
    const double wave = share_of(start, var, AMPLITUDE) / 2 * cos(full_turn * turns);
    return value_at_share(bounds, start->size[var], share_of(start, var, LEVEL) + wave);
}

double varied_final_time(const varied_start *start, const fo_problem *p)
{
    const range ends = p->variables[p->final_time].bounds;
    const range spans = {fmax(ends.lower - p->start, 0), ends.upper - p->start};
    return p->start + varied_level(start, p->final_time, spans);
}

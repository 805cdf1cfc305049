/* Horizons of up to 1e8 times the dynamics' own time. The control problems are linear, with convex
 * costs. */
#include "tests/study/specimen.h"

static void draw_brusselator(specimen *s)
{
    s->horizon = log_uniform(s, 40, 300);
    s->k[0] = uniform(s, 2.2, 3.5);
    draw_starts(s, 0.5, 3);
    draw_orders(s, 0, 0.75, 1);
}

static void brusselator(const instant *at, fo_num *rate)
{
    rate[1] = at->x[0] * (at->k[0] - at->x[0] * at->x[1]);
    rate[0] = 1 - at->x[0] - rate[1];
}

/* An algebraic tail, which a slow store gathers. */
static void draw_tail(specimen *s)
{
    s->horizon = log_uniform(s, 1e3, 1e8);
    s->k[0] = log_uniform(s, 1e-7, 0.1);
    draw_starts(s, 0.5, 2);
    draw_orders(s, 0, 0.1, 1);
}

static void tail(const instant *at, fo_num *rate)
{
    rate[0] = -at->x[0] * (at->k[0] + squared(at->x[0]));
    rate[1] = at->k[0] * (at->x[0] - at->x[1]);
}

/* A dose in every third piece, and an elimination that saturates. */
static void draw_dosing(specimen *s)
{
    s->pieces = (int)log_uniform(s, 8, 40);
    s->horizon = s->pieces * log_uniform(s, 1, 24);
    s->k[0] = log_uniform(s, 0.2, 3);
    s->k[1] = uniform(s, 0.4, 2);
    draw_orders(s, 0, 0.5, 1);
}

static void dosing(const instant *at, fo_num *rate)
{
    const fo_num uptake = at->k[0] * at->x[0];
    rate[0] = (at->piece % 3 == 0) - uptake;
    rate[1] = uptake - at->k[1] * at->x[1] / sqrt(1 + squared(at->x[1]));
}

/* After a long calm, a pulse may throw the state into its other well. It is wider than the
 * 1/2000 of the horizon that the solver promises to see. */
static void draw_pulse(specimen *s)
{
    s->horizon = log_uniform(s, 100, 1e5);
    s->k[0] = uniform(s, 0.3, 0.95);
    s->k[1] = log_uniform(s, 1e-3, 1e-2);
    s->k[2] = uniform(s, 0.2, 2);
    s->start[0] = chance(s, 0.5) ? -1 : uniform(s, -2, -0.2);
    draw_orders(s, 0, 0.5, 1);
}

static void pulse(const instant *at, fo_num *rate)
{
    const double from_peak = (at->t / at->horizon - at->k[0]) / at->k[1];
    rate[0] = at->x[0] * (1 - squared(at->x[0])) + at->k[2] * exp(-from_peak * from_peak);
}

/* All that happens is in thin layers at the two ends. */
static void draw_turnpike(specimen *s)
{
    s->horizon = log_uniform(s, 50, 1e5);
    s->k[0] = log_uniform(s, 0.1, 2);
    s->k[1] = chance(s, 0.5) ? 0 : uniform(s, 0.1, 1);
    draw_starts(s, 1.5, 3);
    draw_orders(s, 0, 0.65, 1);
    draw_bounds(s, 0.5, 2);
}

static void store(const instant *at, fo_num *rate)
{
    rate[0] = at->u - at->k[0] * at->x[0];
}

static fo_num turnpike_cost(const instant *at)
{
    const fo_num miss = squared(at->x[0] - at->k[1]);
    return miss * (1 + miss) + squared(at->u);
}

static fo_num turnpike_end(const instant *at)
{
    return 3 * squared(at->x[0] - 2);
}

/* A stock that follows several seasons of demand. */
static void draw_inventory(specimen *s)
{
    s->horizon = log_uniform(s, 50, 2000);
    s->k[0] = log_uniform(s, 0.1, 1);
    s->k[1] = uniform(s, 2, 6);
    draw_starts(s, 0, 3);
    draw_orders(s, 0, 0.4, 1);
    draw_bounds(s, 0.7 * s->k[0], 1.5 * s->k[0]);
}

static fo_num inventory_cost(const instant *at)
{
    const double demand = 1 + sin(2 * FO_PI * at->k[1] * at->t / at->horizon);
    return squared(at->x[0] - demand) + 0.5 * squared(at->u);
}

const family long_family = {
    "long",
    3,
    {
        {"brusselator", 2, draw_brusselator, brusselator, NULL, NULL},
        {"tail", 2, draw_tail, tail, NULL, NULL},
        {"dosing", 2, draw_dosing, dosing, NULL, NULL},
        {"pulse", 1, draw_pulse, pulse, NULL, NULL},
        {"turnpike", 1, draw_turnpike, store, turnpike_cost, turnpike_end},
        {"inventory", 1, draw_inventory, store, inventory_cost, NULL},
    },
};

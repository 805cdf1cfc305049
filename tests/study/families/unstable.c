/* Early errors, and rounding, grow by many orders of magnitude. */
#include "tests/study/specimen.h"

static void draw_spiral(specimen *s)
{
    s->horizon = uniform(s, 5, 50);
    s->k[0] = uniform(s, 0, 2);
    draw_starts(s, 0.1, 1);
    draw_orders(s, 0, 0.6, 1.4);
}

static void spiral(const instant *at, fo_num *rate)
{
    rate[0] = at->x[0] - at->k[0] * at->x[1];
    rate[1] = at->x[1] + at->k[0] * at->x[0];
}

/* At order 1, x = 1 + sin(k t) + (x(0) - 1) exp(t): it starts next to a course that repels. */
static void draw_ridge(specimen *s)
{
    s->horizon = uniform(s, 4, 32);
    s->k[0] = uniform(s, 0.3, 3);
    s->start[0] = 1 + log_uniform(s, 1e-13, 1e-2);
    draw_orders(s, 0, 0.6, 1.3);
}

static void ridge(const instant *at, fo_num *rate)
{
    const double angle = at->k[0] * at->t;
    rate[0] = at->x[0] - 1 - sin(angle) + at->k[0] * cos(angle);
}

/* It falls from almost upright, and with little friction comes close to the top again. */
static void draw_pendulum(specimen *s)
{
    s->horizon = uniform(s, 15, 60);
    s->k[0] = log_uniform(s, 1e-8, 0.1);
    s->start[0] = log_uniform(s, 1e-7, 0.1);
    draw_orders(s, 0, 0.85, 1);
}

static void pendulum(const instant *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = sin(at->x[0]) - at->k[0] * at->x[1];
}

/* A flame smoulders until about t^order = 1 / x(0), and then ignites at once. */
static void draw_flame(specimen *s)
{
    s->start[0] = log_uniform(s, 1e-5, 0.03);
    draw_orders(s, 0, 0.6, 1);
    s->horizon = uniform(s, 1.1, 3) * pow(s->start[0], -1 / s->order[0]);
}

static void flame(const instant *at, fo_num *rate)
{
    rate[0] = squared(at->x[0]) * (1 - at->x[0]);
}

/* Linear and quadratic. The bounds leave enough force to catch it. */
static void draw_balance(specimen *s)
{
    s->horizon = log_uniform(s, 2, 30);
    s->k[0] = uniform(s, 0.5, 2);
    s->k[1] = log_uniform(s, 0.05, 10);
    draw_starts(s, 0.3, 0.5);
    draw_orders(s, 0, 0.7, 1);
    const double needed = s->k[0] * s->start[0] + sqrt(s->k[0]) * s->start[1];
    draw_bounds(s, 1.2 * needed, 2 * needed);
}

static void balance(const instant *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = at->k[0] * at->x[0] + at->u;
}

static fo_num tilt(const instant *at)
{
    return squared(at->x[0]) + squared(at->x[1]);
}

static fo_num balance_cost(const instant *at)
{
    return tilt(at) + at->k[1] * squared(at->u);
}

/* The rate is convex in x, so x is convex in u; and the cost is convex and rises with x. */
static void draw_runaway(specimen *s)
{
    s->horizon = log_uniform(s, 2, 20);
    s->k[0] = uniform(s, 0.3, 1);
    s->k[1] = log_uniform(s, 0.1, 10);
    draw_starts(s, 0, 1);
    draw_orders(s, 0, 0.65, 1);
    draw_bounds(s, 2.6 * s->k[0], 4 * s->k[0]);
}

static fo_num ramp(const instant *at)
{
    return at->x[0] + sqrt(1 + squared(at->x[0]));
}

static void runaway(const instant *at, fo_num *rate)
{
    rate[0] = at->k[0] * ramp(at) + at->u;
}

static fo_num runaway_cost(const instant *at)
{
    return ramp(at) + at->k[1] * squared(at->u);
}

const family unstable_family = {
    "unstable",
    3,
    {
        {"spiral", 2, draw_spiral, spiral, NULL, NULL},
        {"ridge", 1, draw_ridge, ridge, NULL, NULL},
        {"pendulum", 2, draw_pendulum, pendulum, NULL, NULL},
        {"flame", 1, draw_flame, flame, NULL, NULL},
        {"balance", 2, draw_balance, balance, balance_cost, tilt},
        {"runaway", 1, draw_runaway, runaway, runaway_cost, ramp},
    },
};

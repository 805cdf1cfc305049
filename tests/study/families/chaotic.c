/* Horizons run from well inside the reach of a double to beyond it. The control problems steer a
 * linear plant after a chaotic signal that they cannot change, so they are convex. */
#include "tests/study/specimen.h"

static void draw_lorenz(specimen *s)
{
    s->horizon = log_uniform(s, 2, 40);
    s->k[0] = uniform(s, 26, 40);
    draw_starts(s, 1, 10);
    draw_orders(s, 0, 0.97, 1);
}

static void lorenz(const instant *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = 10 * (x[1] - x[0]);
    rate[1] = x[0] * (at->k[0] - x[2]) - x[1];
    rate[2] = x[0] * x[1] - 8.0 / 3 * x[2];
}

static void draw_chen(specimen *s)
{
    s->horizon = log_uniform(s, 1, 16);
    s->k[0] = uniform(s, 24, 28);
    draw_starts(s, 1, 12);
    draw_orders(s, 0, 0.85, 1);
}

static void chen(const instant *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = 35 * (x[1] - x[0]);
    rate[1] = (at->k[0] - 35 - x[2]) * x[0] + at->k[0] * x[1];
    rate[2] = x[0] * x[1] - 3 * x[2];
}

static void draw_roessler(specimen *s)
{
    s->horizon = log_uniform(s, 15, 200);
    s->k[0] = uniform(s, 5, 12);
    draw_starts(s, 0.5, 4);
    draw_orders(s, 0, 0.92, 1);
}

static void roessler(const instant *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = -x[1] - x[2];
    rate[1] = x[0] + 0.2 * x[1];
    rate[2] = 0.2 + x[2] * (x[0] - at->k[0]);
}

static void draw_duffing(specimen *s)
{
    s->horizon = log_uniform(s, 10, 200);
    s->k[0] = uniform(s, 0.3, 0.5);
    draw_starts(s, -1, 1);
    draw_orders(s, 0, 0.9, 1.05);
}

static void duffing(const instant *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = x[1];
    rate[1] = x[0] * (1 - squared(x[0])) - 0.25 * x[1] + at->k[0] * cos(at->t);
}

static void draw_lorenz_chase(specimen *s)
{
    s->horizon = log_uniform(s, 0.5, 4);
    s->k[0] = uniform(s, 26, 32);
    s->k[1] = log_uniform(s, 0.01, 1);
    draw_starts(s, 1, 10);
    draw_orders(s, 3, 0.7, 1);
}

static void lorenz_chase(const instant *at, fo_num *rate)
{
    lorenz(at, rate);
    rate[3] = at->u - at->x[3];
}

static fo_num lorenz_lag(const instant *at)
{
    return squared(at->x[3] - at->x[0]);
}

static fo_num lorenz_cost(const instant *at)
{
    return lorenz_lag(at) + at->k[1] * squared(at->u);
}

static void draw_duffing_chase(specimen *s)
{
    s->horizon = log_uniform(s, 4, 25);
    s->k[0] = uniform(s, 0.3, 0.5);
    s->k[1] = log_uniform(s, 0.1, 1);
    draw_starts(s, -1, 1);
    draw_orders(s, 2, 0.5, 1);
    draw_bounds(s, 0.4, 1);
}

static void duffing_chase(const instant *at, fo_num *rate)
{
    duffing(at, rate);
    rate[2] = at->u - at->x[2];
}

static fo_num duffing_cost(const instant *at)
{
    return squared(at->x[2] - at->x[0]) + at->k[1] * squared(at->u);
}

const family chaotic_family = {
    "chaotic",
    3,
    {
        {"lorenz", 3, draw_lorenz, lorenz, NULL, NULL},
        {"chen", 3, draw_chen, chen, NULL, NULL},
        {"roessler", 3, draw_roessler, roessler, NULL, NULL},
        {"duffing", 2, draw_duffing, duffing, NULL, NULL},
        {"lorenz-chase", 4, draw_lorenz_chase, lorenz_chase, lorenz_cost, lorenz_lag},
        {"duffing-chase", 3, draw_duffing_chase, duffing_chase, duffing_cost, NULL},
    },
};

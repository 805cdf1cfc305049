/* Odd units of time, and sizes that no change of units evens out. The control problems are linear
 * and quadratic. */
#include "tests/study/specimen.h"

/* Gives all states one order, and time a random unit, by which k0 multiplies each rate. */
static void draw_clock(specimen *s, double lowest_order, double duration)
{
    draw_orders(s, 0, lowest_order, 1);
    for (int i = 1; i < s->model->states; i++) {
        s->order[i] = s->order[0];
    }
    const double unit = log_uniform(s, 1e-9, 1e9);
    s->horizon = duration * unit;
    s->k[0] = pow(unit, -s->order[0]);
}

/* One case among up to 1e10 people. */
static void draw_outbreak(specimen *s)
{
    draw_clock(s, 0.6, uniform(s, 10, 40));
    s->k[1] = uniform(s, 2, 4);
    s->k[2] = s->start[0] = log_uniform(s, 1e4, 1e10);
    s->start[1] = 1;
}

static void outbreak(const instant *at, fo_num *rate)
{
    const fo_num infections = at->k[1] * at->x[0] * at->x[1] / at->k[2];
    rate[0] = -at->k[0] * infections;
    rate[1] = at->k[0] * (infections - at->x[1]);
    rate[2] = at->k[0] * at->x[1];
}

/* A trace k1 of enzyme turns the substrate x0 into the product x2, through the complex x1. */
static void draw_enzyme(specimen *s)
{
    s->k[1] = log_uniform(s, 1e-7, 1e-2);
    draw_clock(s, 0.6, uniform(s, 1, 10) / s->k[1]);
    s->start[0] = log_uniform(s, 0.1, 10);
}

static void enzyme(const instant *at, fo_num *rate)
{
    const fo_num binding = at->x[0] * (at->k[1] - at->x[1]) - at->x[1];
    rate[0] = -at->k[0] * binding;
    rate[1] = at->k[0] * (binding - at->x[1]);
    rate[2] = at->k[0] * at->x[1];
}

/* A gauge x1 reads the small changes of x0 around a large level k1. */
static void draw_gauge(specimen *s)
{
    draw_clock(s, 0.4, uniform(s, 3, 20));
    s->k[1] = log_uniform(s, 10, 1e8);
    s->k[2] = uniform(s, 3, 20);
    s->start[0] = s->k[1] + uniform(s, -1, 1);
}

static void gauge(const instant *at, fo_num *rate)
{
    const fo_num change = at->x[0] - at->k[1];
    rate[0] = at->k[0] * (sin(at->k[2] * at->t / at->horizon) - change);
    rate[1] = at->k[0] * (change - at->x[1]);
}

/* A seed of as little as 1e-30 grows until it takes over from its rival. */
static void draw_invader(specimen *s)
{
    s->start[0] = log_uniform(s, 1e-30, 1e-4);
    s->start[1] = uniform(s, 0.5, 1.5);
    draw_clock(s, 0.6, -uniform(s, 1, 2) * log(s->start[0]));
    s->dips[0] = s->order[0] == 1;
}

static void invader(const instant *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = at->k[0] * x[0] * (2 - x[0] - x[1]);
    rate[1] = at->k[0] * x[1] * (1 - 0.3 * x[0] - x[1]);
}

/* A control so dear that it changes the state and the cost by as little as 1e-8. */
static void draw_thruster(specimen *s)
{
    draw_clock(s, 0.65, uniform(s, 1, 8));
    s->k[1] = log_uniform(s, 1, 1e8);
    draw_starts(s, 0.5, 2);
    draw_bounds(s, 0.1 / s->k[1], 1 / s->k[1]);
}

static void thruster(const instant *at, fo_num *rate)
{
    rate[0] = at->k[0] * at->x[1];
    rate[1] = at->k[0] * (at->u - at->x[1]);
}

static fo_num drift(const instant *at)
{
    return squared(at->x[0]);
}

static fo_num thruster_cost(const instant *at)
{
    return (drift(at) + at->k[1] * squared(at->u)) / at->horizon;
}

/* Small changes around a large level k1, under a large fixed charge k2. */
static void draw_reservoir(specimen *s)
{
    draw_clock(s, 0.65, uniform(s, 2, 10));
    s->pieces = (int)uniform(s, 1, 4);
    s->k[1] = log_uniform(s, 1, 1e6);
    s->k[2] = log_uniform(s, 1e-2, 1e6);
    s->start[0] = s->k[1] + uniform(s, 0.5, 2);
    draw_bounds(s, 0.5, 1.2);
}

static void reservoir(const instant *at, fo_num *rate)
{
    rate[0] = at->k[0] * (at->u + (at->piece == 1 ? -0.8 : 0.3));
}

static fo_num excess_level(const instant *at)
{
    return squared(at->x[0] - at->k[1]);
}

static fo_num reservoir_cost(const instant *at)
{
    return (at->k[2] + excess_level(at) + squared(at->u)) / at->horizon;
}

const family scaled_family = {
    "scaled",
    12,
    {
        {"outbreak", 3, draw_outbreak, outbreak, NULL, NULL},
        {"enzyme", 3, draw_enzyme, enzyme, NULL, NULL},
        {"gauge", 2, draw_gauge, gauge, NULL, NULL},
        {"invader", 2, draw_invader, invader, NULL, NULL},
        {"thruster", 2, draw_thruster, thruster, thruster_cost, drift},
        {"reservoir", 1, draw_reservoir, reservoir, reservoir_cost, excess_level},
    },
};

/* Rates up to nine orders of magnitude apart. The control problems are linear and quadratic. */
#include "tests/study/specimen.h"

static void draw_van_der_pol(specimen *s)
{
    s->horizon = uniform(s, 0.7, 3);
    s->k[0] = log_uniform(s, 30, 1e5);
    s->start[0] = uniform(s, 1.5, 2.5);
    draw_orders(s, 0, 0.8, 1);
}

static void van_der_pol(const instant *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = at->k[0] * (x[1] + x[0] * (1 - squared(x[0]) / 3));
    rate[1] = -x[0];
}

static void draw_robertson(specimen *s)
{
    s->horizon = log_uniform(s, 1, 1e6);
    s->k[0] = log_uniform(s, 0.01, 0.1);
    s->k[1] = log_uniform(s, 1e6, 1e8);
    s->start[0] = 1;
    draw_orders(s, 0, 0.6, 1);
    s->order[1] = s->order[2] = s->order[0]; /* which conserves the mass */
}

static void robertson(const instant *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = 1e4 * x[1] * x[2] - at->k[0] * x[0];
    rate[2] = at->k[1] * squared(x[1]);
    rate[1] = -rate[0] - rate[2];
}

/* A fast, damped rotation that a slow state drives and feels. */
static void draw_ringing(specimen *s)
{
    s->horizon = log_uniform(s, 1, 30);
    s->k[0] = log_uniform(s, 100, 1e6);
    s->k[1] = log_uniform(s, 0.1, 1);
    draw_starts(s, 0.5, 2);
    draw_orders(s, 0, 0.4, 1);
}

static void ringing(const instant *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = at->k[0] * (x[1] - at->k[1] * x[0]);
    rate[1] = at->k[0] * (x[2] - x[0] - at->k[1] * x[1]);
    rate[2] = cos(at->t) - x[0];
}

/* A thin layer follows each jump of the input. */
static void draw_relay(specimen *s)
{
    s->pieces = (int)uniform(s, 2, 7);
    s->hides_jumps = chance(s, 0.2);
    s->horizon = uniform(s, 1, 10);
    s->k[0] = log_uniform(s, 100, 1e8);
    draw_starts(s, -1, 1);
    draw_orders(s, 0, 0.3, 1);
}

static void relay(const instant *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = at->k[0] * ((at->piece % 2 == 0 ? 2 : -1) - x[1] - x[0] * (1 + squared(x[0])));
    rate[1] = x[0] - x[1];
}

static void draw_actuator(specimen *s)
{
    s->horizon = uniform(s, 1, 10);
    s->k[0] = log_uniform(s, 100, 1e6);
    s->k[1] = log_uniform(s, 0.03, 1);
    draw_starts(s, 0.5, 2);
    draw_orders(s, 0, 0.65, 1);
    draw_bounds(s, 0.2, 1);
}

static void actuator(const instant *at, fo_num *rate)
{
    rate[0] = at->x[1] - 0.5 * at->x[0];
    rate[1] = at->k[0] * (at->u - at->x[1]);
}

static fo_num offset(const instant *at)
{
    return squared(at->x[0]);
}

static fo_num actuator_cost(const instant *at)
{
    return offset(at) + at->k[1] * squared(at->u);
}

/* The stiffness comes from a control that costs next to nothing. */
static void draw_cheap(specimen *s)
{
    s->pieces = (int)uniform(s, 1, 4);
    s->horizon = uniform(s, 1, 6);
    s->k[0] = log_uniform(s, 1e-7, 1e-2);
    draw_starts(s, 1.5, 3);
    draw_orders(s, 0, 0.65, 1);
    draw_bounds(s, 3, 10);
}

static void cheap(const instant *at, fo_num *rate)
{
    rate[0] = at->u - at->x[0];
}

static fo_num cheap_cost(const instant *at)
{
    return squared(at->x[0] - at->piece - sin(at->t)) + at->k[0] * squared(at->u);
}

const family stiff_family = {
    "stiff",
    3,
    {
        {"van-der-pol", 2, draw_van_der_pol, van_der_pol, NULL, NULL},
        {"robertson", 3, draw_robertson, robertson, NULL, NULL},
        {"ringing", 3, draw_ringing, ringing, NULL, NULL},
        {"relay", 2, draw_relay, relay, NULL, NULL},
        {"actuator", 2, draw_actuator, actuator, actuator_cost, offset},
        {"cheap", 1, draw_cheap, cheap, cheap_cost, NULL},
    },
};

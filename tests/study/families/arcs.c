/* Controls that enter linearly, and bounds on states: switches, singular arcs, chattering,
 * constrained arcs and touches. The dynamics are linear and the costs convex. */
#include "tests/study/specimen.h"

/* A wave of height k2 around the level k1. */
static void draw_target(specimen *s)
{
    s->horizon = uniform(s, 2, 8);
    s->k[0] = uniform(s, 0, 1);
    s->k[1] = uniform(s, 0.3, 0.8);
    s->k[2] = log_uniform(s, 0.02, 0.6);
    s->k[3] = uniform(s, 2, 9);
    s->upper = uniform(s, 0.8, 2);
    s->lower = chance(s, 0.5) ? 0 : -s->upper;
    draw_orders(s, 0, 0.55, 1);
    draw_starts(s, -0.5, 0.1);
}

static double target(const instant *at)
{
    return at->k[1] + at->k[2] * sin(at->k[3] * at->t / at->horizon);
}

static void tank(const instant *at, fo_num *rate)
{
    rate[0] = at->u - at->k[0] * at->x[0];
}

static fo_num tank_cost(const instant *at)
{
    return squared(at->x[0] - target(at));
}

/* The target passes the brim for a part of the time. */
static void draw_brim(specimen *s)
{
    draw_target(s);
    s->cap[0] = s->k[1] + uniform(s, -0.3, 0.9) * s->k[2];
}

/* A dose reaches its site through the blood, so its singular arc is of higher order. */
static void draw_dose(specimen *s)
{
    draw_target(s);
    s->k[2] /= 4;
    s->upper *= 2;
}

static void dose(const instant *at, fo_num *rate)
{
    rate[0] = at->u - (1 + at->k[0]) * at->x[0];
    rate[1] = at->x[0] - at->x[1];
}

static fo_num dose_cost(const instant *at)
{
    return squared(at->x[1] - target(at));
}

/* A swing is pushed as far as it can go, at a price k2 for each push. */
static void draw_swing(specimen *s)
{
    s->horizon = uniform(s, 3, 12);
    s->k[0] = uniform(s, 0.5, 3);
    s->k[1] = uniform(s, 0, 0.3);
    s->k[2] = uniform(s, 0.3, 1.2) / s->k[0];
    s->upper = 1;
    s->lower = -uniform(s, 0.2, 1);
    draw_orders(s, 0, 0.8, 1);
    draw_starts(s, 0.2, 1);
}

static void swing(const instant *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = at->u - at->k[0] * at->x[0] - at->k[1] * at->x[1];
}

static fo_num swing_cost(const instant *at)
{
    return 5 - at->x[0] + at->k[2] * at->u;
}

/* A cart is drawn to the place 1, with the weight k0 on its force. */
static void draw_cart(specimen *s)
{
    s->horizon = uniform(s, 2, 6);
    s->k[0] = log_uniform(s, 1e-3, 0.3);
    draw_orders(s, 0, 0.6, 1);
    draw_starts(s, -0.3, 0.1);
}

static void draw_speed_limit(specimen *s)
{
    draw_cart(s);
    s->cap[1] = uniform(s, 0.2, 1);
    draw_bounds(s, 0.5, 3);
}

static void draw_wall(specimen *s)
{
    draw_cart(s);
    s->cap[0] = uniform(s, 0.6, 1.05);
}

static void cart(const instant *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = at->u;
}

static fo_num cart_cost(const instant *at)
{
    return squared(at->x[0] - 1) + at->k[0] * squared(at->u);
}

const family arcs_family = {
    "arcs",
    4,
    {
        {"tank", 1, draw_target, tank, tank_cost, NULL},
        {"brim", 1, draw_brim, tank, tank_cost, NULL},
        {"dose", 2, draw_dose, dose, dose_cost, NULL},
        {"swing", 2, draw_swing, swing, swing_cost, NULL},
        {"speed-limit", 2, draw_speed_limit, cart, cart_cost, NULL},
        {"wall", 2, draw_wall, cart, cart_cost, NULL},
    },
};

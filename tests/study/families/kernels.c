/* Non-singular, tempered and clocked kernels, and variable and distributed orders, alone and mixed.
 */
#include "tests/study/specimen.h"

/* It leaves an unstable point, from next to it, for a limit cycle. */
static void draw_cycle(specimen *s)
{
    s->horizon = uniform(s, 10, 60);
    s->k[0] = uniform(s, 0.2, 1);
    s->start[0] = 1 + log_uniform(s, 1e-9, 0.1);
    s->start[1] = 1;
    draw_kernels(s, 0.7);
}

static void cycle(const instant *at, fo_num *rate)
{
    const fo_num x = at->x[0] - 1;
    const fo_num y = at->x[1] - 1;
    const fo_num growth = at->k[0] - squared(x) - squared(y);
    rate[0] = growth * x - y;
    rate[1] = growth * y + x;
}

static void draw_follower(specimen *s)
{
    s->horizon = log_uniform(s, 1, 100);
    s->k[0] = log_uniform(s, 1, 1e5);
    s->pieces = (int)uniform(s, 1, 6);
    s->hides_jumps = chance(s, 0.3);
    draw_starts(s, 0.5, 2);
    draw_kernels(s, 0.2);
}

/* Stiff, behind data that jump. */
static void follower(const instant *at, fo_num *rate)
{
    rate[0] = 1 + at->piece % 2 - at->x[0] * squared(at->x[0]);
    rate[1] = at->k[0] * (at->x[0] - at->x[1]);
}

static void draw_outbreak(specimen *s)
{
    s->horizon = uniform(s, 50, 400);
    s->k[0] = uniform(s, 0.3, 0.8);
    s->k[1] = log_uniform(s, 1e-3, 2e-2);
    s->start[0] = 1;
    s->start[1] = log_uniform(s, 1e-8, 1e-2);
    draw_kernels(s, 0.7);
}

static void outbreak(const instant *at, fo_num *rate)
{
    const fo_num infections = at->k[0] * at->x[0] * at->x[1];
    rate[0] = at->k[1] * (1 - at->x[0]) - infections;
    rate[1] = infections - at->x[1] / 7;
}

static void draw_tracker(specimen *s)
{
    s->horizon = log_uniform(s, 1, 30);
    s->k[0] = uniform(s, -2, 0.5);
    s->k[1] = log_uniform(s, 0.01, 3);
    s->k[2] = uniform(s, 3, 20) / s->horizon;
    draw_starts(s, 0.2, 1);
    draw_kernels(s, 0.75);
    draw_bounds(s, 0.6, 2);
}

static void tracker(const instant *at, fo_num *rate)
{
    rate[0] = at->x[1] - at->x[0];
    rate[1] = at->k[0] * at->x[1] - at->x[0] + at->u;
}

static fo_num tracking_cost(const instant *at)
{
    return squared(at->x[0] - sin(at->k[2] * at->t)) + at->k[1] * squared(at->u);
}

static fo_num left_over(const instant *at)
{
    return squared(at->x[0]) + squared(at->x[1]);
}

/* The cost is linear in the control: it switches, or rides a singular arc. */
static void draw_harvest(specimen *s)
{
    s->horizon = uniform(s, 2, 8);
    s->k[0] = uniform(s, 0.2, 1);
    s->k[1] = uniform(s, 0.05, 0.3);
    s->lower = 0;
    s->upper = uniform(s, 1, 3);
    draw_starts(s, 0.1, 0.5);
    draw_kernels(s, 0.5);
}

static void leaky_tank(const instant *at, fo_num *rate)
{
    rate[0] = at->u - at->k[0] * at->x[0];
}

static fo_num harvest_cost(const instant *at)
{
    return squared(at->x[0] - 1) + at->k[1] * at->u;
}

static void draw_ceiling(specimen *s)
{
    draw_harvest(s);
    s->lower = -INFINITY;
    s->upper = INFINITY;
    s->cap[0] = uniform(s, 0.55, 0.8);
}

static fo_num ceiling_cost(const instant *at)
{
    return squared(at->x[0] - 1) + at->k[1] * squared(at->u);
}

const family kernels_family = {
    "kernels",
    3,
    {
        {"cycle", 2, draw_cycle, cycle, NULL, NULL},
        {"follower", 2, draw_follower, follower, NULL, NULL},
        {"outbreak", 2, draw_outbreak, outbreak, NULL, NULL},
        {"tracker", 2, draw_tracker, tracker, tracking_cost, left_over},
        {"harvest", 1, draw_harvest, leaky_tank, harvest_cost, NULL},
        {"ceiling", 1, draw_ceiling, leaky_tank, ceiling_cost, NULL},
    },
};

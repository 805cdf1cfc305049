/* Delays from a millionth of the horizon to half of it, with any kernel. */
#include "tests/study/specimen.h"

static void draw_memory(specimen *s, double low)
{
    if (chance(s, 0.3)) {
        draw_kernels(s, low);
    } else {
        draw_orders(s, 0, low, 1);
    }
}

static void draw_blood(specimen *s)
{
    s->delay = uniform(s, 5, 30);
    s->horizon = uniform(s, 5, 40) * s->delay;
    s->history_wave = chance(s, 0.5) ? uniform(s, 0.1, 1) : 0;
    draw_starts(s, 0.3, 1.5);
    draw_memory(s, 0.8);
}

/* Mackey and Glass. */
static void blood(const instant *at, fo_num *rate)
{
    rate[0] = 0.2 * at->past[0] / (1 + fo_pow(at->past[0], 10)) - 0.1 * at->x[0];
}

/* Hutchinson's equation, from next to its equilibrium, which only the delay makes unstable. */
static void draw_lag(specimen *s)
{
    s->delay = 1;
    s->horizon = uniform(s, 30, 150);
    s->k[0] = uniform(s, 1.3, 2.4);
    s->start[0] = 1 + log_uniform(s, 1e-11, 1e-2);
    draw_orders(s, 0, 0.85, 1);
}

static void lag(const instant *at, fo_num *rate)
{
    rate[0] = at->k[0] * at->x[0] * (1 - at->past[0]);
}

/* A delay in the spring feeds it, against its damping. */
static void draw_late_spring(specimen *s)
{
    s->horizon = uniform(s, 20, 200);
    s->delay = log_uniform(s, 1e-4, 0.2);
    s->k[0] = s->delay * uniform(s, 0, 2);
    s->start[0] = 1 + log_uniform(s, 1e-9, 1);
    s->start[1] = 1;
    draw_orders(s, 0, 0.95, 1);
}

static void late_spring(const instant *at, fo_num *rate)
{
    rate[0] = at->x[1] - 1;
    rate[1] = 1 - at->past[0] - at->k[0] * (at->x[1] - 1);
}

static double any_delay(specimen *s)
{
    return s->horizon * (chance(s, 0.3) ? log_uniform(s, 1e-6, 0.05) : uniform(s, 0.05, 0.5));
}

static void draw_shower(specimen *s)
{
    s->horizon = log_uniform(s, 1, 10);
    s->delay = any_delay(s);
    s->control_delay = any_delay(s);
    s->history_wave = chance(s, 0.5) ? uniform(s, 1, 5) : 0;
    s->k[0] = uniform(s, -2, 1);
    s->k[1] = log_uniform(s, 0.03, 3);
    s->k[2] = uniform(s, 0, 1);
    draw_starts(s, 0.5, 1);
    draw_memory(s, 0.75);
    draw_bounds(s, 0.1, 0.5);
}

static void shower(const instant *at, fo_num *rate)
{
    rate[0] = at->k[0] * at->past[0] - at->x[0] + at->k[2] * at->u + at->past_u;
}

static fo_num discomfort(const instant *at)
{
    return squared(at->x[0]);
}

static fo_num shower_cost(const instant *at)
{
    return discomfort(at) + squared(at->x[0] - at->past[0]) + at->k[1] * squared(at->u);
}

/* Orders arrive late, and demand jumps. */
static void draw_stock(specimen *s)
{
    s->horizon = uniform(s, 5, 20);
    s->control_delay = any_delay(s);
    s->pieces = (int)uniform(s, 1, 4);
    s->k[0] = log_uniform(s, 0.1, 1);
    s->lower = 0;
    s->upper = uniform(s, 1, 2);
    draw_starts(s, 0.2, 1);
    draw_memory(s, 0.6);
}

static void stock(const instant *at, fo_num *rate)
{
    rate[0] = at->past_u - 0.5 * (1 + at->piece % 2) - 0.2 * at->x[0];
}

static fo_num stock_cost(const instant *at)
{
    return squared(at->x[0] - 1) + at->k[0] * (squared(at->u) + at->u);
}

/* All is linear, so the control switches, and so does its echo. */
static void draw_campaign(specimen *s)
{
    s->horizon = uniform(s, 2, 6);
    s->delay = any_delay(s);
    s->control_delay = any_delay(s);
    s->k[0] = uniform(s, 0, 0.5);
    s->k[1] = uniform(s, 0.1, 0.4);
    s->lower = 0.1;
    s->upper = 1;
    draw_starts(s, 0.5, 1);
    draw_orders(s, 0, 0.6, 1);
}

static void campaign(const instant *at, fo_num *rate)
{
    rate[0] = at->k[0] * at->past[0] - at->x[0] + at->u / 2 + at->past_u;
}

static fo_num campaign_cost(const instant *at)
{
    return at->k[1] * at->u - at->x[0];
}

const family delays_family = {
    "delays",
    3,
    {
        {"blood", 1, draw_blood, blood, NULL, NULL},
        {"lag", 1, draw_lag, lag, NULL, NULL},
        {"late spring", 2, draw_late_spring, late_spring, NULL, NULL},
        {"shower", 1, draw_shower, shower, shower_cost, discomfort},
        {"stock", 1, draw_stock, stock, stock_cost, NULL},
        {"campaign", 1, draw_campaign, campaign, campaign_cost, NULL},
    },
};

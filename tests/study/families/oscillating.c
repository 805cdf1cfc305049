/* Many periods with little damping. The control problems are linear and quadratic. */
#include "tests/study/specimen.h"

/* Near order 2 it hardly loses energy, and it is driven close to resonance. */
static void draw_resonance(specimen *s)
{
    s->horizon = log_uniform(s, 20, 200);
    s->k[0] = uniform(s, 0.8, 1.2);
    s->k[1] = log_uniform(s, 1e-3, 0.3);
    draw_starts(s, 0.2, 1);
    s->order[0] = chance(s, 0.2) ? 2 : 2 - log_uniform(s, 0.01, 0.9);
}

static void resonance(const instant *at, fo_num *rate)
{
    rate[0] = 0.3 * sin(at->k[0] * at->t) - at->x[0] * (1 + at->k[1] * squared(at->x[0]));
}

/* A weak spring hands the energy of one oscillator to another. */
static void draw_beats(specimen *s)
{
    s->horizon = log_uniform(s, 20, 200);
    s->k[0] = log_uniform(s, 1e-4, 0.2);
    s->k[1] = chance(s, 0.5) ? 1 : uniform(s, 1, 9);
    s->start[0] = 1;
    draw_orders(s, 0, 0.9, 1.02);
}

static void beats(const instant *at, fo_num *rate)
{
    const fo_num *x = at->x;
    const fo_num pull = at->k[0] * (x[2] - x[0]);
    rate[0] = x[1];
    rate[1] = pull - x[0];
    rate[2] = x[3];
    rate[3] = -pull - at->k[1] * x[2];
}

/* A ripple of rising frequency, which may be too faint for a coarse mesh to notice. */
static void draw_chirp(specimen *s)
{
    s->horizon = uniform(s, 2, 10);
    s->k[0] = log_uniform(s, 20, 400);
    s->k[1] = log_uniform(s, 1e-5, 10);
    draw_starts(s, 0, 2);
    draw_orders(s, 0, 0.2, 1.5);
}

static void chirp(const instant *at, fo_num *rate)
{
    rate[0] = 1 - at->x[0] + at->k[1] * sin(at->k[0] * pow(at->t / at->horizon, 2));
}

/* Mathieu's equation, in and around its first tongue. */
static void draw_swing(specimen *s)
{
    s->horizon = log_uniform(s, 20, 150);
    s->k[0] = uniform(s, 0.7, 1.3);
    s->k[1] = uniform(s, 0.1, 0.6);
    draw_starts(s, -1, 1);
    draw_orders(s, 0, 0.85, 1.03);
}

static void swing(const instant *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = -(at->k[0] + at->k[1] * cos(2 * at->t)) * at->x[0];
}

static void draw_damper(specimen *s)
{
    s->horizon = log_uniform(s, 8, 50);
    s->k[0] = log_uniform(s, 1, 100);
    draw_starts(s, 0.5, 1);
    draw_orders(s, 0, 0.85, 1);
    draw_bounds(s, 0.05, 0.3);
}

static void damper(const instant *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = at->u - at->x[0];
}

static fo_num energy(const instant *at)
{
    return squared(at->x[0]) + squared(at->x[1]);
}

static fo_num damper_cost(const instant *at)
{
    return energy(at) + at->k[0] * squared(at->u);
}

static void draw_shaker(specimen *s)
{
    s->horizon = uniform(s, 5, 20);
    s->k[0] = uniform(s, 0.5, 3);
    s->k[1] = log_uniform(s, 0.01, 1);
    draw_starts(s, -1, 1);
    s->order[0] = chance(s, 0.2) ? 1 : uniform(s, 1.05, 1.95);
    draw_bounds(s, 0.3, 1);
}

static void shaker(const instant *at, fo_num *rate)
{
    rate[0] = at->u - at->x[0];
}

static fo_num shaker_lag(const instant *at)
{
    return squared(at->x[0] - sin(at->k[0] * at->t));
}

static fo_num shaker_cost(const instant *at)
{
    return shaker_lag(at) + at->k[1] * squared(at->u);
}

const family oscillating_family = {
    "oscillating",
    3,
    {
        {"resonance", 1, draw_resonance, resonance, NULL, NULL},
        {"beats", 4, draw_beats, beats, NULL, NULL},
        {"chirp", 1, draw_chirp, chirp, NULL, NULL},
        {"swing", 2, draw_swing, swing, NULL, NULL},
        {"damper", 2, draw_damper, damper, damper_cost, energy},
        {"shaker", 1, draw_shaker, shaker, shaker_cost, shaker_lag},
    },
};

/* A state falls by up to 30 orders of magnitude and comes back. Memory would hold it up, so it has
 * order 1 or nearly so, and the states that it drives or follows are fractional.
 * In the control problems its logarithm is linear in u, which makes them convex. */
#include "tests/study/specimen.h"

static const double deepest = 70; /* as a natural logarithm */

/* A tumour x0 under a drug x1, which is given in every other piece. */
static void draw_tumour(specimen *s)
{
    s->pieces = chance(s, 0.6) ? 2 : 4;
    s->hides_jumps = chance(s, 0.2);
    s->horizon = s->pieces * uniform(s, 8, deepest);
    s->k[0] = uniform(s, 1.7, 2);
    s->start[0] = log_uniform(s, 1e6, 1e9);
    s->dips[0] = true;
    draw_orders(s, 1, 0.7, 1);
}

static void tumour(const instant *at, fo_num *rate)
{
    rate[0] = at->x[0] * (1 - at->x[0] / 2e9 - at->x[1]);
    rate[1] = 4 * ((at->piece % 2 == 0 ? at->k[0] : 0) - at->x[1]);
}

/* The rate of log x = -k0 sin^2(pi k1 t / T). */
static double season(const instant *at)
{
    const double frequency = FO_PI * at->k[1] / at->horizon;
    return -at->k[0] * frequency * sin(2 * frequency * at->t);
}

static void draw_seasons(specimen *s)
{
    s->horizon = log_uniform(s, 1, 300);
    s->k[0] = uniform(s, 5, deepest);
    s->k[1] = floor(uniform(s, 1, 4));
    s->start[0] = log_uniform(s, 1, 1e8);
    s->dips[0] = chance(s, 0.8);
    s->order[0] = s->dips[0] ? 1 : 1 - log_uniform(s, 1e-6, 1e-2);
    draw_orders(s, 1, 0.3, 1);
}

static void seasons(const instant *at, fo_num *rate)
{
    rate[0] = season(at) * at->x[0];
    rate[1] = at->x[0] - at->x[1];
}

/* Births refill the susceptible x0 while the infected x1 all but vanish; x2 are in hospital. */
static void draw_waves(specimen *s)
{
    s->k[0] = uniform(s, 2.5, 4);
    s->k[1] = log_uniform(s, 0.002, 0.015);
    s->horizon = uniform(s, 1, 1.8) / s->k[1];
    s->start[0] = uniform(s, 0.9, 1);
    s->start[1] = log_uniform(s, 1e-7, 1e-2);
    s->dips[1] = true;
    draw_orders(s, 2, 0.5, 1);
}

static void waves(const instant *at, fo_num *rate)
{
    const fo_num infections = at->k[0] * at->x[0] * at->x[1];
    rate[0] = at->k[1] * (1 - at->x[0]) - infections;
    rate[1] = infections - at->x[1];
    rate[2] = 0.05 * at->x[1] - 0.2 * at->x[2];
}

/* The prey x0 falls to about exp(-x0(0)), and the predator x1 likewise; x2 are scavengers. */
static void draw_predators(specimen *s)
{
    draw_starts(s, 0.5, 2);
    s->start[0] = uniform(s, 6, 0.8 * deepest);
    s->k[0] = uniform(s, 0.5, 1.2);
    s->horizon = uniform(s, 1.3, 3.5) * s->start[0];
    s->dips[0] = s->dips[1] = true;
    draw_orders(s, 2, 0.5, 1);
}

static void predators(const instant *at, fo_num *rate)
{
    rate[0] = at->x[0] * (1 - at->x[1]);
    rate[1] = at->k[0] * at->x[1] * (at->x[0] - 1);
    rate[2] = at->x[1] - at->x[2];
}

/* Half are shallow, so that the family has control problems to compare even if the deep ones are
 * rightly not solved. */
static double controlled_depth(specimen *s)
{
    return chance(s, 0.5) ? uniform(s, 4, 12) : uniform(s, 12, 0.8 * deepest);
}

/* A fixed course of treatment ends half way; a second drug x1 can soften the relapse. */
static void draw_relapse(specimen *s)
{
    s->pieces = 2;
    s->horizon = uniform(s, 5, 30);
    s->k[0] = controlled_depth(s);
    s->k[1] = log_uniform(s, 0.3, 30);
    s->start[0] = uniform(s, 0.5, 2);
    s->dips[0] = true;
    draw_orders(s, 1, 0.6, 1);
    draw_bounds(s, 0.05, 0.3);
}

static void relapse(const instant *at, fo_num *rate)
{
    const double growth = (at->piece == 0 ? -2 : 2) * at->k[0] / at->horizon;
    rate[0] = (growth - at->x[1]) * at->x[0];
    rate[1] = at->u - at->x[1];
}

static fo_num burden(const instant *at)
{
    return at->x[0];
}

static fo_num relapse_cost(const instant *at)
{
    return burden(at) + at->k[1] * squared(at->u);
}

/* Distancing u against a seasonal infection x0, to spare the hospitals x1. */
static void draw_distancing(specimen *s)
{
    s->horizon = uniform(s, 10, 40);
    s->k[0] = controlled_depth(s);
    s->k[1] = uniform(s, 1, 1.4);
    s->k[2] = log_uniform(s, 1, 100);
    draw_starts(s, 0.5, 2);
    s->dips[0] = true;
    draw_orders(s, 1, 0.6, 1);
    draw_bounds(s, 0.02, 0.2);
    s->lower = fmax(s->lower, chance(s, 0.5) ? 0 : -INFINITY);
}

static void distancing(const instant *at, fo_num *rate)
{
    seasons(at, rate);
    rate[0] -= at->u * at->x[0];
}

static fo_num distancing_cost(const instant *at)
{
    return at->x[1] + at->k[2] * squared(at->u);
}

const family troughs_family = {
    "troughs",
    3,
    {
        {"tumour", 2, draw_tumour, tumour, NULL, NULL},
        {"seasons", 2, draw_seasons, seasons, NULL, NULL},
        {"waves", 3, draw_waves, waves, NULL, NULL},
        {"predators", 3, draw_predators, predators, NULL, NULL},
        {"relapse", 2, draw_relapse, relapse, relapse_cost, burden},
        {"distancing", 2, draw_distancing, distancing, distancing_cost, burden},
    },
};

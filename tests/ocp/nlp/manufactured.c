#include "tests/ocp/nlp/manufactured.h"

#include "tests/support/testing.h"

/* factor . (s^a, s^(2a), s^(1+a)), or its derivative of order a with respect to s. */
static double powers(const double *factor, double a, double s, bool derivative)
{
    const double exponent[POWERS] = {a, 2 * a, 1 + a};
    double sum = 0;
    for (int k = 0; k < POWERS; k++) {
        const double e = exponent[k];
        sum += factor[k] *
               (derivative ? tgamma(e + 1) / tgamma(e + 1 - a) * pow(s, e - a) : pow(s, e));
    }
    return sum;
}

static void place_minimizer(const manufactured *m, snapshot *now)
{
    const double s = now->t / m->horizon;
    const double rest = fmax(1 - s, 0);
    for (int i = 0; i < m->states; i++) {
        const random_state *x = &m->state[i];
        const double per_time = pow(m->horizon, -x->order);
        now->best[i] = x->initial + powers(x->rise, x->order, s, false);
        now->forcing[i] = per_time * powers(x->rise, x->order, s, true);
        now->costate[i] = powers(x->fall, x->order, rest, false);
        now->tilt[i] = per_time * powers(x->fall, x->order, rest, true);
    }
    for (int j = m->states; j < m->vars; j++) {
        const random_control *u = &m->control[j - m->states];
        const double wanted = u->mean + u->amplitude * cos(u->frequency * s);
        now->best[j] = fmin(fmax(wanted, u->lower), u->upper);
        now->tilt[j] = now->best[j] - wanted; /* minus the bound's multiplier */
    }
}

/* Takes g(z*) out of the forcing, and l dg/dz out of the tilt. */
static void cancel_coupling(const manufactured *m, snapshot *now)
{
    for (int i = 0; i < m->states; i++) {
        const random_state *x = &m->state[i];
        double angle = x->phase;
        for (int j = 0; j < m->vars; j++) {
            angle += x->wave[j] * now->best[j];
            now->forcing[i] -= x->linear[j] * now->best[j];
        }
        now->forcing[i] -= x->swing * sin(angle);
        for (int j = 0; j < m->vars; j++) {
            now->tilt[j] -= now->costate[i] * (x->linear[j] + x->swing * cos(angle) * x->wave[j]);
        }
    }
}

/* The solver calls many times at each t, so the latest snapshot is kept. */
const snapshot *manufactured_at(manufactured *m, double t)
{
    if (m->latest.t != t) {
        m->latest.t = t;
        place_minimizer(m, &m->latest);
        cancel_coupling(m, &m->latest);
    }
    return &m->latest;
}

static fo_num variable(const fo_point *at, int j)
{
    const manufactured *m = at->data;
    return j < m->states ? at->x[j] : at->u[j - m->states];
}

static void dynamics(const fo_point *at, fo_num *rate)
{
    manufactured *m = at->data;
    for (int i = 0; i < m->states; i++) {
        const random_state *x = &m->state[i];
        fo_num angle = x->phase;
        rate[i] = manufactured_at(m, at->t)->forcing[i];
        for (int j = 0; j < m->vars; j++) {
            angle += x->wave[j] * variable(at, j);
            rate[i] += x->linear[j] * variable(at, j);
        }
        rate[i] += x->swing * sin(angle);
    }
}

static fo_num cost(const fo_point *at)
{
    manufactured *m = at->data;
    const snapshot *now = manufactured_at(m, at->t);
    fo_num sum = 1;
    for (int j = 0; j < m->vars; j++) {
        const fo_num d = variable(at, j) - now->best[j];
        sum += d * (now->tilt[j] + d * (m->stiffness[j] / 2 + d * d / 4));
    }
    return sum;
}

static void declare_junction(fo_problem *p, const manufactured *m, const random_control *u,
                             double bound)
{
    if (isfinite(bound)) {
        fo_break(p, m->horizon * acos((bound - u->mean) / u->amplitude) / u->frequency);
    }
}

void manufactured_state(fo_problem *p, manufactured *m)
{
    static const char *const state_names[] = {"x1", "x2", "x3", "x4"};
    fo_set_data(p, m);
    fo_interval(p, 0, m->horizon);
    for (int i = 0; i < m->states; i++) {
        fo_initial(p, fo_caputo_state(p, state_names[i], m->state[i].order), m->state[i].initial);
    }
    for (int k = 0; k < m->vars - m->states; k++) {
        const random_control *u = &m->control[k];
        fo_bounds(p, fo_control(p, k == 0 ? "u1" : "u2"), u->lower, u->upper);
        declare_junction(p, m, u, u->lower);
        declare_junction(p, m, u, u->upper);
    }
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);
}

/* The diagonal keeps the rate of growth below 1. At a small order, a rate r > 1 would amplify
 * rounding by exp(r^(1 / order) t), and no method could find the minimiser. */
static random_state draw_state(uint64_t *seed, const manufactured *m, int index)
{
    random_state x = {0};
    x.order = fmin(random_between(seed, 0.05, 1.2), 1);
    x.initial = random_between(seed, -1, 1);
    x.swing = random_between(seed, 0.3, 1);
    x.phase = random_between(seed, 0, 2 * FO_PI);
    for (int k = 0; k < POWERS; k++) {
        x.rise[k] = random_between(seed, -1, 1);
        x.fall[k] = random_between(seed, -0.7, 0.7);
    }
    double coupling = 0;
    for (int j = 0; j < m->vars; j++) {
        x.linear[j] = j == index ? 0 : random_between(seed, -1, 1);
        x.wave[j] = random_between(seed, -1, 1);
        coupling += j < m->states ? fabs(x.linear[j]) + fabs(x.swing * x.wave[j]) : 0;
    }
    x.linear[index] = random_between(seed, -1, 1) - coupling;
    return x;
}

/* The cosine falls from 1 to below -0.8, so it crosses each finite bound once. */
static random_control draw_control(uint64_t *seed, bool bounded)
{
    random_control u = {.lower = -INFINITY, .upper = INFINITY};
    u.mean = random_between(seed, -1, 1);
    u.amplitude = random_between(seed, 0.5, 1.5);
    u.frequency = random_between(seed, 2.5, FO_PI);
    const double sides = random_between(seed, 0, 3); /* the lower, both or the upper */
    if (bounded && sides < 2) {
        u.lower = u.mean - u.amplitude * random_between(seed, 0.1, 0.7);
    }
    if (bounded && sides >= 1) {
        u.upper = u.mean + u.amplitude * random_between(seed, 0.1, 0.7);
    }
    return u;
}

/* By Gershgorin, this much on the diagonal makes up for row j of the Hessian of l g. */
static double worst_curvature(const manufactured *m, int j)
{
    double sum = 0;
    for (int i = 0; i < m->states; i++) {
        const random_state *x = &m->state[i];
        const double costate = fabs(x->fall[0]) + fabs(x->fall[1]) + fabs(x->fall[2]);
        for (int k = 0; k < m->vars; k++) {
            sum += costate * fabs(x->swing * x->wave[j] * x->wave[k]);
        }
    }
    return sum;
}

manufactured manufactured_draw(uint64_t seed, int states, bool bounded)
{
    manufactured m = {.states = states, .latest.t = NAN};
    m.vars = states + (int)random_between(&seed, 1, 3);
    m.horizon = random_between(&seed, 0.5, 3);
    for (int i = 0; i < states; i++) {
        m.state[i] = draw_state(&seed, &m, i);
    }
    for (int k = 0; k < m.vars - states; k++) {
        m.control[k] = draw_control(&seed, bounded);
    }
    for (int j = 0; j < m.vars; j++) {
        m.stiffness[j] = worst_curvature(&m, j) + random_between(&seed, 0.1, 1);
    }
    return m;
}

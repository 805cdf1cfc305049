#include "ocp/estimate/amplification.h"

#include "bvp/growth.h"
#include "ocp/discrete/indicator.h"

/* E-folds that raise a disturbance of the size of rounding to the size of its state. */
static const double growth_from_rounding = 40;

/* Below this factor, the mean error already speaks for what is carried along. */
static const double least_amplification = 10;

/* In a trough, each element's relative error is held to a few times the tolerance. What it hands
 * on at its end is then far smaller, like the square of that. */
static const double trough_weight = 0.3;

typedef struct survey {
    assessment *a;
    state_equations *states;
    const trajectory *path;
    growth *growths;       /* [element] */
    double *amplification; /* [element], of one channel; 1 where there is little */
} survey;

static column channel_column(const survey *s, int j)
{
    return (column){s->path->mesh, s->path->x + s->states->symbol[j], model_locals(s->path->model)};
}

static void measure_growth(const survey *s, growth_gauge *gauge, double *jacobian)
{
    const bvp_mesh *mesh = s->path->mesh;
    for (int e = 0; e < mesh->count; e++) {
        for (int k = 0; k < GROWTH_SAMPLES; k++) {
            const int node = e * mesh->rule.count + growth_sample(mesh->rule.count, k);
            if (state_equations_jacobian(s->states, s->path, node, jacobian)) {
                s->growths[e] = growth_worse(
                    s->growths[e], growth_over(gauge, jacobian, &mesh->elements[e], false));
            }
        }
    }
}

/* The e-folds by which the smallest state lies below its usual size. */
static double depth_before(const survey *s, int element)
{
    double depth = 0;
    for (int j = 0; j < s->states->ivp.channels; j++) {
        const column y = channel_column(s, j);
        const double value = element > 0 ? y.values[(element * y.mesh->rule.count - 1) * y.stride]
                                         : s->states->start[j];
        depth = value != 0 && ivp_is_continuous(&s->states->ivp, j)
                    ? fmax(depth, log(s->states->scale[j] / fabs(value)))
                    : depth;
    }
    return depth;
}

/* Fast growth must be resolved until anything that is there would have shown. What has not shown by
 * then is held by a control, and a long element does no harm. */
static void ask_to_resolve_growth(const survey *s)
{
    double left = 0;
    for (int e = 0; e < s->path->mesh->count; e++) {
        const growth here = s->growths[e];
        if (e == 0 || s->growths[e - 1].sure_exponent < 1) {
            left = fmin(growth_from_rounding + depth_before(s, e), telling_growth);
        }
        if (left > 0 && here.excess > 1) {
            s->a->elements[e].growing_share = fmin(1, left / here.sure_exponent);
            s->a->elements[e].growth_excess = here.excess;
            s->a->damps_a_mode = true;
        }
        left -= here.sure_exponent;
    }
}

/* By how much an error on each element grows, relative to its state's later peak: no more than the
 * fastest mode does, nor more than the state itself. */
static void measure_amplification(const survey *s, int j)
{
    const column y = channel_column(s, j);
    double exponent = 0;
    double peak = 0;
    for (int e = y.mesh->count - 1; e >= 0; e--) {
        const double local = column_largest(&y, e);
        const double factor = local > 0 ? fmin(exp(exponent), peak / local) : 0;
        s->amplification[e] = factor > least_amplification ? factor : 1;
        peak = fmax(peak, local);
        exponent = fmin(exponent + s->growths[e].exponent, telling_growth);
    }
}

static void ask_to_resolve_troughs(const survey *s, int j)
{
    const column y = channel_column(s, j);
    const double size = fmax(column_mean_size(&y), s->states->scale[j]);
    measure_amplification(s, j);
    for (int e = 0; e < y.mesh->count; e++) {
        if (s->amplification[e] > 1) {
            /* In a layer, a fractional channel forgets an error, and a state at rest has none. */
            const double weight =
                trough_weight / y.mesh->count * fmin(1, y.mesh->elements[e].length / layer_length);
            const double error = s->amplification[e] * column_local_error(&y, e);
            const double reached = s->amplification[e] * column_largest(&y, e);
            raise_demand(&s->a->elements[e], DEMAND_SUPPORT, weight * error / fmax(size, reached),
                         model_regular_rate(s->path->model));
            s->a->regrowth = fmax(s->a->regrowth, log(s->amplification[e]));
        }
    }
}

/* Returns false without memory. */
static bool survey_growth(survey *s, arena *memory)
{
    const size_t n = ivp_unknowns(&s->states->ivp);
    growth_gauge gauge;
    double *jacobian = arena_doubles(memory, n * n);
    s->growths = arena_alloc(memory, s->path->mesh->count, sizeof *s->growths);
    s->amplification = arena_doubles(memory, s->path->mesh->count);
    state_equations_bind(s->states, s->path);
    if (!growth_init(&gauge, &s->states->ivp, s->path->mesh->rule.count, memory)) {
        return false;
    }
    if (s->states->ivp.channels > 0) {
        measure_growth(s, &gauge, jacobian);
    }
    return true;
}

bool assess_amplification(assessment *a, state_equations *states, const trajectory *path)
{
    arena memory = {0};
    survey s = {.a = a, .states = states, .path = path};
    const bool ready = survey_growth(&s, &memory);
    if (ready) {
        ask_to_resolve_growth(&s);
    }
    for (int j = 0; ready && j < states->ivp.channels; j++) {
        if (ivp_is_continuous(&states->ivp, j)) {
            ask_to_resolve_troughs(&s, j);
        }
    }
    arena_free(&memory);
    return ready;
}

bool mark_troughs(bvp_collocation *c, state_equations *states, const trajectory *path)
{
    arena memory = {0};
    survey s = {.states = states, .path = path};
    const bool ready = survey_growth(&s, &memory);
    for (int j = 0; ready && j < states->ivp.channels; j++) {
        measure_amplification(&s, j);
        for (size_t e = 0; e < (size_t)c->mesh->count; e++) {
            c->trough[e * c->system->channels + states->symbol[j]] = s.amplification[e];
        }
    }
    arena_free(&memory);
    return ready;
}

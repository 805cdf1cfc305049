#include "ocp/amplification.h"

#include "bvp/growth.h"
#include "ocp/indicator.h"

/* E-folds that raise a disturbance of the size of rounding to the size of its state. */
static const double growth_from_rounding = 40;

/* Below this factor, the mean error already speaks for what is carried along. */
static const double least_amplification = 10;

/* An element's end value, which is what it hands on, is far better than its Legendre terms. */
static const double carried_share = 0.05;

typedef struct survey {
    assessment *a;
    state_equations *states;
    const trajectory *path;
    growth *growths; /* [element] */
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
                    s->growths[e], growth_over(gauge, jacobian, mesh->elements[e].length, false));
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
        depth = value != 0 ? fmax(depth, log(s->states->scale[j] / fabs(value))) : depth;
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
        if (e == 0 || s->growths[e - 1].exponent < 1) {
            left = fmin(growth_from_rounding + depth_before(s, e), telling_growth);
        }
        if (left > 0 && here.excess > 1) {
            s->a->elements[e].growing_share = fmin(1, left / here.exponent);
            s->a->elements[e].growth_excess = here.excess;
            s->a->hides_growth = true;
        }
        left -= here.exponent;
    }
}

/* An error grows no more than the fastest mode does, nor more than its own state. */
static void ask_to_resolve_troughs(const survey *s, int j)
{
    const column y = channel_column(s, j);
    const double size = fmax(column_mean_size(&y), s->states->scale[j]);
    double exponent = 0;
    double peak = 0;
    for (int e = y.mesh->count - 1; e >= 0; e--) {
        const double local = column_largest(&y, e);
        const double amplification = local > 0 ? fmin(exp(exponent), peak / local) : 0;
        const double length = y.mesh->elements[e].length;
        if (amplification > least_amplification) {
            /* In a layer, a fractional channel forgets an error, and a state at rest has none. */
            const double weight = fmin(1, length / layer_length);
            const double error = carried_share * weight * amplification *
                                 column_local_error(&y, e) / fmax(size, peak);
            raise_demand(&s->a->elements[e], DEMAND_SUPPORT, error,
                         model_regular_rate(s->path->model));
            s->a->regrowth = fmax(s->a->regrowth, exponent);
        }
        peak = fmax(peak, local);
        exponent = fmin(exponent + s->growths[e].exponent, telling_growth);
    }
}

bool assess_amplification(assessment *a, state_equations *states, const trajectory *path)
{
    const size_t n = ivp_unknowns(&states->ivp);
    arena memory = {0};
    growth_gauge gauge;
    const survey s = {a, states, path, arena_alloc(&memory, path->mesh->count, sizeof(growth))};
    double *jacobian = arena_doubles(&memory, n * n);
    state_equations_bind(states, path);
    const bool ready = growth_init(&gauge, &states->ivp, path->mesh->rule.count, &memory);
    if (ready && states->ivp.channels > 0) {
        measure_growth(&s, &gauge, jacobian);
        ask_to_resolve_growth(&s);
        for (int j = 0; j < states->ivp.channels; j++) {
            ask_to_resolve_troughs(&s, j);
        }
    }
    arena_free(&memory);
    return ready;
}

#include "ocp/hamiltonian/pontryagin.h"

#include "ocp/model/linear_form.h"

#include <string.h>

static double relaxation_of(const pontryagin *h, const component *c)
{
    return c->source && c->source->slack >= 0
               ? h->relaxation * pontryagin_row_scale(h, c->multiplier)
               : 0;
}

/* A row's square times half of this has the size of H. */
static double stiffness(const pontryagin *h, int multiplier)
{
    return h->scale[multiplier] / pontryagin_row_scale(h, multiplier);
}

/* One node of a batch, once its components are differentiated. */
typedef struct differentiated {
    const pontryagin *h;
    bvp_term kind;
    int count;                                /* of components */
    const double *value, *jacobian, *weights; /* as in derivatives.h */
    bvp_values *out;
} differentiated;

/* Adding stiffness/2 row^2 to E leaves the solution and the Newton step as they are, and keeps
 * the sweep, which sees the end rows last, away from a singular or unstable free-end problem. */
static void augment(const differentiated *n, int o, double value)
{
    const differentiator *d = n->h->d;
    const double factor = stiffness(n->h, n->h->f->terms[BVP_END].items[o].multiplier);
    const int width = model_width(n->h->model);
    for (int i = 0; i < d->unknowns; i++) {
        const double slope = factor * n->jacobian[i * n->count + o];
        n->out->gradient[d->unknown[i]] += slope * value;
        for (int j = 0; n->out->hessian && slope != 0 && j < d->unknowns; j++) {
            n->out->hessian[d->unknown[i] * width + d->unknown[j]] +=
                slope * n->jacobian[j * n->count + o];
        }
    }
}

static void add_slopes(const differentiated *n)
{
    const differentiator *d = n->h->d;
    const component *items = n->h->f->terms[n->kind].items;
    const size_t width = model_width(n->h->model);
    const double *slopes = n->jacobian;
    bvp_values *out = n->out;
    for (int i = 0; i < d->unknowns; i++, slopes += n->count) {
        const size_t k = d->unknown[i];
        double sum = 0;
        for (int o = 0; o < n->count; o++) {
            sum += n->weights[o] * slopes[o];
        }
        out->gradient[k] = sum;
        if (out->integrand_gradient && n->h->purpose != FOR_FEASIBILITY) {
            out->integrand_gradient[k] = slopes[0];
        }
        for (int o = 1; out->hessian && o < n->count; o++) {
            out->hessian[items[o].multiplier * width + k] =
                out->hessian[k * width + items[o].multiplier] = slopes[o];
        }
    }
}

/* The row's violation becomes the cost, and its multiplier that cost's slope. */
static void make_elastic(const differentiated *n, int o, int multiplier)
{
    const differentiator *d = n->h->d;
    const double factor = stiffness(n->h, multiplier);
    bvp_values *out = n->out;
    const double excess = out->gradient[multiplier];
    out->integrand += factor / 2 * excess * excess;
    out->gradient[multiplier] -= n->weights[o] / factor;
    for (int i = 0; out->integrand_gradient && i < d->unknowns; i++) {
        out->integrand_gradient[d->unknown[i]] += factor * excess * n->jacobian[i * n->count + o];
    }
    if (out->hessian) {
        out->hessian[multiplier * model_width(n->h->model) + multiplier] = -1 / factor;
    }
}

static void add_components(const differentiated *n)
{
    const pontryagin *h = n->h;
    add_slopes(n);
    n->out->integrand = h->purpose == FOR_FEASIBILITY ? 0 : n->value[0];
    for (int o = 1; o < n->count; o++) {
        const component *c = &h->f->terms[n->kind].items[o];
        n->out->gradient[c->multiplier] = n->value[o] - relaxation_of(h, c);
        if (pontryagin_is_elastic(h, c->source)) {
            make_elastic(n, o, c->multiplier);
        } else if (n->kind == BVP_END && h->model->optimised && h->purpose != FOR_SURVEY) {
            augment(n, o, n->out->gradient[c->multiplier]);
        }
    }
}

static bool is_empty(const pontryagin *h, bvp_term kind)
{
    return kind == BVP_START
               ? h->f->terms[kind].count == 1
               : kind == BVP_END && !pontryagin_has_end_terms(h) && !model_is_anchored(h->model);
}

/* Without a cost the multipliers are zero, and second derivatives have no weight. */
static bool evaluate_batch(pontryagin *h, bvp_term kind, int count, const bvp_time *times,
                           const double *points, bvp_values *out)
{
    const component_list *list = &h->f->terms[kind];
    const size_t width = model_width(h->model);
    for (size_t node = 0; node < (size_t)count; node++) {
        double *weights = h->weights + node * list->count;
        out[node].integrand = 0;
        memset(out[node].gradient, 0, width * sizeof(double));
        if (out[node].integrand_gradient) {
            memset(out[node].integrand_gradient, 0, width * sizeof(double));
        }
        if (out[node].hessian) {
            memset(out[node].hessian, 0, width * width * sizeof(double));
        }
        weights[0] = h->model->optimised && h->purpose != FOR_FEASIBILITY;
        for (int o = 1; o < list->count; o++) {
            weights[o] = points[node * width + list->items[o].multiplier];
        }
    }
    if (is_empty(h, kind)) {
        return true;
    }
    const bool curved = out->hessian && pontryagin_has_cost(h);
    if (!differentiate(
            h->d, &(term_batch){kind, count, times, points, curved ? h->weights : NULL, out})) {
        return false;
    }
    for (size_t node = 0; node < (size_t)count; node++) {
        const size_t first = node * list->count;
        const differentiated n = {h,
                                  kind,
                                  list->count,
                                  h->d->value + first,
                                  h->d->jacobian + first * h->d->unknowns,
                                  h->weights + first,
                                  out + node};
        add_components(&n);
    }
    return true;
}

static bool evaluate(void *context, bvp_term kind, const bvp_time *time, const double *point,
                     bvp_values *out)
{
    return evaluate_batch(context, kind, 1, time, point, out);
}

static bool evaluate_nodes(void *context, int count, const bvp_time *times, const double *points,
                           bvp_values *out)
{
    return evaluate_batch(context, BVP_RUNNING, count, times, points, out);
}

static bool interrupted(void *context)
{
    const pontryagin *h = context;
    return h->interrupted && h->interrupted(h->watcher);
}

bool pontryagin_init(pontryagin *h, const ocp_model *m, evaluator *user, arena *memory)
{
    *h = (pontryagin){.model = m, .f = arena_alloc(memory, 1, sizeof *h->f)};
    h->d = arena_alloc(memory, 1, sizeof *h->d);
    h->scale = arena_doubles(memory, m->symbol_count);
    h->filter_of = arena_ints(memory, m->channel_count);
    h->weights = arena_doubles(memory, (size_t)RADAU_MAX_NODES * functions_most_components(m));
    h->point = arena_doubles(memory, model_width(m));
    double *start = arena_doubles(memory, m->channel_count);
    if (memory->failed || !functions_init(h->f, m, user, memory) ||
        !differentiator_init(h->d, h->f, h->scale, memory)) {
        return false;
    }
    h->system = (bvp_system){.channels = m->channel_count,
                             .algebraic = model_locals(m) - 2 * m->channel_count,
                             .constants = model_width(m) - model_locals(m),
                             .filter_of = h->filter_of,
                             .start = start,
                             .scale = h->scale,
                             .cost_scale = 1,
                             .evaluate = evaluate,
                             .evaluate_nodes = evaluate_nodes,
                             .most_nodes = h->d->most_nodes,
                             .interrupted = interrupted,
                             .context = h};
    for (int k = 0; k < m->symbol_count; k++) {
        h->scale[k] = 1;
    }
    for (int j = 0; j < m->channel_count; j++) {
        start[j] = m->channels[j].start;
    }
    return true;
}

void pontryagin_derive(pontryagin *derived, const pontryagin *h, pontryagin_purpose purpose)
{
    *derived = *h;
    derived->purpose = purpose;
    derived->system.context = derived;
}

static const double *point_of_symbols(pontryagin *h)
{
    for (int k = 0; k < model_width(h->model); k++) {
        h->point[k] = __real__ h->f->symbols[k];
    }
    return h->point;
}

bool pontryagin_is_finite(pontryagin *h, bvp_term kind, const bvp_time *time)
{
    return differentiate(h->d, &(term_batch){kind, 1, time, point_of_symbols(h), NULL, NULL});
}

static void load_node(pontryagin *h, const bvp_mesh *mesh, const double *x, int node)
{
    const size_t locals = model_locals(h->model);
    for (size_t k = 0; k < (size_t)model_width(h->model); k++) {
        h->point[k] = x[(k < locals ? node : mesh_nodes(mesh) - 1) * locals + k];
    }
    symbols_load(h->model, h->point, h->f->symbols);
}

/* Far above rounding, and too little to leave a callback's domain. */
static const double beside_solution = 1e-6;

bool pontryagin_end_reads(pontryagin *h, const bvp_collocation *c, const double *x, int index)
{
    bool reads = false;
    load_node(h, c->mesh, x, c->nodes - 1);
    h->f->symbols[index] += dual(beside_solution * h->scale[index], 1);
    const fo_num *values = functions_evaluate(h->f, BVP_END, &end_of_time);
    for (int o = 0; o < h->f->terms[BVP_END].count; o++) {
        reads |= dual_slope(values[o]) != 0;
    }
    return reads;
}

void pontryagin_components(pontryagin *h, const bvp_time *time, double *values)
{
    (void)find_path_values(h->d, 1, time, point_of_symbols(h), NULL);
    memcpy(values, h->d->value, h->f->terms[BVP_RUNNING].count * sizeof *values);
}

/* The slope of a term of H in the seeded known symbol. */
static double node_slope(pontryagin *h, const bvp_mesh *mesh, bvp_term kind, int node,
                         const double *x)
{
    const component_list *list = &h->f->terms[kind];
    const bvp_time time = mesh_node_time(mesh, node);
    load_node(h, mesh, x, node);
    const fo_num *values = functions_evaluate(h->f, kind, &time);
    double slope = dual_slope(values[0]);
    for (int o = 1; o < list->count; o++) {
        slope += h->point[list->items[o].multiplier] * dual_slope(values[o]);
    }
    return slope;
}

double pontryagin_sensitivity(pontryagin *h, const bvp_mesh *mesh, const double *x, int known)
{
    const double value = h->model->symbols[known].value;
    h->f->symbols[known] = dual(value, 1);
    double slope = node_slope(h, mesh, BVP_END, mesh_nodes(mesh) - 1, x);
    for (int i = 0; i < mesh_nodes(mesh); i++) {
        slope += mesh_node_weight(mesh, i) * node_slope(h, mesh, BVP_RUNNING, i, x);
    }
    h->f->symbols[known] = value;
    return slope;
}

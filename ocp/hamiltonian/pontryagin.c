#include "ocp/hamiltonian/pontryagin.h"

#include "ocp/model/linear_form.h"

#include <string.h>

static bool is_finite(fo_num number)
{
    return isfinite(fo_real(number)) && isfinite(dual_slope(number));
}

/* Finds the callback to blame: first by its values, then by its slopes. */
static void record_fault(pontryagin *h, bvp_term kind, const bvp_time *time)
{
    const ocp_model *m = h->model;
    const fo_num *outputs = kind == BVP_END ? h->f.end_symbols : h->f.symbols;
    h->last_fault = (fault){.output = -1,
                            .at_ends = kind == BVP_END,
                            .t = user_time(m, time, fo_real(h->f.symbols[m->span])),
                            .current = true};
    for (int i = -1; i < h->d.inputs && h->last_fault.output < 0; i++) {
        fo_num *input = &h->f.symbols[i < 0 ? m->one : h->d.input[i]];
        *input = dual(fo_real(*input), i >= 0);
        functions_evaluate(&h->f, kind, time, h->d.duals);
        *input = fo_real(*input);
        for (int k = m->symbol_count - 1; k >= m->first[SYMBOL_OUTPUT]; k--) {
            if (!is_finite(outputs[k])) {
                h->last_fault.output = k;
                h->last_fault.in_slope = i >= 0;
            }
        }
    }
}

bool pontryagin_is_finite(pontryagin *h, bvp_term kind, const bvp_time *time)
{
    h->last_fault.current = false;
    if (!differentiate(&h->d, kind, time)) {
        record_fault(h, kind, time);
    }
    return !h->last_fault.current;
}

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

static fo_num cost_of(const pontryagin *h, bvp_term kind, const fo_num *values)
{
    const component_list *list = &h->f.terms[kind];
    fo_num cost = h->seeks_feasibility ? 0 : values[0];
    for (int o = 1; h->seeks_feasibility && o < list->count; o++) {
        const component *c = &list->items[o];
        if (pontryagin_is_elastic(h, c->source)) {
            const fo_num excess = values[o] - relaxation_of(h, c);
            cost += stiffness(h, c->multiplier) / 2 * excess * excess;
        }
    }
    return cost;
}

/* Adding stiffness/2 row^2 to E leaves the solution and the Newton step as they are, and keeps
 * the sweep, which sees the end rows last, away from a singular or unstable free-end problem. */
static void augment(const pontryagin *h, int o, int count, double value, bvp_values *out)
{
    const differentiator *d = &h->d;
    const double factor = stiffness(h, h->f.terms[BVP_END].items[o].multiplier);
    const int width = model_width(h->model);
    for (int i = 0; i < d->inputs; i++) {
        const double slope = factor * d->jacobian[i * count + o];
        out->gradient[d->input[i]] += slope * value;
        for (int j = 0; out->hessian && slope != 0 && j < d->inputs; j++) {
            out->hessian[d->input[i] * width + d->input[j]] += slope * d->jacobian[j * count + o];
        }
    }
}

static void add_component(pontryagin *h, bvp_term kind, int o, bvp_values *out)
{
    const differentiator *d = &h->d;
    const component *c = &h->f.terms[kind].items[o];
    const int count = h->f.terms[kind].count;
    const int width = model_width(h->model);
    for (int i = 0; i < d->inputs; i++) {
        const double slope = d->jacobian[i * count + o];
        out->gradient[d->input[i]] += h->weight[o] * slope;
        if (out->hessian && o > 0) {
            out->hessian[c->multiplier * width + d->input[i]] = slope;
            out->hessian[d->input[i] * width + c->multiplier] = slope;
        }
    }
    if (o == 0) {
        return;
    }
    out->gradient[c->multiplier] = d->value[o] - relaxation_of(h, c);
    if (pontryagin_is_elastic(h, c->source)) {
        out->gradient[c->multiplier] -= h->weight[o] / stiffness(h, c->multiplier);
        if (out->hessian) {
            out->hessian[c->multiplier * width + c->multiplier] = -1 / stiffness(h, c->multiplier);
        }
    } else if (kind == BVP_END && h->augmented) {
        augment(h, o, count, out->gradient[c->multiplier], out);
    }
}

static bool is_empty(const pontryagin *h, bvp_term kind)
{
    return kind == BVP_START
               ? h->f.terms[kind].count == 1
               : kind == BVP_END && !pontryagin_has_end_terms(h) && !model_is_anchored(h->model);
}

static bool evaluate(void *context, bvp_term kind, const bvp_time *time, const double *point,
                     bvp_values *out)
{
    pontryagin *h = context;
    const component_list *list = &h->f.terms[kind];
    const size_t width = model_width(h->model);
    out->integrand = 0;
    memset(out->gradient, 0, width * sizeof(double));
    if (out->hessian) {
        memset(out->hessian, 0, width * width * sizeof(double));
    }
    if (is_empty(h, kind)) {
        return true;
    }
    symbols_load(h->model, point, h->f.symbols);
    if (!pontryagin_is_finite(h, kind, time)) {
        return false;
    }
    out->integrand = fo_real(cost_of(h, kind, h->d.duals));
    for (int o = 0; o < list->count; o++) {
        h->weight[o] =
            o > 0 ? point[list->items[o].multiplier] : h->model->optimised && !h->seeks_feasibility;
        add_component(h, kind, o, out);
    }
    if (out->hessian && !h->first_order) {
        add_curvature(&h->d, kind, time, h->weight, out->hessian, (int)width);
    }
    return true;
}

static bool interrupted(void *context)
{
    const pontryagin *h = context;
    return h->interrupted && h->interrupted(h->watcher);
}

bool pontryagin_init(pontryagin *h, const fo_problem *p, const ocp_model *m, arena *memory)
{
    *h = (pontryagin){.model = m,
                      .first_order = !m->optimised,
                      .augmented = m->optimised,
                      .last_fault.output = -1};
    h->scale = arena_doubles(memory, m->symbol_count);
    h->filter_of = arena_ints(memory, m->channel_count);
    double *start = arena_doubles(memory, m->channel_count);
    h->weight = arena_doubles(memory, 1 + (size_t)m->channel_count + m->row_count);
    h->system = (bvp_system){.channels = m->channel_count,
                             .algebraic = model_locals(m) - 2 * m->channel_count,
                             .constants = model_width(m) - model_locals(m),
                             .filter_of = h->filter_of,
                             .start = start,
                             .scale = h->scale,
                             .cost_scale = 1,
                             .evaluate = evaluate,
                             .interrupted = interrupted,
                             .context = h};
    if (!functions_init(&h->f, p, m, memory) ||
        !differentiator_init(&h->d, &h->f, h->scale, memory)) {
        return false;
    }
    for (int k = 0; k < m->symbol_count; k++) {
        h->scale[k] = 1;
    }
    for (int j = 0; j < m->channel_count; j++) {
        start[j] = m->channels[j].start;
    }
    return true;
}

bool pontryagin_end_reads(pontryagin *h, bvp_collocation *c, const double *x, int index)
{
    bool reads = false;
    collocation_point(c, x, c->nodes - 1, c->point);
    symbols_load(h->model, c->point, h->f.symbols);
    h->f.symbols[index] += dual(1e-6 * h->scale[index], 1);
    functions_evaluate(&h->f, BVP_END, &end_of_time, h->d.duals);
    for (int o = 0; o < h->f.terms[BVP_END].count; o++) {
        reads |= dual_slope(h->d.duals[o]) != 0;
    }
    return reads;
}

void pontryagin_components(pontryagin *h, const bvp_time *time, double *values)
{
    functions_evaluate(&h->f, BVP_RUNNING, time, h->d.duals);
    for (int o = 0; o < h->f.terms[BVP_RUNNING].count; o++) {
        values[o] = fo_real(h->d.duals[o]);
    }
}

/* The slope of the cost along `step`, or with no step that of H in the seeded known symbol. */
static double term_slope(pontryagin *h, bvp_collocation *c, bvp_term kind, int node,
                         const double *x, const double *step)
{
    const component_list *list = &h->f.terms[kind];
    const bvp_time time = mesh_node_time(c->mesh, node);
    collocation_point(c, x, node, c->point);
    symbols_load(h->model, c->point, h->f.symbols);
    if (step) {
        collocation_point(c, step, node, c->point);
        for (int k = 0; k < c->width; k++) {
            h->f.symbols[k] += dual(0, c->point[k]);
        }
    }
    functions_evaluate(&h->f, kind, &time, h->d.duals);
    double slope = dual_slope(cost_of(h, kind, h->d.duals));
    for (int o = 1; !step && o < list->count; o++) {
        slope += c->point[list->items[o].multiplier] * dual_slope(h->d.duals[o]);
    }
    return slope;
}

double pontryagin_cost_slope(pontryagin *h, bvp_collocation *c, const double *x, const double *step)
{
    double slope = term_slope(h, c, BVP_END, c->nodes - 1, x, step);
    slope += step ? collocation_damp(c, x, step, NULL) : 0;
    for (int i = 0; i < c->nodes; i++) {
        slope += c->weight[i] * term_slope(h, c, BVP_RUNNING, i, x, step);
    }
    return slope;
}

double pontryagin_sensitivity(pontryagin *h, bvp_collocation *c, const double *x, int known)
{
    const double value = h->model->symbols[known].value;
    h->f.symbols[known] = dual(value, 1);
    const double slope = pontryagin_cost_slope(h, c, x, NULL);
    h->f.symbols[known] = value;
    return slope;
}

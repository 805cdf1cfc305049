#include "ocp/hamiltonian/derivatives.h"

#include "lib/quadrature.h"
#include "ocp/model/linear_form.h"

#include <string.h>

enum {
    /* Jacobian entries in a batch. More would leave the cache, and keep a cancel waiting. */
    BATCH_ENTRIES = 20000
};

/* Relative; see dual_function.c. */
static const double span_step = 1e-4;

static void run_whole(void *context, fo_num *results)
{
    const differentiator *d = context;
    memcpy(results, functions_evaluate(d->f, d->kind, d->time), d->whole.outputs * sizeof *results);
}

bool differentiator_init(differentiator *d, model_functions *f, const double *scale, arena *memory)
{
    const ocp_model *m = f->model;
    const size_t width = model_width(m);
    const size_t components = functions_most_components(m);
    const size_t nodes =
        (size_t)fmin(1 + (double)BATCH_ENTRIES / (double)(1 + width * components), RADAU_MAX_NODES);
    *d =
        (differentiator){.f = f, .scale = scale, .most_nodes = (int)nodes, .last_fault.output = -1};
    d->position = arena_ints(memory, m->symbol_count);
    d->value = arena_doubles(memory, RADAU_MAX_NODES * components);
    d->slope = arena_doubles(memory, RADAU_MAX_NODES * components);
    d->jacobian = arena_doubles(memory, nodes * width * components);
    d->inputs = arena_doubles(memory, (size_t)RADAU_MAX_NODES * input_count(m));
    d->outputs = arena_doubles(memory, (size_t)RADAU_MAX_NODES * output_count(m));
    d->input_slopes = arena_doubles(memory, (size_t)RADAU_MAX_NODES * input_count(m));
    d->output_slopes = arena_doubles(memory, (size_t)RADAU_MAX_NODES * output_count(m));
    d->slopes = arena_doubles(memory, nodes * f->user->jacobian.count);
    d->output_weights = arena_doubles(memory, nodes * output_count(m));
    d->curvatures = arena_doubles(memory, nodes * f->user->hessian.count);
    d->lower = arena_doubles(memory, triangle_size(width));
    d->shifted = arena_doubles(memory, nodes * width);
    d->span_column = arena_doubles(memory, nodes * width);
    if (!dual_function_init(&d->whole, (int)width, (int)components, memory)) {
        return false;
    }
    d->unknown = d->whole.input;
    for (int k = 0; k < m->symbol_count; k++) {
        d->position[k] = symbol_is_primal(&m->symbols[k]) ? d->unknowns : -1;
        if (d->position[k] >= 0) {
            d->unknown[d->unknowns++] = k;
        }
    }
    d->whole.run = run_whole;
    d->whole.context = d;
    d->whole.point = f->symbols;
    d->whole.inputs = d->unknowns;
    return chain_init(&d->path, f, d->position, d->unknowns, memory);
}

static bool differentiate_end(differentiator *d, const term_batch *batch)
{
    const size_t width = model_width(d->f->model);
    symbols_load(d->f->model, batch->points, d->f->symbols);
    d->kind = batch->kind;
    d->time = batch->times;
    d->whole.outputs = d->f->terms[batch->kind].count;
    for (int i = 0; i < d->unknowns; i++) {
        d->whole.size[i] = d->scale[d->unknown[i]];
    }
    if (!dual_jacobian(&d->whole, d->value, d->jacobian)) {
        return false;
    }
    if (batch->weights) {
        dual_hessian(&d->whole, d->jacobian, batch->weights, d->lower);
    }
    for (int i = 0, k = 0; batch->weights && i < d->unknowns; i++) {
        for (int j = 0; j <= i; j++, k++) {
            batch->out->hessian[d->unknown[i] * width + d->unknown[j]] += d->lower[k];
            batch->out->hessian[d->unknown[j] * width + d->unknown[i]] += i == j ? 0 : d->lower[k];
        }
    }
    return true;
}

/* Fills the span's part of a node's Jacobian. Returns whether that is finite. */
static bool find_span_slopes(differentiator *d, const bvp_time *time, const double *point,
                             double *jacobian)
{
    const ocp_model *m = d->f->model;
    const size_t count = d->f->terms[BVP_RUNNING].count;
    double probe = 0;
    symbols_load(m, point, d->f->symbols);
    d->f->symbols[m->span] = dual(point[m->span], 1);
    const fo_num *values = functions_evaluate(d->f, BVP_RUNNING, time);
    d->f->symbols[m->span] = point[m->span];
    for (size_t o = 0; o < count; o++) {
        jacobian[d->position[m->span] * count + o] = dual_slope(values[o]);
        probe += 0 * dual_slope(values[o]);
    }
    return probe == 0;
}

/* Leaves out the second derivatives in the span. */
static bool differentiate_path(differentiator *d, const term_batch *batch)
{
    const ocp_model *m = d->f->model;
    const evaluator *user = d->f->user;
    const size_t area = (size_t)d->unknowns * d->f->terms[BVP_RUNNING].count;
    chain_inputs(&d->path, batch->count, batch->times, batch->points, d->inputs);
    if (batch->weights) {
        chain_output_weights(&d->path, batch->weights, d->output_weights);
    }
    bool finite =
        user->evaluate(user->self, &(node_batch){batch->count, d->inputs, d->outputs, d->slopes,
                                                 batch->weights ? d->output_weights : NULL,
                                                 .hessian = d->curvatures});
    finite &= chain_values(&d->path, d->outputs, d->value);
    chain_jacobian(&d->path, d->slopes, d->jacobian);
    for (size_t i = 0; model_has_free_time(m) && i < (size_t)batch->count; i++) {
        finite &= find_span_slopes(d, batch->times + i, batch->points + i * model_width(m),
                                   d->jacobian + i * area);
    }
    for (int i = 0; finite && batch->weights && i < batch->count; i++) {
        chain_hessian(&d->path, i, d->curvatures + (size_t)i * user->hessian.count,
                      batch->out[i].hessian);
    }
    return finite;
}

bool find_path_values(differentiator *d, int count, const bvp_time *times, const double *points,
                      const double *direction)
{
    const evaluator *user = d->f->user;
    node_batch nodes = {count, d->inputs, .outputs = d->outputs};
    chain_inputs(&d->path, count, times, points, d->inputs);
    if (direction) {
        chain_input_slopes(&d->path, direction, d->input_slopes);
        nodes.input_slopes = d->input_slopes;
        nodes.output_slopes = d->output_slopes;
    }
    const bool finite = user->evaluate(user->self, &nodes);
    if (direction) {
        chain_slopes(&d->path, direction, d->output_slopes, d->slope);
    }
    return chain_values(&d->path, d->outputs, d->value) && finite;
}

/* Adds the weighted gradient at a shifted span, over twice that shift, to d->span_column. */
static void add_shifted_gradient(differentiator *d, const term_batch *batch, double sign)
{
    const ocp_model *m = d->f->model;
    const size_t width = model_width(m);
    const size_t count = d->f->terms[BVP_RUNNING].count;
    const double shift = sign * span_step * batch->points[m->span];
    memcpy(d->shifted, batch->points, batch->count * width * sizeof(double));
    for (int node = 0; node < batch->count; node++) {
        d->shifted[node * width + m->span] += shift;
    }
    (void)differentiate_path(
        d, &(term_batch){BVP_RUNNING, batch->count, batch->times, d->shifted, NULL, NULL});
    for (size_t k = 0; k < (size_t)batch->count * d->unknowns; k++) {
        const double *weights = batch->weights + k / d->unknowns * count;
        for (size_t o = 0; o < count; o++) {
            d->span_column[k] += weights[o] * d->jacobian[k * count + o] / (2 * shift);
        }
    }
}

static void add_span_curvature(differentiator *d, const term_batch *batch)
{
    const ocp_model *m = d->f->model;
    const size_t width = model_width(m);
    memset(d->span_column, 0, (size_t)batch->count * d->unknowns * sizeof(double));
    add_shifted_gradient(d, batch, -1);
    add_shifted_gradient(d, batch, 1);
    for (int k = 0; k < batch->count * d->unknowns; k++) {
        const int other = d->unknown[k % d->unknowns];
        const double entry = isfinite(d->span_column[k]) ? d->span_column[k] : 0;
        double *hessian = batch->out[k / d->unknowns].hessian;
        hessian[other * width + m->span] += entry;
        hessian[m->span * width + other] += other == m->span ? 0 : entry;
    }
}

static bool is_finite(fo_num number)
{
    return isfinite(fo_real(number)) && isfinite(dual_slope(number));
}

/* Finds the callback to blame at one node: first by its values, then by its slopes. */
static void blame_callback(differentiator *d, const term_batch *batch, size_t node)
{
    const ocp_model *m = d->f->model;
    const bvp_time *time = batch->times + node;
    const fo_num *outputs = batch->kind == BVP_END ? d->f->end_symbols : d->f->symbols;
    symbols_load(m, batch->points + node * model_width(m), d->f->symbols);
    d->last_fault.t = user_time(m, time, fo_real(d->f->symbols[m->span]));
    for (int i = -1; i < d->unknowns && d->last_fault.output < 0; i++) {
        fo_num *input = &d->f->symbols[i < 0 ? m->one : d->unknown[i]];
        *input = dual(fo_real(*input), i >= 0);
        (void)functions_evaluate(d->f, batch->kind, time);
        *input = fo_real(*input);
        for (int k = m->symbol_count - 1; k >= m->first[SYMBOL_OUTPUT]; k--) {
            if (!is_finite(outputs[k])) {
                d->last_fault.output = k;
                d->last_fault.in_slope = i >= 0;
            }
        }
    }
}

bool differentiate(differentiator *d, const term_batch *batch)
{
    const bool along_path = batch->kind == BVP_RUNNING;
    if (along_path && batch->weights && model_has_free_time(d->f->model)) {
        add_span_curvature(d, batch);
    }
    d->last_fault.current =
        !(along_path ? differentiate_path(d, batch) : differentiate_end(d, batch));
    if (d->last_fault.current) {
        d->last_fault = (fault){.output = -1, .at_ends = batch->kind == BVP_END, .current = true};
        for (int node = 0; node < batch->count && d->last_fault.output < 0; node++) {
            blame_callback(d, batch, node);
        }
    }
    return !d->last_fault.current;
}

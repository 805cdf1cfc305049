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
    d->value = arena_doubles(memory, nodes * components);
    d->jacobian = arena_doubles(memory, nodes * width * components);
    d->inputs = arena_doubles(memory, nodes * input_count(m));
    d->outputs = arena_doubles(memory, nodes * output_count(m));
    d->slopes = arena_doubles(memory, nodes * f->user->jacobian.count);
    d->output_weights = arena_doubles(memory, nodes * output_count(m));
    d->curvatures = arena_doubles(memory, nodes * f->user->hessian.count);
    d->by_unknown = arena_doubles(memory, width * output_count(m));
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
    return true;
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

/* One node of a batch along the path. */
typedef struct path_node {
    differentiator *d;
    const ocp_model *model;
    const component_list *components;
    size_t index;
    const bvp_time *time;
    double span;
} path_node;

static path_node load_node(differentiator *d, const term_batch *batch, size_t index)
{
    const ocp_model *m = d->f->model;
    symbols_load(m, batch->points + index * model_width(m), d->f->symbols);
    return (path_node){d,
                       m,
                       &d->f->terms[BVP_RUNNING],
                       index,
                       batch->times + index,
                       fo_real(d->f->symbols[m->span])};
}

static double slope_of(const path_node *n, const term *t)
{
    return term_slope(n->model, t, n->time, n->span);
}

/* The place of a term's symbol among the unknowns, or -1 if the chain rule does not cover it. */
static int linear_position(const path_node *n, const term *t)
{
    return t->symbol == n->model->span ? -1 : n->d->position[t->symbol];
}

static void gather_inputs(const path_node *n, const double *weights)
{
    const ocp_model *m = n->model;
    double *inputs = n->d->inputs + n->index * input_count(m);
    double *of_outputs = n->d->output_weights + n->index * output_count(m);
    functions_set_inputs(n->d->f, false, n->time);
    for (fo_var var = 0; var < m->quantity_count; var++) {
        inputs[var] = __real__ n->d->f->inputs[var];
    }
    inputs[input_time(m)] = __real__ n->d->f->inputs[input_time(m)];
    inputs[input_final_time(m)] = __real__ n->d->f->inputs[input_final_time(m)];
    memset(of_outputs, 0, output_count(m) * sizeof(double));
    for (int o = 0; weights && o < n->components->count; o++) {
        const component *c = &n->components->items[o];
        for (const term *t = c->value.terms; t != c->value.terms + c->value.count; t++) {
            if (t->symbol >= m->first[SYMBOL_OUTPUT]) {
                of_outputs[t->symbol - m->first[SYMBOL_OUTPUT]] +=
                    weights[n->index * n->components->count + o] * c->factor * slope_of(n, t);
            }
        }
    }
}

/* Fills d->by_unknown with the outputs' derivatives, as [output][unknown]. */
static void chain_inputs(const path_node *n)
{
    const differentiator *d = n->d;
    const sparsity *entries = &d->f->user->jacobian;
    const double *slopes = d->slopes + n->index * entries->count;
    memset(d->by_unknown, 0, (size_t)output_count(n->model) * d->unknowns * sizeof(double));
    for (int k = 0; k < entries->count; k++) {
        const linear_form input = n->model->quantities[entries->column[k]].value;
        for (const term *t = input.terms; slopes[k] != 0 && t != input.terms + input.count; t++) {
            if (linear_position(n, t) >= 0) {
                d->by_unknown[entries->row[k] * d->unknowns + linear_position(n, t)] +=
                    slopes[k] * slope_of(n, t);
            }
        }
    }
}

static void chain_components(const path_node *n, double *jacobian)
{
    const differentiator *d = n->d;
    const int count = n->components->count;
    const int first_output = n->model->first[SYMBOL_OUTPUT];
    memset(jacobian, 0, (size_t)d->unknowns * count * sizeof(double));
    for (int o = 0; o < count; o++) {
        const component *c = &n->components->items[o];
        for (const term *t = c->value.terms; t != c->value.terms + c->value.count; t++) {
            if (linear_position(n, t) >= 0) {
                jacobian[linear_position(n, t) * count + o] += c->factor * slope_of(n, t);
            } else if (t->symbol >= first_output) {
                const double *of_output =
                    d->by_unknown + (size_t)(t->symbol - first_output) * d->unknowns;
                const double factor = c->factor * slope_of(n, t);
                for (int i = 0; i < d->unknowns; i++) {
                    jacobian[i * count + o] += factor * of_output[i];
                }
            }
        }
    }
}

static void chain_curvature(const path_node *n, double *hessian)
{
    const sparsity *entries = &n->d->f->user->hessian;
    const double *curvatures = n->d->curvatures + n->index * entries->count;
    const int width = model_width(n->model);
    for (int k = 0; k < entries->count; k++) {
        const linear_form first = n->model->quantities[entries->row[k]].value;
        const linear_form second = n->model->quantities[entries->column[k]].value;
        const double half =
            entries->row[k] == entries->column[k] ? curvatures[k] / 2 : curvatures[k];
        for (const term *a = first.terms; half != 0 && a != first.terms + first.count; a++) {
            for (const term *b = second.terms; b != second.terms + second.count; b++) {
                if (linear_position(n, a) >= 0 && linear_position(n, b) >= 0) {
                    const double entry = half * slope_of(n, a) * slope_of(n, b);
                    hessian[a->symbol * width + b->symbol] += entry;
                    hessian[b->symbol * width + a->symbol] += entry;
                }
            }
        }
    }
}

/* Returns whether the values and their slopes in the span are finite. */
static bool finish_node(const path_node *n)
{
    differentiator *d = n->d;
    const ocp_model *m = n->model;
    const size_t count = n->components->count;
    double *jacobian = d->jacobian + n->index * d->unknowns * count;
    const bool is_free = model_has_free_time(m);
    double probe = 0;
    if (is_free) {
        d->f->symbols[m->span] = dual(n->span, 1);
        functions_set_outputs(d->f, false, n->time);
    }
    for (int o = 0; !is_free && o < output_count(m); o++) {
        d->f->symbols[m->first[SYMBOL_OUTPUT] + o] = d->outputs[n->index * output_count(m) + o];
    }
    const fo_num *values = functions_combine(d->f, BVP_RUNNING, n->time);
    d->f->symbols[m->span] = n->span;
    chain_inputs(n);
    chain_components(n, jacobian);
    for (size_t o = 0; o < count; o++) {
        d->value[n->index * count + o] = fo_real(values[o]);
        if (is_free) {
            jacobian[d->position[m->span] * count + o] = dual_slope(values[o]);
        }
        probe += 0 * fo_real(values[o]) + 0 * dual_slope(values[o]);
    }
    return probe == 0;
}

/* Leaves out the second derivatives in the span. */
static bool differentiate_path(differentiator *d, const term_batch *batch)
{
    const evaluator *user = d->f->user;
    for (int i = 0; i < batch->count; i++) {
        const path_node n = load_node(d, batch, i);
        gather_inputs(&n, batch->weights);
    }
    bool finite = user->evaluate(
        user->self, &(node_batch){batch->count, d->inputs, d->outputs, d->slopes,
                                  batch->weights ? d->output_weights : NULL, d->curvatures});
    for (int i = 0; i < batch->count; i++) {
        const path_node n = load_node(d, batch, i);
        finite &= finish_node(&n);
        if (finite && batch->weights) {
            chain_curvature(&n, batch->out[i].hessian);
        }
    }
    return finite;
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

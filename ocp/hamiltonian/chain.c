#include "ocp/hamiltonian/chain.h"

#include "ocp/model/linear_form.h"

#include <string.h>

static const component_list *components_of(const chain *c)
{
    return &c->f->terms[BVP_RUNNING];
}

/* Counts a form's terms, and lists them if there is room. */
static void list_form(chain *c, linear_form value, int target)
{
    for (const term *t = value.terms; t != value.terms + value.count; t++, c->all_terms++) {
        if (c->terms) {
            c->terms[c->all_terms] = (chain_term){.target = target, .source = t};
        }
    }
}

static void list_terms(chain *c)
{
    const ocp_model *m = c->f->model;
    c->all_terms = 0;
    for (fo_var var = 0; var < m->quantity_count; var++) {
        list_form(c, m->quantities[var].value, var);
        c->first_term[var + 1] = c->all_terms;
    }
    c->input_terms = c->all_terms;
    for (int o = 0; o < components_of(c)->count; o++) {
        list_form(c, components_of(c)->items[o].value, o);
    }
}

/* The place of a term's symbol among the unknowns, or -1 if the chain rule does not cover it. */
static int linear_position(const chain *c, const chain_term *t)
{
    return t->source->symbol == c->f->model->span ? -1 : c->position[t->source->symbol];
}

static void list_product(chain *c, int entry, const chain_term *outer, const chain_term *inner)
{
    const int position = linear_position(c, inner ? inner : outer);
    if (position >= 0 && c->products) {
        c->products[c->product_count] = (chain_product){
            position * components_of(c)->count + outer->target, entry, outer, inner};
    }
    c->product_count += position >= 0;
}

static void list_products(chain *c)
{
    const sparsity *entries = &c->f->user->jacobian;
    const int first_output = c->f->model->first[SYMBOL_OUTPUT];
    c->product_count = 0;
    for (const chain_term *outer = c->terms + c->input_terms; outer != c->terms + c->all_terms;
         outer++) {
        list_product(c, -1, outer, NULL);
        const int output = outer->source->symbol - first_output;
        for (int k = 0; output >= 0 && k < entries->count; k++) {
            const int *first = c->first_term + entries->column[k];
            for (int i = first[0]; entries->row[k] == output && i < first[1]; i++) {
                list_product(c, k, outer, &c->terms[i]);
            }
        }
    }
}

bool chain_init(chain *c, model_functions *f, const int *position, int unknowns, arena *memory)
{
    *c = (chain){f, position, unknowns, .span = NAN};
    c->first_term = arena_ints(memory, f->model->quantity_count + 1);
    if (!c->first_term) {
        return false;
    }
    list_terms(c);
    c->terms = arena_alloc(memory, c->all_terms, sizeof *c->terms);
    if (!c->terms) {
        return false;
    }
    list_terms(c);
    list_products(c);
    c->products = arena_alloc(memory, c->product_count, sizeof *c->products);
    list_products(c);
    return !memory->failed;
}

/* Most weights change only with the span. */
static void weigh_terms(chain *c, double span)
{
    for (int i = 0; i < c->all_terms; i++) {
        chain_term *t = &c->terms[i];
        const bool varies = !term_is_steady(t->source);
        if (!varies && span == c->span) {
            continue;
        }
        const double factor = i < c->input_terms ? 1 : components_of(c)->items[t->target].factor;
        for (int node = 0; node < (varies ? c->count : RADAU_MAX_NODES); node++) {
            t->weight[node] =
                factor * term_slope(c->f->model, t->source, &c->times[varies * node], span);
        }
    }
    c->span = span;
}

/* With a `direction` in place of the points, it sums the terms' slopes. */
static void sum_terms(const chain *c, bool of_inputs, const double *direction,
                      const double *outputs, double *sums)
{
    static const double zero = 0;
    const ocp_model *m = c->f->model;
    const size_t stride = of_inputs ? input_count(m) : components_of(c)->count;
    const chain_term *const last = c->terms + (of_inputs ? c->input_terms : c->all_terms);
    memset(sums, 0, c->count * stride * sizeof *sums);
    for (const chain_term *t = c->terms + (of_inputs ? 0 : c->input_terms); t != last; t++) {
        const int index = t->source->symbol;
        const double *value = direction ? &zero : &m->symbols[index].value;
        size_t step = 0;
        if (index < model_width(m)) {
            value = (direction ? direction : c->points) + index;
            step = direction ? 0 : model_width(m);
        } else if (outputs && index >= m->first[SYMBOL_OUTPUT]) {
            value = outputs + index - m->first[SYMBOL_OUTPUT];
            step = output_count(m);
        }
        for (size_t node = 0; node < (size_t)c->count; node++) {
            sums[node * stride + t->target] += t->weight[node] * value[node * step];
        }
    }
}

void chain_inputs(chain *c, int count, const bvp_time *times, const double *points, double *inputs)
{
    const ocp_model *m = c->f->model;
    const size_t stride = input_count(m);
    const double span = model_has_free_time(m) ? points[m->span] : m->symbols[m->span].value;
    c->count = count;
    c->times = times;
    c->points = points;
    functions_follow_span(c->f, span);
    weigh_terms(c, span);
    sum_terms(c, true, NULL, NULL, inputs);
    for (int node = 0; node < count; node++, inputs += stride) {
        inputs[input_time(m)] =
            user_time(m, times + node, model_is_anchored(m) ? m->held.span : span);
        inputs[input_final_time(m)] = model_end(m, span);
    }
}

void chain_output_weights(const chain *c, const double *weights, double *of_outputs)
{
    const size_t outputs = output_count(c->f->model);
    const size_t components = components_of(c)->count;
    memset(of_outputs, 0, c->count * outputs * sizeof *of_outputs);
    for (const chain_term *t = c->terms + c->input_terms; t != c->terms + c->all_terms; t++) {
        const int output = t->source->symbol - c->f->model->first[SYMBOL_OUTPUT];
        for (size_t node = 0; output >= 0 && node < (size_t)c->count; node++) {
            of_outputs[node * outputs + output] +=
                weights[node * components + t->target] * t->weight[node];
        }
    }
}

bool chain_values(const chain *c, const double *outputs, double *values)
{
    const size_t size = (size_t)c->count * components_of(c)->count;
    double probe = 0; /* stays 0 while everything is finite */
    sum_terms(c, false, NULL, outputs, values);
    for (size_t k = 0; k < size; k++) {
        values[k] = fo_real(values[k]);
        probe += 0 * values[k];
    }
    return probe == 0;
}

void chain_input_slopes(const chain *c, const double *direction, double *slopes)
{
    sum_terms(c, true, direction, NULL, slopes);
}

void chain_slopes(const chain *c, const double *direction, const double *of_outputs, double *slopes)
{
    sum_terms(c, false, direction, of_outputs, slopes);
}

void chain_jacobian(const chain *c, const double *slopes, double *jacobian)
{
    const size_t area = (size_t)c->unknowns * components_of(c)->count;
    const size_t entries = c->f->user->jacobian.count;
    const size_t count = c->count;
    memset(jacobian, 0, count * area * sizeof *jacobian);
    for (const chain_product *p = c->products; p != c->products + c->product_count; p++) {
        double *entry = jacobian + p->target;
        for (size_t node = 0; !p->inner && node < count; node++) {
            entry[node * area] += p->outer->weight[node];
        }
        for (size_t node = 0; p->inner && node < count; node++) {
            entry[node * area] += p->outer->weight[node] *
                                  (slopes[node * entries + p->entry] * p->inner->weight[node]);
        }
    }
}

void chain_hessian(const chain *c, int node, const double *curvatures, double *hessian)
{
    const sparsity *entries = &c->f->user->hessian;
    const int width = model_width(c->f->model);
    for (int k = 0; k < entries->count; k++) {
        if (curvatures[k] == 0) {
            continue;
        }
        const int *rows = c->first_term + entries->row[k];
        const int *columns = c->first_term + entries->column[k];
        const double half = rows == columns ? curvatures[k] / 2 : curvatures[k];
        for (const chain_term *a = c->terms + rows[0]; a != c->terms + rows[1]; a++) {
            for (const chain_term *b = c->terms + columns[0]; b != c->terms + columns[1]; b++) {
                if (linear_position(c, a) >= 0 && linear_position(c, b) >= 0) {
                    const double entry = half * a->weight[node] * b->weight[node];
                    hessian[a->source->symbol * width + b->source->symbol] += entry;
                    hessian[b->source->symbol * width + a->source->symbol] += entry;
                }
            }
        }
    }
}

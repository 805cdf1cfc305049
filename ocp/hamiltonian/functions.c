#include "ocp/hamiltonian/functions.h"

#include "ocp/hamiltonian/expansion_closure.h"
#include "ocp/model/linear_form.h"

#include <string.h>

static void append(component_list *list, component item)
{
    list->items[list->count++] = item;
}

static void list_components(model_functions *f, term *costs)
{
    const ocp_model *m = f->model;
    costs[0] = (term){.symbol = m->running_output, .coefficient = m->sense};
    costs[1] = (term){.symbol = m->terminal_output, .coefficient = m->sense};
    append(&f->terms[BVP_RUNNING], (component){{1, costs}, 1, 1, -1, -1, NULL});
    append(&f->terms[BVP_START], (component){{0, costs}, 0, 1, -1, -1, NULL});
    append(&f->terms[BVP_END], (component){{1, costs + 1}, 0, 1, -1, -1, NULL});
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        append(&f->terms[BVP_RUNNING], (component){c->forcing, kernel_span_power(&c->kernel), 1,
                                                   c->multiplier, c->y, NULL});
    }
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        const bvp_term end = r->at_first_node ? BVP_START : BVP_END;
        append(&f->terms[r->where == ALONG_PATH ? BVP_RUNNING : end],
               (component){r->value, 0, 1, r->multiplier, -1, r});
    }
}

bool functions_init(model_functions *f, const ocp_model *m, evaluator *user, arena *memory)
{
    *f = (model_functions){.model = m, .user = user, .span_of_factors = 1};
    for (bvp_term kind = 0; kind <= BVP_END; kind++) {
        f->terms[kind].items = arena_alloc(memory, functions_most_components(m), sizeof(component));
    }
    term *costs = arena_alloc(memory, 2, sizeof *costs);
    f->symbols = symbols_create(m, memory);
    f->start_symbols = symbols_create(m, memory);
    f->end_symbols = symbols_create(m, memory);
    f->inputs = arena_alloc(memory, input_count(m), sizeof(fo_num));
    f->values = arena_alloc(memory, functions_most_components(m), sizeof(fo_num));
    if (memory->failed) {
        return false;
    }
    list_components(f, costs);
    return true;
}

/* A channel has its start value at its own end. An algebraic unknown has no value at the start. */
static void set_end_symbols(model_functions *f)
{
    const ocp_model *m = f->model;
    memcpy(f->end_symbols, f->symbols, m->first[SYMBOL_OUTPUT] * sizeof(fo_num));
    memcpy(f->start_symbols, f->symbols, m->first[SYMBOL_OUTPUT] * sizeof(fo_num));
    for (int k = 0; k < model_locals(m); k++) {
        const symbol *s = &m->symbols[k];
        f->start_symbols[k] = s->group == SYMBOL_FORWARD ? channel_at_start(&m->channels[k]) : NAN;
        if (s->tie >= 0) {
            f->start_symbols[k] = f->symbols[s->tie];
        }
        if (s->group == SYMBOL_BACKWARD) {
            f->end_symbols[k] = 0;
        }
    }
}

static void set_end_inputs(model_functions *f)
{
    const ocp_model *m = f->model;
    for (fo_var var = 0; var < m->quantity_count; var++) {
        const linear_form value = m->quantities[var].value;
        f->inputs[input_at_start(m, var)] = form_value(m, value, &start_of_time, f->start_symbols);
        f->inputs[var] = form_value(m, value, &end_of_time, f->end_symbols);
    }
}

void functions_set_factors(model_functions *f, double span)
{
    const component_list *running = &f->terms[BVP_RUNNING];
    for (int i = 0; i < running->count; i++) {
        running->items[i].factor = pow(span, running->items[i].span_power);
    }
    f->span_of_factors = span;
}

/* The data of an anchored model stay where the anchor puts them. */
void functions_set_inputs(model_functions *f, bool ends, const bvp_time *time)
{
    const ocp_model *m = f->model;
    const double span = fo_real(f->symbols[m->span]);
    const double stretch = dual_slope(f->symbols[m->span]);
    functions_follow_span(f, span);
    f->inputs[input_time(m)] = f->inputs[input_final_time(m)] = dual(model_end(m, span), stretch);
    if (ends) {
        set_end_symbols(f);
        set_end_inputs(f);
    } else if (model_is_anchored(m)) {
        f->inputs[input_time(m)] = user_time(m, time, m->held.span);
    } else {
        f->inputs[input_time(m)] = dual(user_time(m, time, span), stretch * time->elapsed);
    }
    for (fo_var var = 0; !ends && var < m->quantity_count; var++) {
        f->inputs[var] = form_value(m, m->quantities[var].value, time, f->symbols);
    }
}

void functions_set_outputs(model_functions *f, bool ends, const bvp_time *time)
{
    const ocp_model *m = f->model;
    fo_num *outputs = (ends ? f->end_symbols : f->symbols) + m->first[SYMBOL_OUTPUT];
    functions_set_inputs(f, ends, time);
    f->user->evaluate_along(f->user->self, ends, f->inputs, outputs);
    if (ends && m->closure.wanted) {
        const equation_view equation = {m, f->user, f->inputs,
                                        f->symbols + m->first[SYMBOL_OUTPUT]};
        f->end_symbols[m->closure.output] = closure_condition(
            &equation, form_value(m, m->closure.slope, &end_of_time, f->end_symbols));
    }
}

void functions_set_watched(model_functions *f, const bvp_time *time)
{
    f->user->with_watched = true;
    functions_set_outputs(f, false, time);
    f->user->with_watched = false;
}

fo_num functions_form(const model_functions *f, linear_form value, place where,
                      const bvp_time *time)
{
    if (where == ALONG_PATH) {
        return form_value(f->model, value, time, f->symbols);
    }
    return where == AT_START ? form_value(f->model, value, &start_of_time, f->start_symbols)
                             : form_value(f->model, value, &end_of_time, f->end_symbols);
}

const fo_num *functions_combine(model_functions *f, bvp_term kind, const bvp_time *time)
{
    const ocp_model *m = f->model;
    const fo_num span = f->symbols[m->span];
    fo_num *values = f->values;
    for (int i = 0; i < f->terms[kind].count; i++) {
        const component *c = &f->terms[kind].items[i];
        if (kind == BVP_END) {
            values[i] = functions_form(f, c->value, c->source ? c->source->where : AT_END, time);
        } else if (dual_slope(span) == 0) {
            values[i] = c->factor * form_value(m, c->value, time, f->symbols);
        } else {
            values[i] = fo_chain(span, c->factor, c->span_power * c->factor / fo_real(span)) *
                        form_value(m, c->value, time, f->symbols);
        }
    }
    if (kind == BVP_END && model_is_anchored(m)) {
        const fo_num excess = span - m->held.span;
        values[0] += excess * (m->held.price + m->held.stiffness / 2 * excess);
    }
    return values;
}

const fo_num *functions_evaluate(model_functions *f, bvp_term kind, const bvp_time *time)
{
    if (kind != BVP_START) {
        functions_set_outputs(f, kind == BVP_END, time);
    }
    return functions_combine(f, kind, time);
}

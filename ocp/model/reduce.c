#include "ocp/model/reduce.h"

#include "ocp/model/constraints.h"
#include "ocp/model/delays.h"
#include "ocp/model/expansion.h"
#include "ocp/model/represent.h"
#include "ocp/problem/validate.h"

/* A break within this share of an anchored span's end lies on it. */
static const double rounding_of_span = 1e-12;

static void add_free_span(builder *b, const variable *final_time)
{
    ocp_model *m = b->model;
    m->span = add_symbol(b, SYMBOL_CONSTANT, arena_string(b->memory, final_time->name));
    if (builder_ok(b)) {
        m->symbols[m->span].bounds.lower = 0;
    }
    m->end = NAN;
    b->span = model_is_anchored(m) ? m->held.span : guessed_final_time(b->problem) - m->start;
    b->last_time = model_is_anchored(m) ? m->start + b->span * (1 - rounding_of_span) : INFINITY;
}

static void add_time(builder *b)
{
    const fo_problem *p = b->problem;
    ocp_model *m = b->model;
    const variable *v = p->final_time >= 0 ? &p->variables[p->final_time] : NULL;
    m->one = add_known(b, "1", 1);
    if (v && !time_function_given(&v->fixed) && !range_is_point(v->bounds)) {
        add_free_span(b, v);
    } else {
        m->end = p->end;
        if (v) {
            m->end = time_function_given(&v->fixed) ? v->fixed.values[0] : v->bounds.lower;
        }
        b->span = m->end - p->start;
        b->last_time = m->end;
        m->span = add_known(b, "the interval", b->span);
    }
    for (int i = 0; i < p->break_count; i++) {
        add_break(b, p->breaks[i], 0);
    }
}

static bool start_reads(const ocp_model *m, int index)
{
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        if (r->where == AT_START && !r->at_first_node && form_reads(r->value, index)) {
            return true;
        }
    }
    return false;
}

/* End terms see the last node and the constants alone, so a right channel's value at the start
 * reaches them as a constant. */
static void tie_right_channels(builder *b)
{
    const fo_problem *p = b->problem;
    ocp_model *m = b->model;
    bool any_callback = callback_given(&p->terminal);
    for (int i = 0; i < p->constraint_count; i++) {
        any_callback |= p->constraints[i].role == FO_ROLE_END_CONSTRAINT;
    }
    for (int j = 0; builder_ok(b) && j < m->channel_count; j++) {
        const int y = m->channels[j].y;
        if (m->channels[j].right && (any_callback || start_reads(m, y))) {
            const int tie = add_end_value(b, form_of(b, y), AT_START, m->symbols[y].name);
            if (builder_ok(b)) {
                m->symbols[y].tie = tie;
                m->rows[m->row_count - 1].at_first_node = true;
            }
        }
    }
}

/* The multiplier of a state's rate: that of its own row, or those of the channels it forces.
 * The power of each term is that of the span. */
static void add_costate(builder *b, fo_var var)
{
    const ocp_model *m = b->model;
    quantity *q = &m->quantities[var];
    const int top = b->representations[var].top.terms[0].symbol;
    const int rate = q->output >= 0 ? q->output : top;
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        if (r->defines == top) {
            q->costate = form_with(b, q->costate, (term){r->multiplier, false, 1, .power = -1});
        }
    }
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        const int count = c->forcing.count;
        const term *t = &c->forcing.terms[count - 1];
        const bool is_integral = count == 1 && !kernel_shifts(&c->kernel);
        if ((is_integral || c->y == q->jumping) && t->symbol == rate &&
            b->representations[var].order > 0) {
            q->costate = form_with(b, q->costate,
                                   (term){c->multiplier, false, t->coefficient,
                                          .power = kernel_span_power(&c->kernel) - 1});
        }
    }
}

static void renumber(int *index, const int *position)
{
    if (*index >= 0) {
        *index = position[*index];
    }
}

/* Forms share their terms, so each gets its own copy first. */
static void renumber_form(builder *b, linear_form *f, const int *position)
{
    *f = form_add(b, *f, 1, (linear_form){0});
    for (int i = 0; i < f->count; i++) {
        renumber(&f->terms[i].symbol, position);
    }
}

static void renumber_model(builder *b, const int *position)
{
    ocp_model *m = b->model;
    for (channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        renumber(&c->y, position);
        renumber(&c->multiplier, position);
        renumber_form(b, &c->forcing, position);
    }
    for (row *r = m->rows; r != m->rows + m->row_count; r++) {
        renumber(&r->multiplier, position);
        renumber(&r->slack, position);
        renumber(&r->defines, position);
        renumber_form(b, &r->value, position);
    }
    for (int i = 0; i < m->requirement_count; i++) {
        renumber(&m->requirements[i].symbol, position);
        renumber_form(b, &m->requirements[i].value, position);
    }
    for (quantity *q = m->quantities; q != m->quantities + m->quantity_count; q++) {
        renumber(&q->output, position);
        renumber(&q->jumping, position);
        renumber_form(b, &q->value, position);
        renumber_form(b, &q->costate, position);
    }
    for (int i = 0; i < m->constraint_count; i++) {
        renumber(&m->constraint_outputs[i], position);
    }
    int *singles[] = {&m->span, &m->one, &m->running_output, &m->terminal_output,
                      &m->closure.output};
    for (size_t i = 0; i < sizeof singles / sizeof *singles; i++) {
        renumber(singles[i], position);
    }
    renumber_form(b, &m->closure.slope, position);
}

/* A stable sort by group, which puts channel j at entries j and channels + j. */
static void sort_symbols(builder *b)
{
    ocp_model *m = b->model;
    int *position = arena_ints(b->memory, m->symbol_count);
    symbol *sorted = arena_alloc(b->memory, m->symbol_count, sizeof *sorted);
    if (!builder_ok(b)) {
        return;
    }
    int next = 0;
    for (symbol_group group = 0; group < SYMBOL_GROUPS; group++) {
        for (int i = 0; i < m->symbol_count; i++) {
            if (m->symbols[i].group == group) {
                position[i] = next;
                sorted[next++] = m->symbols[i];
            }
        }
        m->first[group + 1] = next;
    }
    m->symbols = sorted;
    for (int i = 0; i < m->symbol_count; i++) {
        renumber(&sorted[i].tie, position);
    }
    renumber_model(b, position);
}

static void add_costs(builder *b)
{
    ocp_model *m = b->model;
    m->running_output = add_symbol(b, SYMBOL_OUTPUT, "the running cost");
    m->terminal_output = add_symbol(b, SYMBOL_OUTPUT, "the terminal cost");
    for (fo_var var = 0; builder_ok(b) && var < m->quantity_count; var++) {
        if (m->optimised && m->quantities[var].kind == FO_VAR_STATE) {
            add_costate(b, var);
        }
    }
}

fo_code reduce(ocp_model *model, arena *memory, const fo_problem *p, const reduction *how,
               fo_error *error)
{
    static void (*const steps[])(builder *) = {
        add_time,         plan_closure,          represent_variables,
        add_requirements, add_closure_condition, enforce_requirements,
        add_delay_breaks, tie_right_channels,    add_costs,
        check_expansion,  sort_symbols};
    builder b = {model, memory, p, &how->expanded, how->mode_decays, how->imposed, .error = error};
    b.code = problem_validate(p, error);
    if (b.code != FO_OK) {
        return b.code;
    }
    *model = (ocp_model){.start = p->start,
                         .final_time = p->final_time,
                         .sense = p->sense,
                         .quantity_count = p->variable_count,
                         .constraint_count = p->constraint_count,
                         .held = how->held};
    model->quantities = arena_alloc(memory, p->variable_count, sizeof(quantity));
    model->constraint_outputs = arena_ints(memory, p->constraint_count);
    b.representations = arena_alloc(memory, p->variable_count, sizeof(representation));
    b.absorbed = arena_alloc(memory, p->condition_count, sizeof(bool));
    for (size_t i = 0; builder_ok(&b) && i < sizeof steps / sizeof *steps; i++) {
        steps[i](&b);
    }
    builder_ok(&b);
    return b.code;
}

fo_code fo_problem_check(const fo_problem *p, fo_error *error)
{
    arena memory = {0};
    ocp_model model;
    const fo_code code = reduce(&model, &memory, p, &(reduction){0}, error);
    arena_free(&memory);
    return code;
}

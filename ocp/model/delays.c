#include "ocp/model/delays.h"

#include <float.h>

/* Times that differ by less are one, as 3 * 0.1 and 0.3. */
static double rounding_of_time(const builder *b)
{
    return 64 * DBL_EPSILON * (fabs(b->model->start) + b->span);
}

static linear_form history_form(builder *b, fo_var var)
{
    const fo_problem *p = b->problem;
    const variable *v = &p->variables[var];
    const variable *of = &p->variables[v->of];
    const representation *r = &b->representations[v->of];
    const envelope *window =
        add_envelope(b, (envelope){0, fmax(v->delay - 2 * rounding_of_time(b), 0)});
    term known = {b->model->one, .coefficient = r->start[0], .within = window};
    if (!time_function_given(&of->history)) {
        if (of->kind != FO_VAR_STATE || r->count == 0 || r->rl || r->right) {
            builder_fail(b, FO_ERROR_PROBLEM, v->name,
                         "'%s' reads '%s' before the start, where it has no value; %s%s%s", v->name,
                         of->name,
                         in_its_words(p, "give it with fo_history", "give it as in history "),
                         in_its_words(p, "", of->name), in_its_words(p, "", " = 0"));
        }
        return form_with(b, (linear_form){1, &known},
                         (term){r->coefficient[0], .coefficient = 1, .within = window});
    }
    const double first =
        time_function_value(&of->history, p, time_in_history(p, p->start, v->delay));
    known.coefficient = first;
    if (of->history.count == 0) {
        quantity *q = &b->model->quantities[var];
        q->output = add_symbol(b, SYMBOL_OUTPUT, q->name);
        const linear_form course =
            add_channel(b, (channel){kernel_of_shift(0), .forcing = form_of(b, q->output),
                                     .before_start = isfinite(first) ? first : 0});
        known.symbol = builder_ok(b) ? course.terms[0].symbol : 0;
        known.coefficient = 1;
    }
    return form_with(b, (linear_form){0}, known);
}

/* A mesh can be graded toward its start without end, but not toward a later time. */
static bool starts_unbounded(const ocp_model *m, linear_form f)
{
    bool unbounded = false;
    for (const term *t = f.terms; t != f.terms + f.count; t++) {
        const symbol *s = &m->symbols[t->symbol];
        unbounded |= t->power < 0 && !t->from_right && !(s->group == SYMBOL_KNOWN && s->value == 0);
    }
    return unbounded;
}

linear_form delayed_form(builder *b, fo_var var)
{
    const variable *v = &b->problem->variables[var];
    const linear_form now = b->model->quantities[v->of].value;
    if (v->delay <= rounding_of_time(b)) {
        return now;
    }
    if (model_has_free_time(b->model)) {
        builder_fail(b, FO_ERROR_UNSUPPORTED, v->name,
                     "'%s': a delay with a free final time is not supported; fix the final time, "
                     "and sweep it",
                     v->name);
    }
    if (starts_unbounded(b->model, now)) {
        builder_fail(b, FO_ERROR_UNSUPPORTED, v->name,
                     "'%s': a delay is not supported of '%s', which is unbounded at the start",
                     v->name, b->problem->variables[v->of].name);
    }
    const linear_form shifted =
        add_channel(b, (channel){kernel_of_shift(v->delay), .forcing = now});
    return form_add(b, shifted, 1, history_form(b, var));
}

/* Each pass through a delay smooths a kink by the order of the integral that follows. Beyond this
 * power the estimates find it at less cost than a break has, which is far less in a march. */
static const double smooth_power = 4;
static const double smooth_power_in_march = 9;

/* No further pass begins beyond the first two. The first is needed, up to the third. */
enum {
    MOST_ECHOES = 48,
    MOST_ECHOES_IN_MARCH = 500,
    MOST_FIRST_ECHOES = 5000
};

/* A kernel that acts at once smooths nothing. */
static int passes_needed(const builder *b)
{
    const ocp_model *m = b->model;
    double lowest = 1;
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        lowest = kernel_shifts(&c->kernel) ? lowest : fmin(lowest, kernel_lowest_power(&c->kernel));
    }
    for (const quantity *q = m->quantities; q != m->quantities + m->quantity_count; q++) {
        lowest = q->jumping >= 0 ? 0 : lowest;
    }
    return (int)fmin(ceil((m->marches ? smooth_power_in_march : smooth_power) / lowest),
                     MOST_ECHOES_IN_MARCH);
}

typedef struct time_list {
    int count;
    double *times;
} time_list;

static void list_time(time_list *list, double t, arena *memory)
{
    double *times = arena_grow(memory, list->times, list->count, sizeof t);
    if (times) {
        times[list->count++] = t;
        list->times = times;
    }
}

/* A costate looks ahead by each delay, so its kinks travel backward. Returns the new breaks. */
static time_list echo(builder *b, time_list kinks, int most, arena *scratch)
{
    const ocp_model *m = b->model;
    time_list echoes = {0};
    for (int k = 0; k < kinks.count && (k == 0 || m->break_count < most); k++) {
        for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
            for (int sign = 1; kernel_is_delay(&c->kernel) && sign >= (m->marches ? 1 : -1);
                 sign -= 2) {
                const int count = m->break_count;
                add_break(b, kinks.times[k] + sign * c->kernel.delay, rounding_of_time(b));
                if (m->break_count > count) {
                    list_time(&echoes, kinks.times[k] + sign * c->kernel.delay, scratch);
                }
            }
        }
    }
    return echoes;
}

void add_delay_breaks(builder *b)
{
    const ocp_model *m = b->model;
    const fo_problem *p = b->problem;
    if (!model_has_kernel(m, kernel_is_delay)) {
        return;
    }
    arena scratch = {0};
    time_list kinks = {0};
    list_time(&kinks, m->start, &scratch);
    if (!m->marches) {
        list_time(&kinks, m->end, &scratch);
    }
    for (int i = 0; i < p->break_count; i++) {
        if (p->breaks[i] < m->end) {
            list_time(&kinks, p->breaks[i], &scratch);
        }
    }
    const int most = m->break_count + (m->marches ? MOST_ECHOES_IN_MARCH : MOST_ECHOES);
    kinks = echo(b, kinks, MOST_FIRST_ECHOES, &scratch);
    for (int passes = passes_needed(b); passes > 1 && m->break_count < most; passes--) {
        kinks = echo(b, kinks, most, &scratch);
    }
    b->memory->failed |= scratch.failed;
    arena_free(&scratch);
}

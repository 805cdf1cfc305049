#include "ocp/model/builder.h"

#include "lib/error.h"
#include "lib/moments.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool builder_ok(builder *b)
{
    if (b->code == FO_OK && b->memory->failed) {
        b->code = error_no_memory(b->error);
    }
    return b->code == FO_OK;
}

void builder_fail(builder *b, fo_code code, const char *culprit, const char *format, ...)
{
    if (builder_ok(b)) {
        char message[sizeof b->error->message];
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(message, sizeof message, format, arguments);
        va_end(arguments);
        b->code =
            problem_locate(b->problem, culprit, error_set(b->error, code, "%s", message), b->error);
    }
}

int add_symbol(builder *b, symbol_group group, const char *name)
{
    ocp_model *m = b->model;
    symbol *symbols = arena_grow(b->memory, m->symbols, m->symbol_count, sizeof *symbols);
    if (!builder_ok(b)) {
        return 0;
    }
    m->symbols = symbols;
    symbols[m->symbol_count] =
        (symbol){.group = group, .name = name, .bounds = {-INFINITY, INFINITY}, .tie = -1};
    return m->symbol_count++;
}

int add_known(builder *b, const char *name, double value)
{
    const int index = add_symbol(b, SYMBOL_KNOWN, name);
    if (builder_ok(b)) {
        b->model->symbols[index].value = value;
    }
    return index;
}

row *add_row(builder *b, place where, linear_form value, const char *name)
{
    ocp_model *m = b->model;
    const int multiplier =
        add_symbol(b, where == ALONG_PATH ? SYMBOL_ALGEBRAIC : SYMBOL_CONSTANT, name);
    row *rows = arena_grow(b->memory, m->rows, m->row_count, sizeof *rows);
    if (!builder_ok(b)) {
        return NULL;
    }
    m->symbols[multiplier].is_multiplier = true;
    m->rows = rows;
    rows[m->row_count] = (row){where, false, value, multiplier, -1, -1, -1, 1};
    return &rows[m->row_count++];
}

requirement *add_requirement(builder *b, requirement r)
{
    ocp_model *m = b->model;
    requirement *all = arena_grow(b->memory, m->requirements, m->requirement_count, sizeof r);
    if (!builder_ok(b)) {
        return NULL;
    }
    m->requirements = all;
    all[m->requirement_count] = r;
    return &all[m->requirement_count++];
}

void add_break(builder *b, double t, double slack)
{
    ocp_model *m = b->model;
    int later = m->break_count;
    while (later > 0 && m->breaks[later - 1] > t) {
        later--;
    }
    const double before = later > 0 ? m->breaks[later - 1] : m->start;
    const double after = later < m->break_count ? m->breaks[later] : b->last_time;
    double *breaks = t - before > slack && after - t > slack
                         ? arena_grow(b->memory, m->breaks, m->break_count, sizeof t)
                         : NULL;
    if (breaks) {
        memmove(breaks + later + 1, breaks + later, (m->break_count++ - later) * sizeof t);
        breaks[later] = t;
        m->breaks = breaks;
    }
}

const envelope *add_envelope(builder *b, envelope within)
{
    return arena_copy(b->memory, &within, 1, sizeof within);
}

const char *builder_label(builder *b, const condition *c)
{
    char label[128];
    condition_label(b->problem, c, label, sizeof label);
    return arena_string(b->memory, label);
}

linear_form form_add(builder *b, linear_form f, double factor, linear_form g)
{
    linear_form sum = {0, arena_alloc(b->memory, (size_t)f.count + g.count, sizeof(term))};
    for (int i = 0; builder_ok(b) && i < f.count + g.count; i++) {
        term t = i < f.count ? f.terms[i] : g.terms[i - f.count];
        t.coefficient *= i < f.count ? 1 : factor;
        if (t.coefficient != 0) {
            sum.terms[sum.count++] = t;
        }
    }
    return sum;
}

linear_form form_with(builder *b, linear_form f, term t)
{
    return form_add(b, f, 1, (linear_form){1, &t});
}

linear_form form_of(builder *b, int symbol_index)
{
    return form_with(b, (linear_form){0}, (term){.symbol = symbol_index, .coefficient = 1});
}

static bool forms_equal(linear_form f, linear_form g)
{
    bool equal = f.count == g.count;
    for (int i = 0; equal && i < f.count; i++) {
        const term *s = &f.terms[i];
        const term *t = &g.terms[i];
        equal = s->symbol == t->symbol && s->from_right == t->from_right &&
                s->coefficient == t->coefficient && s->power == t->power && s->within == t->within;
    }
    return equal;
}

linear_form add_channel(builder *b, channel wanted)
{
    ocp_model *m = b->model;
    const linear_form forcing = wanted.forcing;
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        if (c->right == wanted.right && kernel_equals(&c->kernel, &wanted.kernel) &&
            c->start == wanted.start && c->before_start == wanted.before_start &&
            forms_equal(c->forcing, forcing)) {
            return form_of(b, c->y);
        }
    }
    if (forcing.count == 0) {
        return forcing;
    }
    const char *name = m->symbols[forcing.terms[forcing.count - 1].symbol].name;
    wanted.y = add_symbol(b, wanted.right ? SYMBOL_BACKWARD : SYMBOL_FORWARD, name);
    wanted.multiplier = add_symbol(b, wanted.right ? SYMBOL_FORWARD : SYMBOL_BACKWARD, name);
    channel *channels = arena_grow(b->memory, m->channels, m->channel_count, sizeof *channels);
    if (!builder_ok(b)) {
        return (linear_form){0};
    }
    m->symbols[wanted.multiplier].is_multiplier = true;
    m->channels = channels;
    channels[m->channel_count++] = wanted;
    return form_of(b, wanted.y);
}

/* The fractional part comes first, so that the chain's other links are ordinary derivatives. */
static linear_form chain(builder *b, linear_form f, bool right, double order)
{
    const int whole = (int)floor(order + order_rounding);
    if (order - whole > order_rounding) {
        f = add_channel(
            b, (channel){kernel_of_integral(b->expanded, order - whole, 0), right, .forcing = f});
    }
    for (int k = 0; k < whole; k++) {
        f = add_channel(b, (channel){kernel_of_integral(b->expanded, 1, 0), right, .forcing = f});
    }
    return f;
}

linear_form integrate(builder *b, linear_form f, bool right, double order)
{
    linear_form powers = {0};
    linear_form rest = {0};
    for (int i = 0; i < f.count; i++) {
        term t = f.terms[i];
        const symbol_group group = b->model->symbols[t.symbol].group;
        if ((group == SYMBOL_CONSTANT || group == SYMBOL_KNOWN) && t.power > -1 && !t.within &&
            (t.from_right == right || t.power == 0)) {
            t.coefficient *= tgamma(t.power + 1) * reciprocal_gamma(t.power + 1 + order);
            t.power = fabs(t.power + order) < order_rounding ? 0 : t.power + order;
            t.from_right = right;
            powers = form_with(b, powers, t);
        } else {
            rest = form_with(b, rest, t);
        }
    }
    return form_add(b, powers, 1, chain(b, rest, right, order));
}

int add_end_value(builder *b, linear_form value, place where, const char *name)
{
    const int constant = add_symbol(b, SYMBOL_CONSTANT, name);
    add_row(b, where, form_add(b, value, -1, form_of(b, constant)), name);
    return constant;
}

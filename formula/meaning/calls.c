/* Calls of built-in functions. */
#include "formula/meaning/functions.h"
#include "formula/meaning/translate.h"
#include "formula/meaning/unknown_names.h"

static const double largest_bessel_order = 1000; /* its recurrence takes as many steps */

static const lexeme *tight_comma_in(const reader *r, const syntax *call)
{
    for (const syntax *argument = call->first->next; argument; argument = argument->next) {
        if (has_tight_comma(r->text, argument->joint)) {
            return argument->joint;
        }
    }
    return NULL;
}

static int refuse_arguments(reader *r, const syntax *call, const built_in *f)
{
    static const char *const forms[] = {
        [CALL_PLAIN] = "",
        [CALL_RUNNING] = "",
        [CALL_BESSEL] = "\nwrite besselj(n, x)",
        [CALL_MITTAG_LEFFLER] = "\nwrite mittag_leffler(alpha, beta, z); beta is often 1",
        [CALL_IF] = "\nwrite if(condition, value, other value)",
        [CALL_PIECEWISE] = "",
        [CALL_SERIES] = "\nwrite sum(i in 1:n, x[i])",
        [CALL_INTEGRAL] = "\nit covers the interval of the line `time`, and needs no limits",
        [CALL_INTERPOLATE] = "\nwrite interpolate(t, [0, 1, 2], [5, 3, 4])",
        [CALL_OPERATOR] = "\nwrite the operand and then the order, as in caputo(x, alpha)"};
    const int given = call->count - 1;
    const kernel_kind kernel = kernel_named(r, call->first->word);
    if (kernel != KERNEL_NONE && !(given > f->most && tight_comma_in(r, call))) {
        return refuse(r, call->at, "%s does not take %d argument%s\nwrite %s", f->name, given,
                      given == 1 ? "" : "s", kernel_words[kernel].as_operator);
    }
    const bool may_be_decimal =
        given > f->most && f->form != CALL_INTEGRAL && tight_comma_in(r, call);
    return refuse(r, may_be_decimal ? tight_comma_in(r, call)->at : call->at,
                  "%s takes %s%d argument%s, not %d%s", f->name,
                  f->most > f->least ? "at least " : "", f->least, f->least == 1 ? "" : "s", given,
                  may_be_decimal
                      ? "\nif this comma stands inside a number, write a decimal point, as in 0.5"
                      : forms[f->form]);
}

static int apply(reader *r, const built_in *f, int a, int b)
{
    return f->build ? f->build(r->g, f->op, a, b) : graph_binary(r->g, f->op, a, b);
}

static int translate_plain(reader *r, const built_in *f, const syntax *first)
{
    const int a = translate(r, first);
    return apply(r, f, a, first->next ? translate(r, first->next) : ZERO);
}

/* max(x, 0,5) would pass for three arguments. */
static int translate_running(reader *r, const built_in *f, const syntax *call)
{
    if (call->count > 3 && tight_comma_in(r, call)) {
        return refuse(r, tight_comma_in(r, call)->at, "%s, or a space after the comma",
                      decimal_comma_message);
    }
    int node = translate(r, call->first->next);
    for (const syntax *argument = call->first->next->next; argument; argument = argument->next) {
        node = apply(r, f, node, translate(r, argument));
    }
    return node;
}

static int translate_bessel(reader *r, const built_in *f, const syntax *first)
{
    const double order = translate_number(r, first, "the order of a Bessel function");
    if (order != floor(order) || fabs(order) > largest_bessel_order) {
        return refuse(r, first->at, "the order of a Bessel function must be whole, and at most %g",
                      largest_bessel_order);
    }
    return apply(r, f, graph_constant(r->g, order), translate(r, first->next));
}

static int translate_mittag_leffler(reader *r, const syntax *first)
{
    const int steps_of_value = 100;
    const double alpha = translate_number(r, first, "alpha of mittag_leffler");
    const double beta = translate_number(r, first->next, "beta of mittag_leffler");
    if (!(alpha > 0) || !isfinite(alpha + beta)) {
        return refuse(r, first->at,
                      "mittag_leffler needs a finite alpha above 0 and a finite beta");
    }
    const int z = translate(r, first->next->next);
    return spend(r, first->at, steps_of_value)
               ? graph_ternary(r->g, OP_MITTAG_LEFFLER, graph_constant(r->g, alpha),
                               graph_constant(r->g, beta), z)
               : ZERO;
}

/* A branch that is known not to be taken is not read, as x[i-1] in if(i > 1, x[i-1], 0). */
static int translate_if(reader *r, const syntax *first)
{
    const int holds = translate(r, first);
    const bool is_known = graph_is_constant(r->g, holds);
    const int then = is_known && holds == ZERO ? ZERO : translate(r, first->next);
    const int otherwise = is_known && holds != ZERO ? ZERO : translate(r, first->next->next);
    return graph_ternary(r->g, OP_SELECT, holds, then, otherwise);
}

/* SymPy's Piecewise((value, condition), ..., (value, True)). */
static int translate_piecewise(reader *r, const syntax *piece)
{
    int node = ZERO;
    int is_open = ONE; /* no piece so far applies */
    for (; piece; piece = piece->next) {
        if (piece->kind != SYNTAX_BRACKETS || piece->count != 2) {
            return refuse(r, piece->at, "each piece is written as (value, condition)");
        }
        const int holds = translate(r, piece->last);
        const bool is_last = holds != ZERO && graph_is_constant(r->g, holds);
        if (holds != ZERO) {
            node = graph_ternary(r->g, OP_SELECT, is_open, translate(r, piece->first), node);
            is_open = graph_ternary(r->g, OP_SELECT, holds, ZERO, is_open);
        }
        if (is_last) {
            return node;
        }
        if (!piece->next) {
            refuse(r, piece->at, "no piece says what holds elsewhere\nend with (value, True)");
        }
    }
    return ZERO;
}

static int translate_series(reader *r, const built_in *f, const syntax *first)
{
    if (first->kind != SYNTAX_RANGE) {
        return refuse(r, first->at, "this is no range\nwrite %s(i in 1:n, x[i])", f->name);
    }
    int length = 0;
    int node = f->op == OP_ADD ? ZERO : ONE;
    binding index = translate_range(r, first, &length);
    r->scope = &index;
    for (int turn = 0; turn < length && reader_ok(r); turn++, index.value++) {
        node = graph_binary(r->g, f->op, node, translate(r, first->next));
    }
    r->scope = index.outer;
    return node;
}

static int translate_integral(reader *r, const syntax *integrand)
{
    const int node = translate_for(r, integrand, (purpose){READS_ALONG_PATH, "an integrand"});
    return graph_input(r->g, (slot){IN_INTEGRAL, node});
}

typedef struct number_list {
    int count;
    double *values;
} number_list;

/* A list in brackets, or the name of one. The values live as long as the problem. */
static number_list translate_list(reader *r, const syntax *s)
{
    const entry *named = s->kind == SYNTAX_NAME && s->count == 0 ? find_word(r, s->word) : NULL;
    const syntax *list = named && named->is == ROLE_LIST ? named->formula : s;
    if (list->kind != SYNTAX_LIST || list->count < 2 || list->first->kind == SYNTAX_LIST) {
        refuse(r, s->at, "a list of two or more numbers is needed here\nwrite it as [0, 1, 2]");
        return (number_list){0};
    }
    number_list found = {0, arena_doubles(&r->problem->memory, list->count)};
    for (const syntax *item = list->first; item && spend(r, s->at, 1); item = item->next) {
        const int index = found.count + 1;
        entry *e =
            list == s ? NULL : find_entry(r, name_with_indices(r->text, s->word, &index, 1).text);
        const double value = e ? value_of(r, translate_entry(r, e, s->at))
                               : translate_number(r, item, "an entry of this list");
        if (!isfinite(value)) {
            refuse(r, item->at, "an entry of this list must be a known, finite number");
        }
        found.values[found.count++] = value;
    }
    return found;
}

static int step_function(reader *r, number_list knots, const double *values, int x)
{
    step_table *table = arena_alloc(&r->problem->memory, 1, sizeof *table);
    if (table) {
        *table = (step_table){knots.count, knots.values, values};
    }
    return table ? graph_steps(r->g, table, x) : ZERO;
}

/* Straight lines between the points, and level beyond them. The `larger_of` marks each kink. */
static int translate_interpolation(reader *r, const syntax *first)
{
    const int x = translate(r, first);
    const number_list knots = translate_list(r, first->next);
    const number_list values = translate_list(r, first->next->next);
    double *slopes = arena_doubles(&r->problem->memory, knots.count);
    if (knots.count != values.count) {
        refuse(r, first->next->next->at, "there are %d values for %d points", values.count,
               knots.count);
    }
    for (int k = 0; k + 1 < knots.count && reader_ok(r); k++) {
        const double width = knots.values[k + 1] - knots.values[k];
        slopes[k] = (values.values[k + 1] - values.values[k]) / width;
        if (!(width > 0)) {
            refuse(r, first->next->at, "the points must increase, and %s follows %s",
                   numeral_of(knots.values[k + 1]).text, numeral_of(knots.values[k]).text);
        }
    }
    if (!reader_ok(r)) {
        return ZERO;
    }
    const int past_knot =
        graph_binary(r->g, OP_SUBTRACT, x, step_function(r, knots, knots.values, x));
    const int rise = graph_binary(r->g, OP_MULTIPLY, step_function(r, knots, slopes, x),
                                  larger_of(r->g, past_knot, ZERO));
    return graph_binary(r->g, OP_ADD, step_function(r, knots, values.values, x), rise);
}

static int translate_built_in(reader *r, const syntax *call, const built_in *f)
{
    const syntax *first = call->first->next;
    if (call->count - 1 < f->least || call->count - 1 > f->most) {
        return refuse_arguments(r, call, f);
    }
    switch (f->form) {
    case CALL_RUNNING:
        return translate_running(r, f, call);
    case CALL_BESSEL:
        return translate_bessel(r, f, first);
    case CALL_MITTAG_LEFFLER:
        return translate_mittag_leffler(r, first);
    case CALL_IF:
        return translate_if(r, first);
    case CALL_PIECEWISE:
        return translate_piecewise(r, first);
    case CALL_SERIES:
        return translate_series(r, f, first);
    case CALL_INTEGRAL:
        return translate_integral(r, first);
    case CALL_INTERPOLATE:
        return translate_interpolation(r, first);
    default:
        return translate_plain(r, f, first);
    }
}

void check_operator_arguments(reader *r, const syntax *s)
{
    const bool is_named = s->kind == SYNTAX_CALL && s->first->kind == SYNTAX_NAME;
    const built_in *f = is_named ? built_in_named(r->text, s->first->word) : NULL;
    if (f && f->form == CALL_OPERATOR && (s->count - 1 < f->least || s->count - 1 > f->most)) {
        refuse_arguments(r, s, f);
    }
}

int translate_call(reader *r, const syntax *call)
{
    const syntax *name = call->first;
    if (name->kind != SYNTAX_NAME || name->count > 0 || !is_undefined(r, name->word) ||
        is_word(r->text, name, "t") || is_word(r->text, name, "pi")) {
        return translate_moment(r, call);
    }
    const built_in *f = built_in_named(r->text, name->word);
    if (f) {
        return translate_built_in(r, call, f);
    }

    return refuse_unknown_function(r, call);
}

/* Values at a time: x(0), x(t) and x(end). */
#include "formula/meaning/translate.h"

/* Times that differ by this share of the interval are one, as 0.1 + 0.2 and 0.3. */
static const double time_rounding = 1e-13;

const syntax *without_time(const reader *r, const syntax *s)
{
    s = without_brackets(s);
    const bool takes_t = s->kind == SYNTAX_CALL && s->count == 2 && is_word(r->text, s->last, "t");
    return takes_t && s->first->kind != SYNTAX_BRACKETS ? s->first : s;
}

static moment refuse_product(reader *r, const syntax *call)
{
    const text_span bracket = {call->first->at.end, call->at.end};
    const char *before = quote(r, call->first->at);
    const bool hides_gamma = is_word(r->text, call->first, "gamma");
    refuse(r,
           (text_span){bracket.start + (int)strspn(r->text->bytes + bracket.start, " \t"),
                       bracket.end},
           "an operator is missing: '%s' is no function\nfor a product write %s*%s%s", before,
           before, quote(r, bracket), hides_gamma ? "; the gamma function is also Gamma" : "");
    return MOMENT_NOW;
}

static moment moment_at_number(reader *r, const syntax *call, double time)
{
    const fo_problem *p = r->problem;
    const bool is_free = p->final_time >= 0;
    const double slack = time_rounding * (is_free ? fabs(p->start) : p->end - p->start);
    const syntax *start = r->interval->parts;
    /* S(1 - p) is a product, even where 1 - p happens to be an end. */
    if (call->last->kind == SYNTAX_SUM && start->kind != SYNTAX_SUM &&
        start->next->kind != SYNTAX_SUM) {
        return refuse_product(r, call);
    }
    if (fabs(time - p->start) <= slack) {
        return MOMENT_START;
    }
    if (!is_free && fabs(time - p->end) <= slack) {
        return MOMENT_END;
    }
    refuse(r, call->last->at,
           "%s is neither the start, %s, nor the final time, %s\na value can be read only at the "
           "ends; %s(end) is that at the final time",
           numeral_of(time).text, numeral_of(p->start).text,
           is_free ? "which is free" : numeral_of(p->end).text, quote(r, call->first->at));
    return MOMENT_NOW;
}

moment moment_of(reader *r, const syntax *call)
{
    const syntax *time = call->last;
    if (call->count != 2) {
        const lexeme *comma = call->first->next->next->joint;
        if (has_tight_comma(r->text, comma)) {
            refuse(r, comma->at, "%s", decimal_comma_message);
        }
        refuse(r, comma->at,
               "'%s' takes one time, and no other argument\nwrite it alone, or as %s(t)",
               quote(r, call->first->at), quote(r, call->first->at));
        return MOMENT_NOW;
    }
    if (is_word(r->text, time, "t")) {
        return MOMENT_NOW;
    }
    if (!r->problem->has_interval) {
        refuse(r, call->at, "a known number is needed here\nuse numbers and parameters");
        return MOMENT_NOW;
    }
    if (is_word(r->text, time, "end")) {
        return MOMENT_END;
    }
    const int node = translate_freely(r, time);
    if (r->problem->final_time >= 0 &&
        variable_in(r, node, IN_CONSTANT) == r->problem->final_time) {
        return MOMENT_END;
    }
    if (reads_of(r, node) & READS_TIME) {
        return MOMENT_NOW;
    }
    return graph_is_constant(r->g, node) && reader_ok(r)
               ? moment_at_number(r, call, value_of(r, node))
               : refuse_product(r, call);
}

/* A start that is given a number is that number, so that N = S(0) + I(0) is known. */
static int start_of(reader *r, fo_var var)
{
    variable_notes *notes = &r->notes[var];
    const int unknown = graph_input(r->g, (slot){IN_START, var});
    if (notes->start.stated && notes->start_evaluation == NOT_BEGUN) {
        const binding *scope = r->scope;
        r->scope = notes->start.scope;
        notes->start_evaluation = UNDER_WAY;
        const int given = translate_freely(r, notes->start.stated->parts->last);
        notes->start_node = graph_is_constant(r->g, given) ? given : unknown;
        notes->start_evaluation = DONE;
        r->scope = scope;
    }
    return notes->start_evaluation == DONE ? notes->start_node : unknown;
}

static int input_at_start_time(void *context, slot input)
{
    reader *r = context;
    if (input.array == IN_TIME) {
        return graph_constant(r->g, r->problem->start);
    }
    return input.array == IN_PATH ? start_of(r, input.index) : graph_input(r->g, input);
}

static int input_at_final_time(void *context, slot input)
{
    reader *r = context;
    const fo_problem *p = r->problem;
    if (input.array == IN_TIME) {
        return p->final_time >= 0 ? graph_input(r->g, (slot){IN_CONSTANT, p->final_time})
                                  : graph_constant(r->g, p->end);
    }
    return graph_input(r->g, input.array == IN_PATH ? (slot){IN_END, input.index} : input);
}

int at_moment(reader *r, int node, moment when, text_span at)
{
    input_replacement *replace = when == MOMENT_START ? input_at_start_time : input_at_final_time;
    if (when == MOMENT_NOW) {
        return node;
    }
    if (r->g->nodes[node].op == OP_INPUT) {
        return replace(r, r->g->nodes[node].input);
    }
    if (spend(r, at, 10 * steps_of_pass(node))) {
        graph_substitute(r->g, r->g, &node, 1, replace, r);
    }
    return node;
}

/* A name or an operator takes a time. Anything else before a bracket is a factor. */
static bool takes_time(reader *r, const syntax *before, int node)
{
    operator_use use;
    if (is_operator(r, without_brackets(before), &use)) {
        return true;
    }
    if (before->kind != SYNTAX_NAME || is_word(r->text, before, "t")) {
        return false;
    }
    const entry *e = find_entry(r, translate_indices(r, before).text);
    return e && (e->takes_time || reads_of(r, node) & READS_VARYING);
}

int translate_moment(reader *r, const syntax *call)
{
    const int node = translate_freely(r, call->first);
    const moment when =
        takes_time(r, call->first, node) ? moment_of(r, call) : refuse_product(r, call);
    if (!reader_ok(r)) {
        return ZERO;
    }
    const bool is_shifted = when == MOMENT_NOW && !is_word(r->text, call->last, "t");
    return is_shifted ? translate_shift(r, node, call) : at_moment(r, node, when, call->at);
}

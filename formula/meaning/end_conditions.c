#include "formula/meaning/end_conditions.h"

#include "formula/meaning/outline.h"
#include "lib/order.h"

static bool is_equation(const statement *s)
{
    return s->kind == STATEMENT_RELATION && s->parts->last->joint->kind == LEX_EQUAL;
}

/* The function of time that a name declares, or -1. */
static fo_var variable_named(reader *r, const syntax *s)
{
    const syntax *name = without_time(r, s);
    const entry *e =
        name->kind == SYNTAX_NAME ? find_entry(r, translate_indices(r, name).text) : NULL;
    return e && e->is != ROLE_UNKNOWN ? e->var : -1;
}

fo_var start_given_here(reader *r)
{
    const statement *s = r->current.stated;
    const syntax *left = is_equation(s) ? s->parts->first : NULL;
    const fo_var var = left && left->kind == SYNTAX_CALL && left->first->kind == SYNTAX_NAME
                           ? variable_named(r, left->first)
                           : -1;
    return var >= 0 && moment_of(r, left) == MOMENT_START ? var : -1;
}

void find_starts(reader *r)
{
    for (int i = 0; i < r->instance_count && reader_ok(r); i++) {
        turn_to(r, r->instances[i]);
        const fo_var var = start_given_here(r);
        const statement *earlier = var >= 0 ? r->notes[var].start.stated : NULL;
        if (earlier) {
            refuse(r, r->current.stated->parts->first->at,
                   "the start of '%s' is given twice: line %d has it too\ndelete one; the value at "
                   "the final time is %s(end)",
                   r->problem->variables[var].name, line_of(r->text, earlier->at.start),
                   r->problem->variables[var].name);
        } else if (var >= 0) {
            r->notes[var].start = r->current;
        }
    }
}

static moment own_end_of(const variable *v)
{
    return is_right_sided(v->operation) ? MOMENT_END : MOMENT_START;
}

/* A variable, or an operator on one, at an end. */
typedef struct end_value {
    fo_var var;
    moment when;
    int primes;   /* -1 for another operator */
    int rl_limit; /* its k, or 0 */
} end_value;

/* The k for which the operator is D^(order - k) of a Riemann-Liouville state, or 0. */
static int limit_number(reader *r, const variable *v, const operator_use *use)
{
    if (v->defined != BY_RATE || !is_rl_derivative(v) || !use->order ||
        is_right_sided(use->kind) != is_right_sided(v->operation) ||
        (!is_integral(use->kind) && use->kind != v->operation)) {
        return 0;
    }
    const double k = v->order + (is_integral(use->kind) ? 1 : -1) * order_of(r, use);
    return order_is_zero(k - round(k)) && k > 0.5 && k < v->order + 1 ? (int)round(k) : 0;
}

/* Its `var` is -1 if the syntax is something else. */
static end_value end_value_in(reader *r, const syntax *s)
{
    end_value found = {-1, MOMENT_NOW, 0, 0};
    if (s->kind != SYNTAX_CALL) {
        return found;
    }
    operator_use use;
    const bool has_operator = is_operator(r, without_brackets(s->first), &use);
    found.var = variable_named(r, has_operator ? use.operand : s->first);
    found.when = found.var >= 0 ? moment_of(r, s) : MOMENT_NOW;
    if (found.when == MOMENT_NOW) {
        found.var = -1;
    } else if (has_operator) {
        const variable *v = &r->problem->variables[found.var];
        found.primes = use.order || use.primes > MAX_ORDER ? -1 : (int)use.primes;
        found.rl_limit = found.when == own_end_of(v) ? limit_number(r, v, &use) : 0;
    }
    return found;
}

/* It takes no operator, which would change how smooth a function must be. */
bool state_derivative_condition(reader *r)
{
    fo_problem *p = r->problem;
    const statement *s = r->current.stated;
    const end_value left =
        is_equation(s) ? end_value_in(r, s->parts->first) : (end_value){.var = -1};
    if (left.var < 0 || (left.primes <= 0 && !left.rl_limit)) {
        return false;
    }
    const int value = left.rl_limit ? translate_for(r, s->parts->last, (purpose){0, "this limit"})
                                    : translate_freely(r, s->parts->last);
    if (!graph_is_constant(r->g, value)) {
        return false;
    }
    if (left.rl_limit) {
        fo_rl_limit(p, left.var, left.rl_limit, value_of(r, value));
    } else {
        (left.when == MOMENT_START ? fo_initial_derivative : fo_final_derivative)(
            p, left.var, left.primes, value_of(r, value));
    }
    r->notes[left.var].is_anchored |=
        left.rl_limit || left.when != own_end_of(&p->variables[left.var]);
    understand_value(r, SECTION_END_CONDITION, value);
    return true;
}

void state_free_ends(reader *r)
{
    for (const syntax *item = r->current.stated->parts; item && reader_ok(r); item = item->next) {
        const end_value free_end = end_value_in(r, item);
        if (free_end.var < 0 || (free_end.primes < 0 && !free_end.rl_limit)) {
            (void)translate_freely(r, item);
            refuse(
                r, item->at,
                "free takes a variable at an end\nwrite free x(0) or free x'(0); for a free final "
                "time, declare unknown T");
            return;
        }
        const variable *v = &r->problem->variables[free_end.var];
        const statement *given = r->notes[free_end.var].start.stated;
        if (given && free_end.primes == 0 && free_end.when == MOMENT_START) {
            refuse(r, item->at, "'%s' is free here, and given on line %d\ndelete one",
                   quote(r, item->at), line_of(r->text, given->at.start));
        }
        if (free_end.when == own_end_of(v) && free_end.primes > 0) {
            fo_free_derivative(r->problem, free_end.var, free_end.primes);
        } else if (free_end.when == own_end_of(v)) {
            r->notes[free_end.var].is_anchored = r->notes[free_end.var].is_start_stated = true;
        }
    }
    understand(r, SECTION_END_CONDITION);
}

void note_end_condition(reader *r, int node)
{
    const fo_problem *p = r->problem;
    const bool is_input = r->g->nodes[node].op == OP_INPUT;
    arena scratch = {0};
    const node_list needed =
        is_input ? (node_list){1, &node} : graph_needed(r->g, &node, 1, &scratch);
    for (int i = 0; i < needed.count; i++) {
        const fo_var start = variable_in(r, needed.nodes[i], IN_START);
        fo_var var = start >= 0 ? start : variable_in(r, needed.nodes[i], IN_END);
        if (start >= 0) {
            r->notes[start].is_start_stated = true;
        }
        while (var >= 0 && p->variables[var].defined >= BY_OPERATOR) {
            var = p->variables[var].of;
        }
        if (var >= 0) {
            r->notes[var].is_anchored = true;
        }
    }
    r->scratch.failed |= scratch.failed;
    arena_free(&scratch);
}

void check_states_are_anchored(reader *r)
{
    const fo_problem *p = r->problem;
    r->scope = NULL;
    for (fo_var var = 0; var < p->variable_count && reader_ok(r); var++) {
        const variable *v = &p->variables[var];
        if (v->defined == BY_RATE && !r->notes[var].is_anchored) {
            const numeral start = numeral_of(p->start);
            const char *time = is_right_sided(v->operation) ? "end" : start.text;
            refuse(
                r, r->notes[var].at,
                "the state '%s' has no condition at either end\ngive %s(%s) = ..., or write free "
                "%s(%s) to leave it to the solver",
                v->name, v->name, time, v->name, time);
        }
    }
}

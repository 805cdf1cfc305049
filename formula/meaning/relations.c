#include "formula/meaning/relations.h"

#include "formula/meaning/end_conditions.h"
#include "formula/meaning/integrals.h"
#include "formula/meaning/outline.h"

/* Known sides of an equation may differ by this share, for rounding. */
static const double equal_share = 1e-12;

/* allowed.lower <= node <= allowed.upper */
typedef struct demand {
    int node;
    range allowed;
    bool is_equation;
} demand;

static range mapped(range allowed, double shift, double divisor)
{
    const double a = (allowed.lower - shift) / divisor;
    const double b = (allowed.upper - shift) / divisor;
    return divisor > 0 ? (range){a, b} : (range){b, a};
}

/* Moves one known term or factor to the limits. Returns false if there is none. */
static bool peel(const reader *r, demand *d)
{
    const graph_node *n = &r->g->nodes[d->node];
    const double a = value_of(r, n->in[0]);
    const double b = value_of(r, n->in[1]);
    if (n->op == OP_NEGATE || (n->op == OP_SUBTRACT && isfinite(b))) {
        d->allowed = mapped(d->allowed, -b, n->op == OP_NEGATE ? -1 : 1);
    } else if ((n->op == OP_ADD || n->op == OP_SUBTRACT) && isfinite(a)) {
        d->allowed = mapped(d->allowed, a, n->op == OP_ADD ? 1 : -1);
    } else if (n->op == OP_MULTIPLY && isnormal(a)) {
        d->allowed = mapped(d->allowed, 0, a);
    } else if (n->op == OP_DIVIDE && isnormal(b)) {
        d->allowed = mapped(d->allowed, 0, 1 / b);
    } else {
        return false;
    }
    d->node = n->in[graph_is_constant(r->g, n->in[0])];
    return true;
}

static void add_constraint(reader *r, fo_role stated_as, demand d, section listed_in)
{
    const statement *s = r->current.stated;
    const bool has_label = s->label.end > s->label.start;
    const char *name = unique_name(r, quote(r, has_label ? s->label : s->at), quote_scope(r));
    if (has_label && find_word(r, s->label)) {
        refuse(r, s->label, "the label '%s' has the name of something else\nchoose another",
               quote(r, s->label));
    }
    (void)problem_add_constraint(r->problem,
                                 (constraint){name, stated_as, as_callback(d.node), d.allowed});
    add_place(r, name, s->at);
    understand(r, listed_in);
}

/* Returns false unless it limits a single variable. */
static bool state_bounds(reader *r, demand d)
{
    while (peel(r, &d) && spend(r, r->current.stated->at, 1)) {
    }
    const graph_node n = r->g->nodes[d.node];
    if (n.op != OP_INPUT || n.input.array == IN_INTEGRAL ||
        (n.input.array == IN_PATH && d.is_equation)) {
        return false;
    }
    if (n.reads & READS_ENDS) {
        (n.input.array == IN_START ? fo_initial_bounds : fo_final_bounds)(
            r->problem, n.input.index, d.allowed.lower, d.allowed.upper);
        note_end_condition(r, d.node);
    } else {
        fo_bounds(r->problem, n.input.index, d.allowed.lower, d.allowed.upper);
    }
    understand(r, n.reads & READS_ENDS ? SECTION_END_CONDITION : SECTION_BOUNDS);
    return true;
}

static void state_at_ends(reader *r, demand d)
{
    const text_span at = r->current.stated->at;
    const bolza_form parts = bolza_form_of(r, d.node, at);
    if (parts.has_integral && graph_is_constant(r->g, parts.rest)) {
        d.node = parts.integrand;
        d.allowed = mapped(d.allowed, value_of(r, parts.rest), 1);
        add_constraint(r, FO_ROLE_INTEGRAL_CONSTRAINT, d, SECTION_INTEGRAL_CONSTRAINT);
        return;
    }
    d.node = with_integrals_as_states(r, d.node, at);
    note_end_condition(r, d.node);
    add_constraint(r, FO_ROLE_END_CONSTRAINT, d, SECTION_END_CONDITION);
}

static void state_demand(reader *r, demand d)
{
    const syntax *whole = r->current.stated->parts;
    const unsigned reads = reads_of(r, d.node);
    /* |u| <= 1 has a kink, and -1 <= u <= 1 has none. */
    if (r->g->nodes[d.node].op == OP_ABS && d.allowed.lower <= 0 && d.allowed.upper > 0) {
        d.node = r->g->nodes[d.node].in[0];
        d.allowed.lower = -d.allowed.upper;
    }
    if (reads & READS_VARYING && reads & ~READS_ALONG_PATH) {
        const bool starts_at_ends =
            !(reads_of(r, translate_freely(r, whole->first)) & READS_VARYING);
        (void)translate_for(r, whole,
                            starts_at_ends
                                ? (purpose){READS_AT_ENDS, "this condition"}
                                : (purpose){READS_ALONG_PATH, "a condition at all times"});
        refuse(r, whole->at, "this mixes values at all times with those at the ends");
    } else if (reads == READS_TIME) {
        refuse(
            r, whole->at,
            "this limits only t and known functions of it\nthe interval is written as time 0 to 1");
    } else if (d.allowed.lower > d.allowed.upper) {
        refuse(r, whole->at, "the lower limit, %s, is above the upper one, %s",
               numeral_of(d.allowed.lower).text, numeral_of(d.allowed.upper).text);
    }
    if (!reader_ok(r) || state_bounds(r, d)) {
        return;
    }
    if (reads & READS_VARYING) {
        add_constraint(r, FO_ROLE_PATH_CONSTRAINT, d,
                       d.is_equation ? SECTION_EQUATION : SECTION_PATH_CONSTRAINT);
    } else {
        state_at_ends(r, d);
    }
}

/* A relation among parameters guards their values. */
static void check_known(reader *r, const syntax *right, double a, double b)
{
    const symbol_kind kind = right->joint->kind;
    const double low = kind >= LEX_GREATER ? b : a;
    const double high = kind >= LEX_GREATER ? a : b;
    const bool is_strict = kind == LEX_LESS || kind == LEX_GREATER;
    const bool holds = kind == LEX_EQUAL
                           ? a == b || fabs(a - b) <= equal_share * fmin(fabs(a), fabs(b))
                           : low < high || (low == high && !is_strict);
    if (!holds) {
        refuse(
            r, r->current.stated->parts->at,
            "this does not hold: its sides are %s and %s\nit reads no unknown, so it only checks "
            "the parameters",
            numeral_of(a).text, numeral_of(b).text);
    }
}

/* Two neighbours of a relation, of which `right` is the second. */
static void state_pair(reader *r, const syntax *right, int a, int b)
{
    const symbol_kind kind = right->joint->kind;
    if (graph_is_constant(r->g, a) && graph_is_constant(r->g, b)) {
        check_known(r, right, value_of(r, a), value_of(r, b));
        return;
    }
    const bool is_mirrored = graph_is_constant(r->g, a);
    const bool has_limit = is_mirrored || graph_is_constant(r->g, b);
    const double limit = has_limit ? value_of(r, is_mirrored ? a : b) : 0;
    demand d = {is_mirrored ? b : a, {limit, limit}, kind == LEX_EQUAL};
    d.node = has_limit ? d.node : graph_binary(r->g, OP_SUBTRACT, a, b);
    if (!d.is_equation && (kind < LEX_GREATER) != is_mirrored) {
        d.allowed.lower = -INFINITY;
    } else if (!d.is_equation) {
        d.allowed.upper = INFINITY;
    }
    state_demand(r, d);
}

static void state_comparison(reader *r, const syntax *whole)
{
    const syntax *second = whole->first->next;
    const fo_var starting = start_given_here(r);
    const int a = starting >= 0 ? graph_input(r->g, (slot){IN_START, starting})
                                : translate_freely(r, whole->first);
    const int b = translate_freely(r, second);
    const int c = second->next ? translate_freely(r, second->next) : ZERO;
    if (!reader_ok(r)) {
        return;
    }
    if (second->next && reads_of(r, b) && !reads_of(r, a) && !reads_of(r, c)) {
        const bool rises = second->joint->kind < LEX_GREATER;
        state_demand(r,
                     (demand){b, {value_of(r, rises ? a : c), value_of(r, rises ? c : a)}, false});
        return;
    }
    state_pair(r, second, a, b);
    if (second->next) {
        state_pair(r, second->next, b, c);
    }
    if (second->next || !reads_of(r, a)) {
        understand(r, SECTION_REQUIREMENT);
    } else {
        understand_value(r, SECTION_REQUIREMENT, b);
    }
}

static void state_rate(reader *r, const entry *state)
{
    fo_problem *p = r->problem;
    const int rate = translate_for(r, state->formula, (purpose){READS_ALONG_PATH, "a rate"});
    p->variables[state->var].formula = as_callback(rate);
    p->dynamics = as_callback(ZERO);
    understand(r, SECTION_RATE);
}

void state_relation(reader *r)
{
    const statement *s = r->current.stated;
    role is = ROLE_DEFINITION;
    const syntax *name = target_of(r, s, &is);
    const entry *e = name ? find_entry(r, translate_indices(r, name).text) : NULL;
    const bool is_equation =
        !e || e->is == ROLE_FUNCTION || (e->is == ROLE_CONTROL && is == ROLE_STATE);
    if (is_equation && !state_derivative_condition(r)) {
        state_comparison(r, s->parts);
    } else if (!is_equation && (e->owner.stated != s || e->owner.scope != r->current.scope)) {
        refuse_second_definition(r, e, name->at, is);
    } else if (!is_equation && e->is == ROLE_STATE) {
        state_rate(r, e);
    }
}

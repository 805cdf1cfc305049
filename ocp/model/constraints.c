#include "ocp/model/constraints.h"

#include "ocp/model/derivative_forms.h"

static bool reads_group(const ocp_model *m, linear_form f, symbol_group group)
{
    for (int i = 0; i < f.count; i++) {
        if (m->symbols[f.terms[i].symbol].group == group) {
            return true;
        }
    }
    return false;
}

/* An algebraic unknown may take any value at one instant, so it has no end value to impose. */
static bool has_only_a_limit(const ocp_model *m, linear_form f, place where)
{
    bool moves = false;
    for (int i = 0; i < f.count; i++) {
        const term *t = &f.terms[i];
        const symbol_group group = m->symbols[t->symbol].group;
        const bool own_end = t->from_right == (where == AT_END);
        const bool at_rest = group == (where == AT_END ? SYMBOL_BACKWARD : SYMBOL_FORWARD);
        moves |= group != SYMBOL_KNOWN && !at_rest && !(own_end && t->power > 0);
    }
    return !moves || reads_group(m, f, SYMBOL_ALGEBRAIC);
}

static void add_condition(builder *b, const condition *stated)
{
    const condition c = plain_condition(b->problem, *stated);
    const variable *v = &b->problem->variables[c.var];
    const char *name = builder_label(b, stated);
    const double order = b->representations[c.var].order;
    if (c.derivative > order || (c.derivative > 0 && b->representations[c.var].with_kernel) ||
        (c.derivative > 0 && c.derivative == order && c.var == stated->var)) {
        builder_fail(b, FO_ERROR_PROBLEM, name,
                     "%s cannot be given: the highest derivative of '%s' has order %g", name,
                     v->name, order);
        return;
    }
    const linear_form value = stated->derivative == 0 ? b->model->quantities[stated->var].value
                                                      : ordinary_derivative(b, c.var, c.derivative);
    const origin end = c.where == AT_START ? FROM_INITIAL : FROM_FINAL;
    const bool replaced = b->model->closure.applies;
    add_requirement(b, (requirement){.name = name,
                                     .from = stated->derivative == 0 ? end : FROM_OTHER,
                                     .owner = stated->var,
                                     .where = c.where,
                                     .value = value,
                                     .allowed = stated->derivative ? c.allowed : stated->allowed,
                                     .how = replaced || has_only_a_limit(b->model, value, c.where)
                                                ? BY_LIMIT_CHECK
                                                : BY_ROWS});
}

static void add_constraint(builder *b, fo_constraint index)
{
    const constraint *c = &b->problem->constraints[index];
    const char *name = arena_string(b->memory, c->name);
    const int output = add_symbol(b, SYMBOL_OUTPUT, name);
    const linear_form value = form_of(b, output);
    b->model->constraint_outputs[index] = output;
    add_requirement(
        b,
        (requirement){
            .name = name,
            .from = FROM_CONSTRAINT,
            .owner = index,
            .where = c->role == FO_ROLE_PATH_CONSTRAINT ? ALONG_PATH : AT_END,
            .value = c->role == FO_ROLE_INTEGRAL_CONSTRAINT ? integrate(b, value, false, 1) : value,
            .allowed = c->allowed,
        });
}

static void add_bounds(builder *b, fo_var var)
{
    const quantity *q = &b->model->quantities[var];
    const representation *r = &b->representations[var];
    requirement bounds = {.name = q->name,
                          .from = FROM_BOUNDS,
                          .owner = var,
                          .where = varies_with_time(q->kind) ? ALONG_PATH : AT_END,
                          .value = q->value,
                          .allowed = q->bounds};
    if (!range_is_bounded(q->bounds)) {
        return;
    }
    add_requirement(b, bounds);
    /* No node lies on the function's own end, so a free value there is bounded apart. */
    if (r->count > 0 && !r->rl && b->model->symbols[r->coefficient[0]].group == SYMBOL_CONSTANT) {
        bounds.from = FROM_OTHER;
        bounds.where = AT_END;
        bounds.value = form_of(b, r->coefficient[0]);
        add_requirement(b, bounds);
    }
}

/* When the highest derivative is Riemann-Liouville's, a singular one can take back the value that
 * the function is given at its own end, so that value is verified as well. */
static bool may_be_cancelled(const builder *b, const condition *c)
{
    const fo_problem *p = b->problem;
    for (const variable *op = p->variables; op != p->variables + p->variable_count; op++) {
        if (op->defined == BY_OPERATOR && op->of == c->var && is_rl_derivative(op) &&
            c->derivative == 0 && op->order == b->representations[c->var].order) {
            return true;
        }
    }
    return false;
}

void add_requirements(builder *b)
{
    const fo_problem *p = b->problem;
    for (int i = 0; builder_ok(b) && i < p->condition_count; i++) {
        if (!b->absorbed[i]) {
            add_condition(b, &p->conditions[i]);
        } else if (may_be_cancelled(b, &p->conditions[i])) {
            const condition *c = &p->conditions[i];
            add_requirement(b, (requirement){.name = builder_label(b, c),
                                             .from = FROM_OTHER,
                                             .owner = c->var,
                                             .where = c->where,
                                             .value = b->model->quantities[c->var].value,
                                             .allowed = c->allowed,
                                             .how = BY_LIMIT_CHECK});
        }
    }
    for (fo_constraint i = 0; builder_ok(b) && i < p->constraint_count; i++) {
        add_constraint(b, i);
    }
    for (fo_var var = 0; builder_ok(b) && var < p->variable_count; var++) {
        add_bounds(b, var);
    }
}

/* A requirement on one symbol, give or take a number, becomes that symbol's bounds. */
static void bound_symbol(ocp_model *m, requirement *r, bool constants_only)
{
    const term *first = r->value.terms;
    const bool offset =
        r->value.count == 2 && first[1].symbol == m->one && term_is_steady(first + 1);
    if (r->how != BY_ROWS || r->value.count != 1 + offset || !term_is_steady(first)) {
        return;
    }
    symbol *s = &m->symbols[first->symbol];
    const bool bounded = s->group == SYMBOL_CONSTANT || (s->group == SYMBOL_ALGEBRAIC &&
                                                         r->where == ALONG_PATH && !constants_only);
    if (s->group != SYMBOL_KNOWN && (!bounded || range_is_point(r->allowed))) {
        return;
    }
    const double shift = offset ? first[1].coefficient : 0;
    const double low = (r->allowed.lower - shift) / first->coefficient;
    const double high = (r->allowed.upper - shift) / first->coefficient;
    const range both = {fmax(s->bounds.lower, fmin(low, high)),
                        fmin(s->bounds.upper, fmax(low, high))};
    if (s->group == SYMBOL_KNOWN || both.lower < both.upper) {
        s->bounds = s->group == SYMBOL_KNOWN ? s->bounds : both;
        r->how = BY_SYMBOL;
        r->symbol = first->symbol;
        r->slope = first->coefficient;
    }
}

/* sign (value - limit) + slack = 0, where an equality has no slack. */
static void add_side(builder *b, int index, double sign, double limit)
{
    ocp_model *m = b->model;
    const requirement *r = &m->requirements[index];
    linear_form value = form_add(b, (linear_form){0}, sign, r->value);
    value = form_with(b, value, (term){.symbol = m->one, .coefficient = -sign * limit});
    int slack = -1;
    if (!range_is_point(r->allowed)) {
        slack = add_symbol(b, r->where == ALONG_PATH ? SYMBOL_ALGEBRAIC : SYMBOL_CONSTANT, r->name);
        value = form_add(b, value, 1, form_of(b, slack));
    }
    row *added = add_row(b, r->where, value, r->name);
    if (!added) {
        return;
    }
    added->slack = slack;
    added->requirement = index;
    added->sign = sign;
    if (slack >= 0) {
        m->symbols[slack].slack = true;
        m->symbols[slack].bounds.lower = 0;
    }
}

static void add_rows(builder *b, int index)
{
    const range allowed = b->model->requirements[index].allowed;
    if (allowed.upper < INFINITY) {
        add_side(b, index, 1, allowed.upper);
    }
    if (allowed.lower > -INFINITY && !range_is_point(allowed)) {
        add_side(b, index, -1, allowed.lower);
    }
}

/* Unknowns less equalities, along the path or among the constants. */
typedef struct freedom {
    int unknowns, equalities;
    const char *last_unknown, *last_equality;
} freedom;

static freedom count_freedom(const ocp_model *m, bool along_path)
{
    freedom f = {0};
    for (const symbol *s = m->symbols; s < m->symbols + m->symbol_count; s++) {
        if (s->group == (along_path ? SYMBOL_ALGEBRAIC : SYMBOL_CONSTANT)) {
            f.equalities += s->is_multiplier;
            f.unknowns += !s->is_multiplier;
            f.last_unknown = s->is_multiplier || s->is_set_by_row ? f.last_unknown : s->name;
        }
    }
    for (int i = 0; i < m->requirement_count; i++) {
        const requirement *r = &m->requirements[i];
        if (r->how == BY_ROWS && range_is_point(r->allowed) &&
            (r->where == ALONG_PATH) == along_path) {
            f.equalities++;
            f.last_equality = r->name;
        }
    }
    return f;
}

static void check_freedom(builder *b, freedom path, freedom ends)
{
    const bool no_cost = b->model->sense == 0;
    if (path.equalities > path.unknowns) {
        builder_fail(b, FO_ERROR_PROBLEM, path.last_equality,
                     "the equation '%s' is one too many: each needs a control or an unknown "
                     "function that is free to meet it",
                     path.last_equality);
    } else if (path.equalities < path.unknowns) {
        if (no_cost) {
            builder_fail(
                b, FO_ERROR_PROBLEM, path.last_unknown,
                "nothing determines '%s': %s, or add an equation, or fix it", path.last_unknown,
                in_its_words(b->problem,
                             "the cost callback is missing; call fo_minimize or fo_maximize",
                             "the model has no cost; write minimize integral(...)"));
        }
    } else if (ends.equalities > ends.unknowns && ends.unknowns > 0) {
        builder_fail(b, FO_ERROR_PROBLEM, ends.last_equality,
                     "the condition %s is one too many: there are %d conditions for %d unknown "
                     "constants and no free control",
                     ends.last_equality, ends.equalities, ends.unknowns);
    } else if (ends.equalities < ends.unknowns && no_cost) {
        builder_fail(
            b, FO_ERROR_PROBLEM, ends.last_unknown,
            "%s is missing: with no cost, each start and unknown constant needs a value or an end "
            "condition, and %d of them lack one",
            ends.last_unknown, ends.unknowns - ends.equalities);
    }
}

static void refuse_missing(builder *b, fo_var var, const char *label)
{
    const char *name = b->problem->variables[var].name;
    if (b->problem->model_file) {
        builder_fail(b, FO_ERROR_PROBLEM, name,
                     "%s is missing, which an order above 1 needs; give it, or leave it to the "
                     "optimiser with free %s",
                     label, label);
    } else {
        builder_fail(b, FO_ERROR_PROBLEM, name,
                     "%s is missing: give it with fo_%s_derivative, or leave it to the "
                     "optimiser with fo_free_derivative",
                     label, b->representations[var].right ? "final" : "initial");
    }
}

/* A forgotten x'(0) would be chosen by the optimiser, and the answer would look right. */
static void check_state_derivatives(builder *b)
{
    const fo_problem *p = b->problem;
    for (fo_var var = 0; var < p->variable_count; var++) {
        const representation *r = &b->representations[var];
        const place own_end = r->right ? AT_END : AT_START;
        for (int k = 1;
             p->variables[var].defined == BY_RATE && !r->rl && k < p->variables[var].order; k++) {
            if (find_condition(p, var, own_end, k) < 0) {
                refuse_missing(b, var, b->model->symbols[r->coefficient[k]].name);
            }
        }
    }
}

void enforce_requirements(builder *b)
{
    ocp_model *m = b->model;
    for (int i = 0; i < m->requirement_count; i++) {
        bound_symbol(m, &m->requirements[i], true);
    }
    const freedom path = count_freedom(m, true);
    const freedom ends = count_freedom(m, false);
    check_freedom(b, path, ends);
    m->optimised = path.unknowns > path.equalities || ends.unknowns > ends.equalities;
    if (m->optimised) {
        check_state_derivatives(b);
    }
    for (int i = 0; builder_ok(b) && i < m->requirement_count; i++) {
        requirement *r = &m->requirements[i];
        const bool needed =
            range_is_point(r->allowed) && (r->where == ALONG_PATH || ends.unknowns > 0);
        if (r->how == BY_ROWS && !m->optimised && !needed) {
            r->how = BY_CHECK;
        }
        bound_symbol(m, r, false);
        if (r->how == BY_ROWS && r->where == ALONG_PATH && !range_is_point(r->allowed) &&
            b->imposed && !b->imposed[watch_index(m, r)]) {
            r->how = BY_WATCH;
        }
        if (r->how == BY_ROWS) {
            add_rows(b, i);
        }
    }
    m->marches = !m->optimised && ends.unknowns == 0;
    for (int j = 0; j < m->channel_count; j++) {
        m->marches &= !m->channels[j].right;
    }
}

/* Writes every variable as a linear form: the highest derivative of each function is a rate or an
 * algebraic unknown, and all else that is read of it are integrals of that. */
#include "lib/moments.h"
#include "ocp/model/builder.h"

static bool is_whole(double order)
{
    return order == floor(order);
}

condition plain_condition(const fo_problem *p, condition c)
{
    const variable *v = &p->variables[c.var];
    const bool flips_sign = is_right_sided(v->operation) && fmod(v->order, 2) == 1;
    if (v->defined == BY_OPERATOR && !is_integral(v->operation) && is_whole(v->order)) {
        c.var = v->of;
        c.derivative += (int)v->order;
        c.allowed = flips_sign ? (range){-c.allowed.upper, -c.allowed.lower} : c.allowed;
    }
    return c;
}

/* The paper's formula serves fractional integrals of functions, which can be differentiated. */
static bool is_expanded_whole(const builder *b, const variable *op)
{
    const variable *of = &b->problem->variables[op->of];
    const int jets = expansion_jets(&b->model->expanded);
    return b->model->expanded.kind != EXPANSION_COMPRESSED && is_integral(op->operation) &&
           !is_whole(op->order) &&
           (jets == 0 || (of->defined == BY_NOTHING && of->kind == FO_VAR_STATE) ||
            (of->defined == BY_RATE && of->order >= jets && !is_rl_derivative(of)));
}

/* A derivative from the far side needs the next whole derivative. */
static void choose_top(const builder *b, fo_var var, representation *r)
{
    const fo_problem *p = b->problem;
    const variable *v = &p->variables[var];
    double highest[2] = {0, 0};
    double whole = 0;
    for (const variable *op = p->variables; op < p->variables + p->variable_count; op++) {
        if (op->defined != BY_OPERATOR || op->of != var) {
            continue;
        }
        if (is_expanded_whole(b, op)) {
            whole = fmax(whole, expansion_jets(&b->model->expanded));
        } else if (!is_integral(op->operation)) {
            double *side = is_whole(op->order) ? &whole : &highest[is_right_sided(op->operation)];
            *side = fmax(*side, op->order);
        }
    }
    r->right =
        v->defined == BY_RATE ? is_right_sided(v->operation) : highest[1] > 0 && highest[0] == 0;
    r->rl = v->defined == BY_RATE && is_rl_derivative(v);
    r->order = fmax(fmax(v->order, whole), fmax(highest[r->right], ceil(highest[!r->right])));
}

int find_condition(const fo_problem *p, fo_var var, place where, int derivative)
{
    for (int i = 0; i < p->condition_count; i++) {
        const condition c = plain_condition(p, p->conditions[i]);
        if (c.var == var && c.where == where && c.derivative == derivative) {
            return i;
        }
    }
    return -1;
}

/* x = 0 at its own end is the one ordinary condition that a Riemann-Liouville state can meet. */
static int find_rl_condition(builder *b, const condition *wanted, const representation *r)
{
    const fo_problem *p = b->problem;
    const int found = find_condition(p, wanted->var, AT_RL_LIMIT, wanted->derivative);
    const int ordinary =
        find_condition(p, wanted->var, r->right ? AT_END : AT_START, r->count - wanted->derivative);
    if (ordinary < 0) {
        return found;
    }
    const range *allowed = &p->conditions[ordinary].allowed;
    if (found >= 0 || allowed->lower != 0 || allowed->upper != 0) {
        builder_fail(b, FO_ERROR_PROBLEM,
                     "%s cannot be given: a Riemann-Liouville state is zero or unbounded there; "
                     "give %s with fo_rl_limit, or use a Caputo state",
                     builder_label(b, &p->conditions[ordinary]), builder_label(b, wanted));
    }
    return ordinary;
}

/* A coefficient is known when its condition gives it, and else an unknown constant. Given `start`,
 * that takes the known value, and the symbol is left with a change of it: zero, but with a
 * derivative. */
static int add_coefficient(builder *b, const condition *wanted, int found, double *start)
{
    const char *name = builder_label(b, wanted);
    if (found < 0) {
        return add_symbol(b, SYMBOL_CONSTANT, name);
    }
    const range allowed = plain_condition(b->problem, b->problem->conditions[found]).allowed;
    if (start && range_is_point(allowed)) {
        *start = allowed.lower;
    }
    const int index = range_is_point(allowed) ? add_known(b, name, start ? 0 : allowed.lower)
                                              : add_symbol(b, SYMBOL_CONSTANT, name);
    const condition *stated = &b->problem->conditions[found];
    const origin end = stated->where == AT_START ? FROM_INITIAL : FROM_FINAL;
    b->absorbed[found] = true;
    add_requirement(b, (requirement){.name = name,
                                     .from = stated->derivative == 0 ? end : FROM_OTHER,
                                     .owner = stated->var,
                                     .where = AT_END,
                                     .value = form_of(b, index),
                                     .allowed = allowed});
    return index;
}

static void add_coefficients(builder *b, fo_var var, representation *r)
{
    const place own_end = r->right ? AT_END : AT_START;
    const expansion_closure *closure = &b->model->closure;
    r->count = (int)ceil(r->order);
    if (closure->applies) {
        const char *name = b->model->quantities[var].name;
        r->right = closure->wanted;
        r->coefficient[0] =
            closure->wanted ? add_symbol(b, SYMBOL_CONSTANT, name) : add_known(b, name, 0);
        return;
    }
    for (int k = 0; k < r->count; k++) {
        const condition wanted = {var, r->rl ? AT_RL_LIMIT : own_end, k + r->rl, {0, 0}};
        const int found =
            r->rl ? find_rl_condition(b, &wanted, r) : find_condition(b->problem, var, own_end, k);
        const bool has_channel = !r->rl && !r->right && r->order - k > order_rounding;
        r->coefficient[k] = add_coefficient(b, &wanted, found, has_channel ? &r->start[k] : NULL);
        r->exponent[k] = r->rl ? r->order - k - 1 : k;
    }
}

/* The channel of the k-th ordinary derivative, for k < r->count. */
static linear_form derivative_channel(builder *b, const representation *r, int k)
{
    linear_form f = r->top;
    for (int i = r->count - 1; i >= k; i--) {
        const double order = r->order - i > 1 - order_rounding ? 1 : r->order - i;
        if (order > order_rounding) {
            f = add_channel(b, (channel){order, r->right, .forcing = f, .start = r->start[i]});
        }
    }
    return f;
}

/* The ordinary derivative that one of this order is an integral of, or r->count for the top. The
 * next one is best: a longer chain of its own would drift from the function like a power of t. */
static int integrand_of(const builder *b, const representation *r, double order)
{
    const int next = (int)ceil(order - order_rounding);
    const bool is_ordinary = next - order < order_rounding;
    const bool may_choose = !r->rl && b->model->expanded.kind == EXPANSION_COMPRESSED;
    return next < r->count && (is_ordinary || may_choose) ? next : r->count;
}

/* The derivative from the function's own end; Caputo's leaves out the low whole powers. */
static linear_form own_derivative(builder *b, const representation *r, double order, bool caputo)
{
    const int base = integrand_of(b, r, order);
    linear_form f = {0};
    for (int k = 0; k < r->count; k++) {
        const double power = r->exponent[k] - order;
        const double factor = (r->right && !r->rl && k % 2 ? -1 : 1) * reciprocal_gamma(power + 1);
        const bool vanishes = fabs(power - round(power)) < order_rounding && power < -0.5;
        if (!vanishes && !(caputo && !r->rl && power < 0)) {
            const double start = k < base ? r->start[k] : 0;
            f = form_with(b, f, (term){r->coefficient[k], r->right, factor, power});
            f = form_with(b, f, (term){b->model->one, r->right, factor * start, power});
        }
    }
    const linear_form rest =
        base < r->count ? integrate(b, derivative_channel(b, r, base), r->right, base - order)
                        : integrate(b, r->top, r->right, r->order - order);
    return form_add(b, f, 1, rest);
}

linear_form ordinary_derivative(builder *b, fo_var var, int k)
{
    const representation *r = &b->representations[var];
    return form_add(b, (linear_form){0}, r->right && k % 2 ? -1 : 1, own_derivative(b, r, k, true));
}

/* D^order x = I^(m - order) (+-d/dt)^m x, plus the end's powers for Riemann-Liouville. */
static linear_form far_derivative(builder *b, const variable *op)
{
    const bool right = is_right_sided(op->operation);
    const place end = right ? AT_END : AT_START;
    const int m = (int)ceil(op->order);
    const linear_form top =
        form_add(b, (linear_form){0}, right && m % 2 ? -1 : 1, ordinary_derivative(b, op->of, m));
    linear_form f = integrate(b, top, right, m - op->order);
    for (int k = 0; is_rl_derivative(op) && k < m; k++) {
        const int found = find_condition(b->problem, op->of, end, k);
        const range *given = found >= 0 ? &b->problem->conditions[found].allowed : NULL;
        if (given && given->lower == 0 && given->upper == 0) {
            continue;
        }
        const char *name = builder_label(b, &(condition){op->of, end, k, {0, 0}});
        const int value = add_end_value(b, ordinary_derivative(b, op->of, k), end, name);
        const double sign = right && k % 2 ? -1 : 1;
        f = form_with(
            b, f, (term){value, right, sign * reciprocal_gamma(k + 1 - op->order), k - op->order});
    }
    return f;
}

/* The terms A_i (t - a)^(order + i) x^(i) of the paper's formula, beside one channel. */
static linear_form expanded_integral(builder *b, const variable *op)
{
    const expansion *e = &b->model->expanded;
    const bool right = is_right_sided(op->operation);
    const int jets = expansion_jets(e);
    linear_form f = add_channel(
        b, (channel){op->order, right, jets, .forcing = b->model->quantities[op->of].value});
    moment_table table;
    if (!(e->kind == EXPANSION_PAPER ? moments_paper(&table, b->memory, op->order, e->n, e->last)
                                     : moments_taylor(&table, b->memory, op->order, e->last))) {
        return f;
    }
    for (int i = 1; i <= jets; i++) {
        const linear_form derivative = ordinary_derivative(b, op->of, i);
        for (int k = 0; k < derivative.count; k++) {
            term t = derivative.terms[k];
            if (t.power != 0 && t.from_right != right) {
                builder_fail(b, FO_ERROR_UNSUPPORTED,
                             "'%s' can be expanded up to the first derivative only", op->name);
            }
            t.coefficient *= table.jet[i - 1] * (right && i % 2 ? -1 : 1);
            t.power += op->order + i;
            t.from_right = right;
            f = form_with(b, f, t);
        }
    }
    return f;
}

static linear_form operator_form(builder *b, const variable *op)
{
    const bool right = is_right_sided(op->operation);
    const representation *r = &b->representations[op->of];
    if (is_expanded_whole(b, op)) {
        return expanded_integral(b, op);
    }
    if (is_integral(op->operation)) {
        return integrate(b, b->model->quantities[op->of].value, right, op->order);
    }
    if (r->rl && (right != r->right || op->order > r->order ||
                  !(is_rl_derivative(op) || is_whole(op->order)))) {
        builder_fail(b, FO_ERROR_PROBLEM,
                     "'%s': a Riemann-Liouville state has only Riemann-Liouville derivatives, "
                     "from its own side and up to its own order",
                     op->name);
    }
    return right == r->right ? own_derivative(b, r, op->order, !is_rl_derivative(op))
                             : far_derivative(b, op);
}

static bool reads_top(const builder *b, fo_var var, const representation *r)
{
    const fo_problem *p = b->problem;
    bool reads = false;
    for (const variable *op = p->variables; op < p->variables + p->variable_count; op++) {
        if (op->defined == BY_OPERATOR && op->of == var && !is_integral(op->operation)) {
            const bool far = is_right_sided(op->operation) != r->right;
            reads |= (far && is_whole(op->order) ? ceil(op->order) : op->order) > r->order - 1e-13;
        } else if (op->defined == BY_OPERATOR && op->of == var && is_expanded_whole(b, op)) {
            reads |= expansion_jets(&b->model->expanded) >= r->order;
        }
    }
    return reads;
}

/* Callbacks cannot read their own outputs, so a rate that is read becomes an unknown. */
static void represent_function(builder *b, fo_var var)
{
    const variable *v = &b->problem->variables[var];
    quantity *q = &b->model->quantities[var];
    representation *r = &b->representations[var];
    choose_top(b, var, r);
    if (r->order > MAX_ORDER) {
        builder_fail(b, FO_ERROR_LIMIT, "'%s' would need %g derivatives; the limit is %d", v->name,
                     r->order, MAX_ORDER);
        return;
    }
    add_coefficients(b, var, r);
    if (v->defined != BY_NOTHING || time_function_given(&v->fixed)) {
        q->output = add_symbol(b, SYMBOL_OUTPUT, q->name);
    }
    const bool is_rate = v->defined == BY_RATE && r->order == v->order && !reads_top(b, var, r);
    const int top = is_rate ? q->output : add_symbol(b, SYMBOL_ALGEBRAIC, q->name);
    r->top = form_of(b, top);
    q->value = own_derivative(b, r, 0, false);
    if (q->output < 0 || is_rate) {
        return;
    }
    const linear_form set = v->defined == BY_RATE ? own_derivative(b, r, v->order, true) : q->value;
    row *defining = add_row(b, ALONG_PATH, form_add(b, form_of(b, q->output), -1, set), q->name);
    if (defining) {
        defining->defines = top;
        b->model->symbols[top].is_set_by_row = true;
    }
}

static linear_form constant_form(builder *b, fo_var var)
{
    const variable *v = &b->problem->variables[var];
    const char *name = b->model->quantities[var].name;
    if (v->kind == FO_VAR_FINAL_TIME) {
        return form_with(b, form_of(b, b->model->span),
                         (term){.symbol = b->model->one, .coefficient = b->model->start});
    }
    if (time_function_given(&v->fixed) || range_is_point(v->bounds)) {
        return form_of(b,
                       add_known(b, name, v->fixed.count ? v->fixed.values[0] : v->bounds.lower));
    }
    return form_of(b, add_symbol(b, SYMBOL_CONSTANT, name));
}

/* An equation whose expansion reads x' has one mode too many; see expansion_closure.h. */
static void plan_closure(builder *b)
{
    const fo_problem *p = b->problem;
    expansion_closure *c = &b->model->closure;
    int expanded = 0;
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *op = &p->variables[var];
        if (op->defined == BY_OPERATOR && is_expanded_whole(b, op) &&
            p->variables[op->of].defined == BY_NOTHING) {
            *c = (expansion_closure){.function = op->of, .integral = var, .order = op->order};
            expanded++;
        }
    }
    const int jets = expansion_jets(&b->model->expanded);
    if (jets == 0 || expanded == 0 || p->sense != 0) {
        return;
    }
    c->applies = true;
    c->wanted = !b->model->expanded.mode_decays;
    if (jets > 1 || p->variable_count != 2 || p->constraint_count != 1 ||
        is_right_sided(p->variables[c->integral].operation) ||
        p->constraints[0].role != FO_ROLE_PATH_CONSTRAINT) {
        builder_fail(b, FO_ERROR_UNSUPPORTED,
                     "an expansion that reads derivatives serves one equation in one function and "
                     "its left integral, up to the first derivative; use n = 1 or the default");
    }
}

void represent_variables(builder *b)
{
    const fo_problem *p = b->problem;
    plan_closure(b);
    for (fo_var var = 0; builder_ok(b) && var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        quantity *q = &b->model->quantities[var];
        *q = (quantity){.name = arena_string(b->memory, v->name),
                        .kind = v->kind,
                        .bounds = time_function_given(&v->fixed) ? (range){-INFINITY, INFINITY}
                                                                 : v->bounds,
                        .output = -1};
        if (!varies_with_time(v->kind)) {
            q->value = constant_form(b, var);
        } else if (v->defined == BY_OPERATOR) {
            q->value = operator_form(b, v);
        } else {
            represent_function(b, var);
        }
    }
}

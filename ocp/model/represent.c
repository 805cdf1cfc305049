#include "ocp/model/represent.h"

#include "ocp/model/delays.h"
#include "ocp/model/derivative_forms.h"
#include "ocp/model/expansion.h"
#include "ocp/model/kernel_forms.h"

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
            whole = fmax(whole, expansion_derivatives(b->expanded));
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

/* A state is built on the kernel of its rate, and a function with no other derivative on its first.
 */
static void choose_kernel(const builder *b, fo_var var, representation *r)
{
    const fo_problem *p = b->problem;
    r->with_kernel = has_kernel(&p->variables[var]) ? &p->variables[var] : NULL;
    for (const variable *op = p->variables; op < p->variables + p->variable_count; op++) {
        if (op->defined == BY_KERNEL && op->of == var && r->order == 0 && !r->with_kernel) {
            r->with_kernel = op;
        }
    }
    r->order = r->with_kernel ? r->with_kernel->order : r->order;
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
        builder_fail(b, FO_ERROR_PROBLEM, builder_label(b, &p->conditions[ordinary]),
                     "%s cannot be given: a Riemann-Liouville state is zero or unbounded there; "
                     "give %s %s, or use a Caputo state",
                     builder_label(b, &p->conditions[ordinary]), builder_label(b, wanted),
                     in_its_words(p, "with fo_rl_limit", "as in D^(alpha - 1) x(0) = 1"));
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

static linear_form operator_form(builder *b, const variable *op)
{
    const bool right = is_right_sided(op->operation);
    const representation *r = &b->representations[op->of];
    if (op->order == 0) {
        return b->model->quantities[op->of].value;
    }
    if (is_expanded_whole(b, op)) {
        return expanded_integral(b, op);
    }
    if (is_integral(op->operation)) {
        return integrate(b, b->model->quantities[op->of].value, right, op->order);
    }
    if (r->with_kernel) {
        builder_fail(b, FO_ERROR_UNSUPPORTED, op->name,
                     "'%s' is not supported: the rate of '%s' is its %s, so it has no ordinary, "
                     "Caputo or Riemann-Liouville derivative; "
                     "declare it as an unknown function, with an equation",
                     op->name, r->with_kernel->name, kernel_title(&r->with_kernel->kernel));
    }
    if (r->rl && (right != r->right || op->order > r->order ||
                  !(is_rl_derivative(op) || is_whole(op->order)))) {
        builder_fail(b, FO_ERROR_PROBLEM, op->name,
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
            reads |= (far && is_whole(op->order) ? ceil(op->order) : op->order) >
                     r->order - order_rounding;
        } else if (op->defined == BY_OPERATOR && op->of == var && is_expanded_whole(b, op)) {
            reads |= expansion_derivatives(b->expanded) >= r->order;
        } else {
            reads |= op->of == var && is_own_kernel(r, op);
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
    choose_kernel(b, var, r);
    if (r->order > MAX_ORDER) {
        builder_fail(b, FO_ERROR_LIMIT, v->name, "'%s' would need %g derivatives; the limit is %d",
                     v->name, r->order, MAX_ORDER);
        return;
    }
    add_coefficients(b, var, r);
    if (v->defined != BY_NOTHING || time_function_given(&v->fixed)) {
        q->output = add_symbol(b, SYMBOL_OUTPUT, q->name);
    }
    const bool is_rate = v->defined == BY_RATE && r->order == v->order && !reads_top(b, var, r);
    const int top = is_rate ? q->output : add_symbol(b, SYMBOL_ALGEBRAIC, q->name);
    r->top = form_of(b, top);
    q->value = r->with_kernel ? kernel_integral(b, r->with_kernel, r, r->top, &q->jumping)
                              : own_derivative(b, r, 0, false);
    if (q->output < 0 || is_rate) {
        return;
    }
    linear_form set = q->value;
    if (v->defined == BY_RATE) {
        set = r->with_kernel ? r->top : own_derivative(b, r, v->order, true);
    }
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

void represent_variables(builder *b)
{
    const fo_problem *p = b->problem;
    for (fo_var var = 0; builder_ok(b) && var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        quantity *q = &b->model->quantities[var];
        *q = (quantity){.name = arena_string(b->memory, v->name),
                        .kind = v->kind,
                        .bounds = time_function_given(&v->fixed) ? (range){-INFINITY, INFINITY}
                                                                 : v->bounds,
                        .output = -1,
                        .jumping = -1};
        if (!varies_with_time(v->kind)) {
            q->value = constant_form(b, var);
        } else if (v->defined == BY_OPERATOR) {
            q->value = operator_form(b, v);
        } else if (v->defined == BY_KERNEL) {
            q->value = kernel_derivative(b, v);
        } else if (v->defined == BY_DELAY) {
            q->value = delayed_form(b, var);
        } else {
            represent_function(b, var);
        }
    }
}

/* Declaring variables. */
#include "lib/order.h"
#include "ocp/problem/problem.h"

#include <string.h>

int fo_problem_var_count(const fo_problem *p)
{
    return p ? p->variable_count : 0;
}

const char *fo_problem_var_name(const fo_problem *p, fo_var var)
{
    return p && var >= 0 && var < p->variable_count ? p->variables[var].name : NULL;
}

fo_var fo_problem_find(const fo_problem *p, const char *name)
{
    for (fo_var var = 0; name && var < fo_problem_var_count(p); var++) {
        if (strcmp(p->variables[var].name, name) == 0) {
            return var;
        }
    }
    return -1;
}

variable *problem_variable(fo_problem *p, fo_var var, const char *caller)
{
    if (!problem_accepts(p)) {
        return NULL;
    }
    if (var < 0 || var >= p->variable_count) {
        problem_fail(p, FO_ERROR_PROBLEM, "%s: %d is not a variable of this problem", caller, var);
        return NULL;
    }
    return &p->variables[var];
}

bool problem_has_name(const fo_problem *p, const char *name)
{
    bool taken = fo_problem_find(p, name) >= 0;
    for (int i = 0; i < p->constraint_count; i++) {
        taken |= strcmp(p->constraints[i].name, name) == 0;
    }
    return taken;
}

bool problem_name_is_free(fo_problem *p, const char *name)
{
    if (!problem_accepts(p)) {
        return false;
    }
    if (!name || !*name) {
        return problem_fail(p, FO_ERROR_PROBLEM, "every variable and constraint needs a name");
    }
    return !problem_has_name(p, name) ||
           problem_fail(p, FO_ERROR_PROBLEM, "the name '%s' is used twice", name);
}

static bool order_is_valid(fo_problem *p, const variable *v)
{
    if (v->operation < FO_INTEGRAL || v->operation > FO_RIGHT_RL) {
        return problem_fail(p, FO_ERROR_PROBLEM, "'%s': %d is not a kind of operator", v->name,
                            (int)v->operation);
    }
    const bool may_be_zero = v->defined == BY_OPERATOR;
    if (!(v->order > 0) && !(may_be_zero && order_is_zero(v->order))) {
        return problem_fail(p, FO_ERROR_PROBLEM, "the order of '%s' is %g; it must be %s", v->name,
                            v->order, may_be_zero ? "0 or above" : "above 0");
    }
    return v->order <= MAX_ORDER ||
           problem_fail(p, FO_ERROR_LIMIT, "the order of '%s' is %g; the limit is %d", v->name,
                        v->order, MAX_ORDER);
}

static fo_var declare(fo_problem *p, variable v)
{
    const bool has_order = v.defined == BY_RATE || v.defined == BY_OPERATOR;
    if (!p || !problem_name_is_free(p, v.name) || (has_order && !order_is_valid(p, &v))) {
        return -1;
    }
    if (p->variable_count == MAX_VARIABLES) {
        problem_fail(p, FO_ERROR_LIMIT, "more than %d variables", MAX_VARIABLES);
        return -1;
    }
    variable *variables = arena_grow(&p->memory, p->variables, p->variable_count, sizeof v);
    v.name = arena_string(&p->memory, v.name);
    if (!problem_accepts(p)) {
        return -1;
    }
    if (v.defined == BY_OPERATOR && order_is_zero(v.order)) {
        /* The identity is kept as an integral, which asks nothing of its operand. */
        v.operation = FO_INTEGRAL;
        v.order = 0;
    }
    v.slot = p->slots[v.kind]++;
    v.bounds = (range){-INFINITY, INFINITY};
    p->variables = variables;
    variables[p->variable_count] = v;
    return p->variable_count++;
}

static fo_var declare_unknown(fo_problem *p, const char *name, fo_var_kind kind)
{
    return declare(p, (variable){.name = name, .kind = kind, .defined = BY_NOTHING});
}

fo_var fo_free_final_time(fo_problem *p, const char *name)
{
    if (p && p->final_time >= 0) {
        problem_fail(p, FO_ERROR_PROBLEM, "the final time is made free twice");
    }
    const fo_var var = declare_unknown(p, name, FO_VAR_FINAL_TIME);
    if (p && var >= 0) {
        p->final_time = var;
    }
    return var;
}

fo_var fo_fractional_state(fo_problem *p, const char *name, fo_operator_kind kind, double order)
{
    if (name && is_integral(kind)) {
        problem_fail(p, FO_ERROR_PROBLEM,
                     "the rate of '%s' must be a derivative; for an integral equation use "
                     "fo_function, fo_operator and fo_equation",
                     name);
    }
    return declare(p, (variable){.name = name,
                                 .kind = FO_VAR_STATE,
                                 .defined = BY_RATE,
                                 .operation = kind,
                                 .order = order});
}

/* Its order is 1 where it has no single one. */
static fo_var declare_with_kernel(fo_problem *p, variable v)
{
    fo_error found = {0};
    if (v.name && kernel_check(&v.kernel, &found) != FO_OK) {
        problem_fail(p, found.code == FO_ERROR_ARGUMENT ? FO_ERROR_PROBLEM : found.code, "'%s': %s",
                     v.name, found.message);
    }
    v.operation = FO_CAPUTO;
    v.order = v.kernel.kind < KERNEL_VARIABLE_ORDER ? fmin(v.kernel.order, 1) : 1;
    return declare(p, v);
}

fo_var fo_kernel_state(fo_problem *p, const char *name, fo_kernel kernel)
{
    return declare_with_kernel(
        p, (variable){name, FO_VAR_STATE, .defined = BY_RATE, .kernel = kernel});
}

fo_var fo_caputo_state(fo_problem *p, const char *name, double order)
{
    return fo_fractional_state(p, name, FO_CAPUTO, order);
}

fo_var fo_state(fo_problem *p, const char *name)
{
    return fo_caputo_state(p, name, 1);
}

fo_var fo_function(fo_problem *p, const char *name)
{
    return declare_unknown(p, name, FO_VAR_STATE);
}

fo_var fo_control(fo_problem *p, const char *name)
{
    return declare_unknown(p, name, FO_VAR_CONTROL);
}

fo_var fo_constant(fo_problem *p, const char *name)
{
    return declare_unknown(p, name, FO_VAR_CONSTANT);
}

/* Returns it, or NULL after recording why nothing applies to it. */
static const variable *operand_of(fo_problem *p, fo_var of, bool differentiates, const char *caller)
{
    const variable *operand = problem_variable(p, of, caller);
    if (operand && !varies_with_time(operand->kind)) {
        problem_fail(p, FO_ERROR_PROBLEM, "an operator is applied to the constant '%s'",
                     operand->name);
    } else if (operand && operand->defined >= BY_OPERATOR && differentiates) {
        problem_fail(p, FO_ERROR_PROBLEM,
                     "a derivative is applied to the operator '%s'; name that operator with "
                     "fo_expression and differentiate the expression",
                     operand->name);
    }
    return problem_accepts(p) ? operand : NULL;
}

fo_var fo_kernel_derivative(fo_problem *p, const char *name, fo_var of, fo_kernel kernel)
{
    (void)operand_of(p, of, true, __func__);
    return declare_with_kernel(
        p, (variable){name, FO_VAR_OPERATOR, .defined = BY_KERNEL, .kernel = kernel, .of = of});
}

fo_var fo_delayed(fo_problem *p, const char *name, fo_var of, double delay)
{
    const variable *operand = operand_of(p, of, false, __func__);
    if (operand && name && !(delay >= 0 && delay < INFINITY)) {
        problem_fail(p, delay < 0 ? FO_ERROR_UNSUPPORTED : FO_ERROR_PROBLEM,
                     "the delay of '%s' is %g; it must be finite, and 0 or above%s", name, delay,
                     delay < 0 ? ": a value cannot be read ahead of its time" : "");
    }
    const bool is_twice = operand && operand->defined == BY_DELAY;
    return declare(p, (variable){name, FO_VAR_OPERATOR, .defined = BY_DELAY,
                                 .delay = delay + (is_twice ? operand->delay : 0),
                                 .of = is_twice ? operand->of : of});
}

bool problem_has_delay(const fo_problem *p)
{
    bool has = false;
    for (fo_var var = 0; var < p->variable_count; var++) {
        has |= p->variables[var].delay > 0;
    }
    return has;
}

fo_var fo_operator(fo_problem *p, const char *name, fo_var of, fo_operator_kind kind, double order)
{
    (void)operand_of(p, of, !is_integral(kind), __func__);
    return declare(p, (variable){.name = name,
                                 .kind = FO_VAR_OPERATOR,
                                 .defined = BY_OPERATOR,
                                 .operation = kind,
                                 .order = order,
                                 .of = of});
}

fo_var fo_integral(fo_problem *p, const char *name, fo_var of, double order)
{
    return fo_operator(p, name, of, FO_INTEGRAL, order);
}

fo_var fo_derivative(fo_problem *p, const char *name, fo_var of, double order)
{
    return fo_operator(p, name, of, FO_CAPUTO, order);
}

fo_var problem_add_expression(fo_problem *p, const char *name, callback formula)
{
    return declare(
        p, (variable){
               .name = name, .kind = FO_VAR_OPERATOR, .defined = BY_FORMULA, .formula = formula});
}

fo_var fo_expression(fo_problem *p, const char *name, fo_point_fn *formula)
{
    if (name && !formula) {
        problem_fail(p, FO_ERROR_PROBLEM, "the callback of the expression '%s' is NULL", name);
    }
    return problem_add_expression(p, name, (callback){.point = formula});
}

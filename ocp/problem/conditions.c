/* Stating the dynamics, the cost, conditions and constraints. */
#include "ocp/problem/problem.h"

#include <stdio.h>

void problem_set_callback(fo_problem *p, fo_role role, callback formula)
{
    if (!problem_accepts(p)) {
        return;
    }
    const bool terminal = role >= FO_ROLE_MINIMIZE_TERMINAL;
    const int sense = role == FO_ROLE_MAXIMIZE || role == FO_ROLE_MAXIMIZE_TERMINAL ? -1 : 1;
    callback *target = terminal ? &p->terminal : &p->running;
    const char *what = terminal ? "the terminal cost" : "the running cost";
    if (role == FO_ROLE_DYNAMICS) {
        target = &p->dynamics;
        what = "the dynamics";
    } else if (p->sense == -sense) {
        problem_fail(p, FO_ERROR_PROBLEM, "the cost is both minimised and maximised");
    } else {
        p->sense = sense;
    }
    if (!callback_given(&formula)) {
        problem_fail(p, FO_ERROR_PROBLEM, "the callback for %s is NULL", what);
    } else if (callback_given(target)) {
        problem_fail(p, FO_ERROR_PROBLEM, "the callback for %s is given twice", what);
    }
    *target = formula;
}

void fo_dynamics(fo_problem *p, fo_dynamics_fn *dynamics)
{
    problem_set_callback(p, FO_ROLE_DYNAMICS, (callback){.dynamics = dynamics});
}

void fo_minimize(fo_problem *p, fo_point_fn *running)
{
    problem_set_callback(p, FO_ROLE_MINIMIZE, (callback){.point = running});
}

void fo_maximize(fo_problem *p, fo_point_fn *running)
{
    problem_set_callback(p, FO_ROLE_MAXIMIZE, (callback){.point = running});
}

void fo_minimize_terminal(fo_problem *p, fo_ends_fn *terminal)
{
    problem_set_callback(p, FO_ROLE_MINIMIZE_TERMINAL, (callback){.ends = terminal});
}

void fo_maximize_terminal(fo_problem *p, fo_ends_fn *terminal)
{
    problem_set_callback(p, FO_ROLE_MAXIMIZE_TERMINAL, (callback){.ends = terminal});
}

void fo_plain_callback(fo_problem *p, fo_role role, fo_plain_fn *function, fo_plain_fn *jacobian)
{
    if (role < FO_ROLE_DYNAMICS || role > FO_ROLE_MAXIMIZE_TERMINAL) {
        problem_fail(p, FO_ERROR_PROBLEM, "fo_plain_callback takes the dynamics or a cost role");
    }
    problem_set_callback(p, role, (callback){.plain = function, .jacobian = jacobian});
}

static bool range_is_valid(fo_problem *p, const char *name, range allowed)
{
    if (isnan(allowed.lower) || isnan(allowed.upper)) {
        return problem_fail(p, FO_ERROR_PROBLEM, "a value given for '%s' is NaN", name);
    }
    if (allowed.lower > allowed.upper) {
        return problem_fail(p, FO_ERROR_PROBLEM,
                            "the lower bound of '%s', %g, is above its upper bound, %g", name,
                            allowed.lower, allowed.upper);
    }
    return (allowed.lower < INFINITY && allowed.upper > -INFINITY) ||
           problem_fail(p, FO_ERROR_PROBLEM, "'%s' is required to be infinite", name);
}

void fo_bounds(fo_problem *p, fo_var var, double lower, double upper)
{
    variable *v = problem_variable(p, var, "fo_bounds");
    if (v && range_is_valid(p, v->name, (range){lower, upper})) {
        v->bounds = (range){fmax(lower, v->bounds.lower), fmin(upper, v->bounds.upper)};
        range_is_valid(p, v->name, v->bounds);
    }
}

void condition_label(const fo_problem *p, const condition *c, char *label, size_t size)
{
    static const char primes[MAX_ORDER + 1] = "''''''''''";
    const variable *v = &p->variables[c->var];
    const bool at_end = c->where == AT_RL_LIMIT ? is_right_sided(v->operation) : c->where == AT_END;
    char time[32];
    if (at_end && p->final_time >= 0) {
        (void)snprintf(time, sizeof time, "%s", p->variables[p->final_time].name);
    } else {
        (void)snprintf(time, sizeof time, "%g", at_end ? p->end : p->start);
    }
    if (c->where == AT_RL_LIMIT) {
        const double order = v->order - c->derivative;
        (void)snprintf(label, size, "%c^%g %s(%s)", order < 0 ? 'I' : 'D', fabs(order), v->name,
                       time);
    } else {
        (void)snprintf(label, size, "%s%.*s(%s)", v->name, c->derivative, primes, time);
    }
}

static bool condition_fits(fo_problem *p, const variable *v, const condition *c)
{
    if (!varies_with_time(v->kind)) {
        return problem_fail(p, FO_ERROR_PROBLEM,
                            "'%s' is a constant and has no end values; use fo_fix or fo_bounds",
                            v->name);
    }
    if (c->where == AT_RL_LIMIT && !(v->defined == BY_RATE && is_rl_derivative(v))) {
        return problem_fail(p, FO_ERROR_PROBLEM,
                            "fo_rl_limit: '%s' is no Riemann-Liouville state of fractional order",
                            v->name);
    }
    const int least = c->where == AT_RL_LIMIT;
    const int most = c->where == AT_RL_LIMIT ? (int)ceil(v->order) : MAX_ORDER;
    if (c->derivative < least || c->derivative > most) {
        return problem_fail(p, FO_ERROR_PROBLEM, "a condition on '%s' has k = %d, not %d to %d",
                            v->name, c->derivative, least, most);
    }
    return range_is_valid(p, v->name, c->allowed);
}

static void add_condition(fo_problem *p, const char *caller, condition c)
{
    const variable *v = problem_variable(p, c.var, caller);
    if (!v || !condition_fits(p, v, &c)) {
        return;
    }
    for (condition *old = p->conditions; old != p->conditions + p->condition_count; old++) {
        if (old->var == c.var && old->where == c.where && old->derivative == c.derivative) {
            old->allowed = (range){fmax(old->allowed.lower, c.allowed.lower),
                                   fmin(old->allowed.upper, c.allowed.upper)};
            if (old->allowed.lower > old->allowed.upper) {
                problem_fail(p, FO_ERROR_PROBLEM,
                             "%s: two conditions on '%s' at the same end contradict each other",
                             caller, v->name);
            }
            return;
        }
    }
    condition *conditions = arena_grow(&p->memory, p->conditions, p->condition_count, sizeof c);
    if (conditions) {
        p->conditions = conditions;
        conditions[p->condition_count++] = c;
    }
}

void fo_initial(fo_problem *p, fo_var var, double value)
{
    add_condition(p, __func__, (condition){var, AT_START, 0, {value, value}});
}

void fo_final(fo_problem *p, fo_var var, double value)
{
    add_condition(p, __func__, (condition){var, AT_END, 0, {value, value}});
}

void fo_initial_derivative(fo_problem *p, fo_var var, int k, double value)
{
    add_condition(p, __func__, (condition){var, AT_START, k, {value, value}});
}

void fo_final_derivative(fo_problem *p, fo_var var, int k, double value)
{
    add_condition(p, __func__, (condition){var, AT_END, k, {value, value}});
}

void fo_free_derivative(fo_problem *p, fo_var var, int k)
{
    const variable *v = problem_variable(p, var, __func__);
    const place own_end = v && is_right_sided(v->operation) ? AT_END : AT_START;
    add_condition(p, __func__, (condition){var, own_end, k, {-INFINITY, INFINITY}});
}

void fo_rl_limit(fo_problem *p, fo_var var, int k, double value)
{
    add_condition(p, __func__, (condition){var, AT_RL_LIMIT, k, {value, value}});
}

void fo_initial_bounds(fo_problem *p, fo_var var, double lower, double upper)
{
    add_condition(p, __func__, (condition){var, AT_START, 0, {lower, upper}});
}

void fo_final_bounds(fo_problem *p, fo_var var, double lower, double upper)
{
    add_condition(p, __func__, (condition){var, AT_END, 0, {lower, upper}});
}

fo_constraint problem_add_constraint(fo_problem *p, constraint c)
{
    if (!problem_name_is_free(p, c.name) || !range_is_valid(p, c.name, c.allowed)) {
        return -1;
    }
    if (!callback_given(&c.formula)) {
        problem_fail(p, FO_ERROR_PROBLEM, "the callback of the constraint '%s' is NULL", c.name);
    } else if (p->constraint_count == MAX_CONSTRAINTS) {
        problem_fail(p, FO_ERROR_LIMIT, "more than %d constraints", MAX_CONSTRAINTS);
    }
    constraint *constraints = arena_grow(&p->memory, p->constraints, p->constraint_count, sizeof c);
    c.name = arena_string(&p->memory, c.name);
    if (!problem_accepts(p)) {
        return -1;
    }
    p->constraints = constraints;
    constraints[p->constraint_count] = c;
    return p->constraint_count++;
}

fo_constraint fo_path_constraint(fo_problem *p, const char *name, fo_point_fn *formula,
                                 double lower, double upper)
{
    return problem_add_constraint(
        p, (constraint){name, FO_ROLE_PATH_CONSTRAINT, {.point = formula}, {lower, upper}});
}

fo_constraint fo_equation(fo_problem *p, const char *name, fo_point_fn *residual)
{
    return fo_path_constraint(p, name, residual, 0, 0);
}

fo_constraint fo_end_constraint(fo_problem *p, const char *name, fo_ends_fn *formula, double lower,
                                double upper)
{
    return problem_add_constraint(
        p, (constraint){name, FO_ROLE_END_CONSTRAINT, {.ends = formula}, {lower, upper}});
}

fo_constraint fo_integral_constraint(fo_problem *p, const char *name, fo_point_fn *integrand,
                                     double lower, double upper)
{
    return problem_add_constraint(
        p, (constraint){name, FO_ROLE_INTEGRAL_CONSTRAINT, {.point = integrand}, {lower, upper}});
}

fo_constraint fo_plain_constraint(fo_problem *p, fo_role role, const char *name,
                                  fo_plain_fn *function, fo_plain_fn *jacobian, double lower,
                                  double upper)
{
    if (role < FO_ROLE_PATH_CONSTRAINT || role > FO_ROLE_INTEGRAL_CONSTRAINT) {
        problem_fail(p, FO_ERROR_PROBLEM, "fo_plain_constraint takes a constraint role");
    }
    return problem_add_constraint(
        p, (constraint){name, role, {.plain = function, .jacobian = jacobian}, {lower, upper}});
}

condition plain_condition(const fo_problem *p, condition c)
{
    while (p->variables[c.var].defined == BY_OPERATOR && p->variables[c.var].order == 0) {
        c.var = p->variables[c.var].of;
    }
    const variable *v = &p->variables[c.var];
    const bool flips_sign = is_right_sided(v->operation) && fmod(v->order, 2) == 1;
    if (v->defined == BY_OPERATOR && !is_integral(v->operation) && is_whole(v->order)) {
        c.var = v->of;
        c.derivative += (int)v->order;
        c.allowed = flips_sign ? (range){-c.allowed.upper, -c.allowed.lower} : c.allowed;
    }
    return c;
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

/* Which states the statement leaves without a value to start from. */
#include "ocp/problem/problem.h"

static bool is_given(const fo_problem *p, fo_var var, place where, int derivative)
{
    const int found = find_condition(p, var, where, derivative);
    return found >= 0 && range_is_point(p->conditions[found].allowed);
}

static fo_start start_at(const fo_problem *p, fo_var var, bool right)
{
    if (is_given(p, var, right ? AT_END : AT_START, 0)) {
        return FO_START_NOT_FREE;
    }
    return right ? FO_START_FREE_FINAL : FO_START_FREE_INITIAL;
}

/* An ordinary condition of 0 stands for the limit that goes with it. */
static fo_start start_of_rl_state(const fo_problem *p, fo_var var)
{
    const variable *v = &p->variables[var];
    const int limits = (int)ceil(v->order);
    const place own_end = is_right_sided(v->operation) ? AT_END : AT_START;
    for (int k = 1; k <= limits; k++) {
        if (!is_given(p, var, AT_RL_LIMIT, k) && !is_given(p, var, own_end, limits - k)) {
            return FO_START_FREE_RL_LIMIT;
        }
    }
    return FO_START_NOT_FREE;
}

/* A function starts where its derivatives do: on the left, unless all are from the right. */
static fo_start start_of_function(const fo_problem *p, fo_var var)
{
    bool from_side[2] = {false, false};
    for (const variable *op = p->variables; op != p->variables + p->variable_count; op++) {
        if ((op->defined == BY_OPERATOR || op->defined == BY_KERNEL) && op->of == var &&
            !is_integral(op->operation)) {
            from_side[is_right_sided(op->operation)] = true;
        }
    }
    return from_side[0] || from_side[1] ? start_at(p, var, !from_side[0]) : FO_START_NOT_FREE;
}

fo_start fo_problem_var_start(const fo_problem *p, fo_var var)
{
    if (!fo_problem_var_name(p, var) || p->variables[var].kind != FO_VAR_STATE) {
        return FO_START_NOT_FREE;
    }
    const variable *v = &p->variables[var];
    if (v->defined != BY_RATE) {
        return start_of_function(p, var);
    }
    return is_rl_derivative(v) ? start_of_rl_state(p, var)
                               : start_at(p, var, is_right_sided(v->operation));
}

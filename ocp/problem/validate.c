/* The mistakes that show only when the statement is whole. */
#include "ocp/problem/validate.h"

#include "lib/error.h"

#include <stdio.h>

static fo_code check_overrides(const fo_problem *p, fo_error *error)
{
    for (int i = 0; i < p->overrides.count; i++) {
        if (find_parameter(&p->parameters, p->overrides.names[i]) >= 0) {
            continue;
        }
        char known[300] = "none";
        size_t length = 0;
        for (int k = 0; k < p->parameters.count && length < sizeof known; k++) {
            length += snprintf(known + length, sizeof known - length, "%s%s", k ? ", " : "",
                               p->parameters.names[k]);
        }
        return error_set(error, FO_ERROR_PROBLEM, "unknown parameter '%s'; this problem has: %s",
                         p->overrides.names[i], known);
    }
    return FO_OK;
}

static fo_code check_callbacks(const fo_problem *p, fo_error *error)
{
    const variable *state = NULL;
    for (int i = p->variable_count - 1; i >= 0; i--) {
        state = p->variables[i].defined == BY_RATE ? &p->variables[i] : state;
    }
    if (state && !callback_given(&p->dynamics)) {
        return error_set(error, FO_ERROR_PROBLEM,
                         "the state '%s' has no rate: the dynamics callback is missing; call "
                         "fo_dynamics",
                         state->name);
    }
    if (!state && callback_given(&p->dynamics)) {
        return error_set(error, FO_ERROR_PROBLEM,
                         "there are dynamics but no state; declare one with fo_caputo_state");
    }
    if (p->slots[FO_VAR_STATE] + p->slots[FO_VAR_CONTROL] == 0) {
        return error_set(error, FO_ERROR_PROBLEM,
                         "the problem has no state, unknown function or control");
    }
    return FO_OK;
}

static bool is_code(const callback *c)
{
    return callback_given(c) && !c->is_formula;
}

/* One evaluator serves all functions of a problem. */
static fo_code check_formulas(const fo_problem *p, fo_error *error)
{
    bool has_code = is_code(&p->dynamics) || is_code(&p->running) || is_code(&p->terminal);
    for (const variable *v = p->variables; v != p->variables + p->variable_count; v++) {
        const bool needs_formula = v->defined == BY_RATE || v->defined == BY_FORMULA ||
                                   (v->delay > 0 && p->variables[v->of].history.formula);
        has_code |=
            v->fixed.function || v->history.function || (needs_formula && !v->formula.is_formula);
    }
    for (int i = 0; i < p->constraint_count; i++) {
        has_code |= is_code(&p->constraints[i].formula);
    }
    return has_code ? error_set(error, FO_ERROR_UNSUPPORTED,
                                "a problem that is read from a model takes no callbacks and no "
                                "further states; write them into the model")
                    : FO_OK;
}

static fo_code check_conditions(const fo_problem *p, fo_error *error)
{
    for (int i = 0; i < p->condition_count; i++) {
        const condition *c = &p->conditions[i];
        const variable *v = &p->variables[c->var];
        if (c->derivative == 0 &&
            (c->allowed.upper < v->bounds.lower || c->allowed.lower > v->bounds.upper)) {
            char label[128];
            condition_label(p, c, label, sizeof label);
            error_set(error, FO_ERROR_PROBLEM, "%s = %g lies outside the bounds [%g, %g] of '%s'",
                      label,
                      c->allowed.upper < v->bounds.lower ? c->allowed.upper : c->allowed.lower,
                      v->bounds.lower, v->bounds.upper, v->name);
            return problem_locate(p, label, FO_ERROR_PROBLEM, error);
        }
    }
    return FO_OK;
}

static fo_code check_time(const fo_problem *p, fo_error *error)
{
    if (!p->has_interval) {
        return error_set(error, FO_ERROR_PROBLEM, "the interval is missing; call fo_interval");
    }
    const variable *v = p->final_time >= 0 ? &p->variables[p->final_time] : NULL;
    if (v && (time_function_given(&v->fixed) ? v->fixed.values[0] : v->bounds.upper) <= p->start) {
        error_set(error, FO_ERROR_PROBLEM,
                  "the interval is empty: the final time '%s' must lie after %g", v->name,
                  p->start);
        return problem_locate(p, v->name, FO_ERROR_PROBLEM, error);
    }
    return FO_OK;
}

fo_code problem_validate(const fo_problem *p, fo_error *error)
{
    if (p && p->mistake.code != FO_OK) {
        return error_set(error, p->mistake.code, "%s", p->mistake.message);
    }
    if (!p || p->memory.failed) {
        return error_no_memory(error);
    }
    fo_code code = check_overrides(p, error);
    code = code ? code : check_time(p, error);
    code = code || !p->model_file ? code : check_formulas(p, error);
    code = code ? code : check_callbacks(p, error);
    return code ? code : check_conditions(p, error);
}

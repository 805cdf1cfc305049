/* Known functions of time: guesses, given controls and histories. */
#include "ocp/problem/problem.h"

#include <float.h>

fo_point problem_point(const fo_problem *p, double t)
{
    const double *param = p->fenced_parameters + FENCE_BEFORE;
    const fo_num *none = (const fo_num *)(param + MAX_PARAMETERS);
    return (fo_point){t, none, none, none, none, p->end, param, p->data};
}

double time_function_value(const time_function *c, const fo_problem *p, double t)
{
    const fo_point at = problem_point(p, t);
    return time_function_at(c, &at);
}

double time_function_at(const time_function *c, const fo_point *at)
{
    if (c->function) {
        return c->function(at);
    }
    const double t = at->t;
    if (c->formula) {
        return c->formula->value(c->formula, t);
    }
    int low = 0;
    int high = c->count - 1;
    if (high == 0 || t <= c->times[0] || t >= c->times[high]) {
        return c->values[t <= c->times[0] ? 0 : high];
    }
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(c->times[middle] < t ? &low : &high) = middle;
    }
    const double share = (t - c->times[low]) / (c->times[high] - c->times[low]);
    return c->values[low] + share * (c->values[high] - c->values[low]);
}

static time_function sampled(fo_problem *p, const variable *v, int count, const double *times,
                             const double *values)
{
    bool valid = count > 0 && times && values;
    for (int i = 0; valid && i < count; i++) {
        valid = isfinite(times[i]) && isfinite(values[i]) && (i == 0 || times[i] >= times[i - 1]);
    }
    if (!valid) {
        problem_fail(p, FO_ERROR_PROBLEM,
                     "the values given for '%s' must be finite, at times that do not decrease",
                     v->name);
        return (time_function){0};
    }
    return (time_function){.count = count,
                           .times = arena_copy(&p->memory, times, count, sizeof *times),
                           .values = arena_copy(&p->memory, values, count, sizeof *values)};
}

static time_function computed(fo_problem *p, const variable *v, fo_time_fn *function)
{
    if (!function) {
        problem_fail(p, FO_ERROR_PROBLEM, "the function of time given for '%s' is NULL", v->name);
    }
    return (time_function){.function = function};
}

void fo_guess_samples(fo_problem *p, fo_var var, int count, const double *times,
                      const double *values)
{
    variable *v = problem_variable(p, var, "fo_guess");
    if (v) {
        v->guess = sampled(p, v, count, times, values);
    }
}

void fo_guess(fo_problem *p, fo_var var, double value)
{
    fo_guess_samples(p, var, 1, &(double){0}, &value);
}

void fo_guess_function(fo_problem *p, fo_var var, fo_time_fn *function)
{
    variable *v = problem_variable(p, var, __func__);
    if (v) {
        v->guess = computed(p, v, function);
    }
}

double guessed_final_time(const fo_problem *p)
{
    const variable *v = &p->variables[p->final_time];
    const double end =
        time_function_given(&v->guess) ? time_function_value(&v->guess, p, p->start) : p->end;
    return range_clip(v->bounds, end > p->start ? end : p->end);
}

void fo_fix(fo_problem *p, fo_var var, double value)
{
    variable *v = problem_variable(p, var, __func__);
    if (v && (v->kind == FO_VAR_STATE || v->kind == FO_VAR_OPERATOR)) {
        problem_fail(p, FO_ERROR_PROBLEM,
                     "'%s' cannot be fixed: it is no control, constant or final time", v->name);
    } else if (v) {
        v->fixed = sampled(p, v, 1, &(double){0}, &value);
    }
}

void fo_fix_function(fo_problem *p, fo_var var, fo_time_fn *function)
{
    variable *v = problem_variable(p, var, __func__);
    if (v && v->kind != FO_VAR_CONTROL) {
        problem_fail(p, FO_ERROR_PROBLEM, "'%s' cannot be given a course: it is no control",
                     v->name);
    } else if (v) {
        v->fixed = computed(p, v, function);
    }
}

static variable *with_history(fo_problem *p, fo_var var, const char *caller)
{
    variable *v = problem_variable(p, var, caller);
    if (v && (!varies_with_time(v->kind) || v->defined == BY_DELAY)) {
        problem_fail(p, FO_ERROR_PROBLEM, "'%s' takes no history%s", v->name,
                     v->defined == BY_DELAY ? "; give it to the variable that is delayed"
                                            : ", since it is a constant");
    }
    return problem_accepts(p) ? v : NULL;
}

void fo_history(fo_problem *p, fo_var var, double value)
{
    variable *v = with_history(p, var, __func__);
    if (v) {
        v->history = sampled(p, v, 1, &(double){0}, &value);
    }
}

void fo_history_function(fo_problem *p, fo_var var, fo_time_fn *function)
{
    variable *v = with_history(p, var, __func__);
    if (v) {
        v->history = computed(p, v, function);
    }
}

double time_in_history(const fo_problem *p, double t, double delay)
{
    return fmin(t - delay, p->start) - 2 * DBL_EPSILON * (fabs(p->start) + delay);
}

/* Known answers, and a solution's distance from them. */
#include "ocp/solution/solution.h"

void fo_exact(fo_problem *p, fo_var var, fo_time_fn *function)
{
    variable *v = problem_variable(p, var, __func__);
    if (v) {
        v->exact = (time_function){.function = function};
    }
}

static void add_answer(fo_problem *p, known_answer answer)
{
    if (!isfinite(answer.value) || !(answer.accuracy >= 0)) {
        problem_fail(p, FO_ERROR_PROBLEM, "a known answer must be finite, with an accuracy >= 0");
    }
    known_answer *answers = problem_accepts(p)
                                ? arena_grow(&p->memory, p->answers, p->answer_count, sizeof answer)
                                : NULL;
    if (answers) {
        p->answers = answers;
        answers[p->answer_count++] = answer;
    }
}

void fo_exact_cost(fo_problem *p, double cost, double accuracy)
{
    add_answer(p, (known_answer){-1, NAN, cost, accuracy});
}

void fo_exact_value(fo_problem *p, fo_var var, double t, double value, double accuracy)
{
    const variable *v = problem_variable(p, var, __func__);
    if (v) {
        add_answer(p, (known_answer){var, varies_with_time(v->kind) ? t : NAN, value, accuracy});
    }
}

double fo_problem_exact(const fo_problem *p, fo_var var, double t)
{
    if (!fo_problem_var_name(p, var) || !time_function_given(&p->variables[var].exact)) {
        return NAN;
    }
    return time_function_value(&p->variables[var].exact, p, t);
}

typedef struct exact_curve {
    const fo_problem *problem;
    fo_var var;
} exact_curve;

static double exact_at(const void *context, double t)
{
    const exact_curve *exact = context;
    return fo_problem_exact(exact->problem, exact->var, t);
}

static fo_comparison compare_answer(const fo_solution *s, const known_answer *answer)
{
    fo_comparison c = {FO_REFERENCE_VALUE, answer->var, answer->t, .accuracy = answer->accuracy};
    if (answer->var < 0) {
        c.kind = FO_REFERENCE_COST;
        c.error = fabs(fo_solution_cost(s) - answer->value);
        c.estimate = fo_solution_cost_error(s);
        c.size = s->result ? s->result->report.cost_size : NAN;
    } else {
        c.error = fabs(fo_solution_value(s, answer->var, answer->t) - answer->value);
        c.estimate = fo_solution_value_error(s, answer->var, answer->t);
        c.size = fo_solution_size(s, answer->var);
    }
    return c;
}

int fo_compare(const fo_problem *p, const fo_solution *s, fo_comparison_fn *report, void *data)
{
    if (!p || !s || !report) {
        return 0;
    }
    int count = 0;
    for (; count < p->answer_count; count++) {
        const fo_comparison c = compare_answer(s, &p->answers[count]);
        report(&c, data);
    }
    for (fo_var var = 0; var < p->variable_count; var++) {
        if (time_function_given(&p->variables[var].exact)) {
            const fo_comparison c = {
                FO_REFERENCE_COURSE,
                var,
                NAN,
                solution_mean_distance(s, var, exact_at, &(exact_curve){p, var}),
                fo_solution_mean_error(s, var),
                fo_solution_size(s, var),
                0};
            report(&c, data);
            count++;
        }
    }
    return count;
}

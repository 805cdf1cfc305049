#include "tests/study/trial.h"

#include "tests/study/ritz.h"

#include <fracopt/fracopt.h>
#include <stdio.h>

static const double rounding = 1e-13; /* relative */
static const double estimate_slack = 10;
static const double time_limit = 60; /* seconds, only against hangs */

typedef struct judge {
    const trial *trial;
    const fo_solution *solution;
    verdict verdict;
} judge;

static void print_label(const char *kind, const trial *t)
{
    printf("%-10s %s --set alpha=%g --tol %g: ", kind, t->example->name, t->alpha, t->tolerance);
}

static void report(judge *j, const fo_comparison *c, const char *what, double bound)
{
    print_label("VIOLATION", j->trial);
    printf("%s is off by %.2e; the %s is %.2e\n",
           c->kind == FO_REFERENCE_COST ? "the cost" : fo_solution_var_name(j->solution, c->var),
           c->error, what, bound);
    j->verdict.violations++;
}

/* The tolerance covers the cost, the constants, and the mean error of states and controls. */
static bool is_promised(const fo_solution *s, const fo_comparison *c)
{
    const int kind = fo_solution_var_kind(s, c->var);
    if (c->kind == FO_REFERENCE_VALUE) {
        return kind == FO_VAR_CONSTANT || kind == FO_VAR_FINAL_TIME;
    }
    return c->kind == FO_REFERENCE_COST || kind != FO_VAR_OPERATOR;
}

/* The solver may not claim a larger size for the cost than the cost shows. */
static double size_of(const fo_solution *s, const fo_comparison *c)
{
    const double cost = fabs(fo_solution_cost(s));
    return c->kind == FO_REFERENCE_COST ? fmin(c->size, cost > 1e-3 ? cost : 1) : c->size;
}

static void weigh(const fo_comparison *c, void *data)
{
    judge *j = data;
    const double size = size_of(j->solution, c);
    if (is_promised(j->solution, c) && c->accuracy <= j->trial->tolerance * size) {
        j->verdict.coarse = false;
    }
    const double error = c->error - c->accuracy - rounding * size;
    if (error <= 0) {
        return;
    }
    if (j->verdict.solved && is_promised(j->solution, c)) {
        const double allowed = j->trial->tolerance * size;
        j->verdict.over_tolerance = fmax(j->verdict.over_tolerance, error / allowed);
        if (!(error <= allowed)) {
            report(j, c, "tolerance", allowed);
        }
    }
    j->verdict.over_estimate = fmax(j->verdict.over_estimate, error / c->estimate);
    if (!(error <= estimate_slack * c->estimate)) {
        report(j, c, "estimate", c->estimate);
    }
}

static verdict judge_solution(const trial *t, const fo_problem *p, const fo_solution *s)
{
    const fo_status status = fo_solution_status(s);
    judge j = {t, s, {.solved = status == FO_SOLVED, .seconds = fo_solution_seconds(s)}};
    if (status != FO_SOLVED) {
        print_label("not solved", t);
        printf("%s\n", fo_status_name(status));
    }
    const bool has_estimates = status == FO_SOLVED || status == FO_TOLERANCE_NOT_REACHED;
    j.verdict.coarse = has_estimates; /* until weigh() sees otherwise; a failure always counts */
    if (has_estimates && fo_compare(p, s, weigh, &j) == 0) {
        print_label("VIOLATION", t);
        printf("no known answer\n");
        j.verdict.violations++;
    }
    return j.verdict;
}

verdict trial_run(const trial *t)
{
    fo_problem *p = fo_problem_create();
    fo_set_parameter(p, "alpha", t->alpha);
    t->example->define(p);
    if (!isnan(t->cost)) {
        fo_exact_cost(p, t->cost, RITZ_ACCURACY * t->cost);
    }
    fo_options *options = fo_options_create();
    fo_options_tolerance(options, t->tolerance);
    fo_options_time_limit(options, time_limit);
    fo_error error;
    fo_solution *s = fo_solve(p, options, &error);
    verdict result = {.violations = 1};
    if (s) {
        result = judge_solution(t, p, s);
    } else {
        print_label("VIOLATION", t);
        printf("refused: %s\n", error.message);
    }
    (void)fflush(stdout);
    fo_solution_free(s);
    fo_options_free(options);
    fo_problem_free(p);
    return result;
}

#include "tests/ocp/solving.h"

#include "examples/catalog.h"

fo_problem *problem_on(double end)
{
    fo_problem *p = fo_problem_create();
    fo_interval(p, 0, end);
    return p;
}

fo_problem *example_with(const char *name, const char *key, double value)
{
    fo_problem *p = fo_problem_create();
    if (key) {
        fo_set_parameter(p, key, value);
    }
    example_named(name)->define(p);
    return p;
}

static fo_solution *solve_to(const fo_problem *p, double tolerance)
{
    fo_error error;
    fo_options *options = fo_options_create();
    fo_options_tolerance(options, tolerance);
    fo_solution *s = fo_solve(p, options, &error);
    fo_options_free(options);
    ck_assert_msg(s != NULL, "refused: %s", error.message);
    return s;
}

fo_solution *outcome(fo_problem *p, double tolerance)
{
    fo_solution *s = solve_to(p, tolerance);
    fo_problem_free(p);
    return s;
}

static void judge(const fo_comparison *c, void *tolerance)
{
    const double allowed = *(const double *)tolerance * c->size;
    const bool single = c->kind == FO_REFERENCE_VALUE;
    ck_assert_msg(c->error <= c->accuracy + (single ? fmax(allowed, c->estimate) : allowed),
                  "variable %d is off by %.3g, with %.3g allowed", c->var, c->error, allowed);
    ck_assert_msg(c->error <= c->accuracy + 10 * c->estimate + 1e-13 * c->size,
                  "variable %d is off by %.3g, with %.3g estimated", c->var, c->error, c->estimate);
}

static fo_solution *judged(fo_problem *p, double tolerance, int least_answers)
{
    fo_solution *s = solve_to(p, tolerance);
    ck_assert_msg(fo_solution_status(s) == FO_SOLVED, "%s", fo_solution_message(s));
    const int answers = fo_compare(p, s, judge, &tolerance);
    ck_assert_msg(answers >= least_answers, "the problem declares no answer to compare with");
    fo_problem_free(p);
    return s;
}

fo_solution *solved(fo_problem *p, double tolerance)
{
    return judged(p, tolerance, 0);
}

double solved_cost(fo_problem *p, double tolerance)
{
    fo_solution *s = solved(p, tolerance);
    const double cost = fo_solution_cost(s);
    fo_solution_free(s);
    return cost;
}

void assert_solves(fo_problem *p, double tolerance)
{
    fo_solution_free(judged(p, tolerance, 1));
}

void assert_ends(fo_problem *p, fo_status status, const char *words)
{
    fo_solution *s = outcome(p, 1e-6);
    ck_assert_msg(fo_solution_status(s) == status, "%s: %s", fo_status_name(fo_solution_status(s)),
                  fo_solution_message(s));
    assert_contains(fo_solution_message(s), words);
    fo_solution_free(s);
}

void assert_refused(fo_problem *p, fo_code code, const char *words)
{
    fo_error error;
    ck_assert_ptr_null(fo_solve(p, NULL, &error));
    assert_contains(error.message, words);
    ck_assert_int_eq(error.code, code);
    fo_problem_free(p);
}

void assert_switches(fo_solution *s, const double *times, int count, double accuracy)
{
    const double digits_given = 1e-10;
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_SWITCHES), count);
    for (int i = 0; i < count; i++) {
        assert_near(fo_solution_switch_time(s, i), times[i],
                    fmin(accuracy, fo_solution_switch_error(s, i)) + digits_given);
    }
    fo_solution_free(s);
}

double value_of(const fo_solution *s, const char *name, double t)
{
    return fo_solution_value(s, fo_solution_find(s, name), t);
}

double power_rule(double power, double order, double t)
{
    return tgamma(power + 1) / tgamma(power + 1 + order) * pow(t, power + order);
}

void rate_is_control(const fo_point *at, fo_num *rate)
{
    rate[0] = at->u[0];
}

void rate_is_damped(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->x[0] + at->u[0];
}

void rate_is_decay(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->x[0];
}

void double_integrator(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = at->u[0];
}

fo_num plain_control(const fo_point *at)
{
    return at->u[0];
}

fo_num squared_state(const fo_point *at)
{
    return at->x[0] * at->x[0];
}

fo_num control_energy(const fo_point *at)
{
    return at->u[0] * at->u[0] / 2;
}

fo_num regulator_cost(const fo_point *at)
{
    return at->x[0] * at->x[0] / 2 + control_energy(at);
}

fo_num final_state(const fo_point *start, const fo_point *end)
{
    (void)start;
    return end->x[0];
}

fo_num final_time(const fo_point *start, const fo_point *end)
{
    (void)start;
    return end->final_time;
}

fo_problem *controlled(double order, double start, fo_dynamics_fn *dynamics)
{
    fo_problem *p = problem_on(1);
    fo_initial(p, fo_caputo_state(p, "x", fo_parameter(p, "alpha", order)), start);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    return p;
}

fo_problem *minimizing(double order, double start, fo_point_fn *cost)
{
    fo_problem *p = controlled(order, start, rate_is_control);
    fo_minimize(p, cost);
    return p;
}

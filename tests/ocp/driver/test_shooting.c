/* FO_SHOOTING against closed forms, and against collocation. */
#include "examples/catalog.h"
#include "tests/support/testing.h"

#include <fracopt/fracopt.h>

/* A bundled problem; alpha = 0 keeps its own order, and n = 0 the default table. */
typedef struct request {
    const char *name;
    double alpha;
    int n, last;
} request;

static fo_problem *bundled(const request *r)
{
    fo_problem *p = fo_problem_create();
    if (r->alpha > 0) {
        fo_set_parameter(p, "alpha", r->alpha);
    }
    example_named(r->name)->define(p);
    return p;
}

/* Takes over the problem. */
static fo_solution *attempt(fo_problem *p, const request *r, fo_method method, fo_error *error)
{
    fo_options *options = fo_options_create();
    fo_options_method(options, method);
    fo_options_tolerance(options, 1e-7);
    if (r && r->n > 0) {
        fo_options_expansion(options, r->n, r->last);
    }
    fo_solution *s = fo_solve(p, options, error);
    fo_options_free(options);
    fo_problem_free(p);
    return s;
}

static fo_solution *solved(fo_problem *p, const request *r, fo_method method)
{
    fo_error error = {0};
    fo_solution *s = attempt(p, r, method, &error);
    ck_assert_msg(s != NULL, "%s", error.message);
    ck_assert_msg(fo_solution_status(s) == FO_SOLVED, "%s", fo_solution_message(s));
    return s;
}

static double value(const fo_solution *s, const char *name, double t)
{
    return fo_solution_value(s, fo_solution_find(s, name), t);
}

START_TEST(both_methods_solve_the_papers_second_example)
{
    const request r = {"paper-variational", 0.5, 2, 2};
    fo_solution *s = solved(bundled(&r), &r, _i == 0 ? FO_COLLOCATION : FO_SHOOTING);
    assert_near(value(s, "x", 0.5), 0.791648576, 1e-8);
    for (int k = 1; k <= 10; k++) {
        const double t = k / 10.0;
        assert_near(value(s, "x", t),
                    1.119444537414 * sqrt(t) + 0.008934629682 * pow(t, 6.772001872659), 1e-7);
    }
    fo_solution_free(s);
}
END_TEST

static const request shared[] = {
    {"agrawal", 0.5, 1, 10},      {"agrawal", 0.5, 1, 20},  {"agrawal", 1, 0, 0},
    {"agrawal", 0.1, 1, 3},       {"van-der-pol", 1, 0, 0}, {"van-der-pol", 0.9, 1, 2},
    {"bounded-lq", 0.5, 1, 4},    {"two-sided", 0.5, 1, 3}, {"paper-variational", 0.3, 2, 4},
    {"sir-vaccination", 1, 0, 0},
};

START_TEST(both_methods_agree)
{
    const request *r = &shared[_i];
    fo_solution *shot = solved(bundled(r), r, FO_SHOOTING);
    fo_solution *collocated = solved(bundled(r), r, FO_COLLOCATION);
    double largest = 0;
    assert_near(fo_solution_cost(shot), fo_solution_cost(collocated), 1e-7);
    for (fo_var var = 0; var < fo_solution_count(shot, FO_COUNT_VARS); var++) {
        for (int k = 1; k <= 10; k++) {
            const double t = fo_solution_final_time(shot) * k / 10;
            const double gap =
                fo_solution_value(shot, var, t) - fo_solution_value(collocated, var, t);
            assert_near(gap, 0, 1e-7);
            largest = fmax(largest, fabs(gap));
        }
    }
    ck_assert_double_gt(largest, 0); /* they are two computations */
    ck_assert_int_eq(fo_solution_curvature(shot), fo_solution_curvature(collocated));
    fo_solution_free(shot);
    fo_solution_free(collocated);
}
END_TEST

static void steer(const fo_point *at, fo_num *rate)
{
    rate[0] = at->u[0];
}

static fo_num energy(const fo_point *at)
{
    return at->x[0] * at->x[0] + at->u[0] * at->u[0];
}

/* x' = u from x(0) = 1 on [0, 2]. */
static fo_problem *steered(fo_dynamics_fn *dynamics, fo_point_fn *cost)
{
    fo_problem *p = fo_problem_create();
    fo_interval(p, 0, 2);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);
    return p;
}

START_TEST(fixed_ends)
{
    fo_problem *p = steered(steer, energy);
    fo_final(p, 0, 0);
    fo_solution *s = solved(p, NULL, FO_SHOOTING);
    assert_near(fo_solution_cost(s), 1 / tanh(2), 1e-8);
    assert_near(value(s, "x", 0.7), sinh(1.3) / sinh(2), 1e-8);
    assert_near(fo_solution_costate(s, 0, 0.7), 2 * cosh(1.3) / sinh(2), 1e-8);
    fo_solution_free(s);
}
END_TEST

static void grow(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[0] * at->u[0];
}

static fo_num effort(const fo_point *at)
{
    return 1 + at->u[0] * at->u[0];
}

/* log x rises by 3 at a constant rate, which costs T + 9 / T: least at T = 3, if that is allowed.
 */
START_TEST(nonlinear_dynamics_with_free_time)
{
    const double longest = _i == 0 ? INFINITY : 2.5;
    const double best = fmin(3, longest);
    fo_problem *p = steered(grow, effort);
    fo_final(p, 0, exp(3));
    fo_bounds(p, fo_free_final_time(p, "T"), 0, longest);
    fo_solution *s = solved(p, NULL, FO_SHOOTING);
    assert_near(fo_solution_final_time(s), best, 1e-7);
    assert_near(fo_solution_cost(s), best + 9 / best, 1e-7);
    assert_near(value(s, "x", 1), exp(3 / best), 1e-6);
    fo_solution_free(s);
}
END_TEST

static fo_num toll(const fo_point *at)
{
    return at->x[0] + at->u[0] * at->u[0] / 2;
}

/* The costate is 2 - t, so u = max(t - 2, -1), and the bound's multiplier is t - 1 until t = 1. */
START_TEST(a_bounded_control)
{
    fo_problem *p = steered(steer, toll);
    fo_bounds(p, 1, -1, 5);
    fo_solution *s = solved(p, NULL, FO_SHOOTING);
    assert_near(fo_solution_cost(s), 5.0 / 6, 1e-7);
    assert_near(value(s, "u", 0.5), -1, 1e-14);
    assert_near(value(s, "u", 1.5), -0.5, 1e-7);
    assert_near(fo_solution_bound_multiplier(s, 1, 0.25), -0.75, 1e-6);
    assert_near(fo_solution_switch_time(s, 0), 1, 1e-4);
    fo_solution_free(s);
}
END_TEST

START_TEST(a_mixed_path_constraint)
{
    const request r = {.name = "rayleigh"};
    fo_solution *s = solved(bundled(&r), &r, FO_SHOOTING);
    assert_near(fo_solution_cost(s), 44.8044449, 1e-6);
    fo_solution_free(s);
}
END_TEST

static void pulse(const fo_point *at, fo_num *rate)
{
    rate[0] = (at->t <= 0.3) - at->x[0];
}

START_TEST(an_equation_with_a_jump)
{
    fo_problem *p = fo_problem_create();
    fo_interval(p, 0, 2);
    fo_break(p, 0.3);
    fo_initial(p, fo_state(p, "x"), 0);
    fo_dynamics(p, pulse);
    fo_solution *s = solved(p, NULL, FO_SHOOTING);
    assert_near(value(s, "x", 2), expm1(0.3) * exp(-2), 1e-8);
    fo_solution_free(s);
}
END_TEST

static const struct {
    request asked;
    const char *reason;
} refusals[] = {
    {{"agrawal", 0.5, 0, 0}, "default table"},
    {{"agrawal", 0.5, 1, 300}, "too fast"},
    {{"paper-integral-equation", 0, 2, 3}, "a term at an end"},
    {{"bang-bang", 1, 0, 0}, "shooting cannot"},
};

START_TEST(a_refusal_gives_its_reason_and_names_collocation)
{
    const request *r = &refusals[_i].asked;
    fo_error error = {0};
    ck_assert_ptr_null(attempt(bundled(r), r, FO_SHOOTING, &error));
    ck_assert_int_eq(error.code, FO_ERROR_UNSUPPORTED);
    assert_contains(error.message, refusals[_i].reason);
    assert_contains(error.message, "collocation");
}
END_TEST

static int count_reports(const fo_progress *progress, void *count)
{
    (void)progress;
    ++*(int *)count;
    return 0;
}

START_TEST(the_default_table_is_refused_before_any_work)
{
    int reports = 0;
    fo_problem *p = bundled(&refusals[0].asked);
    fo_options *options = fo_options_create();
    fo_options_method(options, FO_SHOOTING);
    fo_options_progress(options, count_reports, &reports);
    ck_assert_ptr_null(fo_solve(p, options, NULL));
    ck_assert_int_eq(reports, 0);
    fo_options_free(options);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, both_methods_solve_the_papers_second_example, 0, 2);
    tcase_add_loop_test(tests, both_methods_agree, 0, COUNT_OF(shared));
    tcase_add_test(tests, fixed_ends);
    tcase_add_loop_test(tests, nonlinear_dynamics_with_free_time, 0, 2);
    tcase_add_test(tests, a_bounded_control);
    tcase_add_test(tests, a_mixed_path_constraint);
    tcase_add_test(tests, an_equation_with_a_jump);
    tcase_add_loop_test(tests, a_refusal_gives_its_reason_and_names_collocation, 0,
                        COUNT_OF(refusals));
    tcase_add_test(tests, the_default_table_is_refused_before_any_work);
}

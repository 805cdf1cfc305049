/* What is done when Newton's method does not simply converge: continuation, the result of a
 * cancelled run, families of minimisers, and costs that fall slowly without bound. */
#include "tests/ocp/solving.h"

static void escaping_chain(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[1] + pow(at->x[0], 3);
    rate[1] = at->x[2];
    rate[2] = at->u[0];
}

static fo_num all_squares(const fo_point *at)
{
    return squared_state(at) + pow(at->x[1], 2) + pow(at->x[2], 2) + pow(at->u[0], 2);
}

/* Left alone, x blows up within half a unit of time. The cost is by SciPy's solve_bvp. */
START_TEST(a_long_horizon_is_reached_from_short_ones)
{
    fo_problem *p = controlled(1, 1, escaping_chain);
    fo_interval(p, 0, 100);
    fo_initial(p, fo_state(p, "v"), 0.5);
    fo_initial(p, fo_state(p, "a"), 0.5);
    fo_minimize(p, all_squares);
    fo_exact_cost(p, 1048.2462136, 1e-6);
    assert_solves(p, 1e-6);
}
END_TEST

static int cancel_at_first_mesh(const fo_progress *progress, void *data)
{
    (void)data;
    return progress->event == FO_EVENT_MESH_SOLVED;
}

/* Bryson and Denham's cost is 4 / (9 l), and x stays below l = 1/9. */
START_TEST(a_run_cancelled_early_returns_a_feasible_path)
{
    fo_problem *p = example_with("bryson-denham", NULL, 0);
    fo_options *options = fo_options_create();
    fo_options_progress(options, cancel_at_first_mesh, NULL);
    fo_solution *s = fo_solve(p, options, NULL);
    ck_assert_int_eq(fo_solution_status(s), FO_CANCELLED);
    assert_contains(fo_solution_message(s), "no estimate");
    assert_near(fo_solution_cost(s), 4, 0.04);
    ck_assert(isnan(fo_solution_cost_error(s)));
    for (int k = 0; k <= 100; k++) {
        ck_assert_double_lt(fo_solution_value(s, STATE, k / 100.0), 1.01 / 9);
        ck_assert(isnan(fo_solution_value_error(s, STATE, k / 100.0)));
    }
    fo_solution_free(s);
    fo_options_free(options);
    fo_problem_free(p);
}
END_TEST

static void mixed_rate(const fo_point *at, fo_num *rate)
{
    rate[0] = at->u[0] + at->t * at->t - at->op[0];
}

static fo_num misfit(const fo_point *at)
{
    return pow(at->t * at->u[0] - (at->param[0] + 2) * at->x[0], 2);
}

/* Pooseh, Almeida and Torres (2014), with a free final time. Many paths cost nothing. */
START_TEST(a_family_of_minimisers_is_called_degenerate)
{
    fo_problem *p = problem_on(1);
    const fo_var x = fo_state(p, "x");
    fo_derivative(p, "Dx", x, fo_parameter(p, "alpha", 0.5));
    fo_free_final_time(p, "T");
    fo_control(p, "u");
    fo_initial(p, x, 0);
    fo_final(p, x, 1);
    fo_dynamics(p, mixed_rate);
    fo_minimize(p, misfit);
    fo_solution *s = solved(p, 1e-6);
    assert_near(fo_solution_cost(s), 0, 1e-10);
    ck_assert_int_eq(fo_solution_curvature(s), FO_CURVATURE_DEGENERATE);
    ck_assert_int_lt(fo_solution_count(s, FO_COUNT_NEWTON_STEPS), 200);
    fo_solution_free(s);
}
END_TEST

static fo_num utility(const fo_point *at)
{
    return log(at->u[0]);
}

static fo_problem *consumer(void)
{
    fo_problem *p = controlled(1, 0, rate_is_control);
    fo_maximize(p, utility);
    return p;
}

START_TEST(a_logarithm_is_unbounded)
{
    fo_problem *p = consumer();
    if (_i) {
        fo_bounds(p, CONTROL, 0, INFINITY);
    }
    assert_ends(p, FO_UNBOUNDED, "rises without bound");
}
END_TEST

START_TEST(unless_a_budget_lies_far_ahead)
{
    const double budget = _i ? 1e13 : 1e9;
    fo_problem *p = consumer();
    fo_bounds(p, CONTROL, 0, INFINITY);
    fo_integral_constraint(p, "budget", plain_control, -INFINITY, budget);
    fo_exact_cost(p, log(budget), 0);
    assert_solves(p, 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_long_horizon_is_reached_from_short_ones);
    tcase_add_test(tests, a_run_cancelled_early_returns_a_feasible_path);
    tcase_add_test(tests, a_family_of_minimisers_is_called_degenerate);
    tcase_add_loop_test(tests, a_logarithm_is_unbounded, 0, 2);
    tcase_add_loop_test(tests, unless_a_budget_lies_far_ahead, 0, 2);
}

/* Each outcome is told from the others, and nothing wrong is called solved. */
#include "tests/ocp/solving.h"

START_TEST(no_minimizer_at_half_order_and_below)
{
    static const double orders[] = {0.1, 0.3, 0.4, 0.49, 0.5};
    assert_ends(example_with("min-energy", "alpha", orders[_i]), FO_NO_MINIMIZER, "drifts");
    assert_solves(example_with("tracking", "alpha", orders[_i]), 1e-6);
}
END_TEST

/* The cost tends to that of the free end, and would pass for converged. */
START_TEST(no_minimizer_when_only_a_jump_meets_the_end)
{
    static const double orders[] = {0.02, 0.1, 0.3, 0.5};
    fo_problem *p = controlled(orders[_i], 1, rate_is_damped);
    fo_minimize(p, regulator_cost);
    fo_final(p, STATE, 0.36);
    assert_ends(p, FO_NO_MINIMIZER, "'x'");
}
END_TEST

/* The least energy with x(1) = 1 and u <= 2 takes u = 2 min(1, (s / d)^(a - 1)), s = 1 - t.
 * Bisection finds the time d that it spends on the bound. */
static double bounded_energy(double a)
{
    double low = 0;
    double high = 1;
    double energy = NAN;
    while (high - low > 1e-15) {
        const double d = (low + high) / 2;
        const double free_arc = (pow(d, 1 - a) - pow(d, a)) / (2 * a - 1);
        *(2 * (pow(d, a) / a + free_arc) < tgamma(a) ? &low : &high) = d;
        energy = 2 * (d + pow(d, 1 - a) * free_arc);
    }
    return energy;
}

START_TEST(a_bound_restores_the_minimizer)
{
    fo_problem *p = minimizing(0.4, 0, control_energy);
    fo_final(p, STATE, 1);
    fo_bounds(p, CONTROL, -2, 2);
    fo_exact_cost(p, bounded_energy(0.4), 1e-13);
    assert_solves(p, 1e-6);
}
END_TEST

static fo_num smoothing_misfit(const fo_point *at)
{
    return pow(at->op[0] - at->t, 2);
}

START_TEST(an_end_value_that_contradicts_the_minimizer_is_reported)
{
    fo_problem *p = problem_on(1);
    fo_integral(p, "Ix", fo_function(p, "x"), 0.5);
    (_i ? fo_final : fo_initial)(p, STATE, _i ? 1.1 : 0.01);
    fo_minimize(p, smoothing_misfit);
    assert_ends(p, FO_NO_MINIMIZER, _i ? "x(1) = 1.1" : "x(0) = 0.01");
}
END_TEST

/* The minimiser rises like t^(1 - order), so its limit must be extrapolated from a deep mesh. */
START_TEST(a_small_wrong_limit_is_found_and_the_true_one_accepted)
{
    fo_problem *p = problem_on(1);
    fo_integral(p, "Ix", fo_function(p, "x"), 0.2 + 0.1 * _i);
    fo_initial(p, STATE, 3e-3);
    fo_minimize(p, smoothing_misfit);
    assert_ends(p, FO_NO_MINIMIZER, "x(0) = 0.003");
    assert_solves(example_with("paper-variational", "alpha", 0.87 + 0.01 * _i), 1e-8);
}
END_TEST

static fo_num final_control_misfit(const fo_point *start, const fo_point *end)
{
    (void)start;
    return pow(end->u[0] - 1, 2);
}

START_TEST(no_minimizer_when_a_cost_reads_one_instant_of_a_control)
{
    fo_problem *p = minimizing(_i ? 0.8 : 1, 1, regulator_cost);
    fo_bounds(p, CONTROL, -5, 5);
    fo_minimize_terminal(p, final_control_misfit);
    assert_ends(p, FO_NO_MINIMIZER, "'u'");
}
END_TEST

static fo_num operator_energy(const fo_point *at)
{
    return at->op[0] * at->op[0];
}

/* x(0) = 1 makes the derivative too singular to square, and x(0) = 0 is min-energy. */
START_TEST(a_riemann_liouville_derivative_cannot_hide_the_start)
{
    fo_problem *p = problem_on(1);
    fo_operator(p, "Dx", fo_function(p, "x"), FO_RL, 0.8);
    fo_initial(p, STATE, _i);
    fo_final(p, STATE, 1);
    fo_minimize(p, operator_energy);
    if (_i) {
        assert_ends(p, FO_NO_MINIMIZER, "x(0)");
    } else {
        assert_near(solved_cost(p, 1e-6), 0.6 * tgamma(0.8) * tgamma(0.8), 1e-6);
    }
}
END_TEST

/* The energy falls like T^(1 - 2 order), and would pass for converged at 0. */
START_TEST(no_minimizer_when_the_final_time_runs_away)
{
    fo_problem *p = minimizing(_i ? 1 : 0.7, 0, control_energy);
    fo_final(p, STATE, 1);
    fo_free_final_time(p, "T");
    assert_ends(p, FO_NO_MINIMIZER, "'T'");
}
END_TEST

static fo_num cheap_push(const fo_point *at)
{
    return pow(at->x[0] - 1, 2) + 0.1 * at->u[0];
}

START_TEST(no_minimizer_when_the_best_control_is_an_impulse)
{
    fo_problem *p = minimizing(1, 0, cheap_push);
    fo_bounds(p, CONTROL, 0, INFINITY);
    assert_ends(p, FO_NO_MINIMIZER, "impulse");
}
END_TEST

static fo_num just_x(const fo_point *at)
{
    return at->x[0];
}

static fo_num cubed_control(const fo_point *at)
{
    return pow(at->u[0], 3);
}

static fo_num past_conjugate_point(const fo_point *at)
{
    return at->u[0] * at->u[0] - 4 * at->x[0] * at->x[0];
}

static fo_num inverted_quartic(const fo_point *at)
{
    return -pow(at->u[0], 4);
}

START_TEST(unbounded_costs)
{
    static fo_point_fn *const costs[] = {just_x, cubed_control, past_conjugate_point,
                                         inverted_quartic};
    assert_ends(_i < COUNT_OF(costs) ? minimizing(0.9, 0, costs[_i])
                                     : example_with("concave", "maximize", 0),
                FO_UNBOUNDED, "without bound");
}
END_TEST

START_TEST(an_end_out_of_reach_is_infeasible)
{
    static const double targets[] = {2, 1.13, 1000};
    fo_problem *p = minimizing(0.5, 0, control_energy);
    fo_bounds(p, CONTROL, -1, 1);
    fo_final(p, STATE, targets[_i]);
    assert_ends(p, FO_INFEASIBLE, "the end condition x(1)");
}
END_TEST

static fo_num doubled_end(const fo_point *start, const fo_point *end)
{
    (void)start;
    return 2 * end->x[0];
}

START_TEST(dependent_end_conditions_that_disagree_are_infeasible)
{
    fo_problem *p = minimizing(0.8, 0, control_energy);
    fo_final(p, STATE, 1);
    fo_end_constraint(p, "doubled", doubled_end, 2.001, 2.001);
    assert_ends(p, FO_INFEASIBLE, "cannot be met");
}
END_TEST

START_TEST(a_state_bound_out_of_reach_is_infeasible)
{
    fo_problem *p = minimizing(0.7, 0, control_energy);
    fo_bounds(p, CONTROL, 1, 2);
    fo_bounds(p, STATE, -INFINITY, 0.5);
    assert_ends(p, FO_INFEASIBLE, "the bounds on 'x'");
}
END_TEST

START_TEST(a_simulation_that_breaks_a_condition_is_shown_but_not_solved)
{
    fo_problem *p = minimizing(1, 0, control_energy);
    fo_final(p, STATE, 1);
    fo_fix(p, CONTROL, 0.5);
    fo_solution *s = outcome(p, 1e-6);
    ck_assert_int_eq(fo_solution_status(s), FO_INFEASIBLE);
    assert_near(value_of(s, "x", 1), 0.5, 1e-12);
    fo_solution_free(s);
}
END_TEST

static void blow_up(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[0] * at->x[0];
}

START_TEST(blow_up_is_not_solved)
{
    fo_problem *p = problem_on(2);
    fo_initial(p, fo_caputo_state(p, "x", _i ? 0.7 : 1), 1);
    fo_dynamics(p, blow_up);
    assert_ends(p, FO_NOT_CONVERGED, _i ? "blow up" : "t = 1");
}
END_TEST

static fo_num hilltop(const fo_point *at)
{
    return pow(at->x[0] * at->x[0] - 1, 2) + 0.01 * at->u[0] * at->u[0];
}

/* The start x = u = 0 is stationary. Leaving it costs the Modica-Mortola energy
 * 2 sqrt(0.01) int_0^1 (1 - x^2) dx. */
START_TEST(a_saddle_is_left_behind)
{
    fo_solution *s = solved(minimizing(1, 0, hilltop), 1e-6);
    assert_near(fo_solution_cost(s), 0.4 / 3, 1e-6);
    ck_assert_int_eq(fo_solution_curvature(s), FO_CURVATURE_STRICT);
    fo_solution_free(s);
}
END_TEST

static fo_num dome(const fo_point *at)
{
    return sqrt(1 - at->u[0] * at->u[0]);
}

/* The cost is strictly concave, so its only stationary point, u = 0, is its maximum. Every way down
 * ends at the edge of the square root's domain. */
START_TEST(a_maximum_is_not_a_minimum)
{
    const double order = _i ? 0.7 : 1;
    fo_solution *s = outcome(minimizing(order, 0, dome), 1e-6);
    ck_assert_msg(fo_solution_status(s) == FO_NOT_A_MINIMUM, "%s", fo_solution_message(s));
    ck_assert_int_eq(fo_solution_curvature(s), FO_CURVATURE_NEGATIVE);
    assert_contains(fo_solution_message(s), "not a minimum");
    ck_assert(isnan(fo_solution_cost(s)));
    fo_solution_free(s);

    fo_problem *p = controlled(order, 0, rate_is_control);
    fo_maximize(p, dome);
    fo_exact_cost(p, 1, 0);
    assert_solves(p, 1e-6);
}
END_TEST

static int cancel_at_third_mesh(const fo_progress *progress, void *data)
{
    *(int *)data += progress->event == FO_EVENT_NEWTON_STEP;
    return progress->mesh == 2;
}

START_TEST(cancelling_keeps_the_best_result)
{
    int steps = 0;
    fo_problem *p = example_with("bounded-lq", NULL, 0);
    fo_options *options = fo_options_create();
    fo_options_progress(options, cancel_at_third_mesh, &steps);
    fo_solution *s = fo_solve(p, options, NULL);
    ck_assert_int_eq(fo_solution_status(s), FO_CANCELLED);
    ck_assert_int_eq(steps, fo_solution_count(s, FO_COUNT_NEWTON_STEPS));
    assert_near(fo_solution_cost(s), 0.136639165, fo_solution_cost_error(s));
    fo_solution_free(s);

    fo_options_time_limit(options, 1e-12);
    s = fo_solve(p, options, NULL);
    assert_contains(fo_solution_message(s), "time limit");
    ck_assert(isnan(fo_solution_cost(s)) && isnan(value_of(s, "x", 0.5)));
    fo_solution_free(s);
    fo_options_free(options);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_small_wrong_limit_is_found_and_the_true_one_accepted, 0, 5);
    tcase_add_loop_test(tests, no_minimizer_at_half_order_and_below, 0, 5);
    tcase_add_loop_test(tests, no_minimizer_when_only_a_jump_meets_the_end, 0, 4);
    tcase_add_test(tests, a_bound_restores_the_minimizer);
    tcase_add_loop_test(tests, an_end_value_that_contradicts_the_minimizer_is_reported, 0, 2);
    tcase_add_loop_test(tests, no_minimizer_when_the_final_time_runs_away, 0, 2);
    tcase_add_test(tests, no_minimizer_when_the_best_control_is_an_impulse);
    tcase_add_loop_test(tests, no_minimizer_when_a_cost_reads_one_instant_of_a_control, 0, 2);
    tcase_add_loop_test(tests, a_riemann_liouville_derivative_cannot_hide_the_start, 0, 2);
    tcase_add_loop_test(tests, unbounded_costs, 0, 5);
    tcase_add_loop_test(tests, an_end_out_of_reach_is_infeasible, 0, 3);
    tcase_add_test(tests, dependent_end_conditions_that_disagree_are_infeasible);
    tcase_add_test(tests, a_state_bound_out_of_reach_is_infeasible);
    tcase_add_test(tests, a_simulation_that_breaks_a_condition_is_shown_but_not_solved);
    tcase_add_loop_test(tests, blow_up_is_not_solved, 0, 2);
    tcase_add_test(tests, a_saddle_is_left_behind);
    tcase_add_loop_test(tests, a_maximum_is_not_a_minimum, 0, 2);
    tcase_add_test(tests, cancelling_keeps_the_best_result);
}

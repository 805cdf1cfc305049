/* Initial value problems that are long, stiff, noisy, or cut short. */
#include "tests/ocp/solving.h"

static void stiff_oscillator(const fo_point *at, fo_num *rate)
{
    static const double m[5][5] = {{41, 41, -38, 40, -2},
                                   {-79, 81, 2, 0, -2},
                                   {20, -60, 20, -20, -8},
                                   {-22, 58, -24, 20, -4},
                                   {1, 1, -2, -4, -2}};
    for (int i = 0; i < 5; i++) {
        rate[i] = 0;
        for (int j = 0; j < 5; j++) {
            rate[i] += m[i][j] / 8 * at->x[j];
        }
    }
}

/* Four eigenvalues lie on the boundary of stability. The end values are from the Mittag-Leffler
 * function of the matrix. */
START_TEST(a_stiff_oscillator_keeps_its_phase)
{
    static const char *const names[] = {"y1", "y2", "y3", "y4", "y5"};
    static const double end[] = {-2.952265382189, -1.697066830328, 4.333671672491, 0.396792640213,
                                 -1.317913665605};
    fo_problem *p = problem_on(20);
    for (int i = 0; i < 5; i++) {
        fo_initial(p, fo_caputo_state(p, names[i], 0.5), i + 1);
        fo_exact_value(p, i, 20, end[i], 1e-12);
    }
    fo_dynamics(p, stiff_oscillator);
    assert_solves(p, 1e-6);
}
END_TEST

static void five_terms(const fo_point *at, fo_num *rate)
{
    rate[0] = 6 * cos(at->t) - at->op[0] - at->op[1] - 4 * at->op[2] - at->op[3] - 4 * at->x[0];
}

static double sine_plus_cosine(const fo_point *at)
{
    return sin(at->t) + cos(at->t);
}

START_TEST(lower_derivatives_do_not_drift_from_their_function)
{
    const double end = _i ? 5000 : 50;
    fo_problem *p = problem_on(end);
    const fo_var y = fo_caputo_state(p, "y", 3);
    fo_derivative(p, "D25", y, 2.5);
    fo_derivative(p, "D2", y, 2);
    fo_derivative(p, "D1", y, 1);
    fo_derivative(p, "D05", y, 0.5);
    fo_initial(p, y, 1);
    fo_initial_derivative(p, y, 1, 1);
    fo_initial_derivative(p, y, 2, -1);
    fo_dynamics(p, five_terms);
    fo_exact(p, y, sine_plus_cosine);
    fo_exact_value(p, y, end, sin(end) + cos(end), 1e-15);
    assert_solves(p, 1e-6);
}
END_TEST

static void brusselator(const fo_point *at, fo_num *rate)
{
    const fo_num made = at->x[0] * at->x[0] * at->x[1];
    ++*(long *)at->data;
    rate[0] = 1 - 4 * at->x[0] + made;
    rate[1] = 3 * at->x[0] - made;
}

static fo_problem *limit_cycle(double end, long *calls)
{
    fo_problem *p = problem_on(end);
    fo_initial(p, fo_caputo_state(p, "y1", 0.8), 1.2);
    fo_initial(p, fo_caputo_state(p, "y2", 0.7), 2.8);
    fo_dynamics(p, brusselator);
    fo_set_data(p, calls);
    return p;
}

/* The end values are from an independent marcher, to six decimals. */
START_TEST(work_is_linear_in_the_horizon)
{
    long calls[2] = {0, 0};
    fo_solution_free(solved(limit_cycle(500, &calls[0]), 1e-6));
    fo_solution *s = solved(limit_cycle(5000, &calls[1]), 1e-6);
    assert_near(value_of(s, "y1", 5000), 0.865586, 1e-6);
    assert_near(value_of(s, "y2", 5000), 2.836814, 1e-6);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_MESHES), 2);
    ck_assert_int_le(calls[1], 11 * calls[0]);
    ck_assert_double_eq(fo_solution_accurate_until(s), 5000);
    fo_solution_free(s);
}
END_TEST

static void rotation(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = -at->x[0];
}

static int cancel_after_some_elements(const fo_progress *progress, void *data)
{
    (void)data;
    return progress->elements > 100 && progress->nodes > 4;
}

START_TEST(a_cancelled_simulation_returns_what_it_has)
{
    fo_problem *p = problem_on(1e9);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_initial(p, fo_state(p, "v"), 0);
    fo_dynamics(p, rotation);
    fo_break(p, 9e8);
    fo_options *options = fo_options_create();
    fo_options_progress(options, cancel_after_some_elements, NULL);
    fo_solution *s = fo_solve(p, options, NULL);
    const double until = fo_solution_accurate_until(s);
    ck_assert_int_eq(fo_solution_status(s), FO_CANCELLED);
    assert_contains(fo_solution_message(s), "up to there");
    ck_assert_double_gt(until, 50);
    for (int i = 1; i <= 10; i++) {
        const double t = until * i / 10.5;
        ck_assert_double_le(fo_solution_value_error(s, 0, t), 1e-6);
        assert_near(value_of(s, "x", t), cos(t), fo_solution_value_error(s, 0, t));
    }
    ck_assert(isnan(value_of(s, "x", 5e8)) && isnan(value_of(s, "x", 1e9)));
    ck_assert(isnan(fo_solution_value_error(s, 0, 5e8)));
    fo_solution_free(s);
    fo_options_free(options);
    fo_problem_free(p);
}
END_TEST

/* Once x is small, 1 - exp(-x) is all rounding, which no shorter step removes. */
static void cancelling_decay(const fo_point *at, fo_num *rate)
{
    rate[0] = exp(-at->x[0]) - 1;
}

static double cancelling_decay_solution(const fo_point *at)
{
    return log1p(expm1(1.0) * exp(-at->t));
}

START_TEST(noise_in_a_rate_does_not_stall_the_march)
{
    fo_problem *p = problem_on(200);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_dynamics(p, cancelling_decay);
    fo_exact(p, STATE, cancelling_decay_solution);
    fo_solution *s = solved(p, _i ? 1e-10 : 1e-6);
    ck_assert_int_lt(fo_solution_count(s, FO_COUNT_ELEMENTS), 1000);
    fo_solution_free(s);
}
END_TEST

static void narrow_pulse(const fo_point *at, fo_num *rate)
{
    rate[0] = fabs(at->t - at->param[0]) < 0.0005 ? 1000 : 0;
}

START_TEST(a_pulse_between_the_nodes_is_found)
{
    const double order = _i % 2 ? 0.7 : 1;
    fo_problem *p = problem_on(1);
    const double middle = fo_parameter(p, "middle", 0.137 + 0.21 * _i);
    fo_initial(p, fo_caputo_state(p, "x", order), 1);
    fo_dynamics(p, narrow_pulse);
    fo_exact_value(
        p, STATE, 1,
        1 + 1000 * (power_rule(0, order, 1.0005 - middle) - power_rule(0, order, 0.9995 - middle)),
        1e-12);
    assert_solves(p, 1e-6);
}
END_TEST

static void fast_exchange(const fo_point *at, fo_num *rate)
{
    rate[0] = 1e9 * (at->x[1] - at->x[0]);
    rate[1] = 1e9 * (at->x[0] - at->x[1]) - 2 * at->x[1];
}

/* Within a nanosecond both hold half, and then decay together at rate 1. */
START_TEST(a_very_stiff_system_takes_long_steps)
{
    fo_problem *p = problem_on(3);
    fo_initial(p, fo_state(p, "a"), 1);
    fo_initial(p, fo_state(p, "b"), 0);
    fo_dynamics(p, fast_exchange);
    fo_exact_value(p, 0, 3, 0.5 * exp(-3.0), 1e-9);
    fo_solution *s = solved(p, 1e-6);
    ck_assert_int_lt(fo_solution_count(s, FO_COUNT_ELEMENTS), 200);
    fo_solution_free(s);
}
END_TEST

static void root_drain(const fo_point *at, fo_num *rate)
{
    rate[0] = 1 + 0 * sqrt(at->x[0]);
}

START_TEST(an_infinite_slope_at_the_start_is_no_obstacle)
{
    fo_problem *p = problem_on(1);
    fo_initial(p, fo_caputo_state(p, "x", 0.6), 0);
    fo_dynamics(p, root_drain);
    fo_exact_value(p, STATE, 1, power_rule(0, 0.6, 1), 0);
    assert_solves(p, 1e-8);
}
END_TEST

/* Part of the integral lies closer to the singular time than any element can be short. */
static void nearly_divergent(const fo_point *at, fo_num *rate)
{
    rate[0] = pow(fabs(at->t - at->param[0]), -at->param[1]);
}

START_TEST(singular_data_have_honest_estimates_and_fitting_advice)
{
    fo_problem *p = problem_on(1);
    const double time = fo_parameter(p, "time", _i ? 0.5 : 0);
    const double power = fo_parameter(p, "power", _i ? 0.9 : 0.97);
    const double exact = (pow(time, 1 - power) + pow(1 - time, 1 - power)) / (1 - power);
    fo_initial(p, fo_state(p, "x"), 0);
    fo_break(p, 0.5);
    fo_dynamics(p, nearly_divergent);
    fo_solution *s = outcome(p, 1e-6);
    ck_assert_int_eq(fo_solution_status(s), FO_TOLERANCE_NOT_REACHED);
    ck_assert_ptr_null(strstr(fo_solution_message(s), "control"));
    assert_near(value_of(s, "x", 1), exact, 10 * fo_solution_value_error(s, 0, 1));
    fo_solution_free(s);
}
END_TEST

static fo_num narrow_toll(const fo_point *at)
{
    return 1 + at->x[0] * exp(-pow((at->x[0] - 0.6) / 0.001, 2)) / 0.001;
}

/* With x = exp(-t), the toll's integral over time is that of a Gaussian over x. */
START_TEST(a_narrow_feature_in_the_state_is_found)
{
    fo_problem *p = controlled(1, 1, rate_is_damped);
    fo_fix(p, CONTROL, 0);
    fo_minimize(p, narrow_toll);
    fo_exact_cost(p, 1 + sqrt(FO_PI), 0);
    assert_solves(p, 1e-6);
}
END_TEST

START_TEST(a_bound_that_a_peak_barely_passes_is_reported)
{
    fo_problem *p = problem_on(3);
    fo_initial(p, fo_state(p, "x"), 0);
    fo_initial(p, fo_state(p, "v"), 1);
    fo_bounds(p, STATE, -2, 1 - 1e-5);
    fo_dynamics(p, rotation);
    assert_ends(p, FO_INFEASIBLE, "the bounds on 'x'");
}
END_TEST

static void draining(const fo_point *at, fo_num *rate)
{
    rate[0] = -sqrt(fmax(at->x[0], 0));
}

static double draining_level(const fo_point *at)
{
    return pow(fmax(sqrt(at->param[0]) - at->t / 2, 0), 2);
}

START_TEST(a_tank_runs_dry)
{
    static const double levels[] = {0.7, 1, 1.3, 2};
    static const double tolerances[] = {1e-4, 1e-6, 1e-9};
    fo_problem *p = problem_on(3);
    fo_initial(p, fo_state(p, "x"), fo_parameter(p, "level", levels[_i / 3]));
    fo_dynamics(p, draining);
    fo_exact(p, STATE, draining_level);
    assert_solves(p, tolerances[_i % 3]);
}
END_TEST

static fo_num first_kind(const fo_point *at)
{
    return at->op[0] - power_rule(0, 2.5, at->t) - power_rule(1, 2.5, at->t);
}

static double one_plus_t(const fo_point *at)
{
    return 1 + at->t;
}

START_TEST(an_equation_of_the_first_kind_may_have_a_high_order)
{
    fo_problem *p = problem_on(2);
    fo_integral(p, "Ix", fo_function(p, "x"), 2.5);
    fo_equation(p, "equation", first_kind);
    fo_exact(p, STATE, one_plus_t);
    assert_solves(p, _i ? 1e-3 : 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_stiff_oscillator_keeps_its_phase);
    tcase_add_loop_test(tests, lower_derivatives_do_not_drift_from_their_function, 0, 2);
    tcase_add_test(tests, work_is_linear_in_the_horizon);
    tcase_add_test(tests, a_cancelled_simulation_returns_what_it_has);
    tcase_add_loop_test(tests, noise_in_a_rate_does_not_stall_the_march, 0, 2);
    tcase_add_loop_test(tests, a_pulse_between_the_nodes_is_found, 0, 4);
    tcase_add_test(tests, a_very_stiff_system_takes_long_steps);
    tcase_add_test(tests, an_infinite_slope_at_the_start_is_no_obstacle);
    tcase_add_loop_test(tests, singular_data_have_honest_estimates_and_fitting_advice, 0, 2);
    tcase_add_test(tests, a_narrow_feature_in_the_state_is_found);
    tcase_add_test(tests, a_bound_that_a_peak_barely_passes_is_reported);
    tcase_add_loop_test(tests, a_tank_runs_dry, 0, 12);
    tcase_add_loop_test(tests, an_equation_of_the_first_kind_may_have_a_high_order, 0, 2);
}

/* Features in combination, on problems whose minimisers and costates are known. */
#include "tests/ocp/solving.h"

/* ---- Free time, a path constraint and two orders ----
 * Linear terms make x = (1 + t^2, t^3), u = cos t, T = 1.5 stationary, with both costates
 * (T - t)^3 and the multiplier (1/2 - t)+. The rest of the cost is strictly convex. */
static const double best_time = 1.5;

static double first_state(const fo_point *at)
{
    return 1 + at->t * at->t;
}

static double second_state(const fo_point *at)
{
    return pow(at->t, 3);
}

static double best_control(const fo_point *at)
{
    return cos(at->t);
}

static void coupled(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[1] - second_state(at) + power_rule(2, -at->param[0], at->t);
    rate[1] = first_state(at) - at->x[0] + at->u[0] - best_control(at) +
              power_rule(3, -at->param[1], at->t);
}

static fo_num mixed_limit(const fo_point *at)
{
    return at->u[0] - best_control(at) + at->x[0] - first_state(at) - fmax(0, at->t - 0.5);
}

static fo_num tilted_cost(const fo_point *at)
{
    const double left = fmax(0, best_time - at->t);
    const double costate = pow(left, 3);
    const double multiplier = fmax(0, 0.5 - at->t);
    const fo_num error[] = {at->x[0] - first_state(at), at->x[1] - second_state(at),
                            at->u[0] - best_control(at)};
    const double slope[] = {power_rule(3, -at->param[0], left) + costate - multiplier,
                            power_rule(3, -at->param[1], left) - costate, -costate - multiplier};
    fo_num sum = 1;
    for (int i = 0; i < 3; i++) {
        sum += error[i] * (error[i] / 2 + slope[i]);
    }
    return sum;
}

/* The running cost adds 1 for each unit of time, which this takes back at the best time. */
static fo_num time_penalty(const fo_point *start, const fo_point *end)
{
    (void)start;
    return (end->final_time - best_time) * (5 * (end->final_time - best_time) - 1);
}

START_TEST(free_time_with_a_path_constraint_and_two_orders)
{
    static const double orders[][2] = {{0.6, 0.9}, {1, 0.35}, {0.45, 1}};
    fo_problem *p = problem_on(1);
    const fo_var x1 = fo_caputo_state(p, "x1", fo_parameter(p, "first", orders[_i][0]));
    const fo_var x2 = fo_caputo_state(p, "x2", fo_parameter(p, "second", orders[_i][1]));
    fo_exact(p, fo_control(p, "u"), best_control);
    fo_exact_value(p, fo_free_final_time(p, "T"), 0, best_time, 0);
    fo_initial(p, x1, 1);
    fo_initial(p, x2, 0);
    fo_dynamics(p, coupled);
    const fo_constraint limit = fo_path_constraint(p, "limit", mixed_limit, -INFINITY, 0);
    fo_minimize(p, tilted_cost);
    fo_minimize_terminal(p, time_penalty);
    fo_exact(p, x1, first_state);
    fo_exact(p, x2, second_state);
    fo_exact_cost(p, best_time, 0);
    fo_solution *s = solved(p, 1e-6);
    assert_near(fo_solution_costate(s, x1, 0.7), pow(0.8, 3), 1e-5);
    assert_near(fo_solution_costate(s, x2, 0.2), pow(1.3, 3), 1e-5);
    assert_near(fo_solution_multiplier(s, limit, 0.2), 0.3, 1e-5);
    assert_near(fo_solution_multiplier(s, limit, 0.9), 0, 1e-5);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_SWITCHES), 1);
    assert_near(fo_solution_switch_time(s, 0), 0.5, 1e-4);
    fo_solution_free(s);
}
END_TEST

/* ---- max x(1) - int u^2 / 2 with D^a x = u <= 1/2: the costate is (1 - t)^(a-1) / Gamma(a) ----
 */

static fo_num negative_energy(const fo_point *at)
{
    return -control_energy(at);
}

static double capped_costate(const fo_point *at)
{
    return fmin(0.5, power_rule(0, at->param[0] - 1, 1 - at->t));
}

START_TEST(order_above_one_with_a_terminal_cost_and_a_bound)
{
    const double a = _i ? 2.3 : 1.5;
    const double free_part = pow(0.5 * tgamma(a), 1 / (a - 1));
    fo_problem *p = controlled(a, 0, rate_is_control);
    for (int k = 1; k < a; k++) {
        fo_initial_derivative(p, STATE, k, 0);
    }
    fo_bounds(p, CONTROL, -INFINITY, 0.5);
    fo_maximize(p, negative_energy);
    fo_maximize_terminal(p, final_state);
    fo_exact(p, CONTROL, capped_costate);
    fo_exact_cost(p,
                  free_part / (8 * (2 * a - 1)) + (1 - pow(free_part, a)) / (2 * tgamma(a + 1)) -
                      (1 - free_part) / 8,
                  0);
    fo_solution *s = solved(p, 1e-7);
    assert_near(fo_solution_costate(s, STATE, 0.1), power_rule(0, a - 1, 0.9), 1e-6);
    assert_near(fo_solution_bound_multiplier(s, CONTROL, 0.1), 0.5 - power_rule(0, a - 1, 0.9),
                1e-6);
    assert_near(fo_solution_switch_time(s, 0), 1 - free_part, 1e-5);
    assert_near(fo_solution_initial_sensitivity(s, STATE), 1, 1e-9);
    fo_solution_free(s);
}
END_TEST

START_TEST(a_maximum_has_the_costate_of_its_own_cost)
{
    fo_problem *p = controlled(0.75, 0, rate_is_control);
    fo_maximize(p, negative_energy);
    fo_maximize_terminal(p, final_state);
    fo_exact_cost(p, 0.6659358710034, 1e-13);
    fo_solution *s = solved(p, 1e-7);
    assert_near(fo_solution_costate(s, STATE, 0.5), power_rule(0, -0.25, 0.5), 1e-6);
    fo_solution_free(s);
}
END_TEST

START_TEST(least_time_needs_no_bound_on_the_time)
{
    static const double guesses[] = {1, 0.01, 100};
    fo_problem *p = controlled(0.5, 0, rate_is_control);
    fo_guess(p, fo_free_final_time(p, "T"), guesses[_i]);
    fo_bounds(p, CONTROL, -1, 1);
    fo_final(p, STATE, 1);
    fo_minimize_terminal(p, final_time);
    fo_exact_cost(p, FO_PI / 4, 0);
    assert_solves(p, 1e-8);
}
END_TEST

static void thrust(const fo_point *at, fo_num *rate)
{
    rate[0] = cos(at->u[0] - 9 * at->t);
}

/* The best angle, 9 t, makes more than a turn. */
START_TEST(an_angle_is_continuous_across_turns)
{
    fo_problem *p = controlled(1, 0, thrust);
    fo_maximize_terminal(p, final_state);
    fo_exact_cost(p, 1, 0);
    fo_solution *s = solved(p, 1e-8);
    assert_near(value_of(s, "u", 0.9) - value_of(s, "u", 0.1), 7.2, 1e-7);
    fo_solution_free(s);
}
END_TEST

/* ---- Unknown constants ---- */

static void scaled_decay(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->q[0] * at->x[0];
}

static fo_num misfit_to_data(const fo_point *at)
{
    return pow(at->x[0] - 2 * fo_mittag_leffler(0.7, 1, -3 * pow(at->t, 0.7)), 2);
}

START_TEST(a_rate_and_a_start_are_fitted_to_data)
{
    fo_problem *p = problem_on(1);
    fo_exact_value(p, fo_caputo_state(p, "x", 0.7), 0, 2, 0);
    const fo_var k = fo_constant(p, "k");
    fo_bounds(p, k, 0, 10);
    fo_exact_value(p, k, 0, 3, 0);
    fo_dynamics(p, scaled_decay);
    fo_minimize(p, misfit_to_data);
    assert_solves(p, 1e-7);
}
END_TEST

static void helped_control(const fo_point *at, fo_num *rate)
{
    rate[0] = at->u[0] + at->q[0];
}

/* The free push q stops at its bound, and u pays k e^2 / 2 for the rest e. */
START_TEST(a_constant_rests_on_its_bound)
{
    const double k = 0.6 * tgamma(0.8) * tgamma(0.8);
    const double rest = 1 - 0.25 / tgamma(1.8);
    fo_problem *p = controlled(0.8, 0, helped_control);
    const fo_var q = fo_constant(p, "q");
    fo_bounds(p, q, -1, 0.25);
    fo_final_bounds(p, STATE, 1, 5);
    fo_minimize(p, control_energy);
    fo_exact_cost(p, k * rest * rest / 2, 0);
    fo_exact_value(p, q, 0, 0.25, 0);
    fo_solution *s = solved(p, 1e-7);
    assert_near(fo_solution_bound_multiplier(s, q, 0), k * rest / tgamma(1.8), 1e-6);
    assert_near(fo_solution_final_sensitivity(s, STATE), k * rest, 1e-6);
    fo_solution_free(s);
}
END_TEST

/* ---- Integral and two-end constraints ---- */

/* By Cauchy and Schwarz, x(1) is at most sqrt(2 budget / k). */
START_TEST(an_energy_budget_limits_the_reach)
{
    const double k = 0.8 * tgamma(0.9) * tgamma(0.9);
    fo_problem *p = controlled(0.9, 0, rate_is_control);
    const fo_constraint budget = fo_integral_constraint(p, "budget", control_energy, -INFINITY, 2);
    fo_maximize_terminal(p, final_state);
    fo_exact_cost(p, 2 / sqrt(k), 0);
    fo_solution *s = solved(p, 1e-6);
    assert_near(fo_solution_multiplier(s, budget, 0), -0.5 / sqrt(k), 1e-5);
    fo_solution_free(s);
}
END_TEST

static fo_num net_change(const fo_point *start, const fo_point *end)
{
    return end->x[0] - start->x[0];
}

static fo_num wave_misfit(const fo_point *at)
{
    return pow(at->x[0] - cos(at->t), 2) + at->u[0] * at->u[0];
}

static double half_wave(const fo_point *at)
{
    return cos(at->t) / 2;
}

START_TEST(a_periodic_orbit_has_no_fixed_end)
{
    fo_problem *p = problem_on(2 * FO_PI);
    fo_exact(p, fo_state(p, "x"), half_wave);
    fo_control(p, "u");
    fo_dynamics(p, rate_is_control);
    fo_end_constraint(p, "periodic", net_change, 0, 0);
    fo_minimize(p, wave_misfit);
    fo_exact_cost(p, FO_PI / 2, 0);
    assert_solves(p, 1e-9);
}
END_TEST

static void explosive(const fo_point *at, fo_num *rate)
{
    rate[0] = 50 * at->x[0] + at->u[0];
}

START_TEST(an_end_condition_tames_unstable_dynamics)
{
    fo_problem *p = controlled(1, 1, explosive);
    fo_final(p, STATE, 0);
    fo_minimize(p, control_energy);
    fo_exact_cost(p, 50, 1e-12);
    assert_solves(p, 1e-7);
}
END_TEST

/* ---- Sensitivities ---- */

static void saturating(const fo_point *at, fo_num *rate)
{
    rate[0] = sin(at->x[0]) + at->u[0];
}

static fo_problem *nonlinear_from(double order, double start)
{
    fo_problem *p = controlled(order, start, saturating);
    fo_interval(p, 1, 3);
    fo_bounds(p, CONTROL, -1.2, INFINITY);
    fo_minimize(p, regulator_cost);
    return p;
}

/* dJ/dx(a) is the right integral of order 1 - alpha of the costate, at a. */
START_TEST(costates_give_the_derivative_of_the_cost)
{
    static const double orders[] = {0.4, 0.8, 1};
    enum {
        POINTS = 20000
    };
    const double a = orders[_i];
    const double slope = (solved_cost(nonlinear_from(a, 1.001), 1e-8) -
                          solved_cost(nonlinear_from(a, 0.999), 1e-8)) /
                         0.002;
    fo_solution *s = solved(nonlinear_from(a, 1), 1e-8);
    double mean = 0;
    for (int i = 0; i < POINTS; i++) {
        mean +=
            fo_solution_costate(s, STATE, 1 + 2 * pow((i + 0.5) / POINTS, 1 / (1 - a))) / POINTS;
    }
    assert_near(mean * power_rule(0, 1 - a, 2), slope, 1e-5 * slope);
    assert_near(fo_solution_initial_sensitivity(s, STATE), slope, 1e-5 * slope);
    fo_solution_free(s);
}
END_TEST

/* ---- Guesses ---- */

static fo_num double_well(const fo_point *at)
{
    return pow(at->x[0] * at->x[0] - 1, 2) + 0.1 * at->op[0] * at->op[0];
}

static double low_ramp(const fo_point *at)
{
    return -0.5 - at->t;
}

static fo_problem *two_minima(void)
{
    fo_problem *p = problem_on(1);
    fo_derivative(p, "Dx", fo_function(p, "x"), 0.8);
    fo_minimize(p, double_well);
    return p;
}

static void assert_in_well(fo_solution *s, double well)
{
    ck_assert_int_eq(fo_solution_status(s), FO_SOLVED);
    assert_near(value_of(s, "x", 0.5), well, 1e-6);
    fo_solution_free(s);
}

START_TEST(each_kind_of_guess_picks_its_minimum)
{
    const double well = _i ? 1 : -1;
    fo_problem *p = two_minima();
    fo_guess(p, STATE, 0.7 * well);
    fo_solution *earlier = solved(p, 1e-6);

    fo_options *options = fo_options_create();
    fo_options_guess(options, earlier);
    p = two_minima();
    assert_in_well(fo_solve(p, options, NULL), well);
    fo_options_free(options);
    assert_in_well(earlier, well);

    fo_guess_samples(p, STATE, 2, (double[]){0, 1}, (double[]){2 * well, well});
    assert_in_well(fo_solve(p, NULL, NULL), well);
    fo_guess_function(p, STATE, low_ramp);
    assert_in_well(outcome(p, 1e-6), -1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, free_time_with_a_path_constraint_and_two_orders, 0, 3);
    tcase_add_loop_test(tests, order_above_one_with_a_terminal_cost_and_a_bound, 0, 2);
    tcase_add_test(tests, a_maximum_has_the_costate_of_its_own_cost);
    tcase_add_loop_test(tests, least_time_needs_no_bound_on_the_time, 0, 3);
    tcase_add_test(tests, a_rate_and_a_start_are_fitted_to_data);
    tcase_add_test(tests, an_angle_is_continuous_across_turns);
    tcase_add_test(tests, a_constant_rests_on_its_bound);
    tcase_add_test(tests, an_energy_budget_limits_the_reach);
    tcase_add_test(tests, a_periodic_orbit_has_no_fixed_end);
    tcase_add_test(tests, an_end_condition_tames_unstable_dynamics);
    tcase_add_loop_test(tests, costates_give_the_derivative_of_the_cost, 0, 3);
    tcase_add_loop_test(tests, each_kind_of_guess_picks_its_minimum, 0, 2);
}

/* Controls that enter linearly: switches and singular arcs. */
#include "tests/ocp/solving.h"

START_TEST(goddard_has_a_singular_arc)
{
    /* By integrating the arcs, with the singular thrust in closed form. */
    static const double times[] = {0.0235096840, 0.0726707434};
    assert_switches(solved(example_with("goddard", NULL, 0), _i ? 1e-8 : 1e-6), times, 2, 1e-6);
}
END_TEST

static void stock(const fo_point *at, fo_num *rate)
{
    rate[0] = 0.71 * at->x[0] * (1 - at->x[0] / 80.5) - 20 * at->u[0];
}

static fo_num profit(const fo_point *at)
{
    return (1 - 17.5 / at->x[0]) * 20 * at->u[0];
}

/* Clark's fishery. The singular stock is (80.5 + 17.5) / 2, and the profit is by quadrature. */
START_TEST(a_fishery_rests_at_its_best_stock)
{
    fo_problem *p = controlled(1, 70, stock);
    fo_interval(p, 0, 10);
    fo_bounds(p, CONTROL, 0, 1);
    fo_maximize(p, profit);
    fo_exact_cost(p, 106.9059979115, 1e-9);
    fo_solution *s = solved(p, 1e-8);
    assert_near(value_of(s, "x", 5), 49, 1e-6);
    assert_near(value_of(s, "u", 5), 0.71 * 49 * (1 - 49 / 80.5) / 20, 1e-8);
    fo_solution_free(s);
}
END_TEST

/* x falls to 0, rests there, and rises to its end value. A short rest looks like one switch. */
START_TEST(a_short_singular_arc_is_found)
{
    static const double lengths[] = {0.3, 1e-2, 2e-3, 1e-3};
    const double end = 0.4 - lengths[_i];
    fo_problem *p = minimizing(1, 0.6, squared_state);
    fo_final(p, STATE, end);
    fo_bounds(p, CONTROL, -1, 1);
    fo_exact_cost(p, (pow(0.6, 3) + pow(end, 3)) / 3, 0);
    assert_switches(solved(p, _i == 3 ? 1e-8 : 1e-6), (double[]){0.6, 1 - end}, 2, 1e-6);
}
END_TEST

static fo_num miss_of_step(const fo_point *at)
{
    return pow(at->x[0] - (at->t > 0.5 ? at->param[1] : 0), 2);
}

/* x climbs at full speed through a step of its target, so a small step looks like an impulse. */
START_TEST(a_short_ramp_is_no_impulse)
{
    fo_problem *p = minimizing(1, 0, miss_of_step);
    const double height = fo_parameter(p, "height", _i ? 0.001 : 0.06);
    fo_break(p, 0.5);
    fo_bounds(p, CONTROL, -1, 1);
    fo_exact_cost(p, pow(height, 3) / 12, 0);
    assert_switches(solved(p, 1e-6), (double[]){0.5 - height / 2, 0.5 + height / 2}, 2, 1e-6);
}
END_TEST

static fo_num price_with_a_dip(const fo_point *at)
{
    return (pow(at->t - 0.4371, 2) - pow(at->param[1], 2)) * at->u[0];
}

START_TEST(a_pulse_between_the_nodes_is_found)
{
    const double width = _i ? 5e-4 : 5e-3;
    fo_problem *p = minimizing(1, 0, price_with_a_dip);
    fo_parameter(p, "width", width);
    fo_bounds(p, CONTROL, 0, 1);
    fo_exact_cost(p, -4 * pow(width, 3) / 3, 0);
    assert_switches(solved(p, 1e-4), (double[]){0.4371 - width, 0.4371 + width}, 2, 1e-6);
}
END_TEST

static void rate_is_sum(const fo_point *at, fo_num *rate)
{
    rate[0] = at->u[0] + at->u[1];
}

/* The costate is -(1 - t)^alpha / Gamma(1 + alpha), so each price sets its control's switch. */
static fo_num two_prices(const fo_point *at)
{
    const double alpha = at->param[0];
    return power_rule(0, alpha, 0.6) * at->u[0] +
           power_rule(0, alpha, 0.6 - at->param[1]) * at->u[1] - at->x[0];
}

START_TEST(two_controls_may_switch_close_together)
{
    static const double gaps[] = {0.1, 1e-4, 0};
    fo_problem *p = controlled(0.8, 0, rate_is_sum);
    fo_parameter(p, "gap", gaps[_i]);
    fo_bounds(p, CONTROL, 0, 1);
    fo_bounds(p, fo_control(p, "v"), 0, 1);
    fo_minimize(p, two_prices);
    assert_switches(solved(p, 1e-6), (double[]){0.4, 0.4 + gaps[_i]}, 2, 1e-6);
}
END_TEST

static void lander(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = at->u[0] / at->x[2] - 1;
    rate[2] = -at->u[0] / 2.349;
}

/* Meditch's soft landing. The answer at order 1 is by integrating its two arcs. */
START_TEST(a_moon_lander_falls_and_then_burns)
{
    const double alpha = _i ? 0.3 : 1;
    fo_problem *p = problem_on(1.5);
    const fo_var height = fo_caputo_state(p, "height", alpha);
    const fo_var speed = fo_caputo_state(p, "speed", alpha);
    const fo_var mass = fo_caputo_state(p, "mass", alpha);
    fo_free_final_time(p, "T");
    fo_initial(p, height, 1);
    fo_initial(p, speed, -0.783);
    fo_initial(p, mass, 1);
    fo_final(p, height, 0);
    fo_final(p, speed, 0);
    fo_bounds(p, mass, 0.01, INFINITY);
    fo_bounds(p, fo_control(p, "thrust"), 0, 1.227);
    fo_dynamics(p, lander);
    fo_minimize(p, plain_control);
    if (alpha == 1) {
        fo_exact_cost(p, 1.42031259905, 1e-10);
    }
    fo_solution *s = solved(p, 1e-6);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_SWITCHES), 1);
    const double burn = fo_solution_final_time(s) - fo_solution_switch_time(s, 0);
    assert_near(fo_solution_cost(s), 1.227 * burn, 1e-6);
    assert_near(value_of(s, "mass", fo_solution_final_time(s)),
                1 - 1.227 / 2.349 * power_rule(0, alpha, burn), 1e-6);
    fo_solution_free(s);
}
END_TEST

START_TEST(min_time_reaches_eight_digits_at_small_orders)
{
    assert_solves(example_with("min-time", "alpha", _i ? 0.35 : 0.1), 1e-8);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, goddard_has_a_singular_arc, 0, 2);
    tcase_add_test(tests, a_fishery_rests_at_its_best_stock);
    tcase_add_loop_test(tests, a_short_singular_arc_is_found, 0, 4);
    tcase_add_loop_test(tests, a_short_ramp_is_no_impulse, 0, 2);
    tcase_add_loop_test(tests, a_pulse_between_the_nodes_is_found, 0, 2);
    tcase_add_loop_test(tests, two_controls_may_switch_close_together, 0, 3);
    tcase_add_loop_test(tests, a_moon_lander_falls_and_then_burns, 0, 2);
    tcase_add_loop_test(tests, min_time_reaches_eight_digits_at_small_orders, 0, 2);
}

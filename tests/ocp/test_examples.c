/* The bundled problems at the accuracies and parameters that the manual promises. */
#include "examples/catalog.h"
#include "tests/ocp/solving.h"

START_TEST(agrawal_at_every_tabulated_order)
{
    static const double orders[] = {0.02, 0.1, 0.5, 0.8, 0.999, 1};
    static const double costs[] = {0.101027780708, 0.105422759464, 0.135343662502,
                                   0.167076839469, 0.192771034761, 0.192909298093};
    assert_near(solved_cost(example_with("agrawal", "alpha", orders[_i]), 1e-9), costs[_i],
                1e-9 * costs[_i]);
}
END_TEST

START_TEST(agrawal_to_twelve_digits)
{
    assert_near(solved_cost(example_with("agrawal", NULL, 0), 1e-12), 0.135343662501590, 1.4e-13);
}
END_TEST

START_TEST(agrawal_on_long_intervals)
{
    fo_problem *p = controlled(0.7, 1, rate_is_damped);
    fo_interval(p, 0, _i ? 1000 : 10);
    fo_minimize(p, regulator_cost);
    fo_exact_cost(p, _i ? 0.2517464758 : 0.22606781028, 1e-10);
    assert_solves(p, 1e-7);
}
END_TEST

START_TEST(paper_variational_pointwise)
{
    static const double orders[] = {0.2, 0.5, 0.75, 0.99};
    fo_solution *s = solved(example_with("paper-variational", "alpha", orders[_i]), 1e-6);
    for (int k = 10; k <= 1000; k++) {
        assert_near(value_of(s, "x", k / 1000.0), power_rule(1, -orders[_i], k / 1000.0), 1e-5);
    }
    fo_solution_free(s);
}
END_TEST

START_TEST(min_energy_is_accurate_at_any_scale)
{
    assert_near(solved_cost(example_with("min-energy", "target", 1e6), 1e-8), 7.508230473403e11,
                7.5e3);
    assert_solves(example_with("min-energy", NULL, 0), 1e-8);
    assert_solves(example_with("min-energy", "target", 1e-7), 1e-6);
}
END_TEST

static void assert_switches_once(fo_solution *s, double t)
{
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_SWITCHES), 1);
    assert_near(fo_solution_switch_time(s, 0), t, fmin(1e-6, fo_solution_switch_error(s, 0)));
    ck_assert_str_eq(fo_solution_switch_name(s, 0), "u");
    fo_solution_free(s);
}

START_TEST(switching_times)
{
    const double a = _i ? 0.8 : 0.5;
    const double share = 1 - pow(3, -1 / a);
    assert_switches_once(solved(example_with("bang-bang", "alpha", a), 1e-8),
                         2 - pow(tgamma(2 * a + 1), 1 / (2 * a)));
    assert_switches_once(solved(example_with("min-time", "alpha", a), 1e-8),
                         share * pow(300 * tgamma(a + 2) / share, 1 / (1 + a)));
}
END_TEST

/* x1 is small, and far more sensitive to the switching time than u is. */
START_TEST(bang_bang_states_meet_the_tolerance)
{
    static const double orders[] = {0.65, 0.9, 0.99};
    assert_solves(example_with("bang-bang", "alpha", orders[_i]), _i ? 1e-6 : 1e-8);
}
END_TEST

/* The switch lies 2e-5 of the interval before its end, on nodes of next to no weight. */
START_TEST(min_time_at_a_small_order)
{
    assert_solves(example_with("min-time", "alpha", 0.1), 1e-6);
}
END_TEST

START_TEST(no_guess_is_needed_at_any_order)
{
    const double alpha = 0.5 + 0.05 * _i;
    fo_problem *millions = fo_problem_create();
    fo_set_parameter(millions, "alpha", alpha);
    fo_set_parameter(millions, "population", 1e7);
    example_named("sir-vaccination")->define(millions);
    const double cost = solved_cost(example_with("sir-vaccination", "alpha", alpha), 1e-6);
    assert_near(solved_cost(millions, 1e-6), cost, 2e-6 * cost);

    /* Its cost is known at two orders only; at every order, dH/du = u + costate of x2 = 0. */
    fo_solution *s = solved(example_with("van-der-pol", "alpha", alpha), 1e-6);
    ck_assert_int_eq(fo_solution_curvature(s), FO_CURVATURE_STRICT);
    for (int t = 1; t < 5; t++) {
        assert_near(value_of(s, "u", t), -fo_solution_costate(s, fo_solution_find(s, "x2"), t),
                    1e-5);
    }
    fo_solution_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, agrawal_at_every_tabulated_order, 0, 6);
    tcase_add_test(tests, agrawal_to_twelve_digits);
    tcase_add_loop_test(tests, agrawal_on_long_intervals, 0, 2);
    tcase_add_loop_test(tests, paper_variational_pointwise, 0, 4);
    tcase_add_test(tests, min_energy_is_accurate_at_any_scale);
    tcase_add_loop_test(tests, switching_times, 0, 2);
    tcase_add_loop_test(tests, bang_bang_states_meet_the_tolerance, 0, 3);
    tcase_add_test(tests, min_time_at_a_small_order);
    tcase_add_loop_test(tests, no_guess_is_needed_at_any_order, 0, 11);
}

/* Reading one solution whose every part has a closed form: on [1, 3], minimise int u^2 / 2 with
 * x' = u, x(1) = 1, x(3) = 5. Then u = 2, the cost is (x(3) - x(1))^2 / 4, and the costate is -2.
 */
#include "tests/ocp/solving.h"

static fo_solution *transfer(void)
{
    fo_problem *p = fo_problem_create();
    fo_interval(p, 1, 3);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_bounds(p, fo_control(p, "u"), -1, 7);
    fo_final(p, STATE, 5);
    fo_break(p, 1.7);
    fo_dynamics(p, rate_is_control);
    fo_minimize(p, control_energy);
    fo_exact_cost(p, 4, 0);
    return solved(p, 1e-8);
}

START_TEST(times_are_the_users_own)
{
    fo_solution *s = transfer();
    const int elements = fo_solution_count(s, FO_COUNT_ELEMENTS);
    int at_break = 0;
    ck_assert_double_eq(fo_solution_mesh_time(s, 0), 1);
    ck_assert_double_eq(fo_solution_mesh_time(s, elements), 3);
    ck_assert_double_eq(fo_solution_accurate_until(s), 3);
    ck_assert_double_nan(fo_solution_mesh_time(s, elements + 1));
    for (int e = 1; e <= elements; e++) {
        ck_assert_double_ge(fo_solution_mesh_time(s, e), fo_solution_mesh_time(s, e - 1));
        at_break += fo_solution_mesh_time(s, e) == 1.7;
    }
    ck_assert_int_eq(at_break, 1);
    fo_solution_free(s);
}
END_TEST

START_TEST(values_lie_within_their_estimates)
{
    fo_solution *s = transfer();
    for (int k = 0; k <= 20; k++) {
        const double t = 1 + k / 10.0;
        assert_near(fo_solution_value(s, STATE, t), 2 * t - 1,
                    fo_solution_value_error(s, STATE, t) + 1e-14);
        assert_near(fo_solution_value(s, CONTROL, t), 2, fo_solution_value_error(s, CONTROL, t));
        ck_assert_double_le(fo_solution_value_error(s, CONTROL, t), 2e-8);
    }
    assert_near(fo_solution_size(s, STATE), 3, 1e-7);
    ck_assert_double_eq(fo_solution_value(s, STATE, 3), 5);
    fo_solution_free(s);
}
END_TEST

START_TEST(multipliers_are_derivatives_of_the_cost)
{
    fo_solution *s = transfer();
    assert_near(fo_solution_costate(s, STATE, 2.5), -2, 1e-7);
    assert_near(fo_solution_initial_sensitivity(s, STATE), -2, 1e-7);
    assert_near(fo_solution_final_sensitivity(s, STATE), 2, 1e-7);
    assert_near(fo_solution_bound_multiplier(s, CONTROL, 2.5), 0, 1e-7);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_SWITCHES), 0);
    ck_assert_double_nan(fo_solution_costate(s, CONTROL, 2.5));
    fo_solution_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, times_are_the_users_own);
    tcase_add_test(tests, values_lie_within_their_estimates);
    tcase_add_test(tests, multipliers_are_derivatives_of_the_cost);
}

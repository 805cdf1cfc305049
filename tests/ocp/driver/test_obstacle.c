/* The problem of Salati, Shamsi and Torres with an obstacle and a target circle, at order 0.6. The
 * near side of the circle has the published optimum, and its far side a worse one. */
#include "tests/ocp/solving.h"

static fo_num from_obstacle(const fo_point *at)
{
    return pow(at->x[0] - 0.2, 2) + pow(at->t - 0.5, 2);
}

static fo_num from_target(const fo_point *start, const fo_point *end)
{
    (void)start;
    return pow(end->x[0] - 0.2, 2) + pow(end->final_time - 2, 2);
}

START_TEST(both_sides_of_the_target_are_found)
{
    fo_problem *p = problem_on(2);
    fo_free_final_time(p, "T");
    fo_initial(p, fo_caputo_state(p, "x", 0.6), 1);
    fo_bounds(p, fo_control(p, "u"), -0.2, INFINITY);
    fo_dynamics(p, rate_is_damped);
    fo_minimize(p, regulator_cost);
    fo_path_constraint(p, "obstacle", from_obstacle, 0.25, INFINITY);
    fo_end_constraint(p, "target", from_target, 0.04, 0.04);
    fo_options *options = fo_options_create();
    fo_options_tolerance(options, 1e-3);
    fo_options_starts(options, 8);
    fo_solution *s = fo_solve(p, options, NULL);
    ck_assert_int_eq(fo_solution_status(s), FO_SOLVED);
    assert_near(fo_solution_cost(s), 0.3259, 4e-4);
    assert_near(fo_solution_final_time(s), 1.814, 2e-3);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_OPTIMA), 2);
    assert_near(fo_solution_cost(fo_solution_optimum(s, 1)), 0.3395, 4e-4);
    fo_solution_free(s);
    fo_options_free(options);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, both_sides_of_the_target_are_found);
}

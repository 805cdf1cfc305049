/* Tolerances that no mesh of doubles can meet. */
#include "tests/ocp/solving.h"

static fo_num nearly_divergent(const fo_point *at)
{
    return control_energy(at) + pow(1 - at->t, -0.9);
}

/* A fortieth of the integral lies closer to the end than a double can say. */
START_TEST(data_too_singular_for_a_double_are_not_solved)
{
    assert_ends(minimizing(1, 0, nearly_divergent), FO_TOLERANCE_NOT_REACHED, "not reached");
}
END_TEST

/* The cost converges like h^0.01, so no mesh is deep enough. */
START_TEST(an_unreachable_tolerance_gives_the_best_result_as_not_solved)
{
    fo_solution *s = outcome(example_with("min-energy", "alpha", 0.505), 1e-6);
    ck_assert_int_eq(fo_solution_status(s), FO_TOLERANCE_NOT_REACHED);
    assert_near(fo_solution_cost(s), 0.01 * pow(tgamma(0.505), 2), fo_solution_cost_error(s));
    fo_solution_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, data_too_singular_for_a_double_are_not_solved);
    tcase_add_test(tests, an_unreachable_tolerance_gives_the_best_result_as_not_solved);
}

/* With memory, pulses may take the place of a singular arc. */
#include "tests/ocp/solving.h"

/* The cost is that of these switches by the product trapezoidal rule, extrapolated. */
START_TEST(goddard_burns_in_pulses)
{
    fo_solution *s = solved(example_with("goddard", "alpha", 0.9), 1e-6);
    assert_near(fo_solution_cost(s), 1.01589496435, 1e-10);
    ck_assert_int_eq(fo_solution_curvature(s), FO_CURVATURE_STRICT);
    ck_assert_int_gt(fo_solution_count(s, FO_COUNT_SWITCHES), 4);
    const fo_var v = fo_solution_find(s, "v");
    const fo_var m = fo_solution_find(s, "m");
    for (int k = 1; k < 400; k++) { /* until the fuel runs out, the switching function rules */
        const double t = 1e-4 * k;
        const double slope = fo_solution_costate(s, v, t) / fo_solution_value(s, m, t) -
                             2 * fo_solution_costate(s, m, t);
        ck_assert_msg(fabs(slope) < 1e-8 || value_of(s, "u", t) == (slope > 0 ? 3.5 : 0),
                      "at t = %g the slope is %g, and u = %g", t, slope, value_of(s, "u", t));
    }
    fo_solution_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, goddard_burns_in_pulses);
}

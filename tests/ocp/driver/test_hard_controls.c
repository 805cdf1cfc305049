/* Controls that chatter: the cost and the states are accurate, and the control is marked. */
#include "examples/catalog.h"
#include "tests/ocp/solving.h"

static void assert_unresolved(fo_solution *s, const char *name, double around)
{
    const fo_var control = fo_solution_find(s, name);
    ck_assert_msg(fo_solution_status(s) == FO_CONTROL_UNRESOLVED, "%s", fo_solution_message(s));
    ck_assert_str_eq(fo_status_name(fo_solution_status(s)), "control_unresolved");
    assert_contains(fo_solution_message(s), name);
    assert_contains(fo_solution_message(s), "between t = ");
    assert_near(fo_solution_unresolved_start(s, control), around, 0.1);
    assert_near(fo_solution_unresolved_end(s, control), around, 0.1);
    ck_assert(isnan(fo_solution_unresolved_start(s, STATE)));
}

static const double fuller_constant = 0.4446235601859; /* of the switching curve x = -c v |v| */

/* From (0, 1), u = -1 until the switching curve. Each later arc is shorter by a fixed ratio. */
START_TEST(fuller_chatters_to_rest)
{
    const double tolerance = _i ? 1e-8 : 1e-6;
    const double speed = sqrt(1 / (1 + 2 * fuller_constant));
    const double ratio = sqrt((1 - 2 * fuller_constant) / (1 + 2 * fuller_constant));
    const double first_switch = 1 + speed;
    const double rest = first_switch + speed * (1 + ratio) / (1 - ratio);
    fo_problem *p = controlled(1, 0, double_integrator);
    const fo_var v = fo_state(p, "v");
    fo_interval(p, 0, 3.5);
    fo_initial(p, v, 1);
    fo_final(p, STATE, 0);
    fo_final(p, v, 0);
    fo_bounds(p, CONTROL, -1, 1);
    fo_minimize(p, squared_state);
    fo_solution *s = outcome(p, tolerance);
    assert_unresolved(s, "u", rest);
    assert_near(fo_solution_cost(s), 0.268393830568911, 0.26 * tolerance);
    assert_near(fo_solution_switch_time(s, 0), first_switch, tolerance);
    assert_near(value_of(s, "v", first_switch + 0.5), 0.5 - speed, tolerance);
    fo_solution_free(s);
}
END_TEST

/* The costs are those of piecewise constant infusions, which can only be higher: by less than 1e-7
 * with memory, and by less than 2e-6 without. */
START_TEST(an_unweighted_dose_chatters_into_its_level)
{
    fo_problem *p = fo_problem_create();
    fo_set_parameter(p, "weight", 0);
    fo_set_parameter(p, "alpha", _i ? 1 : 0.587);
    example_named("dosing")->define(p);
    fo_solution *s = outcome(p, 1e-6);
    assert_unresolved(s, "infusion", _i ? 1.4 : 1.9);
    assert_near(fo_solution_cost(s), _i ? 0.0394436 : 0.04116811, _i ? 1e-6 : 5e-8);
    assert_near(value_of(s, "tissue", 5), 0.4, 1e-6);
    fo_solution_free(s);
}
END_TEST

START_TEST(a_small_weight_resolves_it)
{
    assert_solves(example_with("dosing", NULL, 0), 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, fuller_chatters_to_rest, 0, 2);
    tcase_add_loop_test(tests, an_unweighted_dose_chatters_into_its_level, 0, 2);
    tcase_add_test(tests, a_small_weight_resolves_it);
}

/* Dynamics that amplify errors: chaos, instability, and troughs that a state comes back from. */
#include "tests/ocp/solving.h"

#include <stdlib.h>

static void chen(const fo_point *at, fo_num *rate)
{
    rate[0] = 35 * (at->x[1] - at->x[0]);
    rate[1] = 28 * at->x[1] - at->x[0] * (7 + at->x[2]);
    rate[2] = at->x[0] * at->x[1] - 3 * at->x[2];
}

static fo_problem *chaotic(double end)
{
    fo_problem *p = problem_on(end);
    fo_initial(p, fo_caputo_state(p, "x", 0.99), -9);
    fo_initial(p, fo_caputo_state(p, "y", 0.99), -5);
    fo_initial(p, fo_caputo_state(p, "z", 0.99), 14);
    fo_dynamics(p, chen);
    return p;
}

/* From an independent marcher, to six decimals. */
static const double chen_at_5 = -2.707933;

START_TEST(chaos_is_solved_while_it_can_be)
{
    fo_problem *p = chaotic(5);
    fo_exact_value(p, 0, 5, chen_at_5, 5e-7);
    assert_solves(p, 1e-6);
}
END_TEST

START_TEST(chaos_is_named_with_the_time_that_the_tolerance_holds)
{
    const double tolerance = _i ? 1e-3 : 1e-6;
    fo_solution *s = outcome(chaotic(15), tolerance);
    const double until = fo_solution_accurate_until(s);
    ck_assert_int_eq(fo_solution_status(s), FO_TOLERANCE_NOT_REACHED);
    assert_contains(fo_solution_message(s), "amplify");
    ck_assert(until > 5 && until < 13);
    assert_near(value_of(s, "x", 5), chen_at_5, 5e-7 + fo_solution_value_error(s, 0, 5));
    ck_assert(isfinite(value_of(s, "x", 15)));
    ck_assert_double_gt(fo_solution_value_error(s, 0, 15), 1);
    fo_solution *shorter = solved(chaotic(until), tolerance);
    assert_near(value_of(s, "x", 0.9 * until), value_of(shorter, "x", 0.9 * until), 20 * tolerance);
    fo_solution_free(shorter);
    fo_solution_free(s);
}
END_TEST

/* Chaos turns any change of rounding into a visible one. */
START_TEST(the_heap_does_not_change_the_digits)
{
    double values[4];
    for (size_t i = 0; i < 4; i++) {
        fo_problem *p = chaotic(4);
        void *volatile clutter = malloc(16 * (i + 1));
        fo_solution *s = solved(p, 1e-3);
        values[i] = value_of(s, "x", 4);
        fo_solution_free(s);
        free(clutter);
        assert_near(values[i], values[0], 0);
    }
}
END_TEST

static fo_num decline_then_growth(const fo_point *at)
{
    return at->t < at->param[0] ? -1 : 1;
}

static void dip(const fo_point *at, fo_num *rate)
{
    rate[0] = decline_then_growth(at) * at->x[0];
}

static fo_problem *trough(double half, bool declared, fo_dynamics_fn *dynamics)
{
    fo_problem *p = problem_on(2 * half);
    fo_parameter(p, "half", half);
    fo_initial(p, fo_state(p, "cells"), 2e7);
    fo_dynamics(p, dynamics);
    if (declared) {
        fo_break(p, half);
    }
    return p;
}

START_TEST(a_state_keeps_its_relative_accuracy_in_a_trough)
{
    static const double halves[] = {25, 35, 45, 200};
    const double half = halves[_i / 2];
    fo_problem *p = trough(half, _i % 2, dip);
    fo_exact_value(p, STATE, 2 * half, 2e7, 0);
    fo_solution *s = solved(p, 1e-6);
    assert_near(value_of(s, "cells", 2 * half) / 2e7, 1, 1e-6);
    assert_near(value_of(s, "cells", 0.9 * half) / (2e7 * exp(-0.9 * half)), 1, 1e-6);
    fo_solution_free(s);
}
END_TEST

START_TEST(a_trough_below_every_double_is_not_solved)
{
    assert_ends(trough(1000, true, dip), FO_TOLERANCE_NOT_REACHED, "amplify");
}
END_TEST

static void treated_dip(const fo_point *at, fo_num *rate)
{
    rate[0] = (decline_then_growth(at) - at->u[0]) * at->x[0];
}

static fo_num dose_cost(const fo_point *at)
{
    return at->param[0] * at->u[0] * at->u[0];
}

static fo_num relapse(const fo_point *start, const fo_point *end)
{
    return end->x[0] / start->x[0];
}

/* The best dose is constant. With w its total, the cost is exp(-w) + w^2 / 2, so w = exp(-w). */
START_TEST(a_controlled_state_keeps_it_too)
{
    static const double halves[] = {25, 45, 100};
    const double w = 0.5671432904097838;
    const double half = halves[_i];
    fo_problem *p = trough(half, true, treated_dip);
    fo_control(p, "u");
    fo_minimize(p, dose_cost);
    fo_minimize_terminal(p, relapse);
    fo_exact_cost(p, w + w * w / 2, 0);
    fo_exact_value(p, STATE, 2 * half, 2e7 * w, 0);
    fo_solution *s = solved(p, 1e-6);
    assert_near(value_of(s, "cells", 0.9 * half) / (2e7 * exp(-0.9 * half - 0.45 * w)), 1, 1e-5);
    fo_solution_free(s);
}
END_TEST

static void tipping(const fo_point *at, fo_num *rate)
{
    rate[0] = 1000 * (at->x[0] - 1) * (2 - at->x[0]);
}

/* Long implicit steps would hold x at the unstable point 1, and agree with each other. */
START_TEST(a_tiny_disturbance_of_an_unstable_point_grows)
{
    const double disturbance = 0x1p-40;
    fo_problem *p = problem_on(1);
    fo_initial(p, fo_state(p, "x"), 1 + disturbance);
    fo_dynamics(p, tipping);
    fo_solution *s = outcome(p, 1e-3);
    assert_near(value_of(s, "x", 1), 2, 1e-3);
    const double middle = -log(disturbance) / 1000;
    assert_near(value_of(s, "x", middle), 1.5, fo_solution_value_error(s, 0, middle));
    fo_solution_free(s);
}
END_TEST

START_TEST(an_exact_unstable_point_stays)
{
    fo_problem *p = problem_on(1000);
    fo_initial(p, fo_caputo_state(p, "x", _i ? 0.8 : 1), 1);
    fo_dynamics(p, tipping);
    fo_exact_value(p, STATE, 1000, 1, 0);
    assert_solves(p, 1e-10);
}
END_TEST

static void knife_edge(const fo_point *at, fo_num *rate)
{
    const fo_num off = at->x[0] - cos(at->t);
    rate[0] = 20 * off * (1 - off * off) - sin(at->t);
}

/* x = cos t is unstable. Any march falls off it, and two may well fall to the same side. */
START_TEST(two_marches_that_fall_off_together_prove_nothing)
{
    fo_problem *p = problem_on(10);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_dynamics(p, knife_edge);
    fo_solution *s = outcome(p, _i ? 1e-2 : 1e-6);
    ck_assert_int_eq(fo_solution_status(s), FO_TOLERANCE_NOT_REACHED);
    for (int i = 0; i <= 100; i++) {
        assert_near(value_of(s, "x", 0.1 * i), cos(0.1 * i),
                    fo_solution_value_error(s, 0, 0.1 * i) + 1e-15);
    }
    fo_solution_free(s);
}
END_TEST

static void seasonal_logistic(const fo_point *at, fo_num *rate)
{
    rate[0] = 22 * sin(at->t) * at->x[0] * (1 - at->x[0]);
}

/* x comes within 1e-19 of 1, which rounds to 1 on any mesh, and is back at 1/2 by t = 2 pi. */
START_TEST(a_trough_that_rounding_flattens_is_not_solved)
{
    fo_problem *p = problem_on(7);
    fo_initial(p, fo_state(p, "x"), 0.5);
    fo_dynamics(p, seasonal_logistic);
    if (_i) {
        fo_control(p, "u");
        fo_minimize(p, regulator_cost);
    }
    fo_solution *s = outcome(p, 1e-4);
    ck_assert_int_ne(fo_solution_status(s), FO_SOLVED);
    if (_i == 0 || fo_solution_status(s) == FO_TOLERANCE_NOT_REACHED) {
        assert_near(value_of(s, "x", 2 * FO_PI), 0.5,
                    10 * fo_solution_value_error(s, 0, 2 * FO_PI));
    }
    fo_solution_free(s);
}
END_TEST

static void fast_actuator(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[1] - 0.5 * at->x[0];
    rate[1] = 2e4 * (at->u[0] - at->x[1]);
}

/* The actuator's costate ends at 0, so the control must leave its bound for 0 at the last moment.
 */
START_TEST(a_bound_does_not_hide_a_stiff_layer)
{
    fo_problem *p = problem_on(1);
    fo_initial(p, fo_state(p, "x"), 2);
    fo_initial(p, fo_state(p, "force"), 1);
    fo_bounds(p, fo_control(p, "u"), -0.1, 0.1);
    fo_dynamics(p, fast_actuator);
    fo_minimize(p, regulator_cost);
    fo_minimize_terminal(p, final_state);
    fo_solution *s = solved(p, _i ? 1e-2 : 1e-6);
    assert_near(value_of(s, "u", 0.999), -0.1, 1e-3);
    assert_near(value_of(s, "u", 1), 0, fo_solution_value_error(s, 2, 1));
    ck_assert_double_gt(value_of(s, "u", 1), -0.05);
    fo_solution_free(s);
}
END_TEST

START_TEST(a_convex_problem_of_high_order_is_strict)
{
    static const double orders[] = {6, 7.5, 10};
    fo_problem *p = controlled(orders[_i], 1, rate_is_damped);
    for (int k = 1; k < orders[_i]; k++) {
        fo_initial_derivative(p, STATE, k, 0);
    }
    fo_minimize(p, regulator_cost);
    fo_solution *s = solved(p, 1e-6);
    ck_assert_int_eq(fo_solution_curvature(s), FO_CURVATURE_STRICT);
    fo_solution_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, chaos_is_solved_while_it_can_be);
    tcase_add_loop_test(tests, chaos_is_named_with_the_time_that_the_tolerance_holds, 0, 2);
    tcase_add_test(tests, the_heap_does_not_change_the_digits);
    tcase_add_loop_test(tests, a_state_keeps_its_relative_accuracy_in_a_trough, 0, 8);
    tcase_add_test(tests, a_trough_below_every_double_is_not_solved);
    tcase_add_loop_test(tests, a_controlled_state_keeps_it_too, 0, 3);
    tcase_add_test(tests, a_tiny_disturbance_of_an_unstable_point_grows);
    tcase_add_loop_test(tests, an_exact_unstable_point_stays, 0, 2);
    tcase_add_loop_test(tests, two_marches_that_fall_off_together_prove_nothing, 0, 2);
    tcase_add_loop_test(tests, a_trough_that_rounding_flattens_is_not_solved, 0, 2);
    tcase_add_loop_test(tests, a_bound_does_not_hide_a_stiff_layer, 0, 2);
    tcase_add_loop_test(tests, a_convex_problem_of_high_order_is_strict, 0, 3);
}

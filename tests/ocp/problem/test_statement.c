/* A wrong statement is refused, with the name of its cause. */
#include "tests/ocp/solving.h"

#include <stdio.h>

static fo_problem *regulator(double order)
{
    fo_problem *p = controlled(order, 1, rate_is_damped);
    fo_minimize(p, regulator_cost);
    return p;
}

static void assert_wrong(fo_problem *p, const char *words)
{
    fo_error error;
    ck_assert_int_eq(fo_problem_check(p, &error), FO_ERROR_PROBLEM);
    assert_contains(error.message, words);
    assert_refused(p, FO_ERROR_PROBLEM, words);
}

START_TEST(orders)
{
    assert_wrong(regulator(0), "the order of 'x' is 0");
    assert_wrong(regulator(-0.5), "the order of 'x' is -0.5");
    assert_wrong(regulator(NAN), "'alpha' is NaN");
    assert_refused(regulator(INFINITY), FO_ERROR_LIMIT, "the order of 'x'");
    fo_problem *p = regulator(0.5);
    fo_integral(p, "memory", STATE, NAN);
    assert_wrong(p, "the order of 'memory' is nan");
}
END_TEST

START_TEST(intervals)
{
    static const double ends[] = {0, -1, NAN, INFINITY};
    fo_problem *p = regulator(0.5);
    fo_interval(p, 0, ends[_i]);
    assert_wrong(p, _i < 2 ? "is empty" : "not finite");
}
END_TEST

START_TEST(missing_parts)
{
    fo_problem *p = fo_problem_create();
    assert_wrong(p, "fo_interval");
    assert_wrong(problem_on(1), "no state");
    assert_wrong(controlled(0.5, 1, NULL), "the callback for the dynamics is NULL");
    assert_wrong(controlled(0.5, 1, rate_is_damped), "nothing determines 'u'");
    p = problem_on(1);
    fo_state(p, "x");
    assert_wrong(p, "fo_dynamics");
    assert_refused(NULL, FO_ERROR_MEMORY, "memory");
}
END_TEST

static fo_problem *relaxation(double order)
{
    fo_problem *p = problem_on(1);
    fo_initial(p, fo_caputo_state(p, "x", order), 1);
    fo_dynamics(p, rate_is_decay);
    return p;
}

START_TEST(initial_derivatives)
{
    assert_wrong(relaxation(1.5), "x'(0) is missing");
    assert_wrong(regulator(1.5), "x'(0) is missing");
    fo_problem *p = relaxation(0.5);
    fo_initial_derivative(p, STATE, 1, 0);
    assert_wrong(p, "x'(0) cannot be given");
    p = problem_on(1);
    fo_initial(p, fo_fractional_state(p, "x", FO_RL, 0.3), 1);
    fo_dynamics(p, rate_is_decay);
    assert_wrong(p, "give I^0.7 x(0) with fo_rl_limit");
}
END_TEST

START_TEST(contradictions)
{
    fo_problem *p = regulator(0.5);
    fo_bounds(p, CONTROL, 1, 0);
    assert_wrong(p, "the lower bound of 'u'");
    p = regulator(0.5);
    fo_bounds(p, STATE, -1, 0.5);
    assert_wrong(p, "x(0) = 1 lies outside the bounds");
    p = regulator(0.5);
    fo_initial(p, STATE, 2);
    assert_wrong(p, "'x' at the same end contradict");
    p = regulator(0.5);
    fo_maximize_terminal(p, final_state);
    assert_wrong(p, "both minimised and maximised");
    p = relaxation(0.5);
    fo_equation(p, "extra", regulator_cost);
    assert_wrong(p, "'extra' is one too many");
}
END_TEST

START_TEST(names_and_handles)
{
    fo_problem *p = regulator(0.5);
    ck_assert_int_eq(fo_control(p, "x"), -1);
    fo_bounds(p, CONTROL, 1, 0); /* the first mistake is the one that sticks */
    assert_wrong(p, "'x' is used twice");
    p = regulator(0.5);
    fo_final(p, 7, 0);
    assert_wrong(p, "fo_final: 7 is not a variable");
    p = regulator(0.5);
    fo_fix(p, STATE, 0);
    assert_wrong(p, "'x' cannot be fixed");
    assert_wrong(example_with("agrawal", "alfa", 1),
                 "unknown parameter 'alfa'; this problem has: alpha");
}
END_TEST

static void assert_option_refused(fo_options *options, fo_code code, const char *words)
{
    fo_error error;
    fo_problem *p = regulator(0.5);
    ck_assert_ptr_null(fo_solve(p, options, &error));
    ck_assert_int_eq(error.code, code);
    assert_contains(error.message, words);
    fo_options_free(options);
    fo_exact_cost(p, AGRAWAL_COST, 1e-12);
    assert_solves(p, 1e-3); /* the problem is none the worse */
}

START_TEST(options)
{
    fo_options *o = fo_options_create();
    fo_options_tolerance(o, NAN);
    assert_option_refused(o, FO_ERROR_ARGUMENT, "tolerance");
    fo_options_expansion(o = fo_options_create(), 3, 2);
    assert_option_refused(o, FO_ERROR_ARGUMENT, "N >= n");
    fo_options_expansion(o = fo_options_create(), 2, 5);
    assert_option_refused(o, FO_ERROR_UNSUPPORTED, "n = 1");
    fo_options_expansion(o = fo_options_create(), 1, 1000000);
    assert_option_refused(o, FO_ERROR_LIMIT, "N = 2000");
    fo_options_time_limit(o = fo_options_create(), -1);
    assert_option_refused(o, FO_ERROR_ARGUMENT, "time limit");
}
END_TEST

static void many_rates(const fo_point *at, fo_num *rate)
{
    for (int i = 0; i < (int)at->param[0]; i++) {
        rate[i] = at->u[0] - at->x[i];
    }
}

static fo_problem *with_states(int count)
{
    fo_problem *p = problem_on(1);
    fo_parameter(p, "count", count);
    for (int i = 0; i < count; i++) {
        char name[16];
        (void)snprintf(name, sizeof name, "x%d", i);
        fo_initial(p, fo_caputo_state(p, name, 0.5), 1);
    }
    fo_control(p, "u");
    fo_dynamics(p, many_rates);
    fo_minimize(p, regulator_cost);
    return p;
}

START_TEST(limits)
{
    assert_refused(with_states(100000), FO_ERROR_LIMIT, "500 variables");
    assert_refused(with_states(499), FO_ERROR_LIMIT, "too large");
    fo_problem *p = regulator(0.5);
    for (int i = 0; i < 5000; i++) {
        fo_break(p, i / 5000.0);
    }
    assert_refused(p, FO_ERROR_LIMIT, "2000 breaks");
}
END_TEST

START_TEST(a_solution_has_no_value_where_there_is_none)
{
    fo_solution *s = solved(relaxation(0.5), 1e-4);
    ck_assert(isnan(fo_solution_cost(s)));
    ck_assert(isnan(fo_solution_value(s, STATE, 1.001)) && isnan(fo_solution_value(s, STATE, NAN)));
    ck_assert(isnan(fo_solution_value(s, 1, 0.5)) && isnan(fo_solution_value(NULL, STATE, 0.5)));
    ck_assert(isnan(fo_solution_multiplier(s, 0, 0.5)) && isnan(fo_solution_switch_time(s, 0)));
    ck_assert_ptr_null(fo_solution_var_name(s, -1));
    ck_assert_int_eq(fo_solution_find(s, "y"), -1);
    fo_solution_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, orders);
    tcase_add_loop_test(tests, intervals, 0, 4);
    tcase_add_test(tests, missing_parts);
    tcase_add_test(tests, initial_derivatives);
    tcase_add_test(tests, contradictions);
    tcase_add_test(tests, names_and_handles);
    tcase_add_test(tests, options);
    tcase_add_test(tests, limits);
    tcase_add_test(tests, a_solution_has_no_value_where_there_is_none);
}

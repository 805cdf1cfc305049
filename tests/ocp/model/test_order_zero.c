/* An operator of order 0 is the identity, and small orders come near their limits. */
#include "tests/ocp/solving.h"

enum {
    KINDS = FO_RIGHT_RL + 1
};

static void decay_through_operator(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->op[0];
}

/* x' = -(an operator of x), x(0) = 1. */
static fo_problem *decay(fo_operator_kind kind, double order)
{
    fo_problem *p = problem_on(1);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_operator(p, "Dx", STATE, kind, order);
    fo_dynamics(p, decay_through_operator);
    return p;
}

START_TEST(every_kind_is_the_identity_within_rounding_of_zero)
{
    const double orders[] = {0, 2e-16, -2e-16};
    fo_solution *s = solved(decay(_i % KINDS, orders[_i / KINDS]), 1e-9);
    assert_near(value_of(s, "x", 1), exp(-1), 1e-9);
    assert_near(value_of(s, "Dx", 0.5), exp(-0.5), 1e-9);
    fo_solution_free(s);
}
END_TEST

START_TEST(an_expansion_leaves_the_identity_exact)
{
    fo_problem *p = decay(_i % 2 ? FO_RL : FO_INTEGRAL, 0);
    fo_options *options = fo_options_create();
    if (_i < 4) {
        fo_options_expansion(options, 1 + _i / 2, 3);
    } else {
        fo_options_taylor_expansion(options, 1);
    }
    fo_solution *s = fo_solve(p, options, NULL);
    ck_assert_int_eq(fo_solution_status(s), FO_SOLVED);
    assert_near(value_of(s, "x", 1), exp(-1), 1e-6);
    fo_solution_free(s);
    fo_options_free(options);
    fo_problem_free(p);
}
END_TEST

/* By Laplace's transform, x = E_(1 + s)(-t^(1 + s)) for the integral of order s, or the
 * Riemann-Liouville derivative of order -s. Caputo's derivative of the constant x = 1 is 0. */
START_TEST(tiny_orders_match_their_closed_forms)
{
    const fo_operator_kind kinds[] = {FO_INTEGRAL, FO_RL, FO_CAPUTO};
    const double orders[] = {1e-3, 1e-7, 1e-12};
    const fo_operator_kind kind = kinds[_i % 3];
    const double power = 1 + (kind == FO_INTEGRAL ? 1 : -1) * orders[_i / 3];
    double expected = 1;
    for (int k = 1; kind != FO_CAPUTO && k < 20; k++) {
        expected += pow(-1, k) / tgamma(power * k + 1);
    }
    fo_solution *s = solved(decay(kind, orders[_i / 3]), 1e-7);
    assert_near(value_of(s, "x", 1), expected, 1e-7);
    fo_solution_free(s);
}
END_TEST

static void rate_is_operator(const fo_point *at, fo_num *rate)
{
    rate[0] = at->op[0];
}

/* The control gets no derivative, and the state's start may be given through its identity. The
 * Riccati equation gives the cost tanh(1) / 2. */
START_TEST(the_identity_asks_nothing_of_its_operand)
{
    fo_problem *p = problem_on(1);
    fo_state(p, "x");
    fo_derivative(p, "Du", fo_control(p, "u"), 0);
    fo_initial(p, fo_derivative(p, "Dx", STATE, 0), 1);
    fo_dynamics(p, rate_is_operator);
    fo_minimize(p, regulator_cost);
    ck_assert_int_eq(fo_problem_var_start(p, STATE), FO_START_NOT_FREE);
    assert_near(solved_cost(p, 1e-8), tanh(1) / 2, 1e-8);
}
END_TEST

START_TEST(a_negative_order_is_refused)
{
    assert_refused(decay(FO_RL, -1e-9), FO_ERROR_PROBLEM, "it must be 0 or above");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_kind_is_the_identity_within_rounding_of_zero, 0, 3 * KINDS);
    tcase_add_loop_test(tests, an_expansion_leaves_the_identity_exact, 0, 6);
    tcase_add_loop_test(tests, tiny_orders_match_their_closed_forms, 0, 9);
    tcase_add_test(tests, the_identity_asks_nothing_of_its_operand);
    tcase_add_test(tests, a_negative_order_is_refused);
}

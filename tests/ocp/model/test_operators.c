/* Every kind of operator in a problem, against closed forms. */
#include "tests/ocp/solving.h"

static const double orders[] = {0.3, 0.65, 0.9};

static fo_problem *with_order(double order)
{
    fo_problem *p = problem_on(1);
    fo_parameter(p, "alpha", order);
    return p;
}

START_TEST(riemann_liouville_state_is_unbounded_at_the_start)
{
    fo_problem *p = problem_on(1);
    fo_rl_limit(p, fo_fractional_state(p, "x", FO_RL, 0.5), 1, 1);
    fo_integral(p, "Ix", STATE, 0.5);
    fo_dynamics(p, rate_is_decay);
    fo_solution *s = solved(p, 1e-8);
    assert_near(value_of(s, "x", 1), 0.1366060073919, 1e-8);
    assert_near(value_of(s, "Ix", 0), 1, 1e-14);
    ck_assert(isinf(value_of(s, "x", 0)));
    fo_solution_free(s);
}
END_TEST

/* x = t^(a-1) E_(a,a)(-t^a) + 2 t^(a-2) E_(a,a-1)(-t^a) */
static double rl_relaxation(const fo_point *at)
{
    const double a = 1.6;
    const double z = -pow(at->t, a);
    return pow(at->t, a - 1) * fo_mittag_leffler(a, a, z) +
           2 * pow(at->t, a - 2) * fo_mittag_leffler(a, a - 1, z);
}

START_TEST(riemann_liouville_state_above_order_one)
{
    fo_problem *p = problem_on(2);
    fo_fractional_state(p, "x", FO_RL, 1.6);
    fo_rl_limit(p, STATE, 1, 1);
    fo_rl_limit(p, STATE, 2, 2);
    fo_dynamics(p, rate_is_decay);
    fo_exact(p, STATE, rl_relaxation);
    assert_solves(p, 1e-7);
}
END_TEST

START_TEST(riemann_liouville_state_from_zero_to_an_end_value)
{
    const double k = 0.6 * tgamma(0.8) * tgamma(0.8);
    fo_problem *p = problem_on(1);
    fo_initial(p, fo_fractional_state(p, "x", FO_RL, 0.8), 0);
    fo_final(p, STATE, 1);
    fo_control(p, "u");
    fo_dynamics(p, rate_is_control);
    fo_minimize(p, control_energy);
    fo_solution *s = solved(p, 1e-6);
    assert_near(value_of(s, "x", 1), 1, 1e-6);
    assert_near(fo_solution_final_sensitivity(s, STATE), k, 1e-5);
    fo_solution_free(s);
}
END_TEST

START_TEST(boundary_value_problem_finds_its_start)
{
    fo_problem *p = problem_on(1);
    fo_final(p, fo_caputo_state(p, "x", 0.5), 0.4275835761558);
    fo_dynamics(p, rate_is_decay);
    fo_exact_value(p, STATE, 0, 1, 1e-12);
    assert_solves(p, 1e-8);
}
END_TEST

static void stiff_growth(const fo_point *at, fo_num *rate)
{
    rate[0] = 1e4 * at->x[0];
}

static double two_layers(const fo_point *at)
{
    return exp(-100 * at->t) + exp(-100 * (1 - at->t));
}

START_TEST(boundary_value_problem_whose_initial_value_problem_explodes)
{
    fo_problem *p = problem_on(1);
    fo_initial(p, fo_caputo_state(p, "x", 2), 1);
    fo_final(p, STATE, 1);
    fo_dynamics(p, stiff_growth);
    fo_exact(p, STATE, two_layers);
    assert_solves(p, 1e-7);
}
END_TEST

static double mirrored_relaxation(const fo_point *at)
{
    return fo_mittag_leffler(at->param[0], 1, -pow(1 - at->t, at->param[0]));
}

START_TEST(right_caputo_state_runs_backward)
{
    const double order = _i < COUNT_OF(orders) ? orders[_i] : 1;
    fo_problem *p = with_order(order);
    fo_final(p, fo_fractional_state(p, "x", FO_RIGHT_CAPUTO, order), 1);
    fo_dynamics(p, rate_is_decay);
    fo_exact(p, STATE, mirrored_relaxation);
    assert_solves(p, 1e-6);
}
END_TEST

START_TEST(right_state_meets_a_condition_at_the_start)
{
    fo_problem *p = problem_on(1);
    fo_final(p, fo_fractional_state(p, "x", FO_RIGHT_CAPUTO, 0.8), 0);
    fo_initial(p, STATE, 1);
    fo_control(p, "u");
    fo_dynamics(p, rate_is_control);
    fo_minimize(p, control_energy);
    fo_exact_cost(p, 0.3 * tgamma(0.8) * tgamma(0.8), 0);
    assert_solves(p, 1e-6);
}
END_TEST

/* x = 1 + t^2 = 2 - 2 (1 - t) + (1 - t)^2, under each kind of operator. */
static double parabola(const fo_point *at)
{
    return 1 + at->t * at->t;
}

static double operator_of_parabola(fo_operator_kind kind, double order, double t)
{
    const bool right = kind >= FO_RIGHT_INTEGRAL;
    const double coefficients[2][3] = {{1, 0, 1}, {2, -2, 1}};
    const bool caputo = kind == FO_CAPUTO || kind == FO_RIGHT_CAPUTO;
    const double sign = kind == FO_INTEGRAL || kind == FO_RIGHT_INTEGRAL ? 1 : -1;
    double sum = 0;
    for (int k = caputo ? (int)ceil(order) : 0; k < 3; k++) {
        sum += coefficients[right][k] * power_rule(k, sign * order, right ? 1 - t : t);
    }
    return sum;
}

static double exact_operator(const fo_point *at)
{
    return operator_of_parabola((fo_operator_kind)at->param[1], at->param[0], at->t);
}

static fo_num misfit(const fo_point *at)
{
    return pow(at->op[0] - 2 * at->t, 2) + pow(at->op[1] - exact_operator(at), 2);
}

START_TEST(lagrangian_reads_each_kind_beside_the_derivative)
{
    const fo_operator_kind kind = (fo_operator_kind)(_i % 6);
    const bool rl = kind == FO_RL || kind == FO_RIGHT_RL;
    fo_problem *p = with_order(_i < 6 ? 0.3 : rl ? 0.45 : 1.4);
    fo_parameter(p, "kind", kind);
    const fo_var x = fo_function(p, "x");
    fo_derivative(p, "dx", x, 1);
    const fo_var op = fo_operator(p, "op", x, kind, fo_problem_parameter_value(p, 0));
    fo_initial(p, x, 1);
    fo_minimize(p, misfit);
    fo_exact(p, x, parabola);
    fo_solution *s = solved(p, 1e-6);
    assert_near(fo_solution_value(s, op, 0.4),
                operator_of_parabola(kind,
                                     _i < 6 ? 0.3
                                     : rl   ? 0.45
                                            : 1.4,
                                     0.4),
                1e-5);
    fo_solution_free(s);
}
END_TEST

static fo_num two_sided_misfit(const fo_point *at)
{
    return pow(at->op[0] - operator_of_parabola(FO_CAPUTO, at->param[0], at->t), 2) +
           pow(at->op[1] - operator_of_parabola(FO_RIGHT_CAPUTO, at->param[0], at->t), 2);
}

START_TEST(lagrangian_reads_derivatives_from_both_sides)
{
    fo_problem *p = with_order(orders[_i]);
    const fo_var x = fo_function(p, "x");
    fo_operator(p, "left", x, FO_CAPUTO, orders[_i]);
    fo_operator(p, "right", x, FO_RIGHT_CAPUTO, orders[_i]);
    fo_initial(p, x, 1);
    fo_final(p, x, 2);
    fo_minimize(p, two_sided_misfit);
    fo_exact(p, x, parabola);
    assert_solves(p, 1e-6);
}
END_TEST

static fo_num separate_energies(const fo_point *at)
{
    return at->op[0] * at->op[0] + at->op[1] * at->op[1];
}

static fo_num sum_at_end(const fo_point *start, const fo_point *end)
{
    (void)start;
    return end->x[0] + end->x[1];
}

/* Reaching e costs k e^2 with k = (2a - 1) Gamma(a)^2, and two such share like resistors. */
START_TEST(two_functions_of_two_orders_share_an_end_condition)
{
    const double first = 0.6 * tgamma(0.8) * tgamma(0.8);
    const double second = 1.8 * tgamma(1.4) * tgamma(1.4);
    fo_problem *p = problem_on(1);
    const fo_var x = fo_function(p, "x");
    const fo_var y = fo_function(p, "y");
    fo_derivative(p, "Dx", x, 0.8);
    fo_derivative(p, "Dy", y, 1.4);
    fo_initial(p, x, 0);
    fo_initial(p, y, 0);
    fo_initial_derivative(p, y, 1, 0);
    const fo_constraint total = fo_end_constraint(p, "total", sum_at_end, 1, INFINITY);
    fo_minimize(p, separate_energies);
    fo_exact_cost(p, first * second / (first + second), 0);
    fo_solution *s = solved(p, 1e-7);
    assert_near(fo_solution_multiplier(s, total, 0), -2 * fo_solution_cost(s), 1e-6);
    fo_solution_free(s);
}
END_TEST

static fo_num square_of_x(const fo_point *at)
{
    return at->x[0] * at->x[0];
}

static fo_num second_kind(const fo_point *at)
{
    return at->x[0] + at->op[1] - sqrt(at->t) - power_rule(1, at->param[0], at->t);
}

static fo_num first_kind(const fo_point *at)
{
    return at->op[1] - power_rule(0, at->param[0], at->t) - power_rule(1, at->param[0], at->t);
}

static double root_of_t(const fo_point *at)
{
    return sqrt(at->t);
}

static double root_of_one_plus_t(const fo_point *at)
{
    return sqrt(1 + at->t);
}

START_TEST(nonlinear_integral_equations)
{
    const bool first = _i % 2;
    fo_problem *p = with_order(orders[_i / 2]);
    fo_bounds(p, fo_function(p, "x"), 0, INFINITY);
    fo_integral(p, "memory", fo_expression(p, "square", square_of_x), orders[_i / 2]);
    fo_equation(p, "balance", first ? first_kind : second_kind);
    fo_exact(p, STATE, first ? root_of_one_plus_t : root_of_t);
    assert_solves(p, 1e-7);
}
END_TEST

static fo_num multi_term(const fo_point *at)
{
    const double t = at->t;
    return at->op[0] + at->op[1] - pow(at->x[0], 3) - 2 - power_rule(2, -1.5, t) +
           pow(1 + t * t, 3);
}

START_TEST(implicit_equation_with_several_terms)
{
    fo_problem *p = problem_on(1);
    const fo_var x = fo_function(p, "x");
    fo_derivative(p, "ddx", x, 2);
    fo_derivative(p, "Dx", x, 1.5);
    fo_initial(p, x, 1);
    (_i ? fo_final_derivative : fo_initial_derivative)(p, x, 1, _i ? 2 : 0);
    fo_equation(p, "motion", multi_term);
    fo_exact(p, x, parabola);
    assert_solves(p, 1e-8);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, riemann_liouville_state_is_unbounded_at_the_start);
    tcase_add_test(tests, riemann_liouville_state_above_order_one);
    tcase_add_test(tests, riemann_liouville_state_from_zero_to_an_end_value);
    tcase_add_test(tests, boundary_value_problem_finds_its_start);
    tcase_add_test(tests, boundary_value_problem_whose_initial_value_problem_explodes);
    tcase_add_loop_test(tests, right_caputo_state_runs_backward, 0, COUNT_OF(orders) + 1);
    tcase_add_test(tests, right_state_meets_a_condition_at_the_start);
    tcase_add_loop_test(tests, lagrangian_reads_each_kind_beside_the_derivative, 0, 12);
    tcase_add_loop_test(tests, lagrangian_reads_derivatives_from_both_sides, 0, COUNT_OF(orders));
    tcase_add_test(tests, two_functions_of_two_orders_share_an_end_condition);
    tcase_add_loop_test(tests, nonlinear_integral_equations, 0, 2 * COUNT_OF(orders));
    tcase_add_loop_test(tests, implicit_equation_with_several_terms, 0, 2);
}

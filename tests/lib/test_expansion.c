/* The (n, N) and Taylor-type expansions. */
#include "lib/quadrature.h"
#include "tests/lib/operands.h"
#include "tests/support/testing.h"

static fo_expansion *left(double order, int n, int last)
{
    return fo_expansion_create(FO_INTEGRAL, order, n, last, NULL);
}

/* Half a unit of the fourth digit. */
static double printed_accuracy(double cell)
{
    return 0.5e-3 * pow(10, floor(log10(fabs(cell))));
}

/* The paper prints 8.347e-7 in the last cell of its first table. */
START_TEST(both_tables_of_the_paper)
{
    static const double first[6][5] = {
        {-0.5642, -0.4231, -0.3526, -0.3085, -0.2777},
        {0.09403, 0.04702, 0.02938, 0.02057, 0.01543},
        {-0.01881, -0.007052, -0.003526, -0.002057, -0.001322},
        {0.003358, 0.001007, 0.0004198, 0.0002099, 0.0001181},
        {-0.0005224, -0.0001306, -0.00004664, -0.00002041, -0.00001020},
        {7.124e-5, 1.526e-5, 4.770e-6, 1.855e-6, 8.348e-7},
    };
    static const double second[5] = {0.5642, 0.4231, 0.3526, 0.3085, 0.2777};
    const int n = _i;
    for (int extra = 0; extra < 5; extra++) {
        fo_expansion *e = left(0.5, n, n + extra);
        for (int i = 0; i < n; i++) {
            assert_near(fo_expansion_a_error(e, i), first[i][extra],
                        printed_accuracy(first[i][extra]));
        }
        assert_near(fo_expansion_b_error(e), second[extra], printed_accuracy(second[extra]));
        fo_expansion_free(e);
    }
}

START_TEST(coefficients_of_example_one)
{
    const double root_pi = sqrt(FO_PI);
    fo_expansion *taylor = fo_expansion_create_taylor(FO_INTEGRAL, 0.5, 1, NULL);
    assert_near(fo_expansion_a(taylor, 0), 1.12838, 5e-6);
    assert_near(fo_expansion_a(taylor, 1), -0.3761, 5e-5);
    fo_expansion *e = fo_expansion_create(FO_RIGHT_INTEGRAL, 0.5, 2, 2, NULL);
    assert_near(fo_expansion_a(e, 0), 1 / root_pi, 1e-15);
    assert_near(fo_expansion_a(e, 1), 1 / (6 * root_pi), 1e-15);
    assert_near(fo_expansion_b(e, 2), 1 / root_pi, 1e-15);
    const double missing[] = {fo_expansion_a(e, -1),        fo_expansion_a(e, 2),
                              fo_expansion_b(e, 1),         fo_expansion_b(e, 3),
                              fo_expansion_b(taylor, 1),    fo_expansion_b_error(taylor),
                              fo_expansion_a(NULL, 0),      fo_expansion_a_error(taylor, 0),
                              fo_expansion_bound(e, -1, 1), fo_expansion_bound(taylor, 1, 1)};
    for (int i = 0; i < COUNT_OF(missing); i++) {
        ck_assert_double_nan(missing[i]);
    }
    fo_expansion_free(e);
    fo_expansion_free(taylor);
}

START_TEST(l2_errors_of_the_first_figure)
{
    static const struct {
        double exponent;
        int last;
        double error;
    } rows[] = {{3, 3, 0.0071239693}, {3, 4, 0.0021371908}, {3, 5, 0.00089049616},
                {10, 4, 0.076227653}, {10, 6, 0.01848064},  {10, 8, 0.0069982964}};
    double node[12];
    double weight[12];
    gauss_legendre(12, node, weight);
    for (int i = 0; i < COUNT_OF(rows); i++) {
        power f = {0, 1, rows[i].exponent};
        fo_operand *x = power_operand(&f, 0, 1, _i);
        double square = 0;
        for (int j = 0; j < 12; j++) {
            const double value = must_expand(left(0.5, 3, rows[i].last), x, node[j]).value;
            square += weight[j] * pow(value - power_exact(&f, 0.5, node[j]), 2);
        }
        assert_near(sqrt(square), rows[i].error, 3e-8 * rows[i].error);
        fo_operand_free(x);
    }
}

/* With the paper's factor (-1)^n in B, the value would be -0.2325622. */
START_TEST(the_right_integral_has_no_sign_in_b)
{
    power f = {1, -1, 3};
    fo_operand *x = power_operand(&f, 0, 1, ON_FO_NUM);
    fo_expansion *e = fo_expansion_create(FO_RIGHT_INTEGRAL, 0.5, 3, 20, NULL);
    const double value = must_expand(e, x, 0).value;
    e = fo_expansion_create_without_a(FO_RIGHT_INTEGRAL, 0.5, 3, 20, NULL);
    const double b_terms = must_expand(e, x, 0).value;
    assert_near(value, 0.5158465, 5e-8);
    assert_near(value - 2 * b_terms, -0.2325622, 5e-8);
    assert_near(must_evaluate(x, FO_RIGHT_INTEGRAL, 0.5, 0, 1e-12).value, 0.5158305, 5e-8);
    fo_operand_free(x);
}

START_TEST(right_mirrors_left)
{
    const int n = _i;
    const double signed_orders[] = {0.3, 1.7, -0.6};
    wave f = {1.7, 0.4};
    wave mirrored = {-1.7, 0.4 + 1.7 * 2}; /* f(2 - t) on [-1, 3] */
    fo_operand *x = wave_operand(&f, -1, 3, n);
    fo_operand *y = wave_operand(&mirrored, -1, 3, n);
    for (int i = 0; i < COUNT_OF(signed_orders); i++) {
        const double s = signed_orders[i];
        fo_expansion *from_left = fo_expansion_create(kind_of(s, false), fabs(s), n, n + 3, NULL);
        fo_expansion *from_right = fo_expansion_create(kind_of(s, true), fabs(s), n, n + 3, NULL);
        assert_near(must_expand(from_right, y, 1.25).value, must_expand(from_left, x, 0.75).value,
                    1e-12);
        from_left = fo_expansion_create_taylor(kind_of(s, false), fabs(s), n, NULL);
        from_right = fo_expansion_create_taylor(kind_of(s, true), fabs(s), n, NULL);
        assert_near(must_expand(from_right, y, 1.25).value, must_expand(from_left, x, 0.75).value,
                    1e-12);
    }
    fo_operand_free(x);
    fo_operand_free(y);
}

START_TEST(the_bound_holds_and_the_estimate_is_sharp)
{
    const double orders[] = {0.1, 0.5, 0.9, 1.5};
    const int n = _i;
    const double t = 1.5;
    for (int trial = 0; trial < 80; trial++) {
        const double order = orders[trial % 4];
        power f = {0, 1, n + 1.5 * (trial % 5)};
        fo_operand *x = power_operand(&f, 0, 2, n - 1);
        fo_expansion *e = left(order, n, n + trial * trial / 50);
        const double bound = fo_expansion_bound(e, t, power_exact(&f, -n, t));
        const fo_estimate result = must_expand(e, x, t);
        const double exact = power_exact(&f, order, t);
        assert_near(result.value, exact, bound);
        assert_near(result.error, fabs(result.value - exact), 1e-11 * (exact + result.error));
        fo_operand_free(x);
    }
}

START_TEST(the_bound_is_the_printed_one)
{
    fo_expansion *e = left(0.5, 3, 7);
    const double printed =
        5 * pow(2, 3.5) * exp(2.5 * 2.5 + 2.5) / (tgamma(3.5) * 2.5 * pow(7, 2.5));
    assert_near(fo_expansion_bound(e, 2, 5), printed, 1e-13 * printed);
    ck_assert_double_eq(fo_expansion_bound(e, 0, 5), 0);
    fo_expansion_free(e);
}

/* The unscaled moments V_p would overflow or vanish at these times. */
START_TEST(ten_thousand_terms)
{
    const int n = _i;
    const double t = n % 2 ? 50 : 0.02;
    power f = {0, 1, n};
    fo_operand *x = power_operand(&f, 0, t, ON_FO_NUM);
    fo_expansion *e = left(0.5, n, 10000);
    const double exact = power_exact(&f, 0.5, t);
    const double bound = fo_expansion_bound(e, t, tgamma(n + 1));
    const fo_estimate result = must_expand(e, x, t);
    assert_near(result.value, exact, fmin(bound, 1e-6 * exact) + 1e-13 * exact);
    assert_near(result.value, exact, result.error + 1e-14 * exact);
    fo_operand_free(x);
}

/* The sum over p ends at a whole order, so the expansion is exact. */
START_TEST(whole_orders)
{
    wave f = {3, 1};
    fo_operand *x = wave_operand(&f, 0, 1, ON_FO_NUM);
    for (int order = 1; order <= 4; order++) {
        const double value = must_expand(left(order, _i, _i + order - 1), x, 0.8).value;
        assert_near(value, wave_exact(&f, order, 0.8), 1e-14);
    }
    fo_expansion *slope = fo_expansion_create(FO_CAPUTO, 1, _i + 1, 9, NULL);
    assert_near(must_expand(slope, x, 0.8).value, 3 * cos(3.4), 1e-13);
    fo_operand_free(x);
}

START_TEST(automatic_derivatives_match_supplied_ones)
{
    const int n = _i;
    wave f = {2, 0.5};
    fo_operand *supplied = wave_operand(&f, 0, 1, n - 1);
    const double expected = must_expand(left(0.4, n, n + 5), supplied, 0.9).value;
    for (int form = ON_FO_NUM; form <= 0; form++) {
        fo_operand *x = wave_operand(&f, 0, 1, form);
        const fo_estimate result = must_expand(left(0.4, n, n + 5), x, 0.9);
        assert_near(result.value, expected, result.evaluation_error);
        fo_operand_free(x);
    }
    fo_operand_free(supplied);
}

/* A_i falls like N^-i, so it hides derivatives that no fit can find. */
START_TEST(many_moments_allow_a_large_n_without_derivatives)
{
    wave f = {2, 0.5};
    fo_operand *x = wave_operand(&f, 0, 1, 0);
    assert_near(must_expand(left(0.4, 40, 2000), x, 0.9).value, wave_exact(&f, 0.4, 0.9), 1e-13);
    fo_operand_free(x);
}

/* The moments of t^q are p / (p + q). */
START_TEST(without_a_only_the_moments_are_left)
{
    power f = {0, 1, 0.3};
    fo_operand *x = power_operand(&f, 0, 1, 0);
    fo_expansion *e = fo_expansion_create_without_a(FO_INTEGRAL, 0.5, 3, 4, NULL);
    ck_assert_double_eq(fo_expansion_a(e, 1), 0);
    assert_near(must_expand(e, x, 1).value, (1 / 1.3 + 0.25 * 2 / 2.3) / sqrt(FO_PI), 1e-14);
    fo_operand_free(x);
}

START_TEST(expansions_converge_to_each_operator)
{
    const fo_operator_kind kinds[] = {FO_INTEGRAL, FO_RL, FO_CAPUTO};
    wave f = {1.5, 1};
    const double rl = wave_exact(&f, -0.4, 0.7);
    const double exact[] = {wave_exact(&f, 0.4, 0.7), rl,
                            rl - sin(1.0) * pow(0.7, -0.4) / tgamma(0.6)};
    fo_operand *x = wave_operand(&f, 0, 1, 30);
    fo_expansion *taylor = fo_expansion_create_taylor(kinds[_i], 0.4, 30, NULL);
    assert_near(must_expand(taylor, x, 0.7).value, exact[_i], 1e-14);
    fo_expansion *e = fo_expansion_create(kinds[_i], 0.4, 12, 40, NULL);
    assert_near(must_expand(e, x, 0.7).value, exact[_i], 1e-13);
    fo_operand_free(x);
}

START_TEST(order_zero_is_the_identity)
{
    const fo_operator_kind kind = _i / 3;
    const double order = (_i % 3 - 1) * 2e-16;
    fo_operand *x = wave_operand(&(wave){2, 1}, 0, 1, ON_FO_NUM);
    for (int i = 0; i <= 2; i++) {
        const double t = i / 2.0;
        const fo_estimate ways[] = {
            must_evaluate(x, kind, order, t, 1e-14),
            must_expand(fo_expansion_create(kind, order, 2, 5, NULL), x, t),
            must_expand(fo_expansion_create_without_a(kind, order, 1, 5, NULL), x, t),
            must_expand(fo_expansion_create_taylor(kind, order, 2, NULL), x, t),
            must_expand(fo_expansion_create_compressed(kind, order, 1e-14, NULL), x, t)};
        for (int way = 0; way < COUNT_OF(ways); way++) {
            assert_near(ways[way].value, sin(2 * t + 1), 1e-15);
        }
    }
    fo_expansion *e = fo_expansion_create(kind, order, 1, 5, NULL);
    assert_near(fo_expansion_a(e, 0), 1, 1e-15);
    assert_near(fo_expansion_b(e, 1), 0, 0);
    assert_near(fo_expansion_bound(e, 1, 1), 0, 0);
    fo_expansion_free(e);
    fo_operand_free(x);
}
END_TEST

START_TEST(tiny_orders_are_near_their_limits)
{
    const double s = (_i % 2 ? -1 : 1) * (_i < 2 ? 1e-3 : 1e-12);
    wave f = {2, 1};
    fo_operand *x = wave_operand(&f, 0, 1, ON_FO_NUM);
    const fo_operator_kind kind = kind_of(s, false);
    const double exact = wave_exact(&f, s, 0.5);
    assert_near(must_evaluate(x, kind, fabs(s), 0.5, 1e-10).value, exact, 1e-10);
    assert_near(
        must_expand(fo_expansion_create_compressed(kind, fabs(s), 1e-8, NULL), x, 0.5).value, exact,
        1e-8);
    assert_near(must_evaluate(x, FO_CAPUTO, fabs(s), 0.5, 1e-10).value, sin(2) - sin(1),
                1e-10 + fabs(s));
    fo_operand_free(x);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, order_zero_is_the_identity, 0, 3 * (FO_RIGHT_RL + 1));
    tcase_add_loop_test(tests, tiny_orders_are_near_their_limits, 0, 4);
    tcase_add_loop_test(tests, both_tables_of_the_paper, 1, 7);
    tcase_add_test(tests, coefficients_of_example_one);
    tcase_add_loop_test(tests, l2_errors_of_the_first_figure, ON_FO_NUM, 3);
    tcase_add_test(tests, the_right_integral_has_no_sign_in_b);
    tcase_add_loop_test(tests, right_mirrors_left, 1, 6);
    tcase_add_loop_test(tests, the_bound_holds_and_the_estimate_is_sharp, 1, 5);
    tcase_add_test(tests, the_bound_is_the_printed_one);
    tcase_add_loop_test(tests, ten_thousand_terms, 1, 4);
    tcase_add_loop_test(tests, whole_orders, 1, 4);
    tcase_add_loop_test(tests, automatic_derivatives_match_supplied_ones, 1, 11);
    tcase_add_test(tests, many_moments_allow_a_large_n_without_derivatives);
    tcase_add_test(tests, without_a_only_the_moments_are_left);
    tcase_add_loop_test(tests, expansions_converge_to_each_operator, 0, 3);
}

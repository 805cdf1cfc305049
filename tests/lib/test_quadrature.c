#include "lib/quadrature.h"
#include "tests/support/testing.h"

enum {
    MOST_GAUSS_NODES = 64
};

/* A row of weights applied to x^degree. */
static double on_power(const double *row, const double *node, int count, int degree)
{
    double sum = 0;
    for (int j = 0; j < count; j++) {
        sum += row[j] * pow(node[j], degree);
    }
    return sum;
}

START_TEST(gauss_is_exact_below_twice_its_count)
{
    double node[MOST_GAUSS_NODES];
    double weight[MOST_GAUSS_NODES];
    for (int count = 1; count <= MOST_GAUSS_NODES; count++) {
        gauss_legendre(count, node, weight);
        for (int degree = 0; degree < 2 * count; degree++) {
            assert_near(on_power(weight, node, count, degree), 1.0 / (degree + 1), 3e-15);
        }
    }
}

START_TEST(radau_ends_at_one_and_loses_one_degree)
{
    radau_rule rule;
    radau_init(&rule, _i);
    ck_assert_double_eq(rule.node[_i - 1], 1);
    for (int j = 1; j < _i; j++) {
        ck_assert_double_lt(rule.node[j - 1], rule.node[j]);
    }
    for (int degree = 0; degree < 2 * _i - 1; degree++) {
        assert_near(on_power(rule.weight, rule.node, _i, degree), 1.0 / (degree + 1), 1e-14);
    }
}

START_TEST(radau_matrices_are_exact_on_polynomials)
{
    radau_rule rule;
    radau_init(&rule, _i);
    double basis[RADAU_MAX_NODES];
    radau_basis(&rule, 0.37, basis);
    for (int k = 0; k < _i; k++) {
        assert_near(on_power(basis, rule.node, _i, k), pow(0.37, k), 1e-14);
        for (int i = 0; i < _i; i++) {
            const double c = rule.node[i];
            assert_near(on_power(rule.integral[i], rule.node, _i, k), pow(c, k + 1) / (k + 1),
                        1e-14);
            assert_near(on_power(rule.derivative[i], rule.node, _i, k), k * pow(c, k - 1), 1e-12);
            assert_near(on_power(rule.slope[i], rule.node, _i, k + 1), (k + 1) * pow(c, k), 1e-12);
        }
    }
}

/* x^m has the Legendre coefficients (2k + 1) m!^2 / ((m - k)! (m + k + 1)!). */
START_TEST(radau_gives_legendre_coefficients)
{
    radau_rule rule;
    radau_init(&rule, _i);
    for (int m = 0; m < _i; m++) {
        double ratio = 1.0 / (m + 1);
        for (int k = 0; k < _i; k++) {
            assert_near(on_power(rule.legendre[k], rule.node, _i, m), (2 * k + 1) * ratio, 1e-13);
            ratio *= (m - k) / (m + k + 2.0);
        }
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, gauss_is_exact_below_twice_its_count);
    tcase_add_loop_test(tests, radau_ends_at_one_and_loses_one_degree, 2, RADAU_MAX_NODES + 1);
    tcase_add_loop_test(tests, radau_matrices_are_exact_on_polynomials, 2, RADAU_MAX_NODES + 1);
    tcase_add_loop_test(tests, radau_gives_legendre_coefficients, 2, RADAU_MAX_NODES + 1);
}

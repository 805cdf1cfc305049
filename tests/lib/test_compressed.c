/* The compressed table to a tolerance. */
#include "tests/lib/operands.h"
#include "tests/support/testing.h"

static fo_estimate compressed(const fo_operand *x, fo_operator_kind kind, double order, double t,
                              double tolerance)
{
    return must_expand(fo_expansion_create_compressed(kind, order, tolerance, NULL), x, t);
}

/* For a value and a function of size 1 at most. */
static void assert_improves(const fo_operand *x, fo_operator_kind kind, double order, double t,
                            double exact)
{
    double previous = INFINITY;
    for (int digits = 2; digits <= 12; digits += 2) {
        const double tolerance = pow(10, -digits);
        const fo_estimate result = compressed(x, kind, order, t, tolerance);
        assert_near(result.value, exact, result.error + 1e-15);
        assert_near(result.value, exact, fmin(previous, tolerance));
        previous = fabs(result.value - exact);
    }
}

START_TEST(a_tighter_tolerance_never_hurts)
{
    power line = {0, 1, 1};
    fo_operand *x = power_operand(&line, 0, 1, ON_FO_NUM);
    assert_improves(x, FO_CAPUTO, 0.9, 0.6, power_exact(&line, -0.9, 0.6));
    fo_operand_free(x);
    wave fast = {100, 0};
    x = wave_operand(&fast, 0, 1, 0);
    assert_improves(x, FO_INTEGRAL, 0.5, 1, wave_exact(&fast, 0.5, 1));
    fo_operand_free(x);
}

START_TEST(any_order_on_a_singular_power)
{
    const double orders[] = {1e-6, 0.02, 0.5, 0.999999, 1, 1.000001, 2, 3.7};
    const bool right = _i;
    power f = {right ? 3 : 1, right ? -1 : 1, 0.3};
    fo_operand *x = power_operand(&f, 1, 3, 0);
    for (int i = 0; i < COUNT_OF(orders); i++) {
        const double exact = power_exact(&f, orders[i], 2.2);
        assert_near(compressed(x, kind_of(1, right), orders[i], 2.2, 1e-11).value, exact,
                    1e-11 * exact);
    }
    fo_operand_free(x);
}

START_TEST(derivatives_of_any_order)
{
    const double orders[] = {0.3, 1, 1.5, 2.8};
    wave f = {2, 1};
    fo_operand *x = wave_operand(&f, 0, 1, 3);
    const double exact = wave_exact(&f, -orders[_i], 0.8);
    assert_near(compressed(x, FO_RL, orders[_i], 0.8, 1e-11).value, exact,
                1e-11 * fmax(fabs(exact), 2));
    fo_operand_free(x);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_tighter_tolerance_never_hurts);
    tcase_add_loop_test(tests, any_order_on_a_singular_power, 0, 2);
    tcase_add_loop_test(tests, derivatives_of_any_order, 0, 4);
}

/* Operators by their definition. Each true error must lie within its estimate. */
#include "tests/lib/operands.h"
#include "tests/support/testing.h"

#include <fracopt/special.h>

/* Closed forms are rounded too. */
#define assert_covered(result, exact)                                                              \
    assert_near((result).value, exact, (result).error + 2e-14 * fabs(exact))

static const int forms[] = {ON_FO_NUM, 0, 3};

START_TEST(caputo_derivative_of_t_does_not_depend_on_the_tolerance)
{
    power line = {0, 1, 1};
    fo_operand *x = power_operand(&line, 0, 1, forms[_i]);
    const double first = must_evaluate(x, FO_CAPUTO, 0.9, 0.6, 0.1).value;
    assert_near(first, 0.9987906107845, 1e-13);
    for (int digits = 2; digits <= 12; digits++) {
        ck_assert_double_eq(must_evaluate(x, FO_CAPUTO, 0.9, 0.6, pow(10, -digits)).value, first);
    }
    fo_operand_free(x);
}

static fo_num cube(fo_num t, void *data)
{
    (void)data;
    return t * t * t;
}

START_TEST(the_terminal_need_not_be_zero)
{
    fo_operand *x = fo_operand_create(-1, 1, cube, NULL, NULL);
    assert_near(must_evaluate(x, FO_CAPUTO, 0.6, 0, 1e-12).value, 0.563530248993, 1e-12);
    assert_near(must_evaluate(x, FO_RL, 0.6, 0, 1e-12).value, 0.1127060497986, 1e-13);
    assert_near(must_evaluate(x, FO_RIGHT_CAPUTO, 0.6, 0, 1e-12).value, -0.563530248993, 1e-12);
    assert_near(must_evaluate(x, FO_RIGHT_RL, 0.6, 0, 1e-12).value, -0.1127060497986, 1e-13);
    fo_operand_free(x);
}

/* Powers are singular at the terminal, on either side and on any interval. */
START_TEST(random_powers)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < 400; trial++) {
        const bool right = trial % 2;
        const double start = random_between(&seed, -3, 3);
        const double end = start + random_between(&seed, 0.1, 10);
        const double t = start + (end - start) * random_between(&seed, 0.05, 0.95);
        const double s = trial % 3 ? random_between(&seed, -1.5, 1) : random_between(&seed, 1, 30);
        power f = {right ? end : start, right ? -1 : 1, random_between(&seed, 0.05, 4)};
        fo_operand *x = power_operand(&f, start, end, forms[_i]);
        const double tolerance = s > 0 ? 1e-10 : 1e-6;
        const fo_estimate result = must_evaluate(x, kind_of(s, right), fabs(s), t, tolerance);
        assert_covered(result, power_exact(&f, s, t));
        fo_operand_free(x);
    }
}

START_TEST(an_unbounded_function)
{
    power f = {0, 1, -0.7};
    fo_operand *x = power_operand(&f, 0, 2, forms[_i]);
    const fo_estimate integral = must_evaluate(x, FO_INTEGRAL, 0.4, 1.5, 1e-12);
    const fo_estimate derivative = must_evaluate(x, FO_RL, 0.3, 1.5, 1e-11);
    assert_covered(integral, power_exact(&f, 0.4, 1.5));
    assert_near(derivative.value, 0, derivative.error + 1e-15);
    fo_operand_free(x);
}

/* Caputo's derivative of a wave is an integral of the wave's derivative. */
START_TEST(oscillation)
{
    uint64_t seed = 5;
    for (int trial = 0; trial < 60; trial++) {
        wave f = {exp(random_between(&seed, 0, log(2000))), random_between(&seed, 0, 6)};
        const double order = random_between(&seed, 0.01, 2);
        const double t = random_between(&seed, 0.1, 1);
        const int m = (int)ceil(order);
        const wave slope = {f.frequency, f.phase + m * FO_PI / 2};
        fo_operand *x = wave_operand(&f, 0, 1, forms[_i]);
        const fo_estimate integral = must_evaluate(x, FO_INTEGRAL, order, t, 1e-10);
        const fo_estimate caputo = must_evaluate(x, FO_CAPUTO, order, t, 1e-5);
        assert_covered(integral, wave_exact(&f, order, t));
        assert_covered(caputo, pow(f.frequency, m) * wave_exact(&slope, m - order, t));
        fo_operand_free(x);
    }
}

/* Jumps, square roots and kinks at places that the library is not told. */
START_TEST(undeclared_breaks)
{
    uint64_t seed = 7;
    for (int trial = 0; trial < 150; trial++) {
        const double gap = exp(random_between(&seed, log(1e-4), 0));
        const double s = random_between(&seed, -1, 1.5);
        power f = {trial % 2 ? gap : 1 - gap, 1, 0.5 * (trial % 3)};
        fo_operand *x = power_operand(&f, 0, 1, forms[_i]);
        const fo_estimate result =
            must_evaluate(x, s > 0 ? FO_INTEGRAL : FO_CAPUTO, fabs(s), 1, 1e-7);
        assert_covered(result, power_exact(&f, s, 1));
        fo_operand_free(x);
    }
}

START_TEST(a_jump_at_t_itself_is_not_in_the_past)
{
    power step = {0.5, 1, 0};
    fo_operand *x = power_operand(&step, 0, 1, forms[_i]);
    ck_assert_double_eq(must_evaluate(x, FO_INTEGRAL, 0.1, 0.5, 1e-12).value, 0);
    fo_operand_free(x);
}

START_TEST(whole_orders_are_classical)
{
    wave f = {1, 0};
    fo_operand *x = wave_operand(&f, 0, 2, forms[_i]);
    const double t = 1.3;
    const struct {
        fo_operator_kind kind;
        double order, t, exact;
    } rows[] = {
        {FO_INTEGRAL, 1, t, 1 - cos(t)},
        {FO_INTEGRAL, 2, t, t - sin(t)},
        {FO_RIGHT_INTEGRAL, 1, t, cos(t) - cos(2.0)},
        {FO_CAPUTO, 1, t, cos(t)},
        {FO_RL, 2, t, -sin(t)},
        {FO_RIGHT_CAPUTO, 1, t, -cos(t)},
        {FO_RIGHT_RL, 2, t, -sin(t)},
        {FO_CAPUTO, 3, t, -cos(t)},
        {FO_CAPUTO, 1, 0, 1},
        {FO_RIGHT_RL, 1, 2, -cos(2.0)},
        {FO_RIGHT_CAPUTO, 2, 2, -sin(2.0)},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        const fo_estimate result = must_evaluate(x, rows[i].kind, rows[i].order, rows[i].t, 1e-6);
        assert_covered(result, rows[i].exact);
    }
    fo_operand_free(x);
}

START_TEST(smooth_functions_give_zero_at_the_terminal)
{
    wave f = {2, 0};
    fo_operand *x = wave_operand(&f, 0, FO_PI, forms[_i]);
    for (int kind = FO_INTEGRAL; kind <= FO_RIGHT_RL; kind++) {
        const double terminal = kind < FO_RIGHT_INTEGRAL ? 0 : FO_PI;
        ck_assert_double_eq(must_evaluate(x, kind, 0.5, terminal, 1e-10).value, 0);
    }
    fo_operand_free(x);
}

static fo_num exponential(fo_num t, void *data)
{
    (void)data;
    return exp(t);
}

/* The Riemann-Liouville derivative is 3e9 times larger here. */
START_TEST(caputo_does_not_cancel_beside_the_terminal)
{
    const double t = 3e-11;
    fo_operand *x = fo_operand_create(0, 1, exponential, NULL, NULL);
    const double exact = pow(t, 0.1) * fo_mittag_leffler(1, 1.1, t);
    assert_near(must_evaluate(x, FO_CAPUTO, 0.9, t, 1e-10).value, exact, 1e-14);
    fo_operand_free(x);
}

typedef struct inner_integral {
    const fo_operand *x;
    fo_operator_kind kind;
    double order;
} inner_integral;

static double inner_value(double t, int k, void *data)
{
    (void)k;
    const inner_integral *inner = data;
    fo_estimate result;
    fo_operand_evaluate(inner->x, inner->kind, inner->order, t, 0.1, &result, NULL);
    return result.value;
}

static fo_num random_function(fo_num t, void *data)
{
    const double *c = data;
    return c[0] + c[1] * sin(4 * c[2] * t + c[3]) * exp(c[4] * t) + c[5] / (1 + t * t);
}

/* I^a I^b = I^(a + b), and a derivative undoes an integral. */
START_TEST(the_semigroup_law)
{
    uint64_t seed = 100 + _i;
    double c[6];
    for (int k = 0; k < COUNT_OF(c); k++) {
        c[k] = random_between(&seed, -1, 1);
    }
    const bool right = _i % 2;
    const double a = random_between(&seed, 0.05, 2);
    const double b = random_between(&seed, 0.05, 1.5);
    const double t = random_between(&seed, -0.5, 1.5);
    fo_operand *x = fo_operand_create(-1, 2, random_function, c, NULL);
    inner_integral inner = {x, kind_of(b, right), b};
    fo_operand *y = fo_operand_create_plain(-1, 2, inner_value, 0, &inner, NULL);
    const double at_once = must_evaluate(x, inner.kind, a + b, t, 1e-12).value;
    assert_near(must_evaluate(y, inner.kind, a, t, 1e-11).value, at_once, 1e-12);
    assert_near(must_evaluate(y, kind_of(-b, right), b, t, 1e-6).value,
                fo_real(random_function(t, c)), 1e-8);
    fo_operand_free(y);
    fo_operand_free(x);
}

void add_tests(TCase *tests)
{
    const TTest *const in_each_form[] = {
        caputo_derivative_of_t_does_not_depend_on_the_tolerance,
        random_powers,
        an_unbounded_function,
        oscillation,
        undeclared_breaks,
        a_jump_at_t_itself_is_not_in_the_past,
        whole_orders_are_classical,
        smooth_functions_give_zero_at_the_terminal,
    };
    for (int i = 0; i < COUNT_OF(in_each_form); i++) {
        tcase_add_loop_test(tests, in_each_form[i], 0, COUNT_OF(forms));
    }
    tcase_add_test(tests, the_terminal_need_not_be_zero);
    tcase_add_test(tests, caputo_does_not_cancel_beside_the_terminal);
    tcase_add_loop_test(tests, the_semigroup_law, 0, 10);
}

#include "lib/moments.h"
#include "tests/support/testing.h"

#include <fracopt/special.h>

#define assert_relative(actual, expected) assert_near(actual, expected, 1e-12 * fabs(expected))

/* alpha, beta, z and E: the power series summed by mpmath with enough digits for its
 * cancellation, or where |z|^(1/alpha) > 130, the asymptotic series at 60 digits. */
static const double independent[][4] = {
    {0.01, 1, -0.99, 0.5010696372413812},          {0.01, 1, 1.02, 140029.51471583362},
    {0.01, 0.01, -3, 0.00062320130826763905},      {0.1, 2, -1.3, 0.44512015309203867},
    {0.3, -2.5, -2, -0.41208791090831359},         {0.5, 0.5, -1000000, 2.8209479177345501e-13},
    {0.7, 1, -12, 0.029761168325449356},           {0.7, 1, -1000000000, 3.3427275283279258e-10},
    {0.9, 0.9, -25, 0.00017468551917377773},       {0.9, 1, 100, 3.0934517544703477e+72},
    {0.999999999, 1, -30, 3.5907228994755421e-11}, {1.000000001, 1, -45, -2.3282328339761518e-11},
    {1, 1e-09, -28, -5.7946998665306268e-11},      {1.5, 1, -40, -0.0099309654786934338},
    {1.5, 2.5, -10000, 0.00010000282094754749},    {1.9, 1, -900, -0.019762676332322333},
    {2.5, 1, -3000, -271.50574317039263},          {3.7, -1, 800, 4415.6318026029912},
    {12, 1, -1e+22, 2.1985318706181694e+27},       {0.8, 40, -30, 1.8949101452592753e-47},
    {0.6, 120, 25, 6.2070716454946065e-185},       {1.3, -20.5, -9, -3.8313825523908828e+18},
};

START_TEST(matches_high_precision_values)
{
    const double *row = independent[_i];
    assert_relative(fo_mittag_leffler(row[0], row[1], row[2]), row[3]);
}

START_TEST(matches_closed_forms)
{
    for (int k = -60; k <= 28; k++) {
        const double x = pow(10, k / 20.0);
        assert_relative(fo_mittag_leffler(0.5, 1, -x), exp(x * x) * erfc(x));
        assert_relative(fo_mittag_leffler(0.5, 1, x), exp(x * x) * erfc(-x));
        for (int sign = -1; sign <= 1; sign += 2) {
            const double z = sign * x * x;
            assert_relative(fo_mittag_leffler(1, 2, z), expm1(z) / z);
            assert_relative(fo_mittag_leffler(1, -1, z), z * z * exp(z));
        }
        assert_relative(fo_mittag_leffler(2, 1, x * x), cosh(x));
        assert_near(fo_mittag_leffler(2, 1, -x * x), cos(x), 1e-13);
        assert_near(x * fo_mittag_leffler(2, 2, -x * x), sin(x), 1e-13);
        assert_relative(fo_mittag_leffler(4, 1, pow(x, 4)), (cos(x) + cosh(x)) / 2);
    }
}

/* E(a, b, z) = 1 / Gamma(b) + z E(a, a + b, z), and E(2a, b, z^2) is the even part of E(a, b, z).
 * The two sides mostly take different branches of the algorithm. */
START_TEST(obeys_the_recurrence_and_the_duplication_formula)
{
    uint64_t seed = 11;
    for (int trial = 0; trial < 3000; trial++) {
        const double alpha = exp(random_between(&seed, log(0.01), log(5)));
        const double beta = random_between(&seed, -4, 6);
        const double z = -pow(exp(random_between(&seed, -3, 5)), alpha);
        const double value = fo_mittag_leffler(alpha, beta, z);
        const double first = reciprocal_gamma(beta);
        const double mirrored = fo_mittag_leffler(alpha, beta, -z);
        assert_near(first + z * fo_mittag_leffler(alpha, alpha + beta, z), value,
                    1e-12 * (fabs(first) + fabs(value)));
        assert_near(2 * fo_mittag_leffler(2 * alpha, beta, z * z), value + mirrored,
                    3e-12 * (fabs(value) + fabs(mirrored)));
    }
}

START_TEST(has_the_right_limits)
{
    assert_relative(fo_mittag_leffler(0.3, 2.5, 0), 1 / tgamma(2.5));
    assert_relative(fo_mittag_leffler(0.3, 1, -1e300), 1e-300 / tgamma(0.7));
    assert_relative(fo_mittag_leffler(1e300, 1, -5), 1.0);
    ck_assert_double_eq(fo_mittag_leffler(0.3, -2, 0), 0);
    ck_assert_double_eq(fo_mittag_leffler(1, 0, -1e300), 0);
    ck_assert_double_eq(fo_mittag_leffler(0.5, 1e6, -3), 0);
    ck_assert_double_eq(fo_mittag_leffler(0.5, 1, -INFINITY), 0);
    ck_assert(fo_mittag_leffler(0.01, 1, 2) == INFINITY);
    ck_assert(fo_mittag_leffler(0.001, 3, 1e300) == INFINITY);
    ck_assert(fo_mittag_leffler(3, 1, INFINITY) == INFINITY);
}

START_TEST(invalid_arguments_give_nan)
{
    const double rows[][3] = {{0, 1, 1},   {-1, 1, 1},       {NAN, 1, 1}, {INFINITY, 1, 1},
                              {1, NAN, 1}, {1, INFINITY, 1}, {1, 1, NAN}, {2, 1, -INFINITY}};
    for (int i = 0; i < COUNT_OF(rows); i++) {
        ck_assert_double_nan(fo_mittag_leffler(rows[i][0], rows[i][1], rows[i][2]));
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, matches_high_precision_values, 0, COUNT_OF(independent));
    tcase_add_test(tests, matches_closed_forms);
    tcase_add_test(tests, obeys_the_recurrence_and_the_duplication_formula);
    tcase_add_test(tests, has_the_right_limits);
    tcase_add_test(tests, invalid_arguments_give_nan);
}

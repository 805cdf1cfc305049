/* Fits of many noisy samples of a Mittag-Leffler function. */
#include "tests/formula/reading.h"

#include <stdlib.h>

static const char *const names[] = {"x0", "k", "a"};
static const double truth[] = {10, 1.2, 0.7};
static const double noise = 0.05;

/* Box and Muller's. */
static double normal(uint64_t *seed)
{
    const double radius = sqrt(-2 * log(1 - random_between(seed, 0, 1)));
    return radius * cos(random_between(seed, 0, 4 * asin(1)));
}

/* There are 12 times, which repeat. */
static fo_fit *fit_noisy(int count, uint64_t *seed)
{
    double exact[12];
    double *t = calloc(2 * (size_t)count, sizeof *t);
    for (int i = 0; i < count; i++) {
        t[i] = (i % 12) / 2.0;
        exact[i % 12] =
            i < 12 ? truth[0] * fo_mittag_leffler(truth[2], 1, -truth[1] * pow(t[i], truth[2]))
                   : exact[i % 12];
        t[count + i] = exact[i % 12] + noise * normal(seed);
    }
    fo_family *family = family_of("a = 0.8; k = 1; x0 = 8; time 0 to 6; D^a x = -k*x; x(0) = x0");
    fo_fit *fit = fo_fit_create(family);
    for (int j = 0; j < 3; j++) {
        fo_fit_parameter(fit, names[j], 0, j == 2 ? 1 : INFINITY);
    }
    fo_fit_observe(fit, "x", count, t, t + count, NULL, 0);
    ck_assert_int_eq(fo_fit_run(fit, NULL, NULL), FO_OK);
    ck_assert_int_eq(fo_fit_result(fit)->status, FO_SOLVED);
    fo_family_free(family);
    free(t);
    return fit;
}

START_TEST(intervals_cover_the_truth_as_often_as_they_claim)
{
    uint64_t seed = 1;
    int covered[3] = {0};
    for (int set = 0; set < 200; set++) {
        fo_fit *fit = fit_noisy(12, &seed);
        for (int j = 0; j < 3; j++) {
            const fo_fit_estimate *e = fo_fit_estimate_of(fit, j);
            covered[j] += e->interval_low <= truth[j] && truth[j] <= e->interval_high;
        }
        fo_fit_free(fit);
    }
    for (int j = 0; j < 3; j++) {
        ck_assert_msg(covered[j] >= 180 && covered[j] <= 198, "%s: %d of 200", names[j],
                      covered[j]);
    }
}
END_TEST

START_TEST(a_hundred_thousand_samples_are_fitted)
{
    uint64_t seed = 2;
    fo_fit *fit = fit_noisy(100000, &seed);
    assert_near(fo_fit_result(fit)->rmse, noise, noise / 100);
    for (int j = 0; j < 3; j++) {
        const fo_fit_estimate *e = fo_fit_estimate_of(fit, j);
        assert_near(e->value, truth[j], fmin(4 * e->standard_error, 1e-3 * truth[j]));
        assert_near(e->interval_high - e->value, 1.96 * e->standard_error,
                    1e-4 * e->standard_error);
    }
    fo_fit_free(fit);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, intervals_cover_the_truth_as_often_as_they_claim);
    tcase_add_test(tests, a_hundred_thousand_samples_are_fitted);
}

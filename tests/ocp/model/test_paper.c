/* The two examples of the paper, with their integrals expanded. */
#include "tests/ocp/solving.h"

enum {
    TAYLOR = 0, /* in place of n */
    COMPRESSED = -1
};

static fo_solution *solve_example(const char *name, double alpha, int n, int last)
{
    fo_problem *p = example_with(name, "alpha", alpha);
    fo_options *options = fo_options_create();
    if (n == TAYLOR) {
        fo_options_taylor_expansion(options, last);
    } else if (n != COMPRESSED) {
        fo_options_expansion(options, n, last);
    }
    fo_error error = {0};
    fo_solution *s = fo_solve(p, options, &error);
    fo_options_free(options);
    fo_problem_free(p);
    ck_assert_msg(s != NULL, "%s", error.message);
    ck_assert_msg(fo_solution_status(s) == FO_SOLVED, "alpha %g, (%d, %d): %s", alpha, n, last,
                  fo_solution_message(s));
    return s;
}

/* The expansion turns t^q into symbol * t^(q + alpha). From the paper's own sums, for n = 2. */
static double symbol(double alpha, int last, double q)
{
    double a0 = 1;
    double a1 = 1 + tgamma(-alpha) / tgamma(-alpha - 1);
    double moments = 0;
    for (int p = 2; p <= last; p++) {
        const double top = tgamma(p - alpha - 1);
        a0 += top / (tgamma(-alpha) * tgamma(p));
        a1 += top / (tgamma(-alpha - 1) * tgamma(p + 1));
        moments += top / (tgamma(alpha) * tgamma(1 - alpha) * tgamma(p)) * (p - 1) / (p - 1 + q);
    }
    return a0 / tgamma(alpha + 1) + q * a1 / tgamma(alpha + 2) + moments;
}

/* The symbol falls from a positive value at 0, so it has one positive root. */
static double growing_mode(double alpha, int last)
{
    double low = 0;
    double high = 1e4;
    for (int i = 0; i < 100; i++) {
        const double middle = (low + high) / 2;
        *(symbol(alpha, last, middle) > 0 ? &low : &high) = middle;
    }
    return low;
}

static void assert_multiple_of_the_solution(fo_solution *s, double factor)
{
    for (int i = 0; i <= 10; i++) {
        assert_near(value_of(s, "x", i / 10.0), factor * pow(i / 10.0, 3.5), 1e-6 * fabs(factor));
    }
    fo_solution_free(s);
}

static const struct {
    int n, last;
    double factor;
} example_one[] = {{2, 2, 1.344567508},
                   {2, 3, 1.113504352},
                   {2, 5, 1.032783596},
                   {2, 10, 1.006314968},
                   {COMPRESSED, 0, 1}};

START_TEST(example_one_is_a_multiple_of_the_true_solution)
{
    assert_multiple_of_the_solution(
        solve_example("paper-integral-equation", 0.5, example_one[_i].n, example_one[_i].last),
        example_one[_i].factor);
}

START_TEST(example_one_by_the_taylor_type_expansion)
{
    const double factor = tgamma(4.5) / 24 * sqrt(FO_PI) / (2 - 3.5 * 2 / 3);
    assert_near(factor, -2.577, 5e-4);
    assert_multiple_of_the_solution(solve_example("paper-integral-equation", 0.5, TAYLOR, 1),
                                    factor);
}

static const double orders[] = {0.1, 0.3, 0.5, 0.75, 0.9};

START_TEST(example_one_at_other_orders)
{
    const double alpha = orders[_i];
    const double factor = tgamma(4.5) / tgamma(4.5 + alpha) / symbol(alpha, 6, 3.5);
    assert_multiple_of_the_solution(solve_example("paper-integral-equation", alpha, 2, 6), factor);
}

START_TEST(example_two_with_one_moment)
{
    assert_near(growing_mode(0.5, 2), 6.772001872659, 1e-11);
    assert_near(growing_mode(0.5, 3), 10.52, 5e-3);
    fo_solution *s = solve_example("paper-variational", 0.5, 2, 2);
    assert_near(value_of(s, "x", 0.5), 0.791648576034, 1e-6);
    for (int i = 1; i <= 10; i++) {
        const double t = i / 10.0;
        assert_near(value_of(s, "x", t),
                    1.119444537414 * sqrt(t) + 0.008934629682 * pow(t, 6.772001872659), 1e-6);
    }
    assert_near(fo_solution_cost(s), 0, 1e-9);
    fo_solution_free(s);
}

/* The expanded cost is 0 for t^(1 - alpha) / symbol, and the growing mode meets x(1). */
START_TEST(example_two_converges_with_more_moments)
{
    const int lasts[] = {2, 3, 5, 10, 20, 40};
    const double alpha = orders[_i];
    const double end = 1 / tgamma(2 - alpha);
    double previous = INFINITY;
    for (int k = 0; k < COUNT_OF(lasts); k++) {
        fo_solution *s = solve_example("paper-variational", alpha, 2, lasts[k]);
        const double factor = 1 / symbol(alpha, lasts[k], 1 - alpha);
        const double mode = growing_mode(alpha, lasts[k]);
        double error = 0;
        for (int i = 1; i <= 20; i++) {
            const double t = i / 20.0;
            const double x = value_of(s, "x", t);
            assert_near(x, factor * pow(t, 1 - alpha) + (end - factor) * pow(t, mode), 2e-6);
            error = fmax(error, fabs(x - end * pow(t, 1 - alpha)));
        }
        ck_assert_double_lt(error, previous);
        previous = error;
        fo_solution_free(s);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, example_one_is_a_multiple_of_the_true_solution, 0,
                        COUNT_OF(example_one));
    tcase_add_test(tests, example_one_by_the_taylor_type_expansion);
    tcase_add_loop_test(tests, example_one_at_other_orders, 0, COUNT_OF(orders));
    tcase_add_test(tests, example_two_with_one_moment);
    tcase_add_loop_test(tests, example_two_converges_with_more_moments, 0, COUNT_OF(orders));
}

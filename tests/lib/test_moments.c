#include "lib/moments.h"
#include "tests/support/testing.h"

static const double orders[] = {0.001, 0.02, 0.3, 0.5, 0.9, 0.999999};

/* The table applied to t^q at t = 1, where W_k = rate / (rate + q). */
static double on_power(const moment_table *table, double q)
{
    double sum = table->direct;
    double derivative = 1;
    for (int i = 0; i < table->jets; i++) {
        derivative *= q - i;
        sum += table->jet[i] * derivative;
    }
    for (int k = 0; k < table->count; k++) {
        sum += table->weight[k] * table->rate[k] / (table->rate[k] + q);
    }
    return sum;
}

static double relative_error(const moment_table *table, double q)
{
    return on_power(table, q) / (double)(tgammal(q + 1) / tgammal(q + 1.0L + table->order)) - 1;
}

START_TEST(compressed_tables_integrate_powers)
{
    static const struct {
        int count;
        double max_rate, accuracy;
    } sizes[] = {{12, 1e5, 1e-3}, {30, 1e9, 1e-6}, {60, 1e13, 1e-9}, {150, 1e18, 1e-13}};
    arena memory = {0};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        moment_table table;
        ck_assert(
            moments_compressed(&table, &memory, orders[_i], sizes[i].count, sizes[i].max_rate));
        for (int k = 0; k < table.count; k++) {
            ck_assert_double_gt(table.weight[k], 0);
            ck_assert_double_gt(table.rate[k], k > 0 ? table.rate[k - 1] : 1 - 1e-12);
        }
        const double powers[] = {0, 0.25, 1, 3.5, 20, 100};
        for (int j = 0; j < COUNT_OF(powers); j++) {
            assert_near(relative_error(&table, powers[j]), 0, sizes[i].accuracy);
        }
    }
    arena_free(&memory);
}

/* A high power lives on a short time scale, so this asks for relative accuracy at every one. */
START_TEST(panelled_tables_integrate_powers_of_every_height)
{
    static const double accuracies[] = {1e-5, 1e-9, 1e-13};
    static const double powers[] = {0, 0.25, 1, 3.5, 20, 100, 1500};
    arena memory = {0};
    for (int i = 0; i < COUNT_OF(accuracies); i++) {
        moment_table table;
        ck_assert(moments_panelled(&table, &memory, orders[_i], accuracies[i], 1e20));
        for (int k = 1; k < table.count; k++) {
            ck_assert_double_gt(table.rate[k], table.rate[k - 1]);
        }
        for (int j = 0; j < COUNT_OF(powers); j++) {
            assert_near(relative_error(&table, powers[j]), 0, accuracies[i]);
        }
    }
    arena_free(&memory);
}
END_TEST

/* The coefficients as the paper prints them, with sums of gamma functions. */
START_TEST(the_papers_table_is_its_formula)
{
    const double a = 0.3;
    const int n = _i;
    const int last = 9;
    arena memory = {0};
    moment_table table;
    ck_assert(moments_paper(&table, &memory, a, n, last));
    ck_assert_int_eq(table.count, last - n + 1);
    for (int p = n; p <= last; p++) {
        const double b = tgamma(p - a - n + 1) / (tgamma(a) * tgamma(1 - a) * tgamma(p - n + 2));
        assert_near(table.weight[p - n], b, 1e-15);
        ck_assert_double_eq(table.rate[p - n], p - n + 1);
    }
    for (int i = 0; i < n; i++) {
        double sum = 1;
        for (int p = n - i; p <= last; p++) {
            sum += tgamma(p - a - n + 1) / (tgamma(-a - i) * tgamma(p - n + 2 + i));
        }
        assert_near(i == 0 ? table.direct : table.jet[i - 1], sum / tgamma(a + i + 1), 1e-14);
    }
    arena_free(&memory);
}

START_TEST(truncated_tables_are_exact_on_polynomials)
{
    const double signed_orders[] = {-1.5, -0.4, 0.3, 1, 2.7};
    arena memory = {0};
    for (int i = 0; i < COUNT_OF(signed_orders); i++) {
        moment_table paper;
        moment_table taylor;
        ck_assert(moments_paper(&paper, &memory, signed_orders[i], 4, 7));
        ck_assert(moments_taylor(&taylor, &memory, signed_orders[i], 3));
        for (int degree = 0; degree <= 3; degree++) {
            assert_near(relative_error(&paper, degree), 0, 1e-13);
            assert_near(relative_error(&taylor, degree), 0, 1e-13);
        }
    }
    arena_free(&memory);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, panelled_tables_integrate_powers_of_every_height, 0,
                        COUNT_OF(orders));
    tcase_add_loop_test(tests, compressed_tables_integrate_powers, 0, COUNT_OF(orders));
    tcase_add_loop_test(tests, the_papers_table_is_its_formula, 1, 6);
    tcase_add_test(tests, truncated_tables_are_exact_on_polynomials);
}

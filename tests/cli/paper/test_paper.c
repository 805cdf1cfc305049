/* fracopt paper: what it writes, against the paper and closed forms. */
#include "tests/cli/running.h"

#include <stdlib.h>
#include <unistd.h>

static const char *const figures[] = {"1a", "1b", "2a", "2b", "3a", "3b", "4a",
                                      "4b", "5a", "5b", "6a", "6b", "7"};

/* The number `column` commas after the first line that starts with `start`. */
static double cell(const char *path, const char *start, int column)
{
    char *line = text_format("\n%s", start);
    const char *place = strstr(content_of(path), line);
    ck_assert_msg(place != NULL, "%s has no line %s", path, start);
    free(line);
    for (int i = 0; i < column; i++) {
        place += strcspn(place, ",") + 1;
    }
    return strtod(place, NULL);
}

static void assert_tables(void)
{
    assert_near(cell("table1.csv", "0,", 1), -0.5642, 5e-5);
    assert_near(cell("table1.csv", "2,", 3), -0.003526, 5e-7);
    assert_near(cell("table1.csv", "5,", 5), 8.348e-7, 5e-11);
    assert_near(cell("table2.csv", "", 4), 0.2777, 5e-5);
}

static void assert_operator_figures(void)
{
    const double root_pi = sqrt(acos(-1));
    assert_near(cell("errors.csv", "1a,n=3 N=4,", 2), 0.0021371908, 1e-10);
    assert_near(cell("errors.csv", "1b,n=3 N=8,", 2), 0.0069982964, 1e-10);
    assert_near(cell("figure2a.csv", "0.25,", 1), exp(0.25) * erf(0.5), 1e-14);
    assert_near(cell("figure3b.csv", "1,", 2), (2 * sin(1) - 2 * cos(1) / 3) / root_pi, 1e-14);
    assert_near(cell("figure2b.csv", "1,", 4), cell("figure2b.csv", "1,", 1), 1e-3);
    assert_near(cell("figure4a.csv", "1,", 4), cell("figure1a.csv", "1,", 2), 0);
    assert_near(cell("figure5a.csv", "1,", 3), (0.25 + 0.1 + 0.0625) / root_pi, 1e-14);
}

/* For x = a sqrt(t) + b t^r, I x - t = c t + d t^(r + 1/2). */
static double true_cost(double a, double b, double r)
{
    const double c = a * tgamma(1.5) - 1;
    const double d = b * tgamma(r + 1) / tgamma(r + 1.5);
    return c * c / 3 + 2 * c * d / (r + 2.5) + d * d / (2 * r + 2);
}

static void assert_example_figures(void)
{
    assert_near(cell("figure6a.csv", "1,", 2), -2.577, 5e-4);
    assert_near(cell("figure6b.csv", "1,", 2), 1.344567508, 1e-6);
    assert_near(cell("figure6b.csv", "1,", 3), 1.113504352, 1e-6);
    assert_near(cell("figure7.csv", "0.5,", 1), sqrt(0.5) / tgamma(1.5), 1e-14);
    assert_near(cell("figure7.csv", "0.5,", 2), 0.791648576034, 1e-6);
    assert_near(cell("errors.csv", "7,n=2 N=2,", 3),
                true_cost(1.119444537414, 0.008934629682, 6.772001872659), 1e-9);
}

static void assert_files(bool with_plots)
{
    for (int i = 0; i < COUNT_OF(figures); i++) {
        char *data = text_format("figure%s.csv", figures[i]);
        char *plot = text_format("figure%s.png", figures[i]);
        ck_assert_int_eq(count_in(content_of(data), "\n"), 202);
        ck_assert_int_eq(count_in(content_of(data), ",\n") + count_in(content_of(data), ",,"), 0);
        ck_assert(with_plots ? strncmp(content_of(plot), "\211PNG", 4) == 0
                             : access(plot, F_OK) != 0);
        free(data);
        free(plot);
    }
}

START_TEST(recomputes_every_table_and_figure)
{
    assert_contains(fracopt(0, "paper", "--out", "new/my paper")->output, "8.348e-07");
    ck_assert_int_eq(chdir("new/my paper"), 0);
    assert_files(true);
    assert_tables();
    assert_operator_figures();
    assert_example_figures();
    ck_assert_int_eq(chdir("../.."), 0);
}

START_TEST(keeps_the_data_without_gnuplot)
{
    char *path = text_format("%s", getenv("PATH"));
    ck_assert_int_eq(setenv("PATH", "no programs", 1), 0);
    ck_assert_int_eq(count_in(fracopt(2, "paper")->errors, "gnuplot is not installed"), 1);
    ck_assert_int_eq(setenv("PATH", path, 1), 0);
    free(path);
    ck_assert_int_eq(chdir("paper"), 0);
    assert_files(false);
    ck_assert_int_eq(chdir(".."), 0);
}

START_TEST(refuses_wrong_calls)
{
    write_file("notes", "keep me");
    assert_contains(fracopt(2, "paper", "--out", "notes")->errors,
                    "cannot make the folder 'notes'");
    ck_assert_str_eq(content_of("notes"), "keep me");
    assert_contains(fracopt(2, "paper", "--out")->errors, "missing");
    assert_contains(fracopt(2, "paper", "figures")->errors, "--out DIR");
    assert_contains(fracopt(2, "paper", "--json")->errors, "does not take --json");
    ck_assert_int_ne(access("paper", F_OK), 0);
}

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, recomputes_every_table_and_figure);
    tcase_add_test(tests, keeps_the_data_without_gnuplot);
    tcase_add_test(tests, refuses_wrong_calls);
}

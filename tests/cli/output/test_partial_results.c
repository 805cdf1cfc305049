/* What the command shows of a simulation that did not reach its end. */
#include "tests/cli/running.h"

#include <stdlib.h>

/* x = cos t, for more periods than any machine could follow within the limit. */
static const char endless_rotation[] =
    "#include <fracopt/fracopt.h>\n"
    "static void rotation(const fo_point *at, fo_num *rate) {\n"
    "  rate[0] = at->x[1];\n  rate[1] = -at->x[0];\n}\n"
    "void fo_define(fo_problem *p) {\n"
    "  fo_interval(p, 0, 1e9);\n"
    "  fo_initial(p, fo_state(p, \"x\"), 1);\n  fo_initial(p, fo_state(p, \"v\"), 0);\n"
    "  fo_dynamics(p, rotation);\n}\n";

static const char times[] = "0,1,5e8,1e9";
static const double tolerance = 1e-6;

/* Both rows for t = 0 and t = 1 are there, and the cells of the later ones are empty. */
static void assert_partial_csv(const char *text)
{
    static const char start[] = "t,x,v\n0,1,0\n1,";
    ck_assert_msg(strncmp(text, start, strlen(start)) == 0, "%s", text);
    char *rest = NULL;
    assert_near(strtod(text + strlen(start), &rest), cos(1), tolerance);
    assert_near(strtod(rest + 1, &rest), -sin(1), tolerance);
    ck_assert_str_eq(rest, "\n500000000,,\n1000000000,,\n");
}

static void assert_partial_table(const char *report)
{
    assert_contains(report, "The time limit was reached at t = ");
    const char *row = strstr(report, "\n 1 ");
    ck_assert_msg(row, "%s", report);
    char *rest = NULL;
    assert_near(strtod(row, &rest), 1, 0);
    assert_near(strtod(rest, &rest), cos(1), tolerance);
    assert_near(strtod(rest, &rest), -sin(1), tolerance);
    assert_contains(rest, "\n 5e+08 ");
    assert_contains(rest, "\n 1e+09 ");
    ck_assert_int_eq(count_in(rest, " -"), 4);
    ck_assert_int_eq(count_in(rest, " -\n"), 2);
}

static void assert_partial_json(const json_t *result)
{
    ck_assert_str_eq(text_in(result, "status"), "cancelled");
    const double until = number_in(result, "accurate_until");
    ck_assert_msg(until > 1 && until < 5e8, "accurate_until is %g", until);
    assert_near(value_of(result, "x", 1), cos(1), tolerance);
    assert_near(value_of(result, "v", 1), -sin(1), tolerance);
    for (size_t row = 2; row < 4; row++) {
        ck_assert(json_is_null(json_array_get(member_in(result, "values", "x"), row)));
        ck_assert(json_is_null(json_array_get(member_in(result, "values", "v"), row)));
        ck_assert(json_is_null(json_array_get(member_in(result, "errors", "x"), row)));
    }
}

START_TEST(a_simulation_cut_short_by_the_time_limit_gives_what_it_reached)
{
    write_file("my.c", endless_rotation);
    assert_partial_table(
        fracopt(1, "solve", "my.c", "--time-limit", "1", "--at", times, "--csv", "a.csv")->output);
    assert_partial_csv(content_of("a.csv"));
    assert_partial_json(
        object_of(fracopt(1, "solve", "my.c", "--time-limit", "1", "--at", times, "--json")));
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, a_simulation_cut_short_by_the_time_limit_gives_what_it_reached);
}

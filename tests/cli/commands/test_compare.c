/* The compare command, and the tables that go with it. */
#include "tests/cli/running.h"

/* A control that is in use is 1, so the effects and the prices of a strategy add up. */
static const char model[] = "k = 2; time 0 to 1; control a, b, c; x' = a + b + c; x(0) = 0\n"
                            "harm = 2*t*(100 - 10*a - 30*b - 5*c); price = 20*a + 30*b + 100*c\n"
                            "minimize integral((a - 1)^2 + (b - 1)^2 + (c - 1)^2 + k^2)";

/* Worked out by hand. */
static const struct {
    const char *controls, *dominance;
    double averted, spent, incremental;
} strategies[] = {
    {"", "efficient", 0, 0, NAN},      {"a", "extendedly_dominated", 10, 20, NAN},
    {"b", "efficient", 30, 30, 1},     {"c", "dominated", 5, 100, NAN},
    {"ab", "efficient", 40, 50, 2},    {"ac", "dominated", 15, 120, NAN},
    {"bc", "dominated", 35, 130, NAN}, {"abc", "efficient", 45, 150, 20},
};

static void assert_ratio(double ratio, double expected)
{
    ck_assert_msg(isnan(expected) ? isnan(ratio) : fabs(ratio - expected) < 1e-6, "%g, not %g",
                  ratio, expected);
}

START_TEST(the_table_is_the_one_worked_out_by_hand)
{
    write_file("m.focp", model);
    const json_t *lines = lines_of(fracopt(0, "compare", "m.focp", "--effect", "harm", "--spend",
                                           "price", "--json", "--jobs", _i ? "3" : "1"));
    ck_assert_uint_eq(json_array_size(lines), COUNT_OF(strategies));
    for (int i = 0; i < COUNT_OF(strategies); i++) {
        const json_t *result = json_array_get(lines, i);
        const json_t *controls = json_object_get(result, "controls");
        const json_t *ranking = json_object_get(result, "cost_effectiveness");
        const size_t used = strlen(strategies[i].controls);
        ck_assert_uint_eq(json_array_size(controls), used);
        ck_assert_uint_eq(json_object_size(json_object_get(result, "fixed")), 3 - used);
        for (size_t k = 0; k < used; k++) {
            ck_assert_int_eq(*json_string_value(json_array_get(controls, k)),
                             strategies[i].controls[k]);
        }
        assert_near(number_in(result, "cost"), 7.0 - (double)used, 1e-6);
        assert_near(number_in(member_in(result, "integrals", "x"), "value"), (double)used / 2,
                    1e-6);
        assert_near(number_in(ranking, "averted"), strategies[i].averted, 1e-6);
        assert_near(number_in(ranking, "spend"), strategies[i].spent, 1e-6);
        assert_ratio(number_in(ranking, "average_ratio"),
                     strategies[i].spent / strategies[i].averted);
        assert_ratio(number_in(ranking, "incremental_ratio"), strategies[i].incremental);
        ck_assert_str_eq(text_in(ranking, "dominance"), strategies[i].dominance);
    }
}
END_TEST

START_TEST(listed_strategies_give_a_table_files_and_latex)
{
    write_file("m.focp", model);
    const char *table =
        fracopt(0, "compare", "m.focp", "--strategy", "b,a", "--strategy", "c", "--effect", "harm",
                "--spend", "price", "--plot", "s.svg", "--csv", "s.csv")
            ->output;
    assert_contains(table, "\n1  none ");
    assert_contains(table, "dominated by 3\n3  a + b ");
    assert_contains(content_of("s.svg"), "harm averted");
    assert_contains(content_of("s.csv"), "\na + b,solved,5");
    const char *latex =
        fracopt(0, "compare", "m.focp", "--fix", "a=1", "--fix", "b=1", "--latex")->output;
    assert_contains(latex,
                    "\\begin{tabular}{rlrr}\n\\hline\n & controls & cost & change, \\% \\\\");
    assert_contains(latex, "$2$ & c & $4.00000$ & $-20.00$ \\\\\n\\hline\n\\end{tabular}\n");
}
END_TEST

START_TEST(a_strategy_that_fails_does_not_stop_the_rest)
{
    write_file("m.focp",
               "time 0 to 1; control u; x' = u; x(0) = 0; x(1) >= 1; minimize integral(u^2)");
    const program_run *run = fracopt(1, "compare", "m.focp", "--effect", "x", "--spend", "u");
    assert_contains(run->errors, "none: ");
    assert_contains(run->output, "infeasible");
    assert_contains(run->output, "solved");
}
END_TEST

START_TEST(sensitivities_come_as_json_a_table_and_bars)
{
    write_file("m.focp", model);
    const json_t *of_k = member_in(
        object_of(fracopt(0, "solve", "m.focp", "--sensitivity", "--json")), "sensitivities", "k");
    assert_near(number_in(of_k, "derivative"), 4, 1e-6);
    assert_near(number_in(of_k, "elasticity"), 2, 1e-6);
    assert_contains(fracopt(0, "solve", "m.focp", "--sensitivity", "--plot", "s.svg")->output,
                    "k           2       4.0000       2.0000");
    assert_contains(content_of("s.svg"), "elasticity of the cost");
    assert_contains(fracopt(0, "sweep", "m.focp", "--vary", "k=1e4,2e4", "--latex")->output,
                    "$10000$ & $1.");
}
END_TEST

static const char *const wrong_calls[][6] = {
    {"come together", "compare", "m.focp", "--effect", "harm"},
    {"no free control 'd'", "compare", "m.focp", "--strategy", "a+d"},
    {"did you mean 'price'", "compare", "m.focp", "--effect=harm", "--spend=prize"},
    {"no free control to compare", "compare", "relaxation"},
    {"the problem has none", "solve", "relaxation", "--sensitivity"},
    {"either --json or --latex", "compare", "m.focp", "--json", "--latex"},
};

START_TEST(a_wrong_call_is_named)
{
    write_file("m.focp", model);
    assert_contains(run_fracopt(2, wrong_calls[_i] + 1)->errors, wrong_calls[_i][0]);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, the_table_is_the_one_worked_out_by_hand, 0, 2);
    tcase_add_test(tests, listed_strategies_give_a_table_files_and_latex);
    tcase_add_test(tests, a_strategy_that_fails_does_not_stop_the_rest);
    tcase_add_test(tests, sensitivities_come_as_json_a_table_and_bars);
    tcase_add_loop_test(tests, a_wrong_call_is_named, 0, COUNT_OF(wrong_calls));
}

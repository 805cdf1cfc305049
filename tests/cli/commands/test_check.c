#include "tests/cli/running.h"

/* The closed forms at alpha = 1, each off by the parameter k. */
static const char exact_course[] =
    "static double course(const fo_point *at) {\n"
    "  const double w = sqrt(2), s = w * (1 - at->t);\n"
    "  return at->param[1] + (w * cosh(s) + sinh(s)) / (w * cosh(w) + sinh(w));\n}";
static const char *const declarations[] = {
    "fo_exact_cost(p, k + 0.5 / (1 + sqrt(2) / tanh(sqrt(2))), 0);",
    "fo_exact(p, x, course);",
    "fo_exact_value(p, u, 1, k, 0);",
};

START_TEST(a_wrong_answer_is_a_miss)
{
    write_problem("my.c", exact_course, "", declarations[_i]);
    assert_contains(fracopt(0, "check", "my.c")->output, "\n1 passed\n");
    assert_contains(fracopt(1, "check", "my.c", "--set", "k=2e-5")->output, "MISS");
    fracopt(0, "check", "my.c", "--set", "k=2e-5", "--tol", "1e-3");
}
END_TEST

START_TEST(the_accuracy_of_a_reference_is_allowed_for)
{
    write_problem("my.c", "", "", "fo_exact_cost(p, 0.193, k);");
    fracopt(0, "check", "my.c", "--set", "k=1e-3");
    fracopt(1, "check", "my.c", "--set", "k=1e-5");
}
END_TEST

START_TEST(no_known_answer_is_no_pass)
{
    write_problem("my.c", "", "", "");
    assert_contains(fracopt(0, "check", "my.c")->output, "0 passed, 1 with no known answer");
}
END_TEST

START_TEST(what_is_not_solved_is_a_miss)
{
    write_problem("my.c", "", "", "fo_exact_cost(p, 0, 1e300);");
    assert_contains(fracopt(1, "check", "my.c", "--time-limit", "1e-9")->output, "MISS");
}
END_TEST

START_TEST(one_bad_file_does_not_stop_the_rest)
{
    write_problem("crash.c", "", "abort();", "");
    const program_run *run = fracopt(2, "check", "missing.c", "crash.c", "agrawal");
    assert_contains(run->output, "1 passed, 1 missed, 1 refused");
    assert_contains(run->errors, "crashed");
}
END_TEST

START_TEST(set_picks_the_examples_that_have_the_parameter)
{
    const char *output = fracopt(0, "check", "--set", "n=3")->output;
    assert_contains(output, "\nheat ");
    ck_assert_ptr_null(strstr(output, "agrawal"));
    assert_contains(fracopt(2, "check", "--set", "nothing=3")->errors, "no example has");
}
END_TEST

START_TEST(the_first_examples_pass)
{
    const program_run *run = fracopt(0, "check", "paper-variational", "tracking", "agrawal",
                                     "agrawal-varying", "van-der-pol", "heat");
    assert_contains(run->output, "\n6 passed\n");
}
END_TEST

START_TEST(json_has_a_line_for_each_problem)
{
    write_problem("right.c", "", "", "fo_exact_cost(p, 0.193, 1e-3);");
    write_problem("wrong.c", "", "", "fo_exact_cost(p, 0.2, 1e-3);");
    write_problem("unknown.c", "", "", "");
    const char *const expected[][2] = {{"right.c", "pass"},
                                       {"wrong.c", "miss"},
                                       {"unknown.c", "no_known_answer"},
                                       {"missing.c", "refused"}};
    const json_t *lines =
        lines_of(fracopt(2, "check", "right.c", "wrong.c", "unknown.c", "missing.c", "--json"));
    ck_assert_uint_eq(json_array_size(lines), COUNT_OF(expected));
    for (int i = 0; i < COUNT_OF(expected); i++) {
        const json_t *line = json_array_get(lines, i);
        ck_assert_str_eq(text_in(line, "problem"), expected[i][0]);
        ck_assert_str_eq(text_in(line, "verdict"), expected[i][1]);
        ck_assert(json_is_array(json_object_get(line, "comparisons")));
        ck_assert_uint_eq(json_object_size(line), json_object_size(json_array_get(lines, 0)));
    }
    const json_t *missed =
        json_array_get(json_object_get(json_array_get(lines, 1), "comparisons"), 0);
    ck_assert_str_eq(text_in(missed, "name"), "cost");
    assert_near(number_in(missed, "error"), 0.2 - classical_cost(), 1e-6);
    assert_near(number_in(missed, "allowed"), 1e-3 + 1e-6 * classical_cost(), 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, a_wrong_answer_is_a_miss, 0, COUNT_OF(declarations));
    tcase_add_test(tests, the_accuracy_of_a_reference_is_allowed_for);
    tcase_add_test(tests, no_known_answer_is_no_pass);
    tcase_add_test(tests, what_is_not_solved_is_a_miss);
    tcase_add_test(tests, one_bad_file_does_not_stop_the_rest);
    tcase_add_test(tests, set_picks_the_examples_that_have_the_parameter);
    tcase_add_test(tests, json_has_a_line_for_each_problem);
    tcase_add_test(tests, the_first_examples_pass);
}

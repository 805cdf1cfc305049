#include "tests/cli/running.h"

#include <signal.h>

static const char *const jobs[] = {"1", "3", "64"};

static double parameter_of(const json_t *result, const char *name)
{
    return number_in(json_object_get(result, "parameters"), name);
}

START_TEST(results_come_in_order_with_any_number_of_jobs)
{
    const json_t *lines = lines_of(fracopt(0, "sweep", "relaxation", "--set", "alpha=1", "--vary",
                                           "rate=0.7:1:0.1", "--jobs", jobs[_i], "--json"));
    const double rates[] = {0.7, 0.8, 0.9, 1};
    ck_assert_uint_eq(json_array_size(lines), 4);
    for (size_t i = 0; i < 4; i++) {
        assert_near(parameter_of(json_array_get(lines, i), "rate"), rates[i], 0);
        assert_near(value_of(json_array_get(lines, i), "x", 100), exp(-rates[i]), 1e-6);
    }
}
END_TEST

/* x' = -D^(1 - a) x has the solution E_a(-t^a), which is e^t erfc(sqrt t) for a = 1/2. */
START_TEST(an_order_is_swept_down_to_zero)
{
    write_problem("my.c", "", "rate[0] = -at->op[0];",
                  "fo_operator(p, \"Dx\", 0, FO_RL, 1 - fo_parameter(p, \"a\", 1));");
    const json_t *lines = lines_of(fracopt(0, "sweep", "my.c", "--fix", "u=0", "--vary",
                                           "a=0.5:1:0.25", "--tol", "1e-4", "--json"));
    assert_near(value_of(json_array_get(lines, 0), "x", 100), exp(1) * erfc(1), 1e-4);
    assert_near(value_of(json_array_get(lines, 2), "x", 100), exp(-1), 1e-4);
}
END_TEST

START_TEST(failed_points_do_not_stop_the_rest)
{
    write_problem("my.c", "", "if (k == 1) abort(); if (k == 2) rate[0] = NAN;",
                  "if (k == 3) abort(); if (k == 4) fo_reject(p, \"not 4\");");
    const program_run *run =
        fracopt(1, "sweep", "my.c", "--vary", "k=0:5:1", "--jobs", jobs[_i], "--json");
    const char *const statuses[] = {"solved",  "callback_failed", "callback_failed",
                                    "refused", "refused",         "solved"};
    const json_t *lines = lines_of(run);
    ck_assert_uint_eq(json_array_size(lines), 6);
    for (size_t i = 0; i < 6; i++) {
        ck_assert_str_eq(text_in(json_array_get(lines, i), "status"), statuses[i]);
        assert_near(parameter_of(json_array_get(lines, i), "k"), (double)i, 0);
    }
    assert_near(number_in(json_array_get(lines, 5), "cost"), classical_cost(), 1e-6);
    assert_contains(run->errors, "k=4: not 4");
}
END_TEST

START_TEST(static_variables_start_afresh_at_each_point)
{
    write_problem("my.c", "static double gain = 1;", "rate[0] = -gain * at->x[0];", "gain *= k;");
    const json_t *lines = lines_of(fracopt(0, "sweep", "my.c", "--vary", "k=2,3", "--json"));
    assert_near(value_of(json_array_get(lines, 1), "x", 100), exp(-3), 1e-6);
}
END_TEST

static double newton_steps(const json_t *lines, size_t i)
{
    return number_in(json_object_get(json_array_get(lines, i), "sizes"), "newton_steps");
}

START_TEST(each_point_starts_from_the_one_before)
{
    const json_t *lines =
        lines_of(fracopt(0, "sweep", "van-der-pol", "--vary", "alpha=0.9,0.9", "--json"));
    ck_assert_msg(newton_steps(lines, 1) < newton_steps(lines, 0), "%g steps after %g",
                  newton_steps(lines, 1), newton_steps(lines, 0));
}
END_TEST

START_TEST(an_interrupt_keeps_the_points_that_are_done)
{
    write_problem("my.c", "",
                  "static int once; if (k == 1 && !once++) { kill(getppid(), SIGINT); sleep(60); }",
                  "");
    const char *output =
        fracopt(-SIGINT, "sweep", "my.c", "--vary", "k=0:3:1", "--csv", "a.csv")->output;
    ck_assert_int_eq(count_in(output, " solved "), 1);
    ck_assert_int_eq(count_in(output, " cancelled "), 3);
    ck_assert_int_eq(count_in(content_of("a.csv"), "\n0,solved,"), 101);
}
END_TEST

START_TEST(table_csv_and_plot)
{
    const program_run *run = fracopt(1, "sweep", "agrawal", "--vary", "alpha=0,0.5,1", "--at",
                                     "0,1", "--csv", "a.csv", "--plot", "a.svg");
    assert_contains(run->output, " 0.1353");
    assert_contains(run->output, " 0.1929");
    const char *text = content_of("a.csv");
    assert_contains(text, "alpha,status,cost,cost_error,final_time,t,x,u,costate(x)\n"
                          "0,refused,,,,,,,\n0.5,solved,0.13534");
    ck_assert_int_eq(count_in(text, "\n"), 6);
    const char *plot = content_of("a.svg");
    ck_assert(strstr(plot, ">α = 0.5<") && strstr(plot, ">α = 1<") && strstr(plot, ">cost<"));
    ck_assert_ptr_null(strstr(plot, ">α = 0<"));
}
END_TEST

START_TEST(the_csv_has_the_variables_of_every_point)
{
    fracopt(0, "sweep", "heat", "--vary", "n=1,2", "--points", "1", "--csv", "a.csv");
    const char *text = content_of("a.csv");
    assert_contains(text, ",x2,");
    ck_assert_int_eq(count_in(text, "\n"), 3);
    ck_assert_int_eq(count_in(text, ","), 3 * 10);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, results_come_in_order_with_any_number_of_jobs, 0, COUNT_OF(jobs));
    tcase_add_loop_test(tests, failed_points_do_not_stop_the_rest, 0, 2);
    tcase_add_test(tests, static_variables_start_afresh_at_each_point);
    tcase_add_test(tests, each_point_starts_from_the_one_before);
    tcase_add_test(tests, an_interrupt_keeps_the_points_that_are_done);
    tcase_add_test(tests, table_csv_and_plot);
    tcase_add_test(tests, the_csv_has_the_variables_of_every_point);
    tcase_add_test(tests, an_order_is_swept_down_to_zero);
}

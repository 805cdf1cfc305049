#include "tests/cli/running.h"

#include <stdlib.h>

/* Of agrawal at alpha = 0.5, as its example file declares. */
static const double half_order_cost = 0.135343662502;

static void assert_keys(json_t *object, const char *expected)
{
    draft keys;
    draft_open(&keys);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(object, key, value)
    {
        put(keys.stream, "%s ", key);
    }
    draft_close(&keys);
    ck_assert_str_eq(keys.bytes, expected);
    free(keys.bytes);
}

/* Scripts rely on these. A release may add keys, and must not change the ones that are here. */
START_TEST(the_json_keys_are_pinned)
{
    const char *keys = "format status message cost cost_error final_time seconds t values errors "
                       "variables costates multipliers bound_multipliers switches curvature "
                       "cost_truncation start_time sizes problem title parameters fixed tolerance "
                       "method expansion version free_starts warnings accurate_until starts optima "
                       "unresolved derived initial_jumps integrals sensitivities ";
    json_t *result = object_of(fracopt(0, "solve", "bounded-lq", "--json"));
    assert_keys(result, keys);
    ck_assert(json_integer_value(json_object_get(result, "format")) == 1);
    assert_keys(json_object_get(result, "values"), "x u ");
    assert_keys(json_object_get(result, "costates"), "x ");
    assert_keys(json_object_get(result, "bound_multipliers"), "u ");
    assert_keys(member_in(result, "variables", "u"),
                "kind size mean_error truncation lower upper initial initial_error final "
                "final_error ");
    assert_keys(json_array_get(json_object_get(result, "switches"), 0), "name t error ");
    assert_keys(json_array_get(json_object_get(result, "optima"), 0),
                "cost cost_error status starts final_time constants ");
    assert_keys(json_object_get(result, "sizes"), "elements nodes moments meshes newton_steps ");
    write_problem("crash.c", "", "abort();", "");
    assert_keys(object_of(fracopt(1, "solve", "crash.c", "--json")), keys);
}
END_TEST

START_TEST(json_holds_the_solution)
{
    const json_t *result = object_of(fracopt(0, "solve", "agrawal", "--set", "alpha=1",
                                             "--tol=1e-9", "--points", "5", "--json"));
    ck_assert_str_eq(text_in(result, "status"), "solved");
    assert_near(number_in(result, "cost"), classical_cost(), 1e-9 * classical_cost());
    assert_near(number_in(result, "final_time"), 1, 0);
    ck_assert_uint_eq(json_array_size(json_object_get(result, "t")), 5);
    for (size_t i = 0; i < 5; i++) {
        assert_near(number_at(json_object_get(result, "t"), i), i / 4.0, 0);
        assert_near(value_of(result, "x", i), classical_state(i / 4.0), 1e-8);
        /* H_u = u + costate = 0 */
        assert_near(number_at(member_in(result, "costates", "x"), i), -value_of(result, "u", i),
                    1e-7);
    }
}
END_TEST

START_TEST(agrawal_reaches_nine_digits_at_every_order)
{
    const char *const orders[] = {"alpha=0.02", "alpha=0.1",   "alpha=0.5",
                                  "alpha=0.8",  "alpha=0.999", "alpha=1"};
    const double costs[] = {0.101027780708, 0.105422759464, half_order_cost,
                            0.167076839469, 0.192771034761, classical_cost()};
    const json_t *result =
        object_of(fracopt(0, "solve", "agrawal", "--tol", "1e-9", "--set", orders[_i], "--json"));
    assert_near(number_in(result, "cost"), costs[_i], 1e-9 * costs[_i]);
}
END_TEST

START_TEST(the_variational_example_of_the_paper_is_right_at_each_time)
{
    const json_t *result =
        object_of(fracopt(0, "solve", "paper-variational", "--at", "0.01:1:0.01", "--json"));
    for (size_t i = 0; i < 100; i++) {
        assert_near(value_of(result, "x", i), sqrt((i + 1) / 100.0) / tgamma(1.5), 1e-5);
    }
}
END_TEST

/* The number at `text` is within a unit of its last digit, and has at least five decimals. */
static const char *assert_digits_hold(const char *text, double exact)
{
    char *end = NULL;
    const double printed = strtod(text, &end);
    const int decimals = (int)(end - strchr(text, '.')) - 1;
    ck_assert_int_ge(decimals, 5);
    assert_near(printed, exact, pow(10, -decimals));
    return end;
}

START_TEST(the_report_prints_true_digits)
{
    const char *output = fracopt(0, "solve", "agrawal", "--set", "alpha=1")->output;
    assert_contains(output, "status        solved\n");
    assert_contains(output, "a strict local optimum");
    assert_contains(output, "\n 0.5 ");
    const char *rest = assert_digits_hold(strstr(output, "\ncost ") + 6, classical_cost());
    ck_assert(strncmp(rest, " +/- ", 5) == 0);
    assert_digits_hold(strstr(output, "\n 0.5 ") + 6, classical_state(0.5));
    ck_assert_int_lt(count_in(output, "\n"), 25);
}
END_TEST

START_TEST(a_switch_is_printed_to_true_digits)
{
    const char *output = fracopt(0, "solve", "bang-bang", "--set", "alpha=0.8")->output;
    assert_contains(output, "u at t = ");
    const char *rest =
        assert_digits_hold(strstr(output, "u at t = ") + 9, 2 - pow(tgamma(2.6), 1 / 1.6));
    ck_assert(strncmp(rest, " +/- ", 5) == 0);
}
END_TEST

START_TEST(the_estimate_of_a_switch_covers_its_error)
{
    const json_t *lines =
        lines_of(fracopt(0, "sweep", "bang-bang", "--vary", "alpha=0.9,1", "--json"));
    for (size_t i = 0; i < 2; i++) {
        const double alpha = i ? 1 : 0.9;
        const json_t *one =
            json_array_get(json_object_get(json_array_get(lines, i), "switches"), 0);
        assert_near(number_in(one, "t"), 2 - pow(tgamma(2 * alpha + 1), 0.5 / alpha),
                    number_in(one, "error"));
    }
}
END_TEST

START_TEST(a_tangential_contact_has_an_estimate_too)
{
    const json_t *result = object_of(fracopt(0, "solve", "state-constraint", "--json"));
    const json_t *one = json_array_get(json_object_get(result, "switches"), 0);
    assert_near(number_in(one, "t"), 0.5, number_in(one, "error"));
    ck_assert(number_in(one, "error") < 0.05);
}
END_TEST

START_TEST(a_time_outside_the_interval_is_refused_before_solving)
{
    write_problem("crash.c", "", "abort();", "");
    assert_contains(fracopt(2, "solve", "crash.c", "--at", "0,1.5")->errors,
                    "--at 1.5 is outside the interval [0, 1]");
    write_problem("free.c", "", "abort();", "fo_free_final_time(p, \"T\");");
    assert_contains(fracopt(2, "solve", "free.c", "--at", "50,-1")->errors,
                    "--at -1 is outside the interval [0, free final time]");
    const json_t *lines =
        lines_of(fracopt(1, "sweep", "agrawal", "--vary", "T=1,2", "--at", "1.5", "--json"));
    ck_assert_str_eq(text_in(json_array_get(lines, 0), "status"), "refused");
    ck_assert_str_eq(text_in(json_array_get(lines, 1), "status"), "solved");
}
END_TEST

START_TEST(values_past_a_free_final_time_are_null)
{
    const json_t *result = object_of(fracopt(0, "solve", "free-time", "--at", "50,0", "--json"));
    const double k = 0.25 * pow(tgamma(0.75), 2);
    assert_near(number_in(result, "final_time"), pow(2.5 * k, 1 / 3.5), 1e-5);
    ck_assert(json_is_null(json_array_get(member_in(result, "values", "x"), 0)));
    assert_near(value_of(result, "x", 1), 0, 1e-6);
    assert_contains(fracopt(0, "solve", "free-time", "--at", "50")->output,
                    "final time    T = 0.98");
}
END_TEST

START_TEST(an_equation_has_no_cost)
{
    const json_t *result = object_of(fracopt(0, "solve", "relaxation", "--points", "1", "--json"));
    ck_assert(json_is_null(json_object_get(result, "cost")));
    assert_near(value_of(result, "x", 0), exp(1) * erfc(1), 1e-5);
}
END_TEST

START_TEST(a_fixed_control_gives_the_free_motion)
{
    const json_t *result =
        object_of(fracopt(0, "solve", "agrawal", "--set", "alpha=1", "--fix", "u=0", "--json"));
    assert_near(number_in(result, "cost"), (1 - exp(-2)) / 4, 1e-6);
    assert_near(value_of(result, "x", 100), exp(-1), 1e-6);
}
END_TEST

START_TEST(truncation_is_reported_apart)
{
    const json_t *result =
        object_of(fracopt(0, "solve", "agrawal", "--expansion", "1,10", "--json"));
    ck_assert_str_eq(text_in(result, "expansion"), "1,10");
    const double distance = fabs(number_in(result, "cost") - half_order_cost);
    ck_assert(distance > 100 * number_in(result, "cost_error"));
    assert_near(fabs(number_in(result, "cost_truncation")), distance, 0.1 * distance);
    const char *output = fracopt(0, "solve", "agrawal", "--expansion", "1,10")->output;
    assert_contains(output, "apply to the truncated problem");
    assert_contains(output, "\ntruncation ");
}
END_TEST

START_TEST(verbose_logs_beside_the_json)
{
    const program_run *run = fracopt(0, "solve", "van-der-pol", "--verbose", "--json");
    ck_assert_str_eq(text_in(object_of(run), "status"), "solved");
    assert_contains(run->errors, "Newton step 1");
    assert_contains(run->errors, "mesh of ");
}
END_TEST

/* The terminal cost has the minima -32 at c = -2 and -5 at c = 1. */
START_TEST(several_starts_list_their_optima)
{
    write_problem("my.c",
                  "static fo_num well(const fo_point *a, const fo_point *b)\n"
                  "{ fo_num c = b->q[0]; return c * c * (3 * c * c + 4 * c - 12); }",
                  "", "fo_guess(p, fo_constant(p, \"c\"), 1); fo_minimize_terminal(p, well);");
    const json_t *result = object_of(fracopt(0, "solve", "my.c", "--starts", "4", "--json"));
    const json_t *optima = json_object_get(result, "optima");
    assert_near(number_in(result, "cost"), classical_cost() - 32, 1e-4);
    ck_assert_uint_eq(json_array_size(optima), 2);
    assert_near(number_in(json_array_get(optima, 1), "cost"), classical_cost() - 5, 1e-5);
    assert_near(json_number_value(member_in(json_array_get(optima, 1), "constants", "c")), 1, 1e-6);
    assert_contains(fracopt(0, "solve", "my.c", "--starts", "4")->output, "\n2        -4.8");
    assert_contains(fracopt(2, "solve", "my.c", "--starts", "0")->errors, "out of range");
}
END_TEST

START_TEST(a_time_limit_cancels)
{
    const program_run *run = fracopt(1, "solve", "van-der-pol", "--time-limit", "1e-9", "--json");
    ck_assert_str_eq(text_in(object_of(run), "status"), "cancelled");
}
END_TEST

START_TEST(a_saved_result_of_format_1_is_a_guess)
{
    const program_run *run =
        fracopt(0, "solve", "agrawal", "--guess", fixture("format-1.json"), "--json");
    assert_near(number_in(object_of(run), "cost"), half_order_cost, 1e-6 * half_order_cost);
}
END_TEST

/* Two minima, u = q = 1 and u = q = -1: the guess picks one, and a saved result keeps it. */
START_TEST(a_guess_picks_the_minimum)
{
    write_file("wells.c",
               "#include <fracopt/fracopt.h>\n"
               "static fo_num cost(const fo_point *at) {\n"
               "  return 1 + pow(pow(at->u[0], 2) - 1, 2) + pow(at->u[0] - at->q[0], 2);\n}\n"
               "static void f(const fo_point *at, fo_num *rate) { rate[0] = at->u[0]; }\n"
               "void fo_define(fo_problem *p) {\n"
               "  fo_interval(p, 0, 1); fo_initial(p, fo_state(p, \"x\"), 0);\n"
               "  fo_control(p, \"u\"); fo_constant(p, \"q\");\n"
               "  fo_dynamics(p, f); fo_minimize(p, cost);\n}\n");
    const double sign = _i ? 1 : -1;
    char *guess = text_format(
        "{\"format\":1,\"t\":[1,0,0.5],\"values\":{\"u\":[%g,%g,null],\"q\":[%g,%g,%g]}}",
        0.9 * sign, 1.2 * sign, sign, sign, sign);
    write_file("guess.json", guess);
    free(guess);
    write_file("saved.json",
               fracopt(0, "solve", "wells.c", "--guess", "guess.json", "--json")->output);
    const json_t *result =
        object_of(fracopt(0, "solve", "wells.c", "--guess", "saved.json", "--json"));
    assert_near(value_of(result, "u", 50), sign, 1e-5);
    assert_near(value_of(result, "q", 50), sign, 1e-5);
}
END_TEST

static const char *const wrong_guesses[][2] = {
    {"", "line 1"},
    {"t,x\n0,1\n", "not the JSON of one result"},
    {"[1]", "\"format\": 1"},
    {"{\"format\":2,\"t\":[0],\"values\":{\"x\":[1]}}", "has format 2"},
    {"{\"format\":1,\"values\":{\"x\":[1]}}", "needs \"t\""},
    {"{\"format\":1,\"t\":[0,1],\"values\":{\"x\":[1]}}", "values of 'x'"},
    {"{\"format\":1,\"t\":[0],\"values\":{\"x\":[\"0,5\"]}}", "values of 'x'"},
    {"{\"format\":1,\"t\":[0],\"values\":{\"x\":[null]}}", "no \"values\""},
    {"{\"format\":1,\"t\":[0],\"values\":{\"x\":[1],\"x\":[2]}}", "duplicate"},
    {"{\"format\":1,\"t\":[0],\"values\":{\"y\":[1]}}", "none of the problem's variables"},
};

START_TEST(a_wrong_guess_is_refused)
{
    write_file("guess.json", wrong_guesses[_i][0]);
    assert_contains(fracopt(2, "solve", "agrawal", "--guess", "guess.json")->errors,
                    wrong_guesses[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, the_json_keys_are_pinned);
    tcase_add_test(tests, json_holds_the_solution);
    tcase_add_loop_test(tests, agrawal_reaches_nine_digits_at_every_order, 0, 6);
    tcase_add_test(tests, the_variational_example_of_the_paper_is_right_at_each_time);
    tcase_add_test(tests, the_report_prints_true_digits);
    tcase_add_test(tests, a_switch_is_printed_to_true_digits);
    tcase_add_test(tests, the_estimate_of_a_switch_covers_its_error);
    tcase_add_test(tests, a_tangential_contact_has_an_estimate_too);
    tcase_add_test(tests, a_time_outside_the_interval_is_refused_before_solving);
    tcase_add_test(tests, values_past_a_free_final_time_are_null);
    tcase_add_test(tests, an_equation_has_no_cost);
    tcase_add_test(tests, a_fixed_control_gives_the_free_motion);
    tcase_add_test(tests, truncation_is_reported_apart);
    tcase_add_test(tests, verbose_logs_beside_the_json);
    tcase_add_test(tests, several_starts_list_their_optima);
    tcase_add_test(tests, a_time_limit_cancels);
    tcase_add_test(tests, a_saved_result_of_format_1_is_a_guess);
    tcase_add_loop_test(tests, a_guess_picks_the_minimum, 0, 2);
    tcase_add_loop_test(tests, a_wrong_guess_is_refused, 0, COUNT_OF(wrong_guesses));
}

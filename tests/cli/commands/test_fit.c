/* The fit command, and the parameters that it hands on. */
#include "tests/cli/running.h"

#define INFLUENZA                                                                                  \
    "fit", fixture("../../examples/influenza.focp"), "--data", "flu.csv", "--observe", "I=in_bed"

static void copy_influenza(void)
{
    write_file("flu.csv", content_of(fixture("../../examples/influenza.csv")));
}

static double estimate_of(const json_t *result, const char *name, const char *key)
{
    return number_in(member_in(result, "estimates", name), key);
}

/* The values are from a solver that uses the true kernel. */
START_TEST(influenza_has_its_reference_values)
{
    copy_influenza();
    const json_t *result = object_of(fracopt(0, INFLUENZA, "--fit", "beta,gamma", "--json"));
    assert_near(estimate_of(result, "beta", "value"), 1.6692261, 1e-6);
    assert_near(estimate_of(result, "gamma", "value"), 0.4434502, 1e-6);
    assert_near(estimate_of(result, "beta", "standard_error"), 0.02571, 1e-5);
    assert_near(estimate_of(result, "gamma", "standard_error"), 0.01557, 1e-5);
    assert_near(number_in(result, "sum_of_squares"), 4121.9415, 1e-3);

    result = object_of(fracopt(0, INFLUENZA, "--fit", "beta", "--fit", "gamma=0:", "--set",
                               "alpha=0.9", "--json"));
    assert_near(estimate_of(result, "beta", "value"), 1.7157471, 1e-6);
    assert_near(estimate_of(result, "gamma", "value"), 0.4789671, 1e-6);
    assert_near(number_in(result, "sum_of_squares"), 13002.289, 1e-2);
}
END_TEST

START_TEST(the_report_the_files_and_the_latex)
{
    copy_influenza();
    const char *report = fracopt(0, INFLUENZA, "--fit", "beta,gamma,alpha=0.3:1", "--set",
                                 "alpha=0.7", "--plot", "fit.svg", "--csv", "fit.csv")
                             ->output;
    assert_contains(report, "beta        1.66923    0.02571");
    assert_contains(report, "'alpha' is on its upper bound");
    assert_contains(report, "RMSE 17.159");
    assert_contains(report, "\nbeta, gamma ");
    assert_contains(content_of("fit.svg"), "residual of I");
    assert_contains(content_of("fit.csv"), "name,t,data,fitted,residuals\nI,1,3,");
    assert_contains(fracopt(0, INFLUENZA, "--fit", "beta,gamma", "--latex")->output,
                    "$\\beta$ & $1.669$ & $0.026$ & $1.613$ & $1.725$");
}
END_TEST

static const char level[] = "c = 1; time 0 to 9; x' = 0; x(0) = c; total' = x; total(0) = 0";

/* A level is a weighted mean of its samples. */
static const struct {
    const char *options[4];
    double mean;
} means[] = {
    {{NULL}, 7.0 / 3},
    {{"--log"}, 2},
    {{"--weight", "x=w"}, (1 + 2 * 2 + 4 * 0.5) / 3.5},
    {{"--sd", "x=w"}, (1 + 2 / 4.0 + 4 * 4) / 5.25},
    {{"--observe", "total=x", "--increase", "total"}, (1 + 2 + 4 * 2) / 6.0},
};

START_TEST(weights_and_scales_give_their_means)
{
    write_file("m.focp", level);
    write_file("d.csv", "t;x;w\n5;4;0,5\n1;1;1\n2;NA;\n3;2;2\n");
    const char *const *more = means[_i].options;
    const json_t *result = object_of(fracopt(0, "fit", "m.focp", "--data", "d.csv", "--fit", "c",
                                             "--json", more[0], more[1], more[2], more[3]));
    assert_near(estimate_of(result, "c", "value"), means[_i].mean, 1e-6);
}
END_TEST

/* It keeps its parameter in a static variable, as many files do. */
START_TEST(a_c_file_is_fitted_and_takes_the_result)
{
    write_problem("m.c", "static double shift;", "rate[0] += shift;",
                  "shift = fo_parameter(p, \"shift\", 0);");
    write_file("d.csv", "t,x\n0.5,1.78693868\n1,2.26424112\n"); /* 3 - 2 exp(-t) */
    write_file("fit.json", fracopt(0, "fit", "m.c", "--data", "d.csv", "--fit", "shift", "--set",
                                   "shift=1", "--fix", "u=0", "--json")
                               ->output);
    write_file("other.focp", "shift = 0; own = 1; time 0 to 1; x' = shift*own; x(0) = 0");
    const json_t *result = object_of(
        fracopt(0, "solve", "other.focp", "--parameters", "fit.json", "--at", "1", "--json"));
    assert_near(value_of(result, "x", 0), 3, 1e-6);
    result = object_of(fracopt(0, "solve", "other.focp", "--parameters", "fit.json", "--set",
                               "shift=5", "--at", "1", "--json"));
    assert_near(value_of(result, "x", 0), 5, 1e-12);
}
END_TEST

START_TEST(a_result_of_the_first_release_gives_its_parameters)
{
    const json_t *saved = json_load_file(fixture("format-1.json"), 0, NULL);
    const json_t *result = object_of(
        fracopt(0, "solve", "relaxation", "--parameters", fixture("format-1.json"), "--json"));
    assert_near(number_in(json_object_get(result, "parameters"), "alpha"),
                number_in(json_object_get(saved, "parameters"), "alpha"), 0);
    json_decref((json_t *)saved);
}
END_TEST

static const char *const wrong_calls[][3] = {
    {"--fit", "gamma=0.5", "a starting value is given with --set"},
    {"--fit", "gama", "did you mean 'gamma'"},
    {"--observe", "S=in bed", "no column 'in bed'"},
    {"--observe", "J=in_bed", "no variable or named expression 'J'"},
    {"--sd", "in_bed=2", "names nothing that is observed"},
    {"--sd", "I=0", "flu.csv:3: the standard deviation of 'I' is 0"},
    {"--dates", "dym", "dmy, mdy or ymd"},
    {"--csv", "./flu.csv", "would overwrite the data"},
    {"--parameters", "flu.csv", "is not the JSON of one result"},
};

START_TEST(a_wrong_call_is_named)
{
    copy_influenza();
    assert_contains(
        fracopt(2, INFLUENZA, "--fit", "beta", wrong_calls[_i][0], wrong_calls[_i][1])->errors,
        wrong_calls[_i][2]);
}
END_TEST

START_TEST(the_time_limit_cancels_it)
{
    copy_influenza();
    const json_t *result = object_of(fracopt(1, INFLUENZA, "--fit", "beta,gamma", "--starts",
                                             "10000", "--time-limit", "0.2", "--json"));
    ck_assert_str_eq(text_in(result, "status"), "cancelled");
    ck_assert(
        json_is_null(json_object_get(member_in(result, "estimates", "beta"), "standard_error")));
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, influenza_has_its_reference_values);
    tcase_add_test(tests, the_report_the_files_and_the_latex);
    tcase_add_loop_test(tests, weights_and_scales_give_their_means, 0, COUNT_OF(means));
    tcase_add_test(tests, a_c_file_is_fitted_and_takes_the_result);
    tcase_add_test(tests, a_result_of_the_first_release_gives_its_parameters);
    tcase_add_loop_test(tests, a_wrong_call_is_named, 0, COUNT_OF(wrong_calls));
    tcase_add_test(tests, the_time_limit_cancels_it);
}

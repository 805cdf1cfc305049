/* Fits against values from other solvers, and of samples that a closed form gives. */
#include "analysis/fit/statistics.h"
#include "tests/formula/reading.h"

enum {
    SAMPLES = 12
};

typedef struct task {
    const char *model;
    const char *fitted[4];
    double (*curve)(double t); /* of the variable x, at t = 0.5, 1, ..., 6 */
    int flags, starts;
    range last; /* the bounds of the last parameter, unless both are 0 */
} task;

static fo_code run_task(const task *asked, fo_fit **fit, fo_error *error)
{
    double t[SAMPLES];
    double x[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        t[i] = (SAMPLES - i) / 2.0;
        x[i] = asked->curve(t[i]);
    }
    fo_family *family = family_of(asked->model);
    fo_options *options = fo_options_create();
    *fit = fo_fit_create(family);
    for (int j = 0; asked->fitted[j]; j++) {
        const bool is_bounded = !asked->fitted[j + 1] && !range_is_point(asked->last);
        fo_fit_parameter(*fit, asked->fitted[j], is_bounded ? asked->last.lower : -INFINITY,
                         is_bounded ? asked->last.upper : INFINITY);
    }
    fo_fit_observe(*fit, "x", SAMPLES, t, x, NULL, asked->flags);
    fo_options_starts(options, asked->starts > 0 ? asked->starts : 1);
    const fo_code code = fo_fit_run(*fit, options, error);
    fo_options_free(options);
    fo_family_free(family);
    return code;
}

static fo_fit *ending_as(fo_status status, const task *asked)
{
    fo_fit *fit = NULL;
    fo_error error;
    ck_assert_msg(run_task(asked, &fit, &error) == FO_OK, "%s", error.message);
    ck_assert_msg(fo_fit_result(fit)->status == status, "%s", fo_fit_result(fit)->message);
    return fit;
}

static double made_up(double t)
{
    static const double x[] = {4.9, 3.43, 2.68, 2.2, 1.89, 1.63, 1.43, 1.28, 1.2, 1.12, 1.02, 0.92};
    return x[(int)(2 * t) - 1];
}

static const char relaxation[] = "a = 0.9; k = 1; x0 = 5; time 0 to 6; D^a x = -k*x; x(0) = x0";

START_TEST(a_start_a_rate_and_an_order_have_their_reference_values)
{
    static const double values[][2] = {
        {9.986914, 0.2605}, {1.203947, 0.04425}, {0.697297, 0.005465}};
    fo_fit *fit = ending_as(FO_SOLVED, &(task){relaxation, {"x0", "k", "a"}, .curve = made_up});
    const fo_fit_summary *summary = fo_fit_result(fit);
    for (int j = 0; j < 3; j++) {
        const fo_fit_estimate *e = fo_fit_estimate_of(fit, j);
        assert_near(e->value, values[j][0], 1e-5 * values[j][0]);
        assert_near(e->standard_error, values[j][1], 1e-3 * values[j][1]);
        assert_near(e->value - e->interval_low, 2.2622 * values[j][1], 3e-3 * values[j][1]);
        ck_assert(e->is_determined && !e->on_bound);
    }
    assert_near(summary->sum_of_squares, 0.00337068574, 1e-8);
    assert_near(summary->aic, 12 * log(0.00337068574 / 12) + 6, 1e-4);
    assert_near(summary->bic - summary->aic, 3 * log(12) - 6, 1e-12);
    assert_near(fo_fit_prediction(fit, 0, 0) + fo_fit_residual(fit, 0, 0), 0.92, 1e-15);
    fo_fit_free(fit);
}
END_TEST

static double two_decays(double t)
{
    return exp(-0.3 * t) + exp(-2 * t);
}

static double daily_rise(double t)
{
    return exp(0.4 * t) - exp(0.4 * (t - 0.5));
}

/* Of x' = -0.3 x(t - 2.3), from x = 1. */
static double delayed_decay(double t)
{
    return 1 - 0.3 * t + pow(0.3 * fmax(t - 2.3, 0), 2) / 2 - pow(0.3 * fmax(t - 4.6, 0), 3) / 6;
}

static double bent_line(double t)
{
    return 2 * t - 3 * fmax(t - 2.7, 0);
}

static double tempered_decay(double t)
{
    return exp(-0.25 * t) * fo_mittag_leffler(0.6, 1, -pow(t, 0.6));
}

static double slow_wave(double t)
{
    return sin(3 * t) / 3;
}

static double growth(double t)
{
    return exp(0.4 * t);
}

static double wave_on_baseline(double t)
{
    return 1e6 + 100 * slow_wave(t);
}

static double catenary(double t)
{
    return sinh(0.5 * t) / sinh(3);
}

static double hyperbola(double t)
{
    return 1 / (1 - 0.16 * t);
}

static const struct {
    task asked;
    double values[2];
} exact[] = {
    /* Equal starts lie on a saddle. */
    {{"p = 1; q = 1; time 0 to 6; y' = -p*y; z' = -q*z; y(0) = 1; z(0) = 1; x = y + z",
      {"p", "q"},
      two_decays,
      .last = {0.9, 5}},
     {0.3, 2}},
    {{"r = 1; c = 3e-7; time 0 to 6; x' = r*x; x(0) = 1e9*c",
      {"r", "c"},
      daily_rise,
      .flags = FO_FIT_INCREASE | FO_FIT_LOG},
     {0.4, 1e-9}},
    {{"k = 0.1; tau = 0; time 0 to 6; x' = -k*x(t - tau); x(0) = 1",
      {"k", "tau"},
      .curve = delayed_decay},
     {0.3, 2.3}},
    {{"s = 4; c = 1; time 0 to 6; x' = if(t < s, 2, c); x(0) = 0", {"s", "c"}, .curve = bent_line},
     {2.7, -1}},
    {{"a = 1; l = 0; time 0 to 6; tempered(x, a, l) = -x; x(0) = 1",
      {"a", "l"},
      .curve = tempered_decay},
     {0.6, 0.25}},
    /* At the start nothing moves, so its mesh resolves nothing. */
    {{"c = 0; time 0 to 6; x' = c*cos(3*t); x(0) = 0", {"c"}, .curve = slow_wave}, {1}},
    /* The first start leads to another minimum. */
    {{"w = 0.5; time 0 to 6; x' = cos(w*t); x(0) = 0", {"w"}, slow_wave, 0, 8, {0.4, 3.9}}, {3}},
    /* A boundary value problem cannot be marched. */
    {{"k = 1; time 0 to 6; x'' = k*x; x(0) = 0; x(6) = 1", {"k"}, .curve = catenary}, {0.25}},
    /* The start is a billion times too small, or the signal beside its baseline. */
    {{"r = 0.1; c = 1e-9; time 0 to 6; x = c*exp(r*t); y' = 1; y(0) = 0",
      {"r", "c"},
      .curve = growth},
     {0.4, 1}},
    {{"c = 0.1; time 0 to 6; x' = c*cos(3*t); x(0) = 1e6", {"c"}, .curve = wave_on_baseline},
     {100}},
    /* Beyond 1/6 it blows up. */
    {{"k = 0.07; time 0 to 6; x' = k*x^2; x(0) = 1", {"k"}, .curve = hyperbola}, {0.16}},
};

START_TEST(exact_samples_give_their_parameters_back)
{
    fo_fit *fit = ending_as(FO_SOLVED, &exact[_i].asked);
    for (int j = 0; exact[_i].asked.fitted[j]; j++) {
        assert_near(fo_fit_estimate_of(fit, j)->value, exact[_i].values[j],
                    2e-6 * fabs(exact[_i].values[j]));
    }
    fo_fit_free(fit);
}
END_TEST

START_TEST(what_the_data_cannot_tell_is_named)
{
    fo_fit *fit = ending_as(
        FO_SOLVED, &(task){"b = 2; c = 0.3; x0 = 5; time 0 to 6; D^0.697297 x = -b*c*x; x(0) = x0",
                           {"b", "c", "x0"},
                           .curve = made_up});
    assert_contains(fo_fit_result(fit)->message, "cannot determine 'b', 'c':");
    assert_near(fo_fit_estimate_of(fit, 0)->value * fo_fit_estimate_of(fit, 1)->value, 1.203947,
                1e-4);
    ck_assert_double_nan(fo_fit_estimate_of(fit, 0)->standard_error);
    ck_assert(fo_fit_estimate_of(fit, 2)->is_determined);
    ck_assert_int_eq(fo_fit_result(fit)->degrees_of_freedom, SAMPLES - 2);
    fo_fit_free(fit);
}
END_TEST

START_TEST(two_factors_of_zero_are_left)
{
    fo_fit *fit = ending_as(
        FO_SOLVED,
        &(task){"b = 0; c = 0; time 0 to 6; x' = b*c*x; x(0) = 1", {"b", "c"}, .curve = growth});
    assert_near(fo_fit_estimate_of(fit, 0)->value * fo_fit_estimate_of(fit, 1)->value, 0.4, 1e-6);
    fo_fit_free(fit);
}
END_TEST

START_TEST(a_jump_across_a_sample_is_no_slope)
{
    fo_fit *fit = ending_as(
        FO_SOLVED, &(task){"c = 1; s = 3; time 0 to 6; y' = 0; y(0) = c; x = if(t < s, 2*y, y)",
                           {"c", "s"},
                           .curve = made_up});
    ck_assert(!fo_fit_estimate_of(fit, 1)->is_determined);
    fo_fit_free(fit);
}
END_TEST

/* It falls faster than any order up to 1 lets it. */
static double bell(double t)
{
    return exp(-t * t / 9);
}

START_TEST(a_limit_of_the_model_is_a_bound)
{
    fo_fit *fit = ending_as(FO_SOLVED, &(task){relaxation, {"x0", "k", "a"}, .curve = bell});
    assert_near(fo_fit_estimate_of(fit, 2)->value, 1, 0);
    ck_assert_int_eq(fo_fit_estimate_of(fit, 2)->on_bound, 1);
    assert_contains(fo_fit_result(fit)->message, "'a' is on its upper bound");
    fo_fit_free(fit);
}
END_TEST

static const struct {
    task asked;
    fo_status status;
    const char *words;
} failures[] = {
    {{"k = 1; time 0 to 6; x' = k*x^2; x(0) = 1", {"k"}, .curve = bell},
     FO_NOT_CONVERGED,
     "fails at the values that the fit starts from"},
    {{"p = 1; q = 1; p <= q; time 0 to 6; x' = if(t < 2.7, p, q); x(0) = 0",
      {"p", "q"},
      .curve = bent_line},
     FO_NOT_CONVERGED,
     "moves with another parameter"},
    {{"k = 1; time 0 to 6; x' = 1; x(0) = 0; y = k", {"k"}, .curve = bell},
     FO_NOT_CONVERGED,
     "No fitted parameter changes"},
    {{"k = 0.1; time 0 to 6; x' = k*x^2; x(0) = 1; x <= 9", {"k"}, .curve = hyperbola},
     FO_INFEASIBLE,
     "not solved at the best values"},
};

START_TEST(a_fit_that_cannot_be_trusted_is_not_solved)
{
    fo_fit *fit = ending_as(failures[_i].status, &failures[_i].asked);
    assert_contains(fo_fit_result(fit)->message, failures[_i].words);
    ck_assert_double_nan(fo_fit_estimate_of(fit, 0)->standard_error);
    fo_fit_free(fit);
}
END_TEST

static const struct {
    task asked;
    const char *words;
} refusals[] = {
    {{relaxation, {"kk"}, .curve = bell}, "no parameter 'kk'"},
    {{relaxation, {"k", "k"}, .curve = bell}, "fitted twice"},
    {{relaxation, {"k"}, bell, .last = {2, 1}}, "the lower must come first"},
    {{relaxation, {"k"}, slow_wave, .flags = FO_FIT_LOG}, "has no logarithm"},
    {{"k = 1; r = 2*k; time 0 to 6; x' = r; x(0) = 0", {"r"}, .curve = bell}, "'r' is derived"},
    {{"k = 1; time 0 to 5; x' = k; x(0) = 0", {"k"}, .curve = bell}, "t = 6, outside"},
    {{"k = 1; time 0 to 6; y' = k; y(0) = 0", {"k"}, .curve = bell}, "expression 'x'"},
    {{"k = 1; time 0 to 6; control u; x' = k*u; x(0) = 0; minimize integral(u^2)",
      {"k"},
      .curve = bell},
     "--fix u=0"},
};

START_TEST(a_wrong_fit_is_refused_by_name)
{
    fo_fit *fit = NULL;
    fo_error error;
    ck_assert_int_ne(run_task(&refusals[_i].asked, &fit, &error), FO_OK);
    assert_contains(error.message, refusals[_i].words);
    ck_assert_ptr_null(fo_fit_result(fit));
    fo_fit_free(fit);
}
END_TEST

START_TEST(students_quantiles_are_those_of_the_tables)
{
    static const double table[][2] = {
        {1, 12.706}, {2, 4.303}, {3, 3.182}, {12, 2.179}, {121, 1.980}};
    for (int i = 0; i < COUNT_OF(table); i++) {
        assert_near(student_95((int)table[i][0]), table[i][1], 5e-4);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_start_a_rate_and_an_order_have_their_reference_values);
    tcase_add_loop_test(tests, exact_samples_give_their_parameters_back, 0, COUNT_OF(exact));
    tcase_add_test(tests, what_the_data_cannot_tell_is_named);
    tcase_add_test(tests, two_factors_of_zero_are_left);
    tcase_add_test(tests, a_jump_across_a_sample_is_no_slope);
    tcase_add_test(tests, a_limit_of_the_model_is_a_bound);
    tcase_add_loop_test(tests, a_fit_that_cannot_be_trusted_is_not_solved, 0, COUNT_OF(failures));
    tcase_add_loop_test(tests, a_wrong_fit_is_refused_by_name, 0, COUNT_OF(refusals));
    tcase_add_test(tests, students_quantiles_are_those_of_the_tables);
}

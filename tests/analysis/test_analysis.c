/* Sweeps, integrals, sensitivities and the ranking of strategies. */
#include "tests/formula/reading.h"

static const char regulator[] = "a = 0.5; time 0 to 1; control u; D^a x = u - x; x(0) = 1\n"
                                "minimize integral(x^2 + u^2)/2";

START_TEST(a_sweep_goes_on_past_a_refusal)
{
    fo_family *family = family_of(regulator);
    fo_solution *solutions[3];
    fo_error error;
    ck_assert_int_eq(fo_sweep(family, "a", 3, (double[]){0.5, -1, 1}, NULL, solutions, &error),
                     FO_ERROR_PROBLEM);
    assert_contains(error.message, "a = -1: ");
    assert_near(fo_solution_cost(solutions[0]), AGRAWAL_COST, 1e-7);
    ck_assert_ptr_null(solutions[1]);
    assert_near(fo_solution_cost(solutions[2]), 0.192909298093, 1e-7);
    for (int i = 0; i < 3; i++) {
        fo_solution_free(solutions[i]);
    }
    fo_family_free(family);
}
END_TEST

/* x = sqrt(t) is rough at the start, y is unbounded there, and only the expressions jump or ring.
 */
START_TEST(integrals_have_their_closed_forms)
{
    const double exact[] = {16.0 / 3, 4 / tgamma(0.5), 0.004004, (1 - cos(400)) / 100, 8};
    fo_problem *p = model_of("time 0 to 4; D^0.5 x = Gamma(1.5); x(0) = 0\n"
                             "rl(y, 0.5) = 0; rl(y, -0.5)(0) = 1\n"
                             "window = if(1 < x < 1.002, 1, 0); ring = sin(100*t); square = x^2");
    fo_solution *s = fo_solve(p, NULL, NULL);
    double values[5];
    double errors[5];
    ck_assert_int_eq(fo_solution_integrals(s, values, errors), FO_OK);
    ck_assert_int_eq(fo_model_integrals(p, s, values + 2, errors + 2), FO_OK);
    for (int i = 0; i < 5; i++) {
        assert_near(values[i], exact[i], errors[i]);
        ck_assert_double_lt(errors[i], 1e-5);
    }
    fo_solution_free(s);
    fo_problem_free(p);
}
END_TEST

static fo_code find_sensitivity(const char *model, const char *name, fo_estimate *slope)
{
    fo_family *family = family_of(model);
    fo_solution *s = solved(fo_family_problem(family), 1e-6);
    const fo_code code = fo_sensitivity(family, name, s, NULL, slope, NULL);
    fo_solution_free(s);
    fo_family_free(family);
    return code;
}

/* Its cost is c^2 Gamma(a)^2 (2a - 1) / T^(2a - 1). */
static const char energy[] = "a = 1; c = 3; T = 2; time 0 to T; control u; D^a x = u; x(0) = 0\n"
                             "x(T) = c; minimize integral(u^2)";

static const struct {
    const char *model, *name;
    double slope;
} slopes[] = {
    {energy, "c", 3},
    {energy, "T", -2.25},
    {energy, "a", 4.5 * (2 - 2 * 0.5772156649015329 - 2 * 0.6931471805599453)},
    /* It matters on a scale far below its size. */
    {"Y = 2020; time 0 to 1; x' = 1; x(0) = 0; minimize integral(x + atan(Y - 2020))", "Y", 1},
    /* A bound, in a maximum: the cost is 1/3 - (1 - b)^3 / 3. */
    {"b = 0.4; time 0 to 1; control u; u <= b; maximize integral(2*t*u - u^2)", "b", 0.36},
    {"s = 0.3; time 0 to 1; x' = if(t < s, 1, 0); x(0) = 0; minimize integral(x)", "s", 0.7},
    {"d = 0; time 0 to 1; x' = 1; x(0) = 0; minimize integral(x(t - d))", "d", -1},
    {"d = 0; time 0 to 1; control u; minimize integral((u - d)^2 + 1)", "d", 0},
};

START_TEST(a_sensitivity_has_its_closed_form)
{
    fo_estimate slope;
    ck_assert_int_eq(find_sensitivity(slopes[_i].model, slopes[_i].name, &slope), FO_OK);
    assert_near(slope.value, slopes[_i].slope,
                fmin(slope.error + 1e-12, 1e-5 * fabs(slopes[_i].slope) + 1e-7));
}
END_TEST

START_TEST(sensitivities_agree_with_differences_of_solves)
{
    const char *name = _i ? "beta" : "alpha";
    const double value = _i ? 0.4 : 0.9;
    const double step = 1e-4 * value;
    const double difference =
        (solved_cost(model_with(outbreak_with("", ""), name, value + step), 1e-9) -
         solved_cost(model_with(outbreak_with("", ""), name, value - step), 1e-9)) /
        (2 * step);
    fo_estimate slope;
    ck_assert_int_eq(find_sensitivity(outbreak_with("", ""), name, &slope), FO_OK);
    assert_near(slope.value, difference, 1e-5 * fabs(difference));
}
END_TEST

START_TEST(a_jump_a_kink_and_a_whole_number_have_no_derivative)
{
    static const char model[] = "j = 1; k = 1; n = 2; time 0 to 1; x' = 1; x(0) = 0\n"
                                "minimize integral(x + floor(j) + abs(k - 1) + sum(i in 1:n, x))";
    fo_estimate slope;
    ck_assert_int_eq(find_sensitivity(model, (const char *[]){"j", "k", "n"}[_i], &slope),
                     FO_ERROR_NUMERICAL);
    ck_assert_double_nan(slope.value);
}
END_TEST

START_TEST(ties_savings_and_failures_are_ranked)
{
    fo_strategy all[] = {{100, 0, .spend = 50},
                         {90, 0.1, .spend = 40},
                         {90.1, 0.1, .spend = 40},
                         {NAN, 0, .spend = 1},
                         {80, 0, .spend = 70}};
    const fo_dominance expected[] = {FO_DOMINATED, FO_EFFICIENT, FO_TIED, FO_UNRANKED,
                                     FO_EFFICIENT};
    fo_rank_strategies(all, COUNT_OF(all));
    for (int i = 0; i < COUNT_OF(all); i++) {
        ck_assert_int_eq(all[i].dominance, expected[i]);
    }
    assert_near(all[1].average_ratio, -1, 1e-15);
    ck_assert_double_nan(all[1].incremental_ratio);
    assert_near(all[4].incremental_ratio, 3, 1e-15);
    ck_assert_int_eq(all[4].rival, 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_sweep_goes_on_past_a_refusal);
    tcase_add_test(tests, integrals_have_their_closed_forms);
    tcase_add_loop_test(tests, a_sensitivity_has_its_closed_form, 0, COUNT_OF(slopes));
    tcase_add_loop_test(tests, sensitivities_agree_with_differences_of_solves, 0, 2);
    tcase_add_loop_test(tests, a_jump_a_kink_and_a_whole_number_have_no_derivative, 0, 3);
    tcase_add_test(tests, ties_savings_and_failures_are_ranked);
}

/* What formulas and definitions mean. */
#include "tests/formula/reading.h"

#include <stdio.h>

static double value_of_formula(const char *formula)
{
    char text[400];
    (void)snprintf(text, sizeof text, "time 0 to 1; x' = a; x(0) = 0; a = 3; v = 0*a + (%s)",
                   formula);
    fo_problem *p = model_of(text);
    ck_assert_str_eq(fo_model_derived_name(p, 0), "v");
    const double value = fo_model_derived_value(p, 0);
    fo_problem_free(p);
    return value;
}

static const struct {
    const char *formula;
    double value;
} formulas[] = {
    {"1/2", 0.5},
    {"-a^2", -9},
    {"2^3^2", 512},
    {"2**-a**2", 1.0 / 512},
    {"a - 2 - 1", 0},
    {"12/a/2", 2},
    {"12/a*2", 8},
    {"2*-a", -6},
    {".5e1 + 5.e-1 + 1E+1", 15.5},
    {"[1 + a]*{1 - a}", -8},
    {"|1 - a| + |a*(|-2|)|", 8},
    {"2·a×2 − 6÷a", 10},
    {"a² + 10⁻¹ + 1e−1", 9.2},
    {"(1 < a < 2) + 2*(1 ≤ a ≤ 3) + 4*(a ≠ 3) + 8*(a == 3)", 10},
    {"if(a > 1 and not a > 4, 1, 2) + if(a < 1 or a ≥ 3, 10, 20)", 11},
    {"if(a < 1, missing, 7)", 7},
    {"Piecewise((1, (a < 1) | (a > 5)), (2, (a > 2) & ~(a > 4)), (3, True))", 2},
    {"Piecewise((1, Eq(a, 2)), (2, Ne(a, 3)), (3, True))", 3},
    {"Min(a, 2, 5) + max(0,5*a)", 17},
    {"sign(-a) + Heaviside(0) + heaviside(a)", 0.5},
    {"floor(-0.5) + ceiling(2.5) + mod(-1, a)", 4},
    {"gamma(5) + Γ(0.5)^2/π + factorial(a)", 31},
    {"1/Gamma(0) + 1/Gamma(-1) + 1/oo", 0},
    {"exp(loggamma(201) - loggamma(200))", 200},
    {"beta(2, a) + binomial(5, 2)", 10 + 1.0 / 12},
    {"log10(1000) + log2(8) + ln(exp(1))", 7},
    {"log(E*exp(1))", 2},
    {"sec(0) + csc(pi/2) + coth(atanh(0.5)) + csch(asinh(0.25))", 8},
    {"sum(i in 1:a, sum(j in i:a, i*j)) + product(k in 2:1, 0)", 26},
    {"interpolate(a, [1, 2, 6], [0, 4, 2]) + interpolate(0, [1, 2], [7, 8])", 10.5},
    {"x(0) + 1", 1},
};

START_TEST(a_formula_has_its_value)
{
    assert_near(value_of_formula(formulas[_i].formula), formulas[_i].value,
                1e-12 * fabs(formulas[_i].value));
}
END_TEST

START_TEST(the_names_of_papers_are_free_to_use)
{
    fo_problem *p = model_of("gamma = 2; beta = 3; lambda = 5; pi = 7; N = 11; E = 13; σ₁ = 17\n"
                             "time = 19; control = 23; free = 29; time 0 to 1\n"
                             "D^0.5 D = D^2*I; D(0) = 1; I' = 0; I(0) = 0\n"
                             "all = gamma*beta*lambda*pi*N*E*σ₁*time*control*free");
    assert_near(fo_model_derived_value(p, 0), 6469693230, 0);
    ck_assert_int_eq(fo_problem_var_count(p), 2);
    fo_problem_free(p);
}
END_TEST

START_TEST(a_set_parameter_reaches_all_that_is_derived_from_it)
{
    fo_problem *p = model_with(outbreak_with("N = 1e6", "R0 = beta/gamma\nN = 1e6"), "gamma", 0.1);
    static const char *const names[] = {"alpha", "beta", "gamma", "N"};
    ck_assert_int_eq(fo_problem_parameter_count(p), COUNT_OF(names));
    for (int i = 0; i < COUNT_OF(names); i++) {
        ck_assert_str_eq(fo_problem_parameter_name(p, i), names[i]);
    }
    assert_near(fo_problem_parameter_value(p, 2), 0.1, 0);
    assert_near(fo_model_derived_value(p, 0), 4, 1e-15);
    ck_assert_ptr_null(fo_model_derived_name(p, 1));
    ck_assert_str_eq(fo_problem_title(p), "Outbreak");
    fo_problem_free(p);
}
END_TEST

START_TEST(an_entry_of_a_list_is_a_parameter)
{
    fo_problem *p = model_with("time 0 to 1; x' = v; x(0) = 0; v = sum(i in 1:n, C[i, 2]*w[i])\n"
                               "C = [[1, 2],\n [3, 4]]; w = [10, 100]; n = 2",
                               "C[2,2]", 5);
    assert_near(fo_model_derived_value(p, 0), 520, 0);
    fo_problem_free(p);
}
END_TEST

START_TEST(a_derived_value_cannot_be_set)
{
    const char *text = outbreak_with("N = 1e6", "N = 1e6\nR0 = beta/gamma");
    fo_problem *p = fo_problem_create();
    fo_set_parameter(p, "R0", 2);
    ck_assert_int_eq(fo_read_model(p, NULL, text, strlen(text)), FO_ERROR_ARGUMENT);
    assert_refused(p, FO_ERROR_ARGUMENT, "model:6:1: 'R0' cannot be set");
}
END_TEST

START_TEST(possible_slips_are_warnings)
{
    fo_problem *p = model_of("time 0 to 1\nx' = exp(t) - E\nx(0) = 0\nrate = 2");
    assert_contains(fo_model_warning(p, 0), "m.focp:2: nothing defines E");
    assert_contains(fo_model_warning(p, 1), "m.focp:4: the parameter 'rate' is never used");
    ck_assert_ptr_null(fo_model_warning(p, 2));
    fo_problem_free(p);
}
END_TEST

START_TEST(named_expressions_follow_from_the_solution)
{
    fo_problem *p = model_of("time 0 to 2; x' = -loss; x(0) = 1; loss = 3*x; scaled(t) = x*exp(t)");
    fo_solution *s = fo_solve(p, NULL, NULL);
    double values[2];
    double errors[2];
    ck_assert_int_eq(fo_problem_var_count(p), 1);
    ck_assert_str_eq(fo_model_expression_name(p, 1), "scaled");
    ck_assert_int_eq(fo_model_expressions(p, s, 0.7, values, errors), FO_OK);
    assert_near(values[0], 3 * exp(-2.1), errors[0] + 1e-15);
    assert_near(values[1], exp(-1.4), errors[1] + 1e-15);
    assert_near(errors[0], 3 * fo_solution_value_error(s, 0, 0.7), 1e-15);
    ck_assert_int_eq(fo_model_expressions(p, s, 2.5, values, NULL), FO_OK);
    ck_assert(isnan(values[0]));
    ck_assert_int_eq(fo_model_expressions(p, NULL, 1, values, NULL), FO_ERROR_ARGUMENT);
    fo_solution_free(s);
    fo_problem_free(p);
}
END_TEST

START_TEST(an_expression_at_a_break_is_its_limit_from_the_left)
{
    fo_problem *p = model_of("time 0 to 36; x' = dose; x(0) = 0; dose = if(mod(t, 12) < 1, 5, 0)");
    fo_solution *s = fo_solve(p, NULL, NULL);
    static const double points[][2] = {{0, 5}, {1, 5}, {12, 0}, {25, 5}, {36, 0}};
    for (int i = 0; i < COUNT_OF(points); i++) {
        double dose = NAN;
        (void)fo_model_expressions(p, s, points[i][0], &dose, NULL);
        assert_near(dose, points[i][1], 0);
    }
    fo_solution_free(s);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_formula_has_its_value, 0, COUNT_OF(formulas));
    tcase_add_test(tests, the_names_of_papers_are_free_to_use);
    tcase_add_test(tests, a_set_parameter_reaches_all_that_is_derived_from_it);
    tcase_add_test(tests, an_entry_of_a_list_is_a_parameter);
    tcase_add_test(tests, a_derived_value_cannot_be_set);
    tcase_add_test(tests, possible_slips_are_warnings);
    tcase_add_test(tests, named_expressions_follow_from_the_solution);
    tcase_add_test(tests, an_expression_at_a_break_is_its_limit_from_the_left);
}

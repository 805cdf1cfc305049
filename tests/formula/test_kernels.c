/* The other kernels in model files, against closed forms and against solvers that use the true
 * kernel and no moments. */
#include "tests/formula/reading.h"

#include <stdio.h>

/* It lasts until the next call. */
static const char *regulator_with(const char *equation)
{
    static char text[400];
    const int start = strstr(equation, "hadamard") != NULL;
    (void)snprintf(text, sizeof text,
                   "a = 0.5; time %d to %d; control u; x(%d) = 1\n"
                   "minimize integral(x^2 + u^2)/2\n%s",
                   start, 1 + 2 * start, start, equation);
    return text;
}

static const struct {
    const char *equation;
    double costs[2]; /* at the orders 0.5 and 0.8 */
} references[] = {
    {"atangana_baleanu(x, a) = u - x", {0.115889660906, 0.149080152650}},
    {"atangana_baleanu(x, a, 1 - a + a/Gamma(a)) = u - x", {0.086314841428, 0.131904780359}},
    {"caputo_fabrizio(x, a) = u - x", {0.136444785932, 0.166448552510}},
    {"derivative tempered(2); D^a x = u - x", {0.052386130149, 0.070415508185}},
    {"hadamard(x, a) = u - x", {0.217900610560, 0.244779168011}},
    {"D^a x = 0.9*t^(-0.1)*(u - x)", {0.126429566747, 0.153964144437}},
};

START_TEST(the_regulator_has_its_reference_cost)
{
    fo_problem *p =
        model_with(regulator_with(references[_i / 2].equation), "a", _i % 2 ? 0.8 : 0.5);
    assert_near(solved_cost(p, 1e-9), references[_i / 2].costs[_i % 2], 1e-11);
}
END_TEST

START_TEST(other_orders_have_their_reference_costs)
{
    assert_near(solved_cost(model_of(regulator_with("D^(0.6 + 0.3*t) x = u - x")), 1e-9),
                0.139960777, 5e-10);
    assert_near(
        solved_cost(model_of(regulator_with("distributed(x, b in a:0.9, 2.5) = u - x")), 1e-9),
        0.15577986, 5e-9);
}
END_TEST

static const double classical_cost = 0.192909298093;

/* Each is within 1e-9 of its limit, or on it. */
static const struct {
    const char *equation;
    bool is_classical;
} limits[] = {
    {"atangana_baleanu(x, 1) = u - x", true},
    {"atangana_baleanu(x, 1 - 1e-9) = u - x", true},
    {"caputo_fabrizio(x, 1, 2) = 2*(u - x)", true},
    {"caputo_fabrizio(x, 1 - 1e-9) = u - x", true},
    {"tempered(x, a, 0) = u - x", false},
    {"tempered(x, a, 1e-9) = u - x", false},
    {"tempered(x, 1, 1) = u", true},
    {"psi_caputo(x, a, 7 + 4*t) = (u - x)/2", false},
    {"psi_caputo(x, 1, exp(t)) = (u - x)*exp(-t)", true},
    {"D^(a + 1e-9*t) x = u - x", false},
    {"D^(1 - 1e-9*t) x = u - x", true},
    {"distributed(x, b in a:a + 2^-30, 2^30) = u - x", false},
    {"distributed(x, b in 1 - 2^-30:1, 2^30) = u - x", true},
};

START_TEST(a_kernel_reduces_to_its_limit)
{
    assert_near(solved_cost(model_of(regulator_with(limits[_i].equation)), 1e-8),
                limits[_i].is_classical ? classical_cost : AGRAWAL_COST, 2e-9);
}
END_TEST

static const char *const closed_forms[] = {
    "time 0 to 1; a(t) = 0.3 + 0.6*t; D^a(t) x = 2*t^(2 - a)/Gamma(3 - a) + t^4 - x^2; x(0) = 0\n"
    "exact x = t^2",

    /* An order that jumps. */
    "time 0 to 2; a = if(t < 1, 1, 0.4); D^a x = t^(1 - a)/Gamma(2 - a); x(0) = 3; exact x = 3 + t",

    "time 0 to 0.9; distributed(x, a in 0:1, Gamma(3 - a)/2) = t*(t - 1)/log(t); x(0) = 0\n"
    "exact x = t^2",

    "time 0 to 2; tempered(x, 0.6, 3) = -2*x; x(0) = 1\n"
    "exact x = exp(-3*t)*mittag_leffler(0.6, 1, -2*t^0.6)",

    "time 0 to 2; tempered(x, 0.4, 1) = 0; x(0) = 1; exact x = exp(-t)",

    "time 2 to 9; hadamard(x, 0.7) = -x; x(2) = 1; exact x = mittag_leffler(0.7, 1, -log(t/2)^0.7)",

    "time 2 to 9; hadamard(x, 1) = -x; x(2) = 1; exact x = 2/t",

    /* Katugampola's clock stands still at the start. */
    "time 0 to 2; psi_caputo(x, 0.4, t^3/3) = -x; x(0) = 1\n"
    "exact x = mittag_leffler(0.4, 1, -(t^3/3)^0.4)",

    "time 0 to 3; a = 0.6; B = 0.8; k = B + (1 - a)*2; atangana_baleanu(x, a, B) = -2*x; x(0) = 1\n"
    "exact x = B/k*mittag_leffler(a, 1, -2*a/k*t^a)",

    /* The state jumps with its data. */
    "time 0 to 2; caputo_fabrizio(x, 0.75) = if(t < 1, 0, 4); x(0) = 0\n"
    "exact x = if(t < 1, 0, 1 + 3*(t - 1))",

    /* The rate of tempering times the horizon is 1000. */
    "time 0 to 10; tempered(x, 0.7, 100) = -5*x; x(0) = 1\n"
    "exact x = exp(-100*t)*mittag_leffler(0.7, 1, -5*t^0.7)",

    "time 0 to 10; tempered(x, 0.5, 100) = 10; x(0) = 0; exact x = erf(sqrt(100*t))",

    /* There too, the least energy to reach a mean is 1 / int erf^2. */
    "time 0 to 10; control u; tempered(x, 0.5, 100) = 10*u; x(0) = 0; integral(x) = 1\n"
    "minimize integral(u^2); exact cost = 1/(10 - (1/2 + 1/pi)/100)",

    /* The recipes: conformable, and fractal-fractional. */
    "time 0 to 2; a = 0.4; x' = -t^(a - 1)*x; x(0) = 1; exact x = exp(-t^a/a)",

    "time 0 to 2; a = 0.7; b = 0.8; D^a x = b*t^(b - 1)*3; x(0) = 1\n"
    "exact x = 1 + 3*Gamma(b + 1)/Gamma(a + b)*t^(a + b - 1)",

    /* A kernel in a Lagrangian, and in an equation of several terms. */
    "time 0 to 1; function x; x(0) = 0\n"
    "minimize integral((tempered(x, 0.5, 2) - exp(-2*t)*t^0.5/Gamma(1.5))^2); exact x = "
    "t*exp(-2*t)",

    "time 1 to 3; function x; x(1) = 0\n"
    "x' + hadamard(x, 0.5) = 2*log(t)/t + 2*log(t)^1.5/Gamma(2.5); exact x = log(t)^2",

    /* A bound on the state holds the control at the derivative of a constant. */
    "time 0 to 2; control u; tempered(x, 1, 2) = u; x(0) = 1; x >= 1\n"
    "minimize integral(u^2 + 4*x); exact u = 2",
};

START_TEST(a_closed_form_is_met)
{
    assert_solves(model_of(closed_forms[_i]), 1e-9);
}
END_TEST

/* With u = 1, each state is 1 at t = 2. */
static const char *const growths[] = {
    "atangana_baleanu(x, 0.7) = u/(0.3 + 0.7/Gamma(1.7))",
    "caputo_fabrizio(x, 0.7) = u",
    "tempered(x, 0.5, 0.25) = u/2/erf(0.5)",
    "hadamard(x, 0.7) = u*Gamma(1.7)/log(2)^0.7",
    "psi_caputo(x, 0.7, t^2) = u*Gamma(1.7)/3^0.7",
    "a = 0.9 - 0.1*t; D^a x = u*(t - 1)^(1 - a)/Gamma(2 - a)",
    "distributed(x, a in 0.5:1, Gamma(2 - a)) = u*expm1(log(t - 1)/2)/log(t - 1)",
};

/* Until the state is 1, a longer time gains more than it costs. */
START_TEST(a_free_final_time_is_found)
{
    char text[300];
    (void)snprintf(text, sizeof text,
                   "unknown T; time 1 to T; 1.1 <= T <= 5; guess T = 2.7; u = 1\n"
                   "%s; x(1) = 0; minimize integral(x - 1); exact T = 2",
                   growths[_i]);
    assert_solves(model_of(text), 1e-6);
}
END_TEST

START_TEST(the_least_time_is_found)
{
    char text[300];
    (void)snprintf(text, sizeof text,
                   "unknown T; time 1 to T; T <= 5; guess T = 1.6; control u; -1 <= u <= 1\n"
                   "%s; x(1) = 0; x(T) = 1; minimize T; exact cost = 2",
                   growths[_i]);
    assert_solves(model_of(text), 1e-6);
}
END_TEST

/* x = 1 + (1 - a)/B (3 - 2 x) just after the start. */
START_TEST(the_jump_at_the_start_is_given)
{
    fo_solution *s = solved(model_of("time 0 to 1; atangana_baleanu(x, 0.6, 0.8) = 3 - 2*x\n"
                                     "caputo_fabrizio(y, 0.5) = t; z' = 1\n"
                                     "x(0) = 1; y(0) = 2; z(0) = 0"),
                            1e-8);
    const fo_var x = fo_solution_find(s, "x");
    assert_near(fo_solution_initial_jump(s, x), 0.25, fo_solution_initial_jump_error(s, x));
    ck_assert_double_lt(fo_solution_initial_jump_error(s, x), 1e-4);
    assert_near(fo_solution_value(s, x, 0), 1, 1e-15);
    assert_near(fo_solution_initial_jump(s, fo_solution_find(s, "y")), 0, 1e-9);
    ck_assert_double_nan(fo_solution_initial_jump(s, fo_solution_find(s, "z")));
    fo_solution_free(s);
}
END_TEST

/* x = seed + rate x (1 - x) / 2 has a negative root too, which is the nearer one. */
START_TEST(a_population_jumps_to_its_positive_root)
{
    const double rate = _i ? 40 : 3;
    const double seed = _i ? 1e-9 : 0.1;
    const double half = (1 - 2 / rate) / 2;
    char text[200];
    (void)snprintf(text, sizeof text,
                   "time 0 to 5; atangana_baleanu(x, 0.5) = %g*x*(1 - x); x(0) = %g", rate, seed);
    fo_solution *s = solved(model_of(text), 1e-6);
    assert_near(seed + fo_solution_initial_jump(s, 0), half + sqrt(half * half + 2 * seed / rate),
                fo_solution_initial_jump_error(s, 0));
    fo_solution_free(s);
}
END_TEST

/* The weights are such that D t is the integral of t^(1 - a). */
START_TEST(a_narrow_band_of_orders_is_seen)
{
    assert_solves(
        model_of("time 0 to 0.5; x(0) = 0; exact x = t\n"
                 "distributed(x, a in 0:1, Gamma(2 - a)*(1 + if(0.6 < a < 0.601, 1000, 0))) =\n"
                 "(t - 1 + 1000*(t^0.4 - t^0.399))/log(t)"),
        1e-6);
}
END_TEST

START_TEST(an_end_that_the_last_instant_can_meet_has_no_minimiser)
{
    assert_ends(model_of(regulator_with("caputo_fabrizio(x, a) = u - x; x(1) = 0")),
                FO_NO_MINIMIZER, "a non-singular kernel ties 'x'");
}
END_TEST

static const char *const unserved[][2] = {
    {"tempered(x, a, 1) = u; x' <= 1", "tempered"},
    {"x' = y(t - 0.5); rl(y, a) = u; rl(y, a - 1)(0) = 1; history y = 0", "unbounded at the start"},
    {"caputo_fabrizio(x, a) = u; tempered(x, a, 1) <= 1", "not continuous at the start"},
};

START_TEST(what_is_not_served_is_refused_by_name)
{
    const char *text = regulator_with(unserved[_i][0]);
    assert_refused(model_of_bytes(text, strlen(text)), FO_ERROR_UNSUPPORTED, unserved[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_regulator_has_its_reference_cost, 0, 2 * COUNT_OF(references));
    tcase_add_test(tests, other_orders_have_their_reference_costs);
    tcase_add_loop_test(tests, a_kernel_reduces_to_its_limit, 0, COUNT_OF(limits));
    tcase_add_loop_test(tests, a_closed_form_is_met, 0, COUNT_OF(closed_forms));
    tcase_add_loop_test(tests, a_free_final_time_is_found, 0, COUNT_OF(growths));
    tcase_add_loop_test(tests, the_least_time_is_found, 0, COUNT_OF(growths));
    tcase_add_test(tests, the_jump_at_the_start_is_given);
    tcase_add_loop_test(tests, a_population_jumps_to_its_positive_root, 0, 2);
    tcase_add_test(tests, a_narrow_band_of_orders_is_seen);
    tcase_add_test(tests, an_end_that_the_last_instant_can_meet_has_no_minimiser);
    tcase_add_loop_test(tests, what_is_not_served_is_refused_by_name, 0, COUNT_OF(unserved));
}

/* Each kind of statement, in a model with an answer in closed form. */
#include "tests/formula/reading.h"

#include <stdio.h>

static const char *const models[] = {
    /* A maximum with a terminal cost, of an order above 1. */
    "time 0 to 1; control u; D^1.5 x = u; x(0) = 0; x'(0) = 0\n"
    "maximise x(end) - integral(u^2)/2; exact cost = 1/pi",

    /* Statements in any order, x(t), and lines that go on. */
    "minimize integral(u(t)^2 +\n x(t)^2); x(a) = 1; control u(t); time a to b\n"
    "x'(t) = (\n u(t) # a remark\n); a = 2; b = a +\n 1; exact cost = tanh(1)",

    /* A free start, and a free slope. */
    "time 0 to 1; control u; x'' = u; free x(0), x'(0)\n"
    "minimize integral(u^2 + (x - 2 - 3*t)^2); exact x = 2 + 3*t",

    /* A periodic state, and one that is given only at the far end. */
    "time 0 to 2*pi; x' = cos(t) - x; x(2*pi) = x(0); y' = y; y(end) = exp(2*pi)\n"
    "exact x = (cos(t) + sin(t))/2; exact y = exp(t)",

    /* An inequality between the ends. */
    "time 0 to 1; control u; x' = u - 1; x(0) = 5; x(end) >= x(0) + 1\n"
    "minimize integral(u^2); exact cost = 4",

    /* Known starts in a rate. */
    "time 0 to 1; x(0) = 1; y(0) = 2*x(0); N = x(0) + y(0); x' = N; y' = 0; exact x = 1 + 3*t",

    /* Bounds in other spellings. */
    "time 0 to 1; control u, v, w; abs(u) <= 1; 3 - 2*v > 4; 5 >= w/2 >= 3\n"
    "minimize integral((u + 2)^2 + v^2 + w^2); exact u = -1; exact v = -1/2; exact w = 6",

    /* A path constraint, and an integral constraint with a known term. */
    "time 0 to 1; control u, v; u + v >= 2*t; 2*integral(u) + 1 = 2\n"
    "minimize integral(u^2 + v^2); exact u = t; exact v = t",

    /* A cost that is not linear in its integrals: u is a constant with 2u + 2(u - 3) = 0. */
    "time 0 to 1; control u; J = integral(u); minimize integral(u^2) + (J - 3)^2\n"
    "exact cost = 4.5",

    /* An integral and an end value in one constraint. */
    "time 0 to 1; control u; x' = 2*u; x(0) = 0; integral(u) + x(1) = 6\n"
    "minimize integral(u^2); exact cost = 4",

    /* A mean cost, which is 1/T^2 + T. */
    "unknown T; time 0 to T; guess T = 2; 0.1 <= T; control u; x' = u; x(0) = 0; x(T) = 1\n"
    "minimize integral(u^2)/T + T; exact T = 2^(1/3)",

    /* A free final time whose bounds exclude the usual guess, with data that jump. */
    "unknown T; time 0 to T; 2 <= T <= 9; control u; x' = u + if(t < 1, 1, 0); x(0) = 0; x(T) = 5\n"
    "minimize T + integral(u^2); exact T = 4; exact cost = 8",

    /* The least time, with a break on the guess. */
    "unknown T; time 0 to T; control u; 0 <= u <= 1; x' = u*if(t < 1, 1, 0.5); x(0) = 0; x(T) = 3\n"
    "minimize T; exact cost = 5",

    /* Unknown constants, with a constraint on both. */
    "time 0 to 1; unknown k, c; k + c = 5; x' = k; x(0) = c; x(1)^2 + x(0) = 27\n"
    "exact k = 3; exact c = 2",

    /* A Riemann-Liouville state, from its limit in both spellings. */
    "derivative rl; time 0 to 1; D^0.7 x = 0; D^(0.7 - 1) x(0) = 2\n"
    "rl(y, 0.5) = 1; fractional_integral(y, 0.5)(0) = 0\n"
    "exact x(0.5) = 2*0.5^-0.3/Gamma(0.7); exact y = sqrt(t)/Gamma(1.5)",

    /* A state from the right. */
    "time 0 to 1; right_caputo(x, 0.6) = -x; x(1) = 1\n"
    "exact x = mittag_leffler(0.6, 1, -(1 - t)^0.6)",

    /* An integral of a formula, in an equation that reads like a definition. */
    "time 0 to 1; function x; x = sqrt(t) + t^1.5/Gamma(2.5) - fractional_integral(x^2, 0.5)\n"
    "exact x = sqrt(t)",

    /* A derivative of a formula, which starts where its formula does. */
    "time 0 to 1; x' = 1; x(0) = 1; y' = D^0.5 (x^2); y(0) = 0\n"
    "exact y = 2*t^1.5/Gamma(2.5) + 2*t^2.5/Gamma(3.5)",

    /* The same where that start is unknown. */
    "time 0 to 1; x' = 1; x(1) = 2; w = x^2; y' = w'; y(0) = 0; exact y = 2*t + t^2",

    /* Primes add to a Caputo order, and a derivative may stand under a factor. */
    "time 0 to 1; function x; 2*D^0.5 x' = 4*sqrt(t)/Gamma(1.5); x(0) = 0; x'(0) = 0\n"
    "exact x = t^2",

    /* A derivative and an expression at the end. */
    "time 0 to 1; control u; x'' = u; x(0) = 0; x'(0) = 0; speed = 2*x'; speed(end) >= 2\n"
    "minimize integral(u^2); exact cost = 1",

    /* Given controls, and weekly doses. */
    "time 0 to 20; control u, v; fix u = if(mod(t, 7) < 2, 3, 0); fix v = 1; x' = u + v; x(0) = 0\n"
    "minimize integral(u); exact cost = 18; exact x(end) = 38",

    /* A guess chooses between two optima. */
    "time 0 to 1; control u; guess u = -1 - t; minimize integral((u^2 - 1)^2); exact u = -1",

    /* Bagley and Torvik's test, whose highest derivative is the rounding of zero. */
    "time 0 to 1; function y; y'' + D^1.5 y + y = 1 + t; y(0) = 1; y'(0) = 1; exact y = 1 + t",

    /* The guess is an inflection, and the barrier hides that it is flat. */
    "time 0 to 1; control u; -1 <= u <= 1; x' = u^3; x(0) = 0; minimize x(1); exact cost = -1",

    /* The guess curves down on one side only. With w = u |u| the first has 2 (w - 1) + 1 = 0. */
    "time 0 to 1; control u; minimize integral((u*abs(u) - 1)^2 + u^2); exact cost = 3/4",
    "time 0 to 1; control u, v; -1 <= u <= 1; x' = u; x(0) = 0\n"
    "minimize integral(u^2 + (v - t)^2) - 4*min(x(1), 0)^2; exact cost = -3",

    /* Loops and branches: a chain of integrators. */
    "time 0 to 1; for i in 1:n; x[i](0) = 0; if i == 1; x[i]' = 1; else; x[i]' = x[i-1]; end; end\n"
    "if n < 3; exact x[n] = 0; else if n == 3; exact x[n] = t^3/6; else; exact x[n] = 1; end; n = "
    "3",
};

START_TEST(a_model_has_its_known_answer)
{
    assert_solves(model_of(models[_i]), 1e-7);
}
END_TEST

START_TEST(a_known_answer_changes_nothing_in_the_problem)
{
    fo_problem *p = model_of("time 0 to 1; x' = 1; x(0) = 0; guess x = abs(t - 0.3)\n"
                             "exact x = if(t < 0.5, t, 2*t - t)");
    ck_assert_ptr_null(strstr(fo_problem_statement(p), "breaks"));
    fo_problem_free(p);
    assert_contains(mistake_in("time 0 to 1; x' = 1; x(0) = 0; exact D^0.5 x = t").message,
                    "no unknown of the solve");
}
END_TEST

START_TEST(a_loaded_model_takes_further_calls_but_no_callbacks)
{
    const char *text = "time 0 to 1; control u; x' = u; x(0) = 0; minimize integral((u - 2)^2)";
    fo_problem *p = model_of(text);
    fo_bounds(p, fo_problem_find(p, "u"), 0, 0.5);
    assert_near(solved_cost(p, 1e-8), 2.25, 1e-7);

    p = model_of(text);
    fo_fix(p, fo_problem_find(p, "u"), 5);
    assert_near(solved_cost(p, 1e-8), 9, 1e-7);

    p = model_of(text);
    fo_path_constraint(p, "cap", plain_control, 0, 1);
    assert_refused(p, FO_ERROR_UNSUPPORTED, "takes no callbacks");

    p = model_of(text);
    (void)fo_read_model(p, NULL, text, strlen(text));
    assert_refused(p, FO_ERROR_ARGUMENT, "into an empty problem");
}
END_TEST

START_TEST(verdicts_speak_of_formulas)
{
    assert_ends(model_of("time 0 to 1; control u; x' = log(x) + u; x(0) = 0\n"
                         "minimize integral(u^2 + sqrt(t - 2))"),
                FO_CALLBACK_FAILED, "Look for a division by zero");
    assert_ends(model_of("time 0 to 1; control u; x' = u + if(x > 0.5, 1, 0); x(0) = 0; x(1) = 2\n"
                         "minimize integral(u^2)"),
                FO_CALLBACK_FAILED, "A formula jumps");
}
END_TEST

/* A switching time inside, on a bound and on the start; then optima that rest on a jump. */
START_TEST(a_jump_that_moves_with_an_unknown_is_never_solved)
{
    static const char *const jumping[] = {
        "time 0 to 2; unknown s; guess s = 1.1; 0.2 <= s <= 2; x' = if(t < s, 1, 0); x(0) = 0\n"
        "minimize (x(2) - 1.2)^2",
        "time 0 to 2; unknown s; 0.2 <= s <= 2; x' = if(t < s, 1, 0); x(0) = 0\n"
        "minimize (x(2) - 1.2)^2 + s/100",
        "time 0 to 2; unknown s; 0 <= s <= 2; x' = if(t < s, 1, 0); x(0) = 0\n"
        "minimize (x(2) - 1.2)^2 + s/100",
        "time 0 to 1; control u; 0 <= u <= 1; x' = if(u > 0, 1, 0); x(0) = 0\n"
        "maximize x(1) - integral(u)/10",
        "time 0 to 1; unknown k; 0 <= k <= 3; x' = k; x(0) = 0; minimize 0.9*floor(k) - x(end)",
        "time 0 to 1; control u; 0 <= u <= 1; x' = u; x(0) = 0\n"
        "minimize if(x(end) >= 1, 5, 0) - x(end)"};
    assert_ends(model_of(jumping[_i]), FO_CALLBACK_FAILED, "jumps as the unknowns change");
}
END_TEST

static const struct {
    const char *statements, *listed;
} breaks[] = {
    {"x' = if(t <= 1, 8, 0)", "1\n"},
    {"x' = if(2*t - 1 > 0.2, 8, 0)", "0.6\n"},
    {"x' = abs(abs(t - 5) - 1e-6)", "4.999999, 5, 5.000001\n"},
    {"x' = (mod(t, 3) < 1) + floor(t/3)", "1, 3, 4, 6, 7, 9\n"},
    {"x' = x*interpolate(t, [-1, 2, 4, 12], [0, 1, 3, 0])", "2, 4\n"},
    {"x' = max(sin(t), 0)", "3.14159265358979, 6.28318530717959, 9.42477796076938\n"},
    {"x' = if((t - 3.3)^2 < 2^-40, 1, 0)", "3.29999904632568, 3.30000095367432\n"},
    {"x' = if(t < 1 and x < 2, 1, 0); break 1, 2.5", "1, 2.5\n"},
};

START_TEST(choices_in_time_declare_their_breaks)
{
    char text[1000];
    (void)snprintf(text, sizeof text, "time 0 to 10; x(0) = 0; %s", breaks[_i].statements);
    fo_problem *p = model_of(text);
    const char *line = strstr(fo_problem_statement(p), "breaks");
    ck_assert_ptr_nonnull(line);
    (void)snprintf(text, sizeof text, "%s\n", line + strcspn(line, "0123456789"));
    ck_assert_str_eq(text, breaks[_i].listed);
    fo_problem_free(p);
}
END_TEST

/* No sample of the solver would meet it. */
START_TEST(a_very_short_pulse_is_seen)
{
    assert_solves(model_of("time 0 to 1000; x' = if(333 < t < 333 + 2^-14, 2^14, 0); x(0) = 1\n"
                           "exact x(end) = 2"),
                  1e-7);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_model_has_its_known_answer, 0, COUNT_OF(models));
    tcase_add_test(tests, a_known_answer_changes_nothing_in_the_problem);
    tcase_add_test(tests, a_loaded_model_takes_further_calls_but_no_callbacks);
    tcase_add_test(tests, verdicts_speak_of_formulas);
    tcase_add_loop_test(tests, a_jump_that_moves_with_an_unknown_is_never_solved, 0, 6);
    tcase_add_loop_test(tests, choices_in_time_declare_their_breaks, 0, COUNT_OF(breaks));
    tcase_add_test(tests, a_very_short_pulse_is_seen);
}

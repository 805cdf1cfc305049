/* Delays in model files, against published values, closed forms and the method of steps. */
#include "tests/formula/reading.h"

#include <stdio.h>

static const char one_delay[] = "time 0 to 2; D^a x = x(t - 1) + u; minimize integral(x^2 + u^2)/2";
static const char two_delays[] = "time 0 to 1; D^a x = -x + x(t - 1/3) + u - u(t - 2/3)/2\n"
                                 "minimize integral(x^2 + u^2/2)/2";
static const char bilinear[] =
    "time 0 to 3; D^a x = x(t - 1)*u(t - 2); minimize integral(x^2 + u^2)";
static const char unaligned[] =
    "time 0 to 1; D^a x = -x + x(t - 0.4)/2 + u; minimize integral(x^2 + u^2)/2";

static const struct {
    const char *problem;
    double order, cost, accuracy;
} references[] = {
    {one_delay, 1, 1.647874192833, 1e-11},    {one_delay, 0.8, 1.66838269520, 1e-11},
    {one_delay, 0.5, 1.704474939, 5e-10},     {two_delays, 1, 0.373112935279, 1e-11},
    {two_delays, 0.8, 0.355120483943, 1e-11}, {two_delays, 0.5, 0.328654425181, 1e-11},
    {bilinear, 1, 2.761594155956, 1e-11},     {bilinear, 0.8, 2.704621486020, 1e-11},
    {unaligned, 1, 0.286763297552, 1e-11},    {unaligned, 0.8, 0.263886724241, 1e-11},
};

static fo_problem *from_rest(const char *problem, double order)
{
    char text[300];
    (void)snprintf(text, sizeof text, "a = 1; control u; x(0) = 1; history u = 0\n%s", problem);
    return model_with(text, "a", order);
}

START_TEST(a_benchmark_has_its_reference_cost)
{
    assert_near(solved_cost(from_rest(references[_i].problem, references[_i].order), 1e-9),
                references[_i].cost, references[_i].accuracy);
}
END_TEST

/* Göllmann, Kern and Maurer have 3.10812211. The digits here are from a Radau transcription in
 * CasADi, on a mesh that repeats with the delays. */
START_TEST(a_mixed_constraint_is_kept)
{
    assert_near(solved_cost(from_rest("time 0 to 6; D^a x = x(t - 1)*u(t - 2); x + u >= 0.3\n"
                                      "minimize integral(x^2 + u^2)",
                                      1),
                            1e-7),
                3.1081220991, 1e-8);
}
END_TEST

static const char *const closed_forms[] = {
    "time 0 to 2; D^0.5 x = -x(t - 1); x(0) = 1; exact x(2) = 2 - 2*sqrt(2/pi)",

    /* The history gives the start. */
    "time 3 to 30; x' = -x(t - pi/2); history x = sin(t); exact x = sin(t)",

    /* A history that jumps, and does not meet the start. */
    "time 0 to 1; x' = x(t - 1); history x = if(t < -0.25, 2, 0); x(0) = 5\n"
    "exact x = 5 + 2*min(t, 0.75)",

    /* Delays that divide nothing, one of them beyond the horizon and one far below an element. */
    "time 0 to 5; x' = x(t - sqrt(2))*exp(sqrt(2)) - x(t - 7)*exp(7) + x(t - 1e-5)*exp(1e-5)\n"
    "history x = exp(t); exact x = exp(t)",

    /* A delayed expression. */
    "time 0 to 3; load = t*x; x' = 1 + load(t - 0.7) - (t - 0.7)^2; history x = t; exact x = t",

    /* A neutral equation. */
    "time 0 to 2; function x; x' = x'(t - 1)/2; history x' = 1; x(0) = 0; exact x(2) = 0.75",

    /* In a cost alone: the control follows half of its own past. */
    "time 0 to 2.5; control u; history u = 8; minimize integral((u - u(t - 1)/2)^2)\n"
    "exact u = 4/2^floor(t)",

    /* In a constraint alone. */
    "time 0 to 2.5; control u; history u = 0; u <= u(t - 1) + 1; minimize integral((u - 9)^2)\n"
    "exact u = 1 + floor(t)",

    /* A switch, and its echo. */
    "time 0 to 3; control u; 0 <= u <= 1; history u = 0; D^0.5 x = u(t - 0.6); x(0) = 0\n"
    "minimize integral(u - x); s = 2.4 - pi/4; exact u = if(t < s, 1, 0)\n"
    "exact x = (sqrt(max(t - 0.6, 0)) - sqrt(max(t - 0.6 - s, 0)))/Gamma(1.5)",
};

START_TEST(a_closed_form_is_met)
{
    assert_solves(model_of(closed_forms[_i]), 1e-9);
}
END_TEST

static const char swept[] = "tau = 0; time 0 to 1; control u; history u = 0; x(0) = 1\n"
                            "D^0.5 x = u(t - tau) - x(t - tau); minimize integral(x^2 + u^2)/2";

START_TEST(a_delay_of_zero_is_the_variable_itself)
{
    assert_near(solved_cost(model_of(swept), 1e-9), AGRAWAL_COST, 1e-10);
    assert_near(solved_cost(model_with(swept, "tau", 1e-9), 1e-7), AGRAWAL_COST, 2e-8);
}
END_TEST

/* The control meets its bound just before or after an echo of the start. */
START_TEST(a_switch_beside_a_break_is_not_pinned_to_it)
{
    char text[300];
    const double meets = 0.6 + (_i ? 1e-4 : -1e-4);
    (void)snprintf(text, sizeof text,
                   "time 0 to 1; control u; u >= 0; x' = u + x(t - 0.2)/1e9; x(0) = 0\n"
                   "minimize integral((u + t - %.17g)^2)",
                   meets);
    assert_switches(solved(model_of(text), 1e-6), &meets, 1, 1e-6);
}
END_TEST

/* A control that changes sign after each delay costs less than nothing. */
START_TEST(a_saddle_at_the_frequency_of_a_short_delay_is_left)
{
    assert_ends(model_of("time 0 to 1; control u; history u = 0\n"
                         "minimize integral(u^2 + 1.05*u*u(t - 0.02))"),
                FO_UNBOUNDED, "without bound");
}
END_TEST

static double blood_rate(double now, double past)
{
    return 0.2 * past / (1 + pow(past, 10)) - 0.1 * now;
}

/* Mackey and Glass's equation by Runge and Kutta's rule, with Hermite's cubic for the past. */
static double blood_by_steps(double delay, int delays)
{
    enum {
        STEPS = 2000 /* in a delay */
    };
    const double h = delay / STEPS;
    double middle[STEPS];
    double x[STEPS + 1];
    for (int k = 0; k < STEPS; k++) {
        x[k] = middle[k] = x[STEPS] = 1.2;
    }
    for (int pass = 0; pass < delays; pass++) {
        double now = x[STEPS];
        for (int k = 0; k < STEPS; k++) {
            const double first = blood_rate(now, x[k]);
            const double second = blood_rate(now + h / 2 * first, middle[k]);
            const double third = blood_rate(now + h / 2 * second, middle[k]);
            const double fourth = blood_rate(now + h * third, x[k + 1]);
            const double next = now + h / 6 * (first + 2 * second + 2 * third + fourth);
            middle[k] = (now + next) / 2 + h / 8 * (first - blood_rate(next, x[k + 1]));
            x[k] = now;
            now = next;
        }
        x[STEPS] = now;
    }
    return x[STEPS];
}

/* A limit cycle over 200 delays, and chaos over 40. */
START_TEST(mackey_glass_agrees_with_the_method_of_steps)
{
    char text[200];
    const int delay = _i ? 17 : 9;
    const int delays = _i ? 40 : 200;
    (void)snprintf(text, sizeof text,
                   "tau = %d; time 0 to %d*tau; x(0) = 1.2\n"
                   "x' = 0.2*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x",
                   delay, delays);
    fo_solution *s = solved(model_of(text), 1e-7);
    assert_near(value_of(s, "x", delay * delays), blood_by_steps(delay, delays),
                fo_solution_value_error(s, 0, delay * delays) + 1e-10);
    fo_solution_free(s);
}
END_TEST

START_TEST(a_free_final_time_is_refused_by_name)
{
    static const char text[] =
        "unknown T; time 0 to T; x' = x(t - 1); x(0) = 1; x(T) = 3; minimize T";
    assert_refused(model_of_bytes(text, sizeof text - 1), FO_ERROR_UNSUPPORTED,
                   "a delay with a free final time");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_benchmark_has_its_reference_cost, 0, COUNT_OF(references));
    tcase_add_test(tests, a_mixed_constraint_is_kept);
    tcase_add_loop_test(tests, a_closed_form_is_met, 0, COUNT_OF(closed_forms));
    tcase_add_test(tests, a_delay_of_zero_is_the_variable_itself);
    tcase_add_loop_test(tests, a_switch_beside_a_break_is_not_pinned_to_it, 0, 2);
    tcase_add_test(tests, a_saddle_at_the_frequency_of_a_short_delay_is_left);
    tcase_add_loop_test(tests, mackey_glass_agrees_with_the_method_of_steps, 0, 2);
    tcase_add_test(tests, a_free_final_time_is_refused_by_name);
}

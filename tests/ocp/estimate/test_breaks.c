/* Data that jump or pulse, and given controls. */
#include "tests/ocp/solving.h"

static double pulse(const fo_point *at)
{
    return at->t < 0.3 ? 2 : 0;
}

static double pulse_response(const fo_point *at)
{
    const double a = at->param[0];
    return 2 * (power_rule(0, a, at->t) - power_rule(0, a, fmax(0, at->t - 0.3)));
}

static fo_num follow_pulse(const fo_point *at)
{
    return pow(at->u[0] - pulse(at), 2) + pow(at->x[0] - pulse_response(at), 2);
}

START_TEST(a_jump_is_resolved_declared_or_not)
{
    fo_problem *p = controlled(0.6, 0, rate_is_control);
    if (_i) {
        fo_break(p, 0.3);
    }
    fo_minimize(p, follow_pulse);
    fo_exact(p, STATE, pulse_response);
    fo_exact(p, CONTROL, pulse);
    fo_solution *s = solved(p, 1e-6);
    assert_near(value_of(s, "u", _i ? 0.3 : 0.2999), 2, 1e-4);
    assert_near(value_of(s, "u", _i ? nextafter(0.3, 1) : 0.3001), 0, 1e-4);
    fo_solution_free(s);
}
END_TEST

static void narrow_dose(const fo_point *at, fo_num *rate)
{
    rate[0] = exp(-pow((at->t - 0.4321) / 5e-4, 2)) / (5e-4 * sqrt(FO_PI));
}

START_TEST(a_pulse_between_the_nodes_is_found)
{
    fo_problem *p = problem_on(1);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_dynamics(p, narrow_dose);
    fo_exact_value(p, STATE, 1, 2, 0);
    assert_solves(p, 1e-6);
}
END_TEST

static void late_step(const fo_point *at, fo_num *rate)
{
    rate[0] = at->t > at->param[0];
}

/* The state is continuous and looks smooth, while its rate is not. */
START_TEST(an_undeclared_step_in_a_rate_is_integrated_to_the_tolerance)
{
    static const double times[] = {0.196, 0.4321, 0.684, 0.844};
    fo_problem *p = problem_on(1);
    const double time = fo_parameter(p, "time", times[_i]);
    fo_initial(p, fo_state(p, "x"), 0);
    fo_dynamics(p, late_step);
    fo_exact_value(p, STATE, 1, 1 - time, 0);
    assert_solves(p, 1e-8);
}
END_TEST

START_TEST(a_given_control_is_simulated_and_priced)
{
    fo_problem *p = controlled(0.6, 0, rate_is_control);
    fo_break(p, 0.3);
    fo_bounds(p, CONTROL, 0, 1);
    fo_minimize(p, control_energy);
    fo_fix_function(p, CONTROL, pulse);
    fo_exact(p, STATE, pulse_response);
    fo_exact_cost(p, 0.6, 0);
    fo_solution *s = solved(p, 1e-8);
    ck_assert_int_eq(fo_solution_curvature(s), FO_CURVATURE_UNTESTED);
    ck_assert(isnan(fo_solution_costate(s, STATE, 0.5)));
    fo_solution_free(s);
}
END_TEST

/* ---- A jump and a free final time: the gain doubles at t = 1/2 ---- */

static void two_gains(const fo_point *at, fo_num *rate)
{
    rate[0] = at->u[0] * (at->t < 0.5 ? 1 : 2);
}

static fo_num time_and_energy(const fo_point *at)
{
    return 1 + control_energy(at);
}

static fo_problem *racing(double order, bool declared)
{
    fo_problem *p = controlled(order, 0, two_gains);
    fo_final(p, STATE, 3);
    fo_free_final_time(p, "T");
    if (declared) {
        fo_break(p, 0.5);
    }
    return p;
}

/* With k = 2a - 1, the least energy in time T is 9 k Gamma(a)^2 / (2 (T^k + 3 (T - 1/2)^k)). */
static double racing_cost(double order, double time)
{
    const double k = 2 * order - 1;
    return time + 4.5 * k * pow(tgamma(order), 2) / (pow(time, k) + 3 * pow(time - 0.5, k));
}

START_TEST(a_break_moves_with_a_free_final_time)
{
    const double a = _i ? 0.8 : 1;
    struct {
        double early, late;
    } best = {0.6, 5};
    while (best.late - best.early > 1e-9) {
        const double middle = (best.early + best.late) / 2;
        *(racing_cost(a, middle + 1e-5) > racing_cost(a, middle - 1e-5) ? &best.late
                                                                        : &best.early) = middle;
    }
    fo_problem *p = racing(a, true);
    fo_minimize(p, time_and_energy);
    fo_exact_value(p, fo_problem_find(p, "T"), 0, best.early, 1e-8);
    fo_exact_cost(p, racing_cost(a, best.early), 0);
    assert_solves(p, 1e-6);

    p = racing(a, false);
    fo_minimize(p, time_and_energy);
    assert_refused(p, FO_ERROR_PROBLEM, "jump at t = 0.5");
}
END_TEST

/* u = 1 throughout, so T^a + (T - 1/2)^a = 3 Gamma(a + 1). */
START_TEST(least_time_across_a_break)
{
    const double a = _i ? 0.6 : 1;
    fo_problem *p = racing(a, true);
    fo_bounds(p, CONTROL, -1, 1);
    fo_minimize_terminal(p, final_time);
    const double time = solved_cost(p, 1e-7);
    assert_near(pow(time, a) + pow(time - 0.5, a), 3 * tgamma(a + 1), 2e-7);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_jump_is_resolved_declared_or_not, 0, 2);
    tcase_add_test(tests, a_pulse_between_the_nodes_is_found);
    tcase_add_loop_test(tests, an_undeclared_step_in_a_rate_is_integrated_to_the_tolerance, 0, 4);
    tcase_add_test(tests, a_given_control_is_simulated_and_priced);
    tcase_add_loop_test(tests, a_break_moves_with_a_free_final_time, 0, 2);
    tcase_add_loop_test(tests, least_time_across_a_break, 0, 2);
}

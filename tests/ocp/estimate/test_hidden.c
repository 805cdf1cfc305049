/* What lies at rest or between the nodes must not make a saddle pass for a minimum. */
#include "tests/ocp/solving.h"

static void numbers(fo_problem *p, double first, double second)
{
    double *c = fo_data(p, 2 * sizeof *c);
    c[0] = first;
    c[1] = second;
}

static const double bump_width = 0.004;

static double bump(const fo_point *at)
{
    const double *c = at->data;
    return c[0] * exp(-pow((at->t - c[1]) / bump_width, 2));
}

static fo_num tracking_cost(const fo_point *at)
{
    return 1 + pow(at->u[0] - 1 - bump(at), 2);
}

/* The control follows the bump, which changes the cost of missing it only by its square. */
START_TEST(a_small_bump_in_a_tracked_signal_is_followed)
{
    const double height = _i % 2 ? 1 : 1e-3;
    fo_problem *p = minimizing(1, 0, tracking_cost);
    numbers(p, height, 0.2 + 0.037 * _i);
    fo_exact_cost(p, 1, 0);
    fo_solution *s = solved(p, 1e-6);
    assert_near(value_of(s, "x", 1), 1 + height * bump_width * sqrt(FO_PI), 1e-6);
    fo_solution_free(s);
}
END_TEST

static fo_num well_cost(const fo_point *at)
{
    return 1 + pow(at->u[0], 2) - bump(at) * pow(at->x[0], 2) + pow(at->x[0], 4);
}

/* At rest the cost is 1. The ramp to x = 1 at the bump, held from there, costs 1 / t + 1 - 0.8 t
 * more, and gains the bump's area. */
START_TEST(a_saddle_in_a_short_window_is_left)
{
    const double when = 0.3 + 0.037 * _i;
    const double area = 10;
    fo_problem *p = minimizing(1, 0, well_cost);
    numbers(p, area / (bump_width * sqrt(FO_PI)), when);
    ck_assert_double_lt(solved_cost(p, 1e-6), 1 + 1 / when + 1 - 0.9 * area);
}
END_TEST

static void oscillator(const fo_point *at, fo_num *rate)
{
    const double *c = at->data;
    rate[0] = c[0] * at->x[1];
    rate[1] = -c[0] * at->x[0] + at->u[0];
}

static fo_num amplitude_cost(const fo_point *at)
{
    const double *c = at->data;
    const fo_num energy = pow(at->x[0], 2) + pow(at->x[1], 2);
    return 1 + pow(at->u[0], 2) - c[1] * energy + energy * energy;
}

static fo_problem *rewarded_oscillator(double frequency, double reward)
{
    fo_problem *p = controlled(1, 0, oscillator);
    fo_initial(p, fo_state(p, "v"), 0);
    numbers(p, frequency, reward);
    fo_minimize(p, amplitude_cost);
    return p;
}

/* Averaged over a period, the amplitude r costs 2 r'^2 - reward r^2 + r^4, so rest is a saddle for
 * a reward above pi^2 / 2. With r = sin(pi t / 2) and a reward of 8, the cost falls by 1.15. */
START_TEST(a_resonance_that_no_element_resolves_is_found)
{
    const double frequency = _i ? 250 : 80;
    ck_assert_double_lt(solved_cost(rewarded_oscillator(frequency, 8), 1e-6), 1 - 1.1);
}
END_TEST

START_TEST(a_harmless_resonance_costs_no_elements)
{
    fo_problem *p = rewarded_oscillator(1e5, 1);
    fo_exact_cost(p, 1, 0);
    fo_solution *s = solved(p, 1e-6);
    ck_assert_int_lt(fo_solution_count(s, FO_COUNT_ELEMENTS), 30);
    fo_solution_free(s);
}
END_TEST

static fo_num effort(const fo_point *at)
{
    return 1 + pow(at->u[0], 2);
}

static fo_num double_well(const fo_point *start, const fo_point *end)
{
    const double *c = end->data;
    (void)start;
    return pow(end->x[0], 4) - c[0] * pow(end->x[0], 2);
}

/* Reaching x(1) costs price x(1)^2, and much of what makes that so cheap lies in the last instants.
 */
START_TEST(a_weakly_concave_end_is_found_on_a_deep_mesh)
{
    const double order = 0.62;
    const double price = (2 * order - 1) * pow(tgamma(order), 2);
    const double reward = (_i ? 1.04 : 0.96) * price;
    fo_problem *p = minimizing(order, 0, effort);
    numbers(p, reward, 0);
    fo_minimize_terminal(p, double_well);
    fo_exact_cost(p, 1 - pow(fmax(0, reward - price), 2) / 4, 0);
    assert_solves(p, 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_small_bump_in_a_tracked_signal_is_followed, 0, 16);
    tcase_add_loop_test(tests, a_saddle_in_a_short_window_is_left, 0, 10);
    tcase_add_loop_test(tests, a_resonance_that_no_element_resolves_is_found, 0, 2);
    tcase_add_test(tests, a_harmless_resonance_costs_no_elements);
    tcase_add_loop_test(tests, a_weakly_concave_end_is_found_on_a_deep_mesh, 0, 2);
}

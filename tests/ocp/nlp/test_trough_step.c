/* Newton's method on states that pass through a trough. */
#include "tests/ocp/solving.h"

/* A decline by 20 e-folds on [0, 1], and as much growth on [1, 2]. */
static double growth_at(double t)
{
    return t < 1 ? -20 : 20;
}

static void treated(const fo_point *at, fo_num *rate)
{
    rate[0] = (growth_at(at->t) - at->u[0]) * at->x[0];
}

static fo_num burden(const fo_point *start, const fo_point *end)
{
    (void)start;
    return end->param[0] * end->x[0];
}

static fo_problem *through_a_trough(fo_dynamics_fn *dynamics)
{
    fo_problem *p = problem_on(2);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_control(p, "u");
    fo_break(p, 1);
    fo_dynamics(p, dynamics);
    fo_minimize(p, control_energy);
    return p;
}

/* The best dose u is constant, and the cost u^2 + price exp(-2u) is least at u = price exp(-2u).
 * The first Newton step asks for many times the dose that takes x to zero along a line. */
START_TEST(a_strong_dose_is_found_in_few_steps)
{
    const double dose = 1 + _i;
    fo_problem *p = through_a_trough(treated);
    fo_parameter(p, "price", dose * exp(2 * dose));
    fo_minimize_terminal(p, burden);
    fo_exact_cost(p, dose * dose + dose, 0);
    fo_solution *s = solved(p, 1e-6);
    assert_near(value_of(s, "u", 0.5) / dose, 1, 1e-6);
    ck_assert_int_le(fo_solution_count(s, FO_COUNT_NEWTON_STEPS), 40);
    fo_solution_free(s);
}
END_TEST

/* The control acts in proportion to the path exp(-20 (1 - |t - 1|)) that x takes without it. */
static void pushed(const fo_point *at, fo_num *rate)
{
    rate[0] = growth_at(at->t) * at->x[0] + exp(-20 * (1 - fabs(at->t - 1))) * at->u[0];
}

/* x is that path times 1 + int u, so u = -2. */
START_TEST(a_state_can_still_be_pushed_through_zero)
{
    fo_problem *p = through_a_trough(pushed);
    fo_final(p, STATE, -3);
    fo_exact_cost(p, 4, 0);
    fo_solution *s = solved(p, 1e-6);
    assert_near(value_of(s, "x", 1) / exp(-20), -1, 1e-5);
    fo_solution_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_strong_dose_is_found_in_few_steps, 0, 3);
    tcase_add_test(tests, a_state_can_still_be_pushed_through_zero);
}

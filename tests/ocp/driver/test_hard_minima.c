/* Minima that are flat, singular, or in a narrow domain are still found, or not called wrongly. */
#include "tests/ocp/solving.h"

static double ramp(const fo_point *at)
{
    return 1 + at->t;
}

static fo_num quartic(const fo_point *at)
{
    return pow(at->u[0] - ramp(at), 4);
}

static void assert_degenerate(fo_solution *s)
{
    ck_assert_int_eq(fo_solution_curvature(s), FO_CURVATURE_DEGENERATE);
    fo_solution_free(s);
}

START_TEST(a_quartic_cost_meets_the_tolerance)
{
    fo_problem *p = minimizing(0.7, 0, quartic);
    fo_exact(p, CONTROL, ramp);
    assert_degenerate(solved(p, _i ? 1e-8 : 1e-6));
}
END_TEST

static fo_num very_flat(const fo_point *at)
{
    const fo_num miss = at->u[0] - 1 - at->t;
    const fo_num fourth = miss * miss * miss * miss;
    return fourth * fourth * fourth;
}

static double raised_ramp(const fo_point *at)
{
    return 1 + at->t;
}

/* On a twelfth power, a Newton step is only an eleventh of the way. */
START_TEST(a_very_flat_cost_meets_the_tolerance)
{
    fo_problem *p = minimizing(0.8, 0, very_flat);
    fo_exact(p, CONTROL, raised_ramp);
    assert_solves(p, 1e-3);
}
END_TEST

static fo_num riesz_energy(const fo_point *at)
{
    return at->op[0] * at->op[1] / (2 * cos(FO_PI * at->param[0])) - at->x[0];
}

/* The energy is coercive, but on a mesh it falls along oscillations that are not resolved. Its
 * minimiser is (t (1 - t))^a / Gamma(2 a + 1) (Getoor), and the cost is minus half its integral. */
START_TEST(a_fall_on_the_scale_of_the_mesh_is_not_unbounded)
{
    fo_problem *p = problem_on(1);
    const double a = fo_parameter(p, "alpha", 0.6);
    const fo_var x = fo_function(p, "x");
    fo_operator(p, "left", x, FO_CAPUTO, a);
    fo_operator(p, "right", x, FO_RIGHT_CAPUTO, a);
    fo_initial(p, x, 0);
    fo_final(p, x, 0);
    fo_minimize(p, riesz_energy);
    fo_solution *s = outcome(p, 1e-6);
    if (fo_solution_status(s) != FO_NOT_CONVERGED) {
        ck_assert_int_eq(fo_solution_status(s), FO_SOLVED);
        assert_near(fo_solution_cost(s),
                    -pow(tgamma(a + 1), 2) / (2 * tgamma(2 * a + 1) * tgamma(2 * a + 2)), 1e-6);
    }
    fo_solution_free(s);
}
END_TEST

static fo_num window_cost(const fo_point *at)
{
    return -log((at->u[0] - at->param[1]) * (at->param[2] - at->u[0]));
}

/* No bound tells of the window, and each lies around only one of the later starts. */
START_TEST(a_later_start_finds_the_domain)
{
    static const double windows[][2] = {{1.5, 4}, {-3, -0.5}, {0, 0.5}};
    fo_problem *p = minimizing(0.8, 0, window_cost);
    const double low = fo_parameter(p, "low", windows[_i][0]);
    const double high = fo_parameter(p, "high", windows[_i][1]);
    fo_exact_cost(p, -2 * log((high - low) / 2), 0);
    assert_solves(p, 1e-6);
}
END_TEST

static void shared_push(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->x[0] + at->u[0] + 2 * at->u[1];
}

static fo_num shared_cost(const fo_point *at)
{
    return (at->x[0] * at->x[0] + pow(at->u[0] + 2 * at->u[1], 2)) / 2;
}

START_TEST(a_continuum_of_minimizers_gives_one)
{
    fo_problem *p = controlled(0.5, 1, shared_push);
    fo_control(p, "v");
    fo_minimize(p, shared_cost);
    fo_exact_cost(p, AGRAWAL_COST, 1e-12);
    assert_degenerate(solved(p, 1e-6));
}
END_TEST

static fo_num state_energy(const fo_point *at)
{
    return at->x[0] * at->x[0];
}

/* u = -1 until x reaches 0, and then whatever holds it there. */
START_TEST(a_singular_arc_gives_a_usable_result)
{
    const double a = _i ? 0.7 : 1;
    const double arrival = pow(0.5 * tgamma(a + 1), 1 / a);
    fo_problem *p = minimizing(a, 0.5, state_energy);
    fo_bounds(p, CONTROL, -1, 1);
    fo_exact_cost(p, 0.25 * arrival * (1 - 2 / (a + 1) + 1 / (2 * a + 1)), 0);
    fo_solution *s = solved(p, 1e-6);
    assert_near(value_of(s, "x", 0.9), 0, 1e-6);
    fo_solution_free(s);
}
END_TEST

static fo_num log_utility(const fo_point *at)
{
    return log(at->u[0]);
}

static void consumption(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->u[0];
}

/* u = x(0) Gamma(a) (1 - t)^(1 - a), by equal marginal utility. */
START_TEST(logarithms_stay_in_their_domain)
{
    const double a = _i % 2 ? 0.8 : 1;
    const double stock = _i < 2 ? 1 : 1e-5;
    fo_problem *p = controlled(a, stock, consumption);
    fo_final(p, STATE, 0);
    if (_i >= 2) {
        fo_bounds(p, CONTROL, 0, INFINITY);
    }
    fo_maximize(p, log_utility);
    fo_exact_cost(p, log(stock * tgamma(a)) + a - 1, 0);
    assert_solves(p, 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_quartic_cost_meets_the_tolerance, 0, 2);
    tcase_add_test(tests, a_very_flat_cost_meets_the_tolerance);
    tcase_add_test(tests, a_fall_on_the_scale_of_the_mesh_is_not_unbounded);
    tcase_add_loop_test(tests, a_later_start_finds_the_domain, 0, 3);
    tcase_add_test(tests, a_continuum_of_minimizers_gives_one);
    tcase_add_loop_test(tests, a_singular_arc_gives_a_usable_result, 0, 2);
    tcase_add_loop_test(tests, logarithms_stay_in_their_domain, 0, 4);
}

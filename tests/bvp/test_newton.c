/* Each test is a way in which plain KINSOL hangs, gives up or reports a false success. */
#include "bvp/newton.h"
#include "tests/bvp/silence.h"
#include "tests/support/testing.h"

/* f(x) = 0 in one unknown. */
typedef struct scalar {
    double (*f)(double), (*slope)(double);
    bool damped, lets_nan_through;
    newton_verdict verdict;
    int steps, evaluations;
    double last;
} scalar;

static bool find_residual(void *context, const double *x, double *residual)
{
    scalar *s = context;
    s->evaluations++;
    s->last = *x;
    *residual = s->f(*x);
    return s->lets_nan_through || isfinite(*residual);
}

static newton_verdict find_step(void *context, const double *x, const double *residual,
                                double *step)
{
    scalar *s = context;
    s->steps++;
    ck_assert_double_eq(*x, s->last);
    *step = -*residual / s->slope(*x);
    return s->verdict;
}

static bvp_outcome solve_with(newton_solver *solver, scalar *s, double *x)
{
    const newton_problem problem = {.size = 1,
                                    .residual = find_residual,
                                    .step = find_step,
                                    .damped = s->damped,
                                    .tolerance = 1e-13,
                                    .max_steps = 50,
                                    .context = s};
    return newton_solve(solver, &problem, x);
}

static bvp_outcome solve(scalar *s, double *x)
{
    newton_solver *solver = newton_create(1);
    const bvp_outcome outcome = solve_with(solver, s, x);
    newton_free(solver);
    return outcome;
}

static double one(double x)
{
    (void)x;
    return 1;
}

static double reciprocal(double x)
{
    return 1 / x;
}

static double twice(double x)
{
    return 2 * x;
}

static double far_line(double x)
{
    return x - 1e9;
}

static double square_plus_one(double x)
{
    return x * x + 1;
}

static double finite_only_at_one(double x)
{
    return x == 1 ? 1 : NAN;
}

static double arctangent_slope(double x)
{
    return 1 / (1 + x * x);
}

START_TEST(nan_at_the_guess_is_no_success)
{
    scalar s = {log, reciprocal, .damped = _i & 1, .lets_nan_through = _i & 2};
    double x = -1;
    ck_assert_int_eq(solve(&s, &x), BVP_NOT_FINITE);
    ck_assert_double_eq(x, -1);
}
END_TEST

/* The first step lands at -3e16: more than five halvings outside the domain. */
START_TEST(search_backs_out_of_nan)
{
    scalar s = {log, reciprocal, .lets_nan_through = _i};
    double x = 1e15;
    ck_assert_int_eq(solve(&s, &x), BVP_CONVERGED);
    assert_near(x, 1, 1e-13);
}
END_TEST

/* The first step lands at 396, where the residual is finite and its square is not. */
START_TEST(search_backs_out_of_overflow)
{
    scalar s = {.f = expm1, .slope = exp};
    double x = -6;
    ck_assert_int_eq(solve(&s, &x), BVP_CONVERGED);
    assert_near(x, 0, 1e-13);
}
END_TEST

START_TEST(nan_all_around_ends_at_a_finite_point)
{
    scalar s = {finite_only_at_one, one, .damped = _i & 1, .lets_nan_through = _i & 2};
    double x = 1;
    ck_assert_int_ne(solve(&s, &x), BVP_CONVERGED);
    ck_assert_double_eq(x, 1);
    ck_assert_int_lt(s.evaluations, 2100);
}
END_TEST

START_TEST(steps_from_zero_are_not_capped)
{
    scalar s = {far_line, one, .damped = _i};
    double x = 0;
    ck_assert_int_eq(solve(&s, &x), BVP_CONVERGED);
    ck_assert_double_eq(x, 1e9);
    ck_assert_int_eq(s.steps, 1);
}
END_TEST

START_TEST(convergence_is_quadratic)
{
    scalar s = {expm1, exp, .damped = _i};
    double x = 1;
    ck_assert_int_eq(solve(&s, &x), BVP_CONVERGED);
    ck_assert_int_le(s.steps, 6);
}
END_TEST

START_TEST(search_tames_a_diverging_iteration)
{
    scalar s = {.f = atan, .slope = arctangent_slope};
    double x = 30;
    ck_assert_int_eq(solve(&s, &x), BVP_CONVERGED);
    assert_near(x, 0, 1e-13);
}
END_TEST

START_TEST(a_close_guess_is_still_improved)
{
    scalar s = {.f = expm1, .slope = exp};
    double x = 1e-8;
    ck_assert_int_eq(solve(&s, &x), BVP_CONVERGED);
    assert_near(x, 0, 1e-13);
}
END_TEST

START_TEST(a_tiny_step_is_no_success)
{
    scalar s = {one, exp, .damped = _i};
    double x = 100;
    ck_assert_int_eq(solve(&s, &x), BVP_STALLED);
}
END_TEST

START_TEST(an_infinite_step_is_singular)
{
    scalar s = {square_plus_one, twice, .damped = _i};
    double x = 0;
    ck_assert_int_eq(solve(&s, &x), BVP_SINGULAR);
    ck_assert_double_eq(x, 0);
}
END_TEST

START_TEST(verdicts_end_the_iteration_and_the_solver_can_be_reused)
{
    static const newton_verdict verdicts[] = {NEWTON_FAIL, NEWTON_DONE, NEWTON_GO_ON};
    static const bvp_outcome outcomes[] = {BVP_SINGULAR, BVP_CONVERGED, BVP_CONVERGED};
    newton_solver *solver = newton_create(1);
    for (int k = 0; k < COUNT_OF(verdicts); k++) {
        scalar s = {expm1, exp, .damped = _i, .verdict = verdicts[k]};
        double x = 1;
        ck_assert_int_eq(solve_with(solver, &s, &x), outcomes[k]);
        assert_near(x, verdicts[k] == NEWTON_GO_ON ? 0 : 1, 1e-13);
    }
    newton_free(solver);
}
END_TEST

static void fail_to_converge(void)
{
    scalar s = {.f = square_plus_one, .slope = twice};
    double x = 0.3;
    ck_assert_int_ne(solve(&s, &x), BVP_CONVERGED);
}

START_TEST(failure_prints_nothing)
{
    assert_silent(fail_to_converge);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, nan_at_the_guess_is_no_success, 0, 4);
    tcase_add_loop_test(tests, search_backs_out_of_nan, 0, 2);
    tcase_add_test(tests, search_backs_out_of_overflow);
    tcase_add_loop_test(tests, nan_all_around_ends_at_a_finite_point, 0, 4);
    tcase_add_loop_test(tests, steps_from_zero_are_not_capped, 0, 2);
    tcase_add_loop_test(tests, convergence_is_quadratic, 0, 2);
    tcase_add_test(tests, search_tames_a_diverging_iteration);
    tcase_add_test(tests, a_close_guess_is_still_improved);
    tcase_add_loop_test(tests, a_tiny_step_is_no_success, 0, 2);
    tcase_add_loop_test(tests, an_infinite_step_is_singular, 0, 2);
    tcase_add_loop_test(tests, verdicts_end_the_iteration_and_the_solver_can_be_reused, 0, 2);
    tcase_add_test(tests, failure_prints_nothing);
}

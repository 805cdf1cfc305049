/* Dual numbers, plain callbacks, and callbacks that misbehave. */
#include "tests/ocp/solving.h"

static fo_num every_function(int which, fo_num x)
{
    const fo_num values[] = {
        sqrt(x),     cbrt(-x),         exp(x),     exp2(x),          expm1(x),       log(x),
        log2(x),     log10(x),         log1p(x),   sin(x),           cos(x),         tan(x),
        asin(x),     acos(x),          atan(x),    sinh(x),          cosh(x),        tanh(x),
        asinh(x),    acosh(1 + x),     atanh(x),   erf(x),           erfc(x),        tgamma(x),
        tgamma(-x),  lgamma(30 * x),   fabs(-x),   pow(-x, 3),       pow(2, x),      pow(x, x),
        hypot(x, 2), atan2(x, -x * x), fmin(x, 1), fmax(x * x, 0.1), x / (1 + x * x)};
    return which < COUNT_OF(values) ? values[which] : NAN;
}

START_TEST(math_functions_carry_their_derivative)
{
    const double x = 0.6;
    const double h = 1e-5;
    fo_num seeded = x;
    __imag__ seeded = 1e-200;
    int which = 0;
    for (; !isnan(fo_real(every_function(which, x))); which++) {
        const double slope =
            fo_real(every_function(which, x + h) - every_function(which, x - h)) / (2 * h);
        assert_near(__imag__ every_function(which, seeded) * 1e200, slope,
                    1e-8 * (1 + fabs(slope)));
    }
    ck_assert_int_eq(which, 35);
    ck_assert(_Generic(pow(x, 2) + sin(x), double : true, default : false));
}
END_TEST

static void plain_rate(double t, const double *in, double *out, void *data)
{
    (void)t, (void)data;
    out[0] = -in[STATE] + in[CONTROL];
}

static void plain_rate_jacobian(double t, const double *in, double *out, void *data)
{
    (void)t, (void)in;
    out[STATE] = *(const double *)data;
    out[CONTROL] = 1;
}

static void plain_cost(double t, const double *in, double *out, void *data)
{
    (void)t, (void)data;
    out[0] = (in[STATE] * in[STATE] + in[CONTROL] * in[CONTROL]) / 2;
}

static fo_problem *plain_regulator(fo_plain_fn *jacobian, double claimed_slope)
{
    fo_problem *p = problem_on(1);
    *(double *)fo_data(p, sizeof(double)) = claimed_slope;
    fo_initial(p, fo_caputo_state(p, "x", 0.5), 1);
    fo_control(p, "u");
    fo_plain_callback(p, FO_ROLE_DYNAMICS, plain_rate, jacobian);
    fo_plain_callback(p, FO_ROLE_MINIMIZE, plain_cost, NULL);
    fo_exact_cost(p, AGRAWAL_COST, 1e-12);
    return p;
}

START_TEST(plain_callbacks_with_and_without_a_jacobian)
{
    assert_solves(plain_regulator(NULL, 0), 1e-8);
    assert_solves(plain_regulator(plain_rate_jacobian, -1), 1e-8);
    assert_ends(plain_regulator(plain_rate_jacobian, -1.001), FO_CALLBACK_FAILED, "'x'");
}
END_TEST

static void plain_rise(double t, const double *in, double *out, void *data)
{
    (void)data;
    out[0] = log(1 + in[2 + STATE] - in[STATE]) - t;
}

START_TEST(a_plain_end_constraint_sees_both_ends)
{
    fo_problem *p = controlled(1, 3, rate_is_control);
    fo_minimize(p, control_energy);
    fo_plain_constraint(p, FO_ROLE_END_CONSTRAINT, "rise", plain_rise, NULL, 0, 0);
    fo_exact_cost(p, pow(expm1(1), 2) / 2, 0);
    assert_solves(p, 1e-8);
}
END_TEST

static void drops_state(const fo_point *at, fo_num *rate)
{
    rate[0] = -j0(fo_real(at->x[0])) + at->u[0];
}

static fo_num drops_a_little(const fo_point *at)
{
    return regulator_cost(at) + 1e-5 * pow(fo_real(at->u[0]), 2);
}

/* Right near the guess, and wrong where the solution lies. */
static fo_num drops_far_away(const fo_point *at)
{
    return pow(at->u[0] - 100, 2) + pow(fmax(0, fo_real(at->x[0]) - 50), 2);
}

static fo_num drops_at_the_end(const fo_point *start, const fo_point *end)
{
    return pow(fo_real(end->x[0] - start->x[0]) - 1, 2);
}

static fo_problem *with_cost(fo_dynamics_fn *dynamics, fo_point_fn *cost)
{
    fo_problem *p = controlled(0.7, 0, dynamics);
    fo_minimize(p, cost);
    return p;
}

START_TEST(a_dropped_derivative_is_named)
{
    assert_ends(with_cost(drops_state, regulator_cost), FO_CALLBACK_FAILED,
                "'x' is wrong in the dynamics");
    assert_ends(with_cost(rate_is_damped, drops_a_little), FO_CALLBACK_FAILED,
                "'u' is wrong in the running cost");
    assert_ends(with_cost(rate_is_control, drops_far_away), FO_CALLBACK_FAILED,
                "'x' is wrong in the running cost");
    fo_problem *p = with_cost(rate_is_damped, regulator_cost);
    fo_minimize_terminal(p, drops_at_the_end);
    assert_ends(p, FO_CALLBACK_FAILED, "'x' is wrong in the terminal cost");
}
END_TEST

static fo_num kinked(const fo_point *at)
{
    return pow(at->u[0] - 1, 2) + fabs(at->x[0]) - at->x[0] + pow(fmin(at->u[0], 0), 2);
}

START_TEST(a_kink_is_no_dropped_derivative)
{
    assert_near(solved_cost(with_cost(rate_is_control, kinked), 1e-6), 0, 1e-12);
}
END_TEST

static fo_num threshold_fee(const fo_point *at)
{
    return pow(at->u[0] - 1, 2) + (fo_real(at->x[0]) > 0.5 ? 0.1 : 0);
}

/* Every derivative says u = 1, though reaching the threshold later would save some of the fee. */
START_TEST(a_jump_in_the_unknowns_is_not_solved)
{
    assert_ends(with_cost(rate_is_control, threshold_fee), FO_CALLBACK_FAILED, "jumps");
}
END_TEST

static void forgets_its_rate(const fo_point *at, fo_num *rate)
{
    if (at->t < 0.5) {
        rate_is_damped(at, rate);
    }
}

static fo_num never_finite(const fo_point *at)
{
    return log(-1 - regulator_cost(at));
}

START_TEST(not_a_number_is_named)
{
    assert_ends(with_cost(forgets_its_rate, regulator_cost), FO_CALLBACK_FAILED,
                "in the rate of 'x'");
    assert_ends(with_cost(rate_is_damped, never_finite), FO_CALLBACK_FAILED,
                "NaN or infinity in the running cost");
}
END_TEST

typedef struct saboteur {
    long calls, first_bad;
    double poison;
} saboteur;

static void fails_later(const fo_point *at, fo_num *rate)
{
    saboteur *plan = at->data;
    rate[0] = plan->calls++ < plan->first_bad ? at->u[0] - pow(at->x[0], 3) : plan->poison;
}

static fo_status status_with(saboteur *plan, bool simulated)
{
    fo_problem *p = controlled(0.6, 1, fails_later);
    fo_minimize(p, regulator_cost);
    fo_bounds(p, CONTROL, -0.2, 1);
    if (simulated) {
        fo_fix(p, CONTROL, 0.1);
    }
    fo_set_data(p, plan);
    fo_solution *s = outcome(p, 1e-4);
    const fo_status status = fo_solution_status(s);
    fo_solution_free(s);
    return status;
}

START_TEST(a_callback_that_fails_at_any_stage_is_never_solved)
{
    saboteur healthy = {0, 1L << 40, 0};
    ck_assert_int_eq(status_with(&healthy, _i / 2), FO_SOLVED);
    for (int stage = 0; stage < 40; stage++) {
        saboteur plan = {0, healthy.calls * stage / 40, _i % 2 ? INFINITY : NAN};
        const fo_status status = status_with(&plan, _i / 2);
        ck_assert_msg(status == FO_CALLBACK_FAILED, "%s at stage %d", fo_status_name(status),
                      stage);
    }
}
END_TEST

static fo_num raised_cost(const fo_point *at)
{
    return 1e8 + regulator_cost(at);
}

START_TEST(the_rounding_of_a_large_constant_is_no_jump)
{
    fo_problem *p = controlled(0.5, 1, rate_is_damped);
    fo_minimize(p, raised_cost);
    assert_near(solved_cost(p, 1e-6), 1e8 + AGRAWAL_COST, 1e-3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, math_functions_carry_their_derivative);
    tcase_add_test(tests, plain_callbacks_with_and_without_a_jacobian);
    tcase_add_test(tests, a_plain_end_constraint_sees_both_ends);
    tcase_add_test(tests, a_dropped_derivative_is_named);
    tcase_add_test(tests, a_kink_is_no_dropped_derivative);
    tcase_add_test(tests, a_jump_in_the_unknowns_is_not_solved);
    tcase_add_test(tests, the_rounding_of_a_large_constant_is_no_jump);
    tcase_add_test(tests, not_a_number_is_named);
    tcase_add_loop_test(tests, a_callback_that_fails_at_any_stage_is_never_solved, 0, 4);
}

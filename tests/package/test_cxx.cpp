/* The public headers from C++, linked with the installed library. */
#include <cmath>
#include <complex>

#include <fracopt/fracopt.h>

extern "C" {
#include "tests/support/testing.h"
}

using std::pow; /* the standard's overloads must not clash with ours */
using std::sqrt;

template <typename Number> static Number formula(Number x)
{
    const Number algebra = (2 * x - 1) / (x * x + 3) - 0.5 * -x + (1 - x) * 2 + x / 4;
    const Number powers = pow(x, 3) + pow(x, 1.5) + pow(2, x) + pow(2.5, x) + pow(x, x) +
                          pow(x, 2.0F) + pow(x, size_t{2}) + pow(2, 3) + pow(2.0, 3) + sqrt(2);
    const Number roots = sqrt(x) + cbrt(x) + hypot(x, 2) + hypot(x, 2 * x) + fabs(-x);
    const Number logs = exp(x) + exp2(x) + expm1(x) + log(x) + log2(x) + log10(x) + log1p(x);
    const Number circle = sin(x) + cos(x) + tan(x) + asin(x) + acos(x / 2) + atan(x) + atan2(x, 2);
    const Number hyperbola = sinh(x) + cosh(x) + tanh(x) + asinh(x) + acosh(1 + x) + atanh(x);
    const Number special = erf(x) + erfc(2 * x) + tgamma(x) + lgamma(x) + fmin(x, 1) + fmax(0, x);
    return algebra + powers + roots + logs + circle + hyperbola + special;
}

START_TEST(math_names_carry_derivatives)
{
    const double x = 0.3;
    const double h = 1e-6;
    fo_num seeded = x;
    __imag__ seeded = 1e-100;
    const fo_num value = formula(seeded);
    assert_near(fo_real(value), formula(x), 1e-13);
    assert_near(__imag__ value * 1e100, (formula(x + h) - formula(x - h)) / (2 * h), 1e-7);
}
END_TEST

START_TEST(lambdas_state_a_problem)
{
    fo_problem *p = fo_problem_create();
    fo_interval(p, 0, 1);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_control(p, "u");
    fo_dynamics(p, [](const fo_point *at, fo_num *rate) { rate[0] = at->u[0]; });
    fo_minimize(p, [](const fo_point *at) { return pow(at->x[0], 2) + pow(at->u[0], 2); });
    fo_solution *s = fo_solve(p, nullptr, nullptr);
    ck_assert_int_eq(fo_solution_status(s), FO_SOLVED);
    assert_near(fo_solution_cost(s), std::tanh(1.0), 1e-6);
    fo_solution_free(s);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, math_names_carry_derivatives);
    tcase_add_test(tests, lambdas_state_a_problem);
}

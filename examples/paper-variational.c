/* Example 2 of Pooseh, Almeida and Torres, "Approximation of fractional integrals by means of
 * derivatives" (2012), for any order. */
#include <fracopt/fracopt.h>

static fo_num lagrangian(const fo_point *at)
{
    return pow(at->op[0] - at->t, 2);
}

static double exact_x(const fo_point *at)
{
    const double alpha = at->param[0];
    return pow(at->t, 1 - alpha) / tgamma(2 - alpha);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "A Lagrangian in a fractional integral",
                "minimise int_0^1 (I^alpha x - t)^2 dt\n"
                "x(0) = 0 (1 at alpha = 1), x(1) = 1 / Gamma(2 - alpha)");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    const fo_var x = fo_function(p, "x");
    fo_integral(p, "Ix", x, alpha);
    fo_initial(p, x, alpha < 1 ? 0 : 1);
    fo_final(p, x, 1 / tgamma(2 - alpha));
    fo_minimize(p, lagrangian);

    /* The cost is never negative, and the exact course makes it 0. */
    fo_exact_cost(p, 0, 0);
    fo_exact(p, x, exact_x);
}

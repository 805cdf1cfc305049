/* Example 1 of Pooseh, Almeida and Torres, "Approximation of fractional integrals by means of
 * derivatives" (2012), for any order. */
#include <fracopt/fracopt.h>

static fo_num residual(const fo_point *at)
{
    const double alpha = at->param[0];
    return at->op[0] - tgamma(4.5) / tgamma(4.5 + alpha) * pow(at->t, 3.5 + alpha);
}

static double exact_x(const fo_point *at)
{
    return pow(at->t, 3.5);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "An integral equation of the first kind",
                "I^alpha x = Gamma(4.5) / Gamma(4.5 + alpha) t^(3.5 + alpha) on [0, 1], x(0) = 0");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    fo_interval(p, 0, 1);
    const fo_var x = fo_function(p, "x");
    fo_integral(p, "Ix", x, alpha);
    fo_initial(p, x, 0);
    fo_equation(p, "equation", residual);

    fo_exact(p, x, exact_x);
}

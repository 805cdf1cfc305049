/* Two derivatives in one equation. The cost barely sees u near t = 0, so rounding limits how well
 * x and u can be found. */
#include <fracopt/fracopt.h>

static fo_num residual(const fo_point *at)
{
    return at->op[0] + at->op[1] - at->u[0] - at->t * at->t;
}

static fo_num cost(const fo_point *at)
{
    const double alpha = at->param[0];
    return pow(at->t * at->u[0] - (alpha + 2) * at->x[0], 2);
}

static double exact_x(const fo_point *at)
{
    const double alpha = at->param[0];
    return 2 * pow(at->t, alpha + 2) / tgamma(alpha + 3);
}

static double exact_u(const fo_point *at)
{
    const double alpha = at->param[0];
    return 2 * pow(at->t, alpha + 1) / tgamma(alpha + 2);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "An ordinary and a fractional derivative in one equation",
                "minimise int_0^1 (t u - (alpha + 2) x)^2 dt\n"
                "x' + D^alpha x = u + t^2, x(0) = 0, x(1) = 2 / Gamma(3 + alpha)");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    const fo_var x = fo_function(p, "x");
    const fo_var u = fo_control(p, "u");
    fo_derivative(p, "dx", x, 1);
    fo_derivative(p, "Dx", x, alpha);
    fo_initial(p, x, 0);
    fo_final(p, x, 2 / tgamma(3 + alpha));
    fo_equation(p, "dynamics", residual);
    fo_minimize(p, cost);

    /* The cost is never negative, and the exact course makes it 0. */
    fo_exact_cost(p, 0, 0);
    fo_exact(p, x, exact_x);
    fo_exact(p, u, exact_u);
}

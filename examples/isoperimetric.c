/* A constraint on an integral. */
#include <fracopt/fracopt.h>

static fo_num w(const fo_point *at)
{
    return at->op[0] + at->op[1];
}

static fo_num lagrangian(const fo_point *at)
{
    return w(at) * w(at);
}

/* The solution of w = 1 from x(0) = 0. */
static double minimizer(double alpha, double t)
{
    return alpha < 1 ? t * fo_mittag_leffler(1 - alpha, 2, -pow(t, 1 - alpha)) : t / 2;
}

static double exact_x(const fo_point *at)
{
    return minimizer(at->param[0], at->t);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "An isoperimetric problem",
                "minimise int_0^1 w^2 dt, where w = x' + D^alpha x\n"
                "int_0^1 w dt = 1, x(0) = 0, x(1) = E_(1 - alpha, 2)(-1)");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    const fo_var x = fo_function(p, "x");
    fo_derivative(p, "Dx", x, alpha);
    fo_derivative(p, "dx", x, 1);
    fo_expression(p, "w", w);
    fo_initial(p, x, 0);
    fo_final(p, x, minimizer(alpha, 1));
    fo_integral_constraint(p, "area", w, 1, 1);
    fo_minimize(p, lagrangian);

    /* By Cauchy-Schwarz int w^2 >= (int w)^2 = 1, and w = 1 attains it. */
    fo_exact_cost(p, 1, 0);
    fo_exact(p, x, exact_x);
}

/* A maximum. With maximize=0 the same stationary point is no minimum: the cost is unbounded. */
#include <fracopt/fracopt.h>

static fo_num lagrangian(const fo_point *at)
{
    return at->op[0] - at->op[1] * at->op[1];
}

static double exact_x(const fo_point *at)
{
    const double alpha = at->param[0];
    const double c = 1 / (2 * tgamma(3 - alpha));
    return c - c * pow(1 - at->t, 2 - alpha) + (1 - c) * at->t;
}

static double exact_cost(double alpha)
{
    const double c = 1 / (2 * tgamma(3 - alpha));
    return 1 / (4 * (3 - 2 * alpha) * pow(tgamma(2 - alpha), 2)) - pow(1 - c, 2);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "A concave Lagrangian in two derivatives",
                "maximise int_0^1 (D^alpha x - x'^2) dt, or minimise it if maximize = 0\n"
                "x(0) = 0, x(1) = 1");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    const double maximize = fo_parameter(p, "maximize", 1);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    const fo_var x = fo_function(p, "x");
    fo_derivative(p, "Dx", x, alpha);
    fo_derivative(p, "dx", x, 1);
    fo_initial(p, x, 0);
    fo_final(p, x, 1);

    if (maximize == 1) {
        fo_maximize(p, lagrangian);
        /* A closed form: the cost of the exact course. */
        fo_exact_cost(p, exact_cost(alpha), 0);
        fo_exact(p, x, exact_x);
    } else if (maximize == 0) {
        fo_minimize(p, lagrangian);
    } else {
        fo_reject(p, "maximize must be 0 or 1");
    }
}

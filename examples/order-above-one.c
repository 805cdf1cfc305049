/* An order between 1 and 2 takes an initial slope as well as an initial value. */
#include <fracopt/fracopt.h>

static double exact_x(const fo_point *at)
{
    return at->t * at->t;
}

static double exact_u(const fo_point *at)
{
    const double alpha = at->param[0];
    return 2 * pow(at->t, 2 - alpha) / tgamma(3 - alpha) - pow(at->t, 4);
}

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = at->t * at->t * at->x[0] + at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return pow(at->x[0] - exact_x(at), 2) + pow(at->u[0] - exact_u(at), 2);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Tracking with an order above 1",
                "minimise int_0^1 ((x - t^2)^2 + (u + t^4 - k t^(2 - alpha))^2) dt,"
                " k = 2 / Gamma(3 - alpha)\n"
                "D^alpha x = t^2 x + u, x(0) = x'(0) = 0");
    const double alpha = fo_parameter(p, "alpha", 1.1);
    if (alpha > 2) {
        fo_reject(p, "alpha must be at most 2");
    }
    fo_interval(p, 0, 1);
    const fo_var x = fo_caputo_state(p, "x", alpha);
    const fo_var u = fo_control(p, "u");
    fo_initial(p, x, 0);
    if (alpha > 1) {
        fo_initial_derivative(p, x, 1, 0);
    }
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* The cost is never negative, and the exact course makes it 0. */
    fo_exact_cost(p, 0, 0);
    fo_exact(p, x, exact_x);
    fo_exact(p, u, exact_u);
}

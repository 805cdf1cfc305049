/* A bound on the state, and data with a kink. */
#include <fracopt/fracopt.h>

/* D^alpha min(t, 1/2), which is also the optimal control. */
static double w(const fo_point *at)
{
    const double power = 1 - at->param[0];
    return (pow(at->t, power) - (at->t > 0.5 ? pow(at->t - 0.5, power) : 0)) / tgamma(1 + power);
}

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return pow(at->x[0] - at->t, 2) + pow(at->u[0] - w(at), 2);
}

static double exact_x(const fo_point *at)
{
    return fmin(at->t, 0.5);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "A state that runs into its bound",
                "minimise int_0^1 ((x - t)^2 + (u - w)^2) dt, w = D^alpha min(t, 1/2)\n"
                "D^alpha x = u, x(0) = 0, x <= 1/2");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    fo_break(p, 0.5);
    const fo_var x = fo_caputo_state(p, "x", alpha);
    const fo_var u = fo_control(p, "u");
    fo_initial(p, x, 0);
    fo_bounds(p, x, -INFINITY, 0.5);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* A closed form: the cost of the exact course. */
    fo_exact_cost(p, 1.0 / 24, 0);
    fo_exact(p, x, exact_x);
    fo_exact(p, u, w);
}

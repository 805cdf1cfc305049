/* A bound on the control that is active at first. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->x[0] + at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return (at->x[0] * at->x[0] + at->u[0] * at->u[0]) / 2;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Agrawal's regulator with a bounded control",
                "minimise 1/2 int_0^1 (x^2 + u^2) dt\n"
                "D^alpha x = -x + u, x(0) = 1, u >= -0.2");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    fo_initial(p, fo_caputo_state(p, "x", alpha), 1);
    fo_bounds(p, fo_control(p, "u"), -0.2, INFINITY);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project, not published; no independent method here confirms them. */
    if (alpha == 0.5) {
        fo_exact_cost(p, 0.136639165, 1e-9);
    } else if (alpha == 0.8) {
        fo_exact_cost(p, 0.169016870, 1e-9);
    }
}

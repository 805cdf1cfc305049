/* Two delays, and a control that acts twice. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->x[0] + at->op[0] + at->u[0] - at->op[1] / 2;
}

static fo_num cost(const fo_point *at)
{
    return (at->x[0] * at->x[0] + at->u[0] * at->u[0] / 2) / 2;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "A regulator with a delayed state and control",
                "minimise 1/2 int_0^1 (x^2 + u^2 / 2) dt\n"
                "D^alpha x = -x + x(t - 1/3) + u - u(t - 2/3) / 2\n"
                "x = 1 and u = 0 up to the start");
    const double alpha = fo_parameter(p, "alpha", 0.8);
    fo_interval(p, 0, 1);
    const fo_var x = fo_caputo_state(p, "x", alpha);
    const fo_var u = fo_control(p, "u");
    fo_initial(p, x, 1);
    fo_history(p, u, 0);
    fo_delayed(p, "x(t - 1/3)", x, 1.0 / 3);
    fo_delayed(p, "u(t - 2/3)", u, 2.0 / 3);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project with the true kernel and no moments. */
    if (alpha == 1) {
        fo_exact_cost(p, 0.373112935279, 1e-11);
    } else if (alpha == 0.8) {
        fo_exact_cost(p, 0.355120483943, 1e-11);
    } else if (alpha == 0.5) {
        fo_exact_cost(p, 0.328654425181, 1e-11);
    }
}

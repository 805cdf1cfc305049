/* The usual first benchmark with a delay. The history of x is its initial value. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = at->op[0] + at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return (at->x[0] * at->x[0] + at->u[0] * at->u[0]) / 2;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "A regulator with a delayed state",
                "minimise 1/2 int_0^2 (x^2 + u^2) dt\n"
                "D^alpha x = x(t - tau) + u, x = 1 up to the start");
    const double alpha = fo_parameter(p, "alpha", 0.8);
    const double tau = fo_parameter(p, "tau", 1);
    fo_interval(p, 0, 2);
    const fo_var x = fo_caputo_state(p, "x", alpha);
    fo_initial(p, x, 1);
    fo_control(p, "u");
    fo_delayed(p, "x(t - tau)", x, tau);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project with the true kernel and no moments. */
    if (alpha == 1 && tau == 1) {
        fo_exact_cost(p, 1.647874192833, 1e-11);
    } else if (alpha == 0.8 && tau == 1) {
        fo_exact_cost(p, 1.66838269520, 1e-11);
    } else if (alpha == 0.5 && tau == 1) {
        fo_exact_cost(p, 1.704474939, 5e-10);
    }
}

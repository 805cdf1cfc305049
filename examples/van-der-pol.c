/* Two states and nonlinear dynamics. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = x[1];
    rate[1] = (1 - x[0] * x[0]) * x[1] - x[0] + at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return (pow(at->x[0], 2) + pow(at->x[1], 2) + pow(at->u[0], 2)) / 2;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Damp a Van der Pol oscillator",
                "minimise 1/2 int_0^5 (x1^2 + x2^2 + u^2) dt\n"
                "D^alpha x1 = x2, D^alpha x2 = (1 - x1^2) x2 - x1 + u, x(0) = (1, 0)");
    const double alpha = fo_parameter(p, "alpha", 0.9);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 5);
    fo_initial(p, fo_caputo_state(p, "x1", alpha), 1);
    fo_initial(p, fo_caputo_state(p, "x2", alpha), 0);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project, not published; no independent method here confirms them. */
    if (alpha == 0.9) {
        fo_exact_cost(p, 1.3208136656, 1e-10);
    } else if (alpha == 0.6) {
        fo_exact_cost(p, 1.1501550143, 1e-10);
    }
}

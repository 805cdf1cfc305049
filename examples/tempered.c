/* Agrawal's problem with a memory that fades exponentially. */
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
    fo_describe(p, "A regulator with a tempered kernel",
                "minimise 1/2 int_0^1 (x^2 + u^2) dt\n"
                "exp(-l t) D^alpha (exp(l t) x) = -x + u, x(0) = 1");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    const double l = fo_parameter(p, "l", 2);
    fo_interval(p, 0, 1);
    fo_initial(p, fo_kernel_state(p, "x", fo_tempered(alpha, l)), 1);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project with the true kernel and no moments. */
    if (alpha == 0.5 && l == 2) {
        fo_exact_cost(p, 0.052386130149, 1e-11);
    } else if (alpha == 0.8 && l == 2) {
        fo_exact_cost(p, 0.070415508185, 1e-11);
    }
}

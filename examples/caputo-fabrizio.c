/* Agrawal's problem with the exponential kernel. The state jumps at the start. */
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
    fo_describe(p, "A regulator with the Caputo-Fabrizio kernel",
                "minimise 1/2 int_0^1 (x^2 + u^2) dt\n"
                "CF D^alpha x = -x + u, x(0) = 1, B = 1");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    fo_interval(p, 0, 1);
    fo_initial(p, fo_kernel_state(p, "x", fo_caputo_fabrizio(alpha, 1)), 1);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project with the true kernel and no moments. */
    if (alpha == 0.5) {
        fo_exact_cost(p, 0.136444785932, 1e-11);
    } else if (alpha == 0.8) {
        fo_exact_cost(p, 0.166448552510, 1e-11);
    } else if (alpha == 1) {
        fo_exact_cost(p, 0.192909298093, 1e-11);
    }
}

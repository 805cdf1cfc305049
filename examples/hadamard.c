/* Agrawal's problem with a memory in log t. */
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
    fo_describe(p, "A regulator with the Caputo-Hadamard kernel",
                "minimise 1/2 int_1^3 (x^2 + u^2) dt\n"
                "CH D^alpha x = -x + u, x(1) = 1");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    fo_interval(p, 1, 3);
    fo_initial(p, fo_kernel_state(p, "x", fo_hadamard(alpha)), 1);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project with the true kernel and no moments. */
    if (alpha == 0.5) {
        fo_exact_cost(p, 0.217900610560, 1e-11);
    } else if (alpha == 0.8) {
        fo_exact_cost(p, 0.244779168011, 1e-11);
    }
}

/* A classical problem whose solution is at rest except in a thin layer at each end. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = -pow(at->x[0], 3) + at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return at->x[0] * at->x[0] + at->u[0] * at->u[0];
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Boundary layers on a very long interval",
                "minimise int_0^10000 (x^2 + u^2) dt\n"
                "x' = -x^3 + u, x(0) = 1, x(10000) = 1.5");
    fo_interval(p, 0, 10000);
    const fo_var x = fo_state(p, "x");
    fo_control(p, "u");
    fo_initial(p, x, 1);
    fo_final(p, x, 1.5);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project. The limit of a long interval, where H = 0, gives the same digits:
     * F(1) - 1/2 + F(9/4) + 81/32, with F(s) = (s sqrt(1 + s^2) + asinh s) / 2. */
    fo_exact_cost(p, 6.724113809886, 1e-12);
}

/* A classical problem with a path constraint on the state and the control together. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    const fo_num *x = at->x;
    rate[0] = x[1];
    rate[1] = -x[0] + x[1] * (1.4 - 0.14 * x[1] * x[1]) + 4 * at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return at->x[0] * at->x[0] + at->u[0] * at->u[0];
}

static fo_num mixed(const fo_point *at)
{
    return at->u[0] + at->x[0] / 6;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "The Rayleigh oscillator with a mixed constraint",
                "minimise int_0^4.5 (x1^2 + u^2) dt\n"
                "x1' = x2, x2' = -x1 + x2 (1.4 - 0.14 x2^2) + 4 u, x(0) = (-5, -5)\n"
                "u + x1 / 6 <= 0");
    fo_interval(p, 0, 4.5);
    fo_initial(p, fo_state(p, "x1"), -5);
    fo_initial(p, fo_state(p, "x2"), -5);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    fo_path_constraint(p, "mixed", mixed, -INFINITY, 0);
    fo_minimize(p, cost);

    /* Computed for this project, not published; no independent method here confirms it. */
    fo_exact_cost(p, 44.8044449, 1e-7);
}

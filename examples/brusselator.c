/* A nonlinear initial value problem with two orders, followed onto its limit cycle. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    const fo_num *y = at->x;
    const fo_num reaction = y[0] * y[0] * y[1];
    rate[0] = 1 - 4 * y[0] + reaction;
    rate[1] = 3 * y[0] - reaction;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "The Brusselator with two orders",
                "D^0.8 y1 = 1 - 4 y1 + y1^2 y2, D^0.7 y2 = 3 y1 - y1^2 y2 on [0, 100]\n"
                "y(0) = (1.2, 2.8)");
    fo_interval(p, 0, 100);
    const fo_var y1 = fo_caputo_state(p, "y1", 0.8);
    const fo_var y2 = fo_caputo_state(p, "y2", 0.7);
    fo_initial(p, y1, 1.2);
    fo_initial(p, y2, 2.8);
    fo_dynamics(p, dynamics);

    fo_exact_value(p, y1, 100, 1.706502172199, 1e-12);
    fo_exact_value(p, y2, 100, 1.940414058005, 1e-12);
}

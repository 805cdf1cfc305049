/* Fuller's problem, whose control chatters to rest. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return pow(at->x[0], 2);
}

void fo_define(fo_problem *p)
{
    fo_interval(p, 0, 3.5);
    const fo_var x = fo_state(p, "x");
    const fo_var v = fo_state(p, "v");
    fo_initial(p, x, 0);
    fo_initial(p, v, 1);
    fo_final(p, x, 0);
    fo_final(p, v, 0);
    fo_bounds(p, fo_control(p, "u"), -1, 1);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);
}

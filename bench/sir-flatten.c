/* The least total lockdown that keeps the infected share under a cap. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    const fo_num infections = 0.5 * (1 - at->u[0]) * at->x[0] * at->x[1];
    rate[0] = -infections;
    rate[1] = infections - 0.25 * at->x[1];
    rate[2] = infections;
}

static fo_num cost(const fo_point *at)
{
    return at->u[0];
}

void fo_define(fo_problem *p)
{
    const double alpha = fo_parameter(p, "alpha", 1);
    fo_interval(p, 0, 100);
    fo_initial(p, fo_caputo_state(p, "susceptible", alpha), 0.99);
    const fo_var infected = fo_caputo_state(p, "infected", alpha);
    fo_initial(p, infected, 0.01);
    fo_initial(p, fo_caputo_state(p, "cases", alpha), 0);
    fo_bounds(p, infected, -INFINITY, fo_parameter(p, "cap", 0.1));
    fo_bounds(p, fo_control(p, "lockdown"), 0, 0.5);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);
}

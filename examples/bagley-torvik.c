/* An equation with several terms, and a force that stops at a declared time. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    const double force = at->t <= 1 ? 8 : 0;
    rate[0] = force - at->op[0] - at->x[0];
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "The Bagley-Torvik equation",
                "y'' + D^1.5 y + y = 8 for t <= 1, then 0, on [0, 30]\n"
                "y(0) = y'(0) = 0");
    fo_interval(p, 0, 30);
    fo_break(p, 1);
    const fo_var y = fo_caputo_state(p, "y", 2);
    fo_derivative(p, "Dy", y, 1.5);
    fo_initial(p, y, 0);
    fo_initial_derivative(p, y, 1, 0);
    fo_dynamics(p, dynamics);

    fo_exact_value(p, y, 1, 2.315525822793, 1e-12);
    fo_exact_value(p, y, 5, -0.455641340538, 1e-12);
    fo_exact_value(p, y, 30, 0.035879382883, 1e-12);
}

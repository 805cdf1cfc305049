/* Left and right operators in one Lagrangian, with free ends. */
#include <fracopt/fracopt.h>

static fo_num lagrangian(const fo_point *at)
{
    return pow(at->op[0] - at->t * at->t, 2) + pow(at->op[1] - 1, 2) + pow(at->x[0], 2);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Left and right integrals together",
                "minimise int_0^1 ((I^alpha x - t^2)^2 + (I_right^alpha x - 1)^2 + x^2) dt");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    fo_interval(p, 0, 1);
    const fo_var x = fo_function(p, "x");
    fo_integral(p, "Ix", x, alpha);
    fo_operator(p, "Ix_right", x, FO_RIGHT_INTEGRAL, alpha);
    fo_minimize(p, lagrangian);

    /* Computed for this project, and confirmed by the Ritz method of tests/study/ritz.c. */
    if (alpha == 0.5) {
        fo_exact_cost(p, 0.636186217244, 1e-12);
    } else if (alpha == 0.7) {
        fo_exact_cost(p, 0.705803115516, 1e-12);
    }
}

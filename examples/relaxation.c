/* An initial value problem: no control and no cost. */
#include <fracopt/fracopt.h>

enum {
    ALPHA,
    RATE
};

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->param[RATE] * at->x[0];
}

static double exact_x(const fo_point *at)
{
    const double alpha = at->param[ALPHA];
    return fo_mittag_leffler(alpha, 1, -at->param[RATE] * pow(at->t, alpha));
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Fractional relaxation",
                "D^alpha x = -rate x on [0, 1], x(0) = 1, and x'(0) = 0 for alpha > 1");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    const double rate = fo_parameter(p, "rate", 1);
    if (alpha > 2) {
        fo_reject(p, "alpha must be at most 2");
    }
    fo_interval(p, 0, 1);
    const fo_var x = fo_caputo_state(p, "x", alpha);
    fo_initial(p, x, 1);
    if (alpha > 1) {
        fo_initial_derivative(p, x, 1, 0);
    }
    fo_dynamics(p, dynamics);

    fo_exact(p, x, exact_x);
    if (alpha == 0.02 && rate == 1) {
        fo_exact_value(p, x, 1, 0.4971138797066, 1e-13);
    } else if (alpha == 1.05 && rate == 1) {
        fo_exact_value(p, x, 1, 0.3651099488672, 1e-13);
    } else if (alpha == 0.5 && rate == 30) {
        fo_exact_value(p, x, 1, 0.01879588886142, 1e-14);
    }
}

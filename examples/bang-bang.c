/* Everything is linear, so the control jumps from one bound to the other. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[1] - at->u[0];
    rate[1] = -at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return at->x[0] - at->x[1] + at->u[0];
}

static double switch_time(double alpha)
{
    return 2 - pow(tgamma(2 * alpha + 1), 1 / (2 * alpha));
}

/* I^order of the optimal control. */
static double pushed(double alpha, double order, double t)
{
    return (pow(t, order) - pow(fmax(t - switch_time(alpha), 0), order)) / tgamma(order + 1);
}

static double exact_x1(const fo_point *at)
{
    const double a = at->param[0];
    return pow(at->t, a) / tgamma(a + 1) - pushed(a, 2 * a, at->t) - pushed(a, a, at->t);
}

static double exact_x2(const fo_point *at)
{
    return 1 - pushed(at->param[0], at->param[0], at->t);
}

static double exact_u(const fo_point *at)
{
    return at->t <= switch_time(at->param[0]) ? 1 : 0;
}

static double exact_cost(double a)
{
    return pow(2, a + 1) / tgamma(a + 2) - 2 + switch_time(a) - pushed(a, 2 * a + 1, 2);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "A bang-bang control",
                "minimise int_0^2 (x1 - x2 + u) dt\n"
                "D^alpha x1 = x2 - u, D^alpha x2 = -u, x(0) = (0, 1), 0 <= u <= 1");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 2);
    const fo_var x1 = fo_caputo_state(p, "x1", alpha);
    const fo_var x2 = fo_caputo_state(p, "x2", alpha);
    const fo_var u = fo_control(p, "u");
    fo_initial(p, x1, 0);
    fo_initial(p, x2, 1);
    fo_bounds(p, u, 0, 1);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* A closed form: the cost of the exact course. */
    fo_exact_cost(p, exact_cost(alpha), 0);
    fo_exact(p, x1, exact_x1);
    fo_exact(p, x2, exact_x2);
    fo_exact(p, u, exact_u);
}

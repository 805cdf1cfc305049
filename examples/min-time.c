/* The shortest time from rest to rest: full thrust, then full braking. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = at->u[0];
}

static fo_num duration(const fo_point *start, const fo_point *end)
{
    return end->final_time - start->t;
}

/* The share of the time that is spent on thrust. */
static double thrust_share(double alpha)
{
    return 1 - pow(3, -1 / alpha);
}

static double least_time(double alpha)
{
    return pow(300 * tgamma(alpha + 2) / thrust_share(alpha), 1 / (1 + alpha));
}

/* I^order of the optimal control. */
static double pushed(const fo_point *at, double order)
{
    const double braking = at->t - thrust_share(at->param[0]) * least_time(at->param[0]);
    return (pow(at->t, order) - (braking > 0 ? 3 * pow(braking, order) : 0)) / tgamma(order + 1);
}

static double exact_x1(const fo_point *at)
{
    return pushed(at, at->param[0] + 1);
}

static double exact_x2(const fo_point *at)
{
    return pushed(at, at->param[0]);
}

static double exact_u(const fo_point *at)
{
    return pushed(at, 0);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "A fractional double integrator in the least time",
                "minimise T\n"
                "x1' = x2, D^alpha x2 = u, -2 <= u <= 1, x(0) = (0, 0), x(T) = (300, 0)");
    const double alpha = fo_parameter(p, "alpha", 0.8);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    const fo_var x1 = fo_state(p, "x1");
    const fo_var x2 = fo_caputo_state(p, "x2", alpha);
    const fo_var u = fo_control(p, "u");
    const fo_var final_time = fo_free_final_time(p, "T");
    fo_initial(p, x1, 0);
    fo_initial(p, x2, 0);
    fo_final(p, x1, 300);
    fo_final(p, x2, 0);
    fo_bounds(p, u, -2, 1);
    fo_dynamics(p, dynamics);
    fo_minimize_terminal(p, duration);

    /* A closed form: the cost of the exact course. */
    fo_exact_cost(p, least_time(alpha), 0);
    fo_exact_value(p, final_time, 0, least_time(alpha), 0);
    fo_exact(p, x1, exact_x1);
    fo_exact(p, x2, exact_x2);
    fo_exact(p, u, exact_u);
}

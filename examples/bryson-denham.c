/* A classical problem with a second-order state constraint. The state rests on its bound for
 * limit < 1/6, touches it for limit < 1/4, and stays clear of it above that. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return at->u[0] * at->u[0] / 2;
}

/* The solution is symmetric about t = 1/2. */
static double exact_x(const fo_point *at)
{
    const double top = fmin(at->param[0], 0.25);
    const double t = fmin(at->t, 1 - at->t);
    if (top <= 1.0 / 6) {
        return top * (1 - pow(fmax(1 - t / (3 * top), 0), 3));
    }
    return t - 4 * (1 - 3 * top) * t * t + 4 * (1 - 4 * top) * t * t * t;
}

static double exact_u(const fo_point *at)
{
    const double top = fmin(at->param[0], 0.25);
    const double t = fmin(at->t, 1 - at->t);
    if (top <= 1.0 / 6) {
        return -2 / (3 * top) * fmax(1 - t / (3 * top), 0);
    }
    return -8 * (1 - 3 * top) + 24 * (1 - 4 * top) * t;
}

static double exact_cost(double limit)
{
    return limit <= 1.0 / 6 ? 4 / (9 * limit) : 2 + 6 * pow(fmax(1 - 4 * limit, 0), 2);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "The Bryson-Denham problem",
                "minimise 1/2 int_0^1 u^2 dt\n"
                "x'' = u, x(0) = x(1) = 0, x'(0) = 1, x'(1) = -1, x <= limit");
    const double limit = fo_parameter(p, "limit", 1.0 / 9);
    fo_interval(p, 0, 1);
    const fo_var x = fo_caputo_state(p, "x", 2);
    const fo_var u = fo_control(p, "u");
    fo_initial(p, x, 0);
    fo_final(p, x, 0);
    fo_initial_derivative(p, x, 1, 1);
    fo_final_derivative(p, x, 1, -1);
    fo_bounds(p, x, -INFINITY, limit);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    if (limit > 0) {
        /* A closed form: the cost of the exact course. */
        fo_exact_cost(p, exact_cost(limit), 0);
        fo_exact(p, x, exact_x);
        fo_exact(p, u, exact_u);
    }
}

/* A free final time that the dynamics read. For alpha <= 1/2 there is no minimiser. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = at->final_time * at->u[0];
}

static fo_num effort(const fo_point *at)
{
    return at->u[0] * at->u[0] / 2;
}

static fo_num duration(const fo_point *start, const fo_point *end)
{
    return end->final_time - start->t;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Trade time against effort",
                "minimise T + 1/2 int_0^T u^2 dt, with T free\n"
                "D^alpha x = T u, x(0) = 0, x(T) = 1");
    const double alpha = fo_parameter(p, "alpha", 0.75);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    const fo_var x = fo_caputo_state(p, "x", alpha);
    fo_control(p, "u");
    const fo_var final_time = fo_free_final_time(p, "T");
    fo_initial(p, x, 0);
    fo_final(p, x, 1);
    fo_dynamics(p, dynamics);
    fo_minimize(p, effort);
    fo_minimize_terminal(p, duration);

    if (alpha > 0.5) { /* the least effort for a given T is k T^(-1 - 2 alpha) */
        const double k = (2 * alpha - 1) * pow(tgamma(alpha), 2) / 2;
        const double best = pow((1 + 2 * alpha) * k, 1 / (2 + 2 * alpha));
        fo_exact_cost(p, best + k * pow(best, -1 - 2 * alpha), 0);
        fo_exact_value(p, final_time, 0, best, 0);
    }
}

/* Agrawal's problem with an order that changes along a line. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->x[0] + at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return (at->x[0] * at->x[0] + at->u[0] * at->u[0]) / 2;
}

static fo_num order(fo_num t, void *data)
{
    const double *ends = data;
    return ends[0] + (ends[1] - ends[0]) * t;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "A regulator of variable order",
                "minimise 1/2 int_0^1 (x^2 + u^2) dt\n"
                "D^a(t) x = -x + u, x(0) = 1, a(t) = alpha + (last - alpha) t");
    const double alpha = fo_parameter(p, "alpha", 0.6);
    const double last = fo_parameter(p, "last", 0.9);
    double *ends = fo_data(p, 2 * sizeof *ends);
    if (ends) {
        ends[0] = alpha;
        ends[1] = last;
    }
    fo_interval(p, 0, 1);
    fo_initial(p, fo_kernel_state(p, "x", fo_variable_order(order, ends)), 1);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project with the true kernel and no moments. */
    if (alpha == 0.6 && last == 0.9) {
        fo_exact_cost(p, 0.139960777, 5e-10);
    }
}

/* Agrawal's problem with the mean of the derivatives over a range of orders. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->x[0] + at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return (at->x[0] * at->x[0] + at->u[0] * at->u[0]) / 2;
}

static fo_num weight(fo_num order, void *data)
{
    (void)order;
    return 1 / *(const double *)data;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "A regulator of distributed order",
                "minimise 1/2 int_0^1 (x^2 + u^2) dt\n"
                "int_alpha^highest D^a x da / (highest - alpha) = -x + u, x(0) = 1");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    const double highest = fo_parameter(p, "highest", 0.9);
    double *width = fo_data(p, sizeof *width);
    if (width) {
        *width = highest - alpha;
    }
    fo_interval(p, 0, 1);
    fo_initial(p, fo_kernel_state(p, "x", fo_distributed_order(alpha, highest, weight, width)), 1);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project with the true kernel and no moments. */
    if (alpha == 0.5 && highest == 0.9) {
        fo_exact_cost(p, 0.15577986, 5e-9);
    }
}

/* Agrawal's problem with a memory in t^rho, as Katugampola's derivative has. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->x[0] + at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return (at->x[0] * at->x[0] + at->u[0] * at->u[0]) / 2;
}

static fo_num psi(fo_num t, void *data)
{
    const double rho = *(const double *)data;
    return pow(t, rho) / rho;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "A regulator with a psi-Caputo kernel",
                "minimise 1/2 int_1^2 (x^2 + u^2) dt\n"
                "D^(alpha; psi) x = -x + u, x(1) = 1, psi = t^rho / rho");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    const double rho = fo_parameter(p, "rho", 2);
    double *data = fo_data(p, sizeof *data);
    if (data) {
        *data = rho;
    }
    fo_interval(p, 1, 2);
    fo_initial(p, fo_kernel_state(p, "x", fo_psi_caputo(alpha, psi, data)), 1);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project with the true kernel and no moments. */
    if (alpha == 0.5 && rho == 2) {
        fo_exact_cost(p, 0.122780764850, 1e-11);
    }
}

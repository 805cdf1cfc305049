/* A variational problem: an unknown function, the operator that the Lagrangian reads, end values.
 */
#include <fracopt/fracopt.h>

static fo_num lagrangian(const fo_point *at)
{
    const double alpha = at->param[0];
    return pow(at->op[0] - 2 * pow(at->t, 2 - alpha) / tgamma(3 - alpha), 2);
}

static double exact_x(const fo_point *at)
{
    return at->t * at->t;
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Track a given Caputo derivative",
                "minimise int_0^1 (D^alpha x - 2 t^(2 - alpha) / Gamma(3 - alpha))^2 dt\n"
                "x(0) = 0, x(1) = 1");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    if (alpha > 2) {
        fo_reject(p, "alpha must be at most 2");
    }
    fo_interval(p, 0, 1);
    const fo_var x = fo_function(p, "x");
    fo_derivative(p, "Dx", x, alpha);
    fo_initial(p, x, 0);
    fo_final(p, x, 1);
    fo_minimize(p, lagrangian);

    /* The cost is never negative, and the exact course makes it 0. */
    fo_exact_cost(p, 0, 0);
    fo_exact(p, x, exact_x);
}

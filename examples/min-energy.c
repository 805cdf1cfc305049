/* The minimiser's derivative is unbounded at t = 1. For alpha <= 1/2 there is no minimiser: ever
 * shorter pushes just before the end reach the target at ever less cost. */
#include <fracopt/fracopt.h>

enum {
    ALPHA,
    TARGET
};

static fo_num lagrangian(const fo_point *at)
{
    return at->op[0] * at->op[0];
}

static double exact_dx(const fo_point *at)
{
    const double a = at->param[ALPHA];
    return at->param[TARGET] * (2 * a - 1) * tgamma(a) * pow(1 - at->t, a - 1);
}

/* The hypergeometric function 2F1(1, b; c; z). Sixty terms are enough for z <= 1/2. */
static double hypergeometric(double b, double c, double z)
{
    double sum = 1;
    for (int k = 59; k >= 0; k--) {
        sum = 1 + sum * z * (b + k) / (c + k);
    }
    return sum;
}

/* I^alpha of exact_dx, as a series about the nearer end. */
static double exact_x(const fo_point *at)
{
    const double a = at->param[ALPHA];
    const double t = at->t;
    if (t <= 0.5 || a == 1) {
        return at->param[TARGET] * (2 * a - 1) / a * pow(t, a) * hypergeometric(1 - a, 1 + a, t);
    }
    const double cusp = tgamma(a) * tgamma(2 - 2 * a) / tgamma(1 - a) * pow(1 - t, 2 * a - 1);
    return at->param[TARGET] * (pow(t, a) * hypergeometric(1 - a, 2 - 2 * a, 1 - t) - cusp);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Reach a target with the least energy",
                "minimise int_0^1 (D^alpha x)^2 dt\n"
                "x(0) = 0, x(1) = target");
    const double alpha = fo_parameter(p, "alpha", 0.75);
    const double target = fo_parameter(p, "target", 1);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    const fo_var x = fo_function(p, "x");
    const fo_var dx = fo_derivative(p, "Dx", x, alpha);
    fo_initial(p, x, 0);
    fo_final(p, x, target);
    fo_minimize(p, lagrangian);

    if (alpha > 0.5) {
        /* A closed form: the cost of the exact course. */
        fo_exact_cost(p, (2 * alpha - 1) * pow(target * tgamma(alpha), 2), 0);
        fo_exact(p, x, exact_x);
        fo_exact(p, dx, exact_dx);
    }
}

/* The linear-quadratic problem on which most methods in this field are tried. */
#include <fracopt/fracopt.h>

enum {
    ALPHA,
    RATE,
    HORIZON
};

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = -at->param[RATE] * at->x[0] + at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return (at->x[0] * at->x[0] + at->u[0] * at->u[0]) / 2;
}

/* At alpha = 1, x and u are sums of exp(-k t) and exp(k t), with k^2 = 1 + rate^2. */
static double modes(const double *param, double t, double falling, double rising)
{
    const double r = param[RATE];
    const double k = hypot(1, r);
    const double at_start = k + r + (k - r) * exp(-2 * k * param[HORIZON]);
    return (falling * exp(-k * t) + rising * exp(k * (t - 2 * param[HORIZON]))) / at_start;
}

static double classical_x(const fo_point *at)
{
    const double r = at->param[RATE];
    return modes(at->param, at->t, hypot(1, r) + r, hypot(1, r) - r);
}

static double classical_u(const fo_point *at)
{
    return modes(at->param, at->t, -1, 1);
}

static void declare_answers(fo_problem *p, const double *param, fo_var x, fo_var u)
{
    /* Computed for this project, not published. The Ritz method of tests/study/ritz.c confirms the
     * costs with T = 1. */
    static const struct {
        double alpha, horizon, cost, accuracy;
    } known[] = {
        {0.02, 1, 0.101027780708, 1e-12},  {0.1, 1, 0.105422759464, 1e-12},
        {0.5, 1, 0.135343662502, 1e-12},   {0.8, 1, 0.167076839469, 1e-12},
        {0.999, 1, 0.192771034761, 1e-12}, {0.7, 10, 0.22606781028, 1e-11},
        {0.7, 1000, 0.2517464758, 1e-10},
    };
    for (size_t i = 0; i < sizeof known / sizeof known[0]; i++) {
        if (param[ALPHA] == known[i].alpha && param[RATE] == 1 &&
            param[HORIZON] == known[i].horizon) {
            fo_exact_cost(p, known[i].cost, known[i].accuracy);
        }
    }
    if (param[ALPHA] == 0.5 && param[RATE] == 1 && param[HORIZON] == 1) {
        fo_exact_value(p, x, 1, 0.3627025452, 1e-10);
        fo_exact_value(p, u, 0, -0.3669114323, 1e-10);
    }
    if (param[ALPHA] == 1) {
        /* The closed form -x(0) u(0) / 2. */
        fo_exact_cost(p, -modes(param, 0, -1, 1) / 2, 0);
        fo_exact(p, x, classical_x);
        fo_exact(p, u, classical_u);
    }
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Agrawal's linear-quadratic regulator",
                "minimise 1/2 int_0^T (x^2 + u^2) dt\n"
                "D^alpha x = -rate x + u, x(0) = 1");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    const double rate = fo_parameter(p, "rate", 1);
    const double horizon = fo_parameter(p, "T", 1);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, horizon);
    const fo_var x = fo_caputo_state(p, "x", alpha);
    const fo_var u = fo_control(p, "u");
    fo_initial(p, x, 1);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    declare_answers(p, (const double[]){alpha, rate, horizon}, x, u);
}

/* Dynamics that depend on time. */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    rate[0] = at->t * at->x[0] + at->u[0];
}

static fo_num cost(const fo_point *at)
{
    return (at->x[0] * at->x[0] + at->u[0] * at->u[0]) / 2;
}

/* Computed for this project, and confirmed by the Ritz method of tests/study/ritz.c. */
static const struct {
    double alpha, cost;
} known[] = {
    {0.02, 0.398160584646}, {0.1, 0.415436749180},   {0.5, 0.442360487021},
    {0.8, 0.466977818610},  {0.999, 0.484187568198}, {1, 0.484267696229},
};

void fo_define(fo_problem *p)
{
    fo_describe(p, "Agrawal's regulator with a coefficient that varies",
                "minimise 1/2 int_0^1 (x^2 + u^2) dt\n"
                "D^alpha x = t x + u, x(0) = 1");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 1);
    const fo_var x = fo_caputo_state(p, "x", alpha);
    fo_control(p, "u");
    fo_initial(p, x, 1);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    for (size_t i = 0; i < sizeof known / sizeof known[0]; i++) {
        if (alpha == known[i].alpha) {
            fo_exact_cost(p, known[i].cost, 1e-12);
        }
    }
}

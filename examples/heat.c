/* Many states: a time-fractional heat equation on a grid of n points. */
#include <fracopt/fracopt.h>

#include <stdio.h>

typedef struct grid {
    int n;
    double h;
    double shape[]; /* sin(pi i h) */
} grid;

static void dynamics(const fo_point *at, fo_num *rate)
{
    const grid *g = at->data;
    for (int i = 0; i < g->n; i++) {
        const fo_num left = i > 0 ? at->x[i - 1] : 0;
        const fo_num right = i + 1 < g->n ? at->x[i + 1] : 0;
        rate[i] = (left - 2 * at->x[i] + right) / (g->h * g->h) + g->shape[i] * at->u[0];
    }
}

static fo_num cost(const fo_point *at)
{
    const grid *g = at->data;
    fo_num sum = 0;
    for (int i = 0; i < g->n; i++) {
        sum += at->x[i] * at->x[i];
    }
    return g->h * sum + at->u[0] * at->u[0] / 2;
}

/* Only the first mode is excited, so the cost is that of agrawal.c at the mode's rate. The
 * decimals come from that scalar problem, by the Ritz method of tests/study/ritz.c. */
static void declare_cost(fo_problem *p, double alpha, const grid *g)
{
    static const int sizes[] = {10, 20, 50};
    static const struct {
        double alpha, cost[3];
    } known[] = {
        {0.1, {0.00460906894927, 0.00456847222769, 0.00455580186102}},
        {0.3, {0.00575988843844, 0.00571043739274, 0.00569500077697}},
        {0.5, {0.00817364615231, 0.00810974739403, 0.00808979152947}},
        {0.7, {0.01271152001666, 0.01262751110407, 0.01260125795996}},
        {0.8, {0.01603095009169, 0.01593491190075, 0.01590488961320}},
        {0.9, {0.02021418521782, 0.02010470555310, 0.02007047020724}},
    };
    for (size_t i = 0; i < sizeof known / sizeof known[0]; i++) {
        for (int j = 0; j < 3; j++) {
            if (alpha == known[i].alpha && g->n == sizes[j]) {
                fo_exact_cost(p, known[i].cost[j], 1e-14);
            }
        }
    }
    if (alpha == 1) {
        /* The closed form of that scalar problem. */
        const double rate = pow(2 * sin(FO_PI * g->h / 2) / g->h, 2);
        const double k = hypot(1, rate);
        fo_exact_cost(p, 0.5 / (rate + k / tanh(k)), 0);
    }
}

static void add_states(fo_problem *p, double alpha, grid *g)
{
    for (int i = 0; i < g->n; i++) {
        char name[16];
        (void)snprintf(name, sizeof name, "x%d", i + 1);
        g->shape[i] = sin(FO_PI * (i + 1) * g->h);
        fo_initial(p, fo_caputo_state(p, name, alpha), g->shape[i]);
    }
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Cool a rod, on a grid of n points",
                "minimise 1/2 int_0^1 (2 h sum x_i^2 + u^2) dt, h = 1 / (n + 1)\n"
                "D^alpha x_i = (x_(i-1) - 2 x_i + x_(i+1)) / h^2 + s_i u, x_0 = x_(n+1) = 0\n"
                "x_i(0) = s_i = sin(pi i h)");
    const double alpha = fo_parameter(p, "alpha", 0.5);
    const double n = fo_parameter(p, "n", 10);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    if (!(n >= 1 && n <= 10000 && n == floor(n))) {
        fo_reject(p, "n must be a whole number from 1 to 10000");
        return;
    }
    grid *g = fo_data(p, sizeof(grid) + (size_t)n * sizeof(double));
    if (!g) {
        return;
    }
    *g = (grid){.n = (int)n, .h = 1 / (n + 1)};
    fo_interval(p, 0, 1);
    add_states(p, alpha, g);
    fo_control(p, "u");
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    declare_cost(p, alpha, g);
}

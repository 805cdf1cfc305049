/* An epidemic model. The answer is the same whether people are counted or given as shares. */
#include <fracopt/fracopt.h>

enum {
    ALPHA,
    POPULATION
};
enum {
    S,
    I
};

static void dynamics(const fo_point *at, fo_num *rate)
{
    const fo_num infections = 0.5 * at->x[S] * at->x[I] / at->param[POPULATION];
    rate[S] = -infections - at->u[0] * at->x[S];
    rate[I] = infections - 0.1 * at->x[I];
}

static fo_num cost(const fo_point *at)
{
    return at->x[I] / at->param[POPULATION] + 5 * at->u[0] * at->u[0];
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Vaccination in an SIR epidemic",
                "minimise int_0^60 (I / P + 5 u^2) dt, P = population\n"
                "D^alpha S = -0.5 S I / P - u S, D^alpha I = 0.5 S I / P - 0.1 I\n"
                "S(0) = 0.99 P, I(0) = 0.01 P, 0 <= u <= 0.1");
    const double alpha = fo_parameter(p, "alpha", 0.9);
    const double population = fo_parameter(p, "population", 1);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    if (population <= 0) {
        fo_reject(p, "population must be positive");
    }
    fo_interval(p, 0, 60);
    fo_initial(p, fo_caputo_state(p, "S", alpha), 0.99 * population);
    fo_initial(p, fo_caputo_state(p, "I", alpha), 0.01 * population);
    fo_bounds(p, fo_control(p, "u"), 0, 0.1);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project, not published; no independent method here confirms them. */
    if (alpha == 0.9) {
        fo_exact_cost(p, 4.129393, 1e-6);
    } else if (alpha == 0.7) {
        fo_exact_cost(p, 6.619998, 1e-6);
    }
}

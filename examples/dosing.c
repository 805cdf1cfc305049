/* Amiodarone in the blood and in deep tissue, which gives it back with a long memory (after
 * Dokoumetzidis, Magin and Macheras 2010; days and ng). The target and the limits are not theirs.
 * With weight = 0 the best infusion chatters into a singular arc, and cannot be resolved. */
#include <fracopt/fracopt.h>

enum {
    ALPHA,
    WEIGHT
};

static void dynamics(const fo_point *at, fo_num *rate)
{
    const fo_num uptake = 2.9522 * at->x[0];
    const fo_num release = 0.4854 * at->op[0];
    rate[0] = at->u[0] + release - uptake - 1.4913 * at->x[0];
    rate[1] = uptake - release;
}

static fo_num cost(const fo_point *at)
{
    return pow(at->x[1] - 0.4, 2) + at->param[WEIGHT] * pow(at->u[0], 2);
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "An infusion that holds a drug's level in tissue",
                "minimise int_0^7 ((tissue - 0.4)^2 + weight infusion^2) dt\n"
                "blood' = infusion + 0.4854 D^(1-alpha) tissue - 4.4435 blood\n"
                "tissue' = 2.9522 blood - 0.4854 D^(1-alpha) tissue, both 0 at the start\n"
                "0 <= infusion <= 2, blood <= 0.5, tissue <= 0.5");
    const double alpha = fo_parameter(p, "alpha", 0.587);
    const double weight = fo_parameter(p, "weight", 0.001);
    if (alpha > 1 || weight < 0) {
        fo_reject(p, "alpha must be at most 1, and the weight at least 0");
    }
    fo_interval(p, 0, 7);
    const fo_var blood = fo_state(p, "blood");
    const fo_var tissue = fo_state(p, "tissue");
    fo_operator(p, "memory", tissue, FO_RL, 1 - alpha);
    fo_initial(p, blood, 0);
    fo_initial(p, tissue, 0);
    fo_bounds(p, blood, -INFINITY, 0.5);
    fo_bounds(p, tissue, -INFINITY, 0.5);
    fo_bounds(p, fo_control(p, "infusion"), 0, 2);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Extrapolated from piecewise constant infusions, with the response by Laplace transform. */
    if (alpha == 0.587 && (weight == 0.001 || weight == 0)) {
        fo_exact_cost(p, weight == 0 ? 0.0411681 : 0.04269703, weight == 0 ? 1e-7 : 1e-8);
    }
}

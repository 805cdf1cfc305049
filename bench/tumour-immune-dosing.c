/* A tumour, two kinds of immune cells, lymphocytes and a drug, after de Pillis and others (2006).
 */
#include <fracopt/fracopt.h>

static void dynamics(const fo_point *at, fo_num *rate)
{
    const fo_num tumour = at->x[0];
    const fo_num nk = at->x[1];
    const fo_num cd8 = at->x[2];
    const fo_num lymph = at->x[3];
    const fo_num ratio = pow(cd8 / tumour, 2.09);
    const fo_num lysis = 2.34 * ratio / (0.0839 + ratio);
    const fo_num kill = 1 - exp(-at->x[4]);
    const fo_num debris = lysis * lysis * tumour * tumour;
    const fo_num recruited = 0.0125 * tumour * tumour / (2.02e7 + tumour * tumour);
    rate[0] = tumour * (0.431 * (1 - 1.02e-9 * tumour) - 6.41e-11 * nk - lysis - 0.9 * kill);
    rate[1] = 2.08e-7 * lymph + nk * (recruited - 0.0412 - 3.42e-6 * tumour - 0.6 * kill);
    rate[2] = cd8 * (0.0249 * debris / (3.66e7 + debris) - 0.204 - 1.42e-6 * tumour -
                     3e-10 * nk * cd8 - 0.6 * kill) +
              (1.1e-7 * nk + 6.5e-11 * lymph) * tumour;
    rate[3] = 7.5e8 - (0.012 + 0.6 * kill) * lymph;
    rate[4] = at->u[0] - 0.9 * at->x[4];
}

static fo_num cost(const fo_point *at)
{
    return at->x[0] + 1e5 * at->u[0] * at->u[0];
}

void fo_define(fo_problem *p)
{
    const double alpha = fo_parameter(p, "alpha", 1);
    fo_interval(p, 0, 40);
    fo_initial(p, fo_caputo_state(p, "tumour", alpha), fo_parameter(p, "tumour", 2e7));
    fo_initial(p, fo_caputo_state(p, "nk", alpha), 1000);
    fo_initial(p, fo_caputo_state(p, "cd8", alpha), 10);
    fo_initial(p, fo_caputo_state(p, "lymph", alpha), 6e8);
    fo_initial(p, fo_caputo_state(p, "drug", alpha), 0);
    fo_bounds(p, fo_control(p, "dose"), 0, 5);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);
}

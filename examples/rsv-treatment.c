/* A seasonal SEIRS model of respiratory syncytial virus, after Rosa and Torres (2023). Time is in
 * years, and each rate is raised to alpha so that the units agree. */
#include <fracopt/fracopt.h>

enum {
    S,
    E,
    I,
    R
};

typedef struct rates {
    double birth, recovery, incubation, waning, transmission;
} rates;

static void dynamics(const fo_point *at, fo_num *rate)
{
    const rates *k = at->data;
    const fo_num *x = at->x;
    const double season = 1 + 0.167 * cos(2 * FO_PI * at->t + FO_PI / 2);
    const fo_num infections = k->transmission * season * x[S] * x[I];
    const fo_num recoveries = (k->recovery + at->u[0]) * x[I];
    rate[S] = k->birth * (season - x[S]) - infections + k->waning * x[R];
    rate[E] = infections - (k->birth + k->incubation) * x[E];
    rate[I] = k->incubation * x[E] - k->birth * x[I] - recoveries;
    rate[R] = recoveries - (k->birth + k->waning) * x[R];
}

static fo_num cost(const fo_point *at)
{
    return at->x[I] + 0.001 * at->u[0] * at->u[0];
}

void fo_define(fo_problem *p)
{
    fo_describe(p, "Treatment in a seasonal RSV epidemic",
                "minimise int_0^5 (I + 0.001 u^2) dt, 0 <= u <= 1\n"
                "D^alpha S = m s - m S - b s S I + g R, D^alpha E = b s S I - (m + e) E\n"
                "D^alpha I = e E - (m + n + u) I, D^alpha R = (n + u) I - (m + g) R\n"
                "s = 1 + 0.167 cos(2 pi t + pi / 2),"
                " (m, n, e, g, b) = (0.0113, 36, 91, 1.8, 85)^alpha\n"
                "(S, E, I, R)(0) = (0.426282, 0.0109566, 0.0275076, 0.535254)");
    const double alpha = fo_parameter(p, "alpha", 0.995);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    rates *k = fo_data(p, sizeof *k);
    if (!k) {
        return;
    }
    *k = (rates){.birth = pow(0.0113, alpha),
                 .recovery = pow(36, alpha),
                 .incubation = pow(91, alpha),
                 .waning = pow(1.8, alpha),
                 .transmission = pow(85, alpha)};
    fo_interval(p, 0, 5);
    fo_initial(p, fo_caputo_state(p, "S", alpha), 0.426282);
    fo_initial(p, fo_caputo_state(p, "E", alpha), 0.0109566);
    fo_initial(p, fo_caputo_state(p, "I", alpha), 0.0275076);
    fo_initial(p, fo_caputo_state(p, "R", alpha), 0.535254);
    fo_bounds(p, fo_control(p, "u"), 0, 1);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* Computed for this project, not published; no independent method here confirms it. */
    if (alpha == 0.995) {
        fo_exact_cost(p, 0.1343730, 1e-7);
    }
}

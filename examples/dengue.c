/* Dengue in people and mosquitoes over 300 days, with bed nets, a vaccine, treatment and spraying.
 * A strategy leaves a control out by setting its limit to 0. */
#include <fracopt/fracopt.h>

enum {
    SUSCEPTIBLE,
    ILL,
    CARRIERS,
    PARTLY_IMMUNE,
    RECOVERED,
    MOSQUITOES,
    VECTORS,
    STATES
};

enum {
    NETS,
    VACCINE,
    TREATMENT,
    SPRAY,
    CONTROLS
};

static const double death = 0.0045;
static const double recovery = 0.328833;
static const double mosquito_death = 0.0323;

static void dynamics(const fo_point *at, fo_num *rate)
{
    const fo_num *x = at->x;
    const fo_num *u = at->u;
    const fo_num infected = x[ILL] + x[CARRIERS];
    const fo_num people = x[SUSCEPTIBLE] + infected + x[PARTLY_IMMUNE] + x[RECOVERED];
    const fo_num bites = (1 - u[NETS]) * 0.5 * x[VECTORS] / people;
    const fo_num first = 0.75 * bites * x[SUSCEPTIBLE];
    const fo_num second = 0.375 * bites * x[PARTLY_IMMUNE];
    const fo_num vaccinated = u[VACCINE] * x[SUSCEPTIBLE];
    const fo_num treated = u[TREATMENT] * x[ILL];
    const fo_num new_vectors = 0.375 * infected / people * x[MOSQUITOES];
    const fo_num killed = mosquito_death + 0.005 * u[SPRAY];
    rate[SUSCEPTIBLE] = death * (people - x[SUSCEPTIBLE]) - first - vaccinated;
    rate[ILL] = 0.4 * first + 0.54 * second - treated - (death + recovery) * x[ILL];
    rate[CARRIERS] = 0.6 * first + 0.46 * second - (death + recovery) * x[CARRIERS];
    rate[PARTLY_IMMUNE] = vaccinated + 0.01 * treated + 0.48 * recovery * infected - second -
                          death * x[PARTLY_IMMUNE];
    rate[RECOVERED] = 0.99 * treated + 0.52 * recovery * infected - death * x[RECOVERED];
    rate[MOSQUITOES] = mosquito_death * (x[MOSQUITOES] + x[VECTORS]) * (1 - u[SPRAY]) -
                       new_vectors - killed * x[MOSQUITOES];
    rate[VECTORS] = new_vectors - killed * x[VECTORS];
}

static fo_num cost(const fo_point *at)
{
    static const double prices[CONTROLS] = {16.62, 2.5, 5, 16.62};
    fo_num sum = 5 * (at->x[ILL] + at->x[CARRIERS] + at->x[MOSQUITOES] + at->x[VECTORS]);
    for (int i = 0; i < CONTROLS; i++) {
        sum += prices[i] / 2 * at->u[i] * at->u[i];
    }
    return sum;
}

void fo_define(fo_problem *p)
{
    static const char *const states[STATES] = {"S", "Y", "A", "P", "R", "V", "W"};
    static const double starts[STATES] = {10000, 100, 500, 100, 1000, 6000, 600};
    static const char *const controls[CONTROLS] = {"nets", "vaccine", "treatment", "spray"};
    static const char *const limits[CONTROLS] = {"most_nets", "most_vaccine", "most_treatment",
                                                 "most_spray"};
    fo_describe(p, "Four measures against dengue",
                "minimise int_0^300 (5 (Y + A + V + W) + a quadratic price of each control) dt\n"
                "people: S susceptible, Y ill, A carriers, P partly immune, R recovered\n"
                "mosquitoes: V susceptible, W infectious; all seven of order alpha");
    const double alpha = fo_parameter(p, "alpha", 1);
    if (alpha > 1) {
        fo_reject(p, "alpha must be at most 1");
    }
    fo_interval(p, 0, 300);
    for (int i = 0; i < STATES; i++) {
        const fo_var x = fo_caputo_state(p, states[i], alpha);
        fo_initial(p, x, starts[i]);
        fo_bounds(p, x, 0, INFINITY);
    }
    int usual_limits = 0;
    for (int i = 0; i < CONTROLS; i++) {
        const double limit = fo_parameter(p, limits[i], 0.75);
        fo_bounds(p, fo_control(p, controls[i]), 0, limit);
        usual_limits += limit == 0.75;
    }
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);

    /* By direct collocation with Ipopt. */
    if (alpha == 1 && usual_limits == CONTROLS) {
        fo_exact_cost(p, 1201967.1, 0.1);
    }
}

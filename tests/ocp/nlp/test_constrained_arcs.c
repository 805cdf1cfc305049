/* State and path constraints that are active. */
#include "tests/ocp/solving.h"

static double floor_of_ride(const fo_point *at)
{
    return 15 - pow(at->t - 4, 4);
}

static double control_of_ride(const fo_point *at)
{
    return -12 * pow(at->t - 4, 2);
}

static fo_num above_floor(const fo_point *at)
{
    return at->x[0] - floor_of_ride(at);
}

static fo_num cost_of_ride(const fo_point *at)
{
    return squared_state(at) + 0.001 * pow(at->u[0], 2);
}

/* Betts, Biehn and Campbell (2002). At order 1 the state rides on its floor throughout. The cost at
 * 0.9 is extrapolated from quadratic programs in piecewise constant controls. */
START_TEST(a_state_rides_on_a_constraint)
{
    const double alpha = _i ? 0.9 : 1;
    fo_problem *p = controlled(alpha, 302399. / 50625, double_integrator);
    fo_interval(p, 34. / 15, 4);
    fo_initial(p, fo_caputo_state(p, "v", alpha), 70304. / 3375);
    fo_minimize(p, cost_of_ride);
    fo_path_constraint(p, "floor", above_floor, 0, INFINITY);
    fo_exact_cost(p, _i ? 312.737191 : 312.2657235002, _i ? 3e-6 : 1e-10);
    if (alpha == 1) {
        fo_exact(p, STATE, floor_of_ride);
        fo_exact(p, CONTROL, control_of_ride);
    }
    assert_solves(p, 1e-8);
}
END_TEST

enum {
    HEIGHT = 1,
    STEEPNESS,
    PLACE
};

static fo_num above_hill(const fo_point *at)
{
    const double *k = at->param;
    return at->x[0] - k[HEIGHT] + k[STEEPNESS] * pow(at->t - k[PLACE], 2);
}

/* x runs straight to a parabola, follows it to its top, and stays there. The narrow ones pass
 * between the nodes, and are far from their limit for most of the time. */
START_TEST(a_narrow_hill_is_climbed)
{
    static const struct {
        double height, steepness, place, tolerance;
    } hills[] = {{0.1, 10, 0.5, 1e-8},   {0.1, 1e4, 0.777, 1e-4},  {0.01, 1e5, 0.777, 1e-6},
                 {0.1, 3e4, 0.31, 1e-6}, {0.1, 1e4, 0.4371, 1e-8}, {0.01, 1e3, 0.31, 1e-6}};
    fo_problem *p = minimizing(1, 0, control_energy);
    const double height = fo_parameter(p, "height", hills[_i].height);
    const double steepness = fo_parameter(p, "steepness", hills[_i].steepness);
    const double place = fo_parameter(p, "place", hills[_i].place);
    const double contact = height / steepness / (place + sqrt(place * place - height / steepness));
    fo_path_constraint(p, "hill", above_hill, 0, INFINITY);
    fo_exact_cost(p, 2 * pow(steepness * contact, 2) * (place - 2 * contact / 3), 0);
    assert_solves(p, hills[_i].tolerance);
}
END_TEST

static void epidemic(const fo_point *at, fo_num *rate)
{
    const fo_num infections = 0.5 * (1 - at->u[0]) * at->x[0] * at->x[1];
    rate[0] = -infections;
    rate[1] = infections - 0.25 * at->x[1];
}

/* The least lockdown waits for the cap, and holds the infected there until herd immunity. Its cost
 * has a closed form. */
START_TEST(a_lockdown_flattens_the_curve)
{
    fo_problem *p = controlled(1, 0.99, epidemic);
    const fo_var infected = fo_state(p, "infected");
    fo_interval(p, 0, 100);
    fo_initial(p, infected, 0.01);
    fo_bounds(p, infected, -INFINITY, 0.1);
    fo_bounds(p, CONTROL, 0, 0.5);
    fo_minimize(p, plain_control);
    fo_exact_cost(p, 2.3380631059, 1e-10);
    assert_solves(p, 1e-8);
}
END_TEST

static void drug(const fo_point *at, fo_num *rate)
{
    rate[0] = at->u[0] - at->x[0];
}

static fo_num early_effect(const fo_point *at)
{
    return at->x[0] * exp(-0.1 * at->t);
}

/* The level rises to its cap, stays there until the doses run out, and decays. With every control
 * held by a bound or a constraint, only the junctions are free. */
START_TEST(a_level_is_held_until_the_doses_run_out)
{
    const double rise = log(1.5);
    const double stop = rise + 8 - 3 * rise;
    fo_problem *p = controlled(1, 0, drug);
    fo_interval(p, 0, 20);
    fo_bounds(p, STATE, -INFINITY, 1);
    fo_bounds(p, CONTROL, 0, 3);
    fo_integral_constraint(p, "doses", plain_control, -INFINITY, 8);
    fo_maximize(p, early_effect);
    fo_solution *s = solved(p, _i ? 1e-8 : 1e-4);
    ck_assert_int_lt(fo_solution_count(s, FO_COUNT_MESHES), 6);
    assert_switches(s, (double[]){rise, rise, stop, stop}, 4, 1e-4);
}
END_TEST

static void seir(const fo_point *at, fo_num *rate)
{
    const fo_num *x = at->x;
    const fo_num infections = 0.001 * x[0] * x[2];
    rate[0] = 0.525 * x[3] - (0.5 + at->u[0]) * x[0] - infections;
    rate[1] = infections - x[1];
    rate[2] = 0.5 * x[1] - 0.8 * x[2];
    rate[3] = 0.025 * x[3] - 0.2 * x[2];
}

static fo_num burden(const fo_point *at)
{
    return 0.1 * at->x[2] + pow(at->u[0], 2);
}

/* After Biswas, Paiva and de Pinho (2014). The cost is by direct collocation with Ipopt. */
START_TEST(vaccination_keeps_the_susceptible_under_a_cap)
{
    fo_problem *p = controlled(1, 1000, seir);
    fo_interval(p, 0, 20);
    fo_initial(p, fo_state(p, "exposed"), 100);
    fo_initial(p, fo_state(p, "infected"), 50);
    fo_initial(p, fo_state(p, "people"), 1165);
    fo_bounds(p, STATE, -INFINITY, 1100);
    fo_bounds(p, CONTROL, 0, 1);
    fo_minimize(p, burden);
    fo_exact_cost(p, 24.666258855, 1e-7);
    assert_solves(p, 1e-8);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_state_rides_on_a_constraint, 0, 2);
    tcase_add_loop_test(tests, a_narrow_hill_is_climbed, 0, 6);
    tcase_add_test(tests, a_lockdown_flattens_the_curve);
    tcase_add_loop_test(tests, a_level_is_held_until_the_doses_run_out, 0, 2);
    tcase_add_test(tests, vaccination_keeps_the_susceptible_under_a_cap);
}

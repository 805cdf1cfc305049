/* Changing units, origins, order or direction changes the answer only as the mathematics says. */
#include "tests/ocp/solving.h"

/* A seeded nonlinear problem in two states, and a way of restating it. */
typedef struct variant {
    double order[2], start[2], gain[2], coupling, wave, cap;
    double origin, span;    /* t = origin + span * s */
    double unit[2], u_unit; /* variable = unit * its plain value */
    double cost_unit;
    int slot[2]; /* of each state */
    bool mirrored;
} variant;

static const double tolerance = 1e-6;

static variant plain_variant(uint64_t seed)
{
    variant v = {.span = 1, .unit = {1, 1}, .u_unit = 1, .cost_unit = 1, .slot = {0, 1}};
    for (int i = 0; i < 2; i++) {
        v.order[i] = random_between(&seed, 0.3, 1);
        v.start[i] = random_between(&seed, 0.5, 1.5);
        v.gain[i] = random_between(&seed, 0.5, 2);
    }
    v.coupling = random_between(&seed, -1, 1);
    v.wave = random_between(&seed, 1, 5);
    v.cap = random_between(&seed, 0.2, 0.4);
    return v;
}

static double plain_time(const variant *v, double t)
{
    const double s = (t - v->origin) / v->span;
    return v->mirrored ? 1 - s : s;
}

static fo_num plain_state(const fo_point *at, int i)
{
    const variant *v = at->data;
    return at->x[v->slot[i]] / v->unit[i];
}

static void dynamics(const fo_point *at, fo_num *rate)
{
    const variant *v = at->data;
    for (int i = 0; i < 2; i++) {
        const fo_num plain = v->gain[i] * at->u[0] / v->u_unit - pow(plain_state(at, i), 3) / 3 +
                             v->coupling * sin(plain_state(at, 1 - i)) +
                             cos(v->wave * plain_time(v, at->t));
        rate[v->slot[i]] = plain * v->unit[i] / pow(v->span, v->order[i]);
    }
}

static fo_num cost(const fo_point *at)
{
    const variant *v = at->data;
    return v->cost_unit / v->span *
           (pow(plain_state(at, 0), 2) + cosh(plain_state(at, 1)) + pow(at->u[0] / v->u_unit, 2));
}

static fo_solution *solve_variant(variant v)
{
    fo_problem *p = fo_problem_create();
    *(variant *)fo_data(p, sizeof v) = v;
    fo_interval(p, v.origin, v.origin + v.span);
    for (int slot = 0; slot < 2; slot++) {
        const int i = v.slot[slot];
        const fo_var x = fo_fractional_state(p, i ? "y" : "x",
                                             v.mirrored ? FO_RIGHT_CAPUTO : FO_CAPUTO, v.order[i]);
        (v.mirrored ? fo_final : fo_initial)(p, x, v.start[i] * v.unit[i]);
    }
    fo_bounds(p, fo_control(p, "u"), -v.cap * v.u_unit, INFINITY);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);
    return solved(p, tolerance);
}

static void assert_same_answer(uint64_t seed, variant v)
{
    fo_solution *plain = solve_variant(plain_variant(seed));
    fo_solution *changed = solve_variant(v);
    assert_near(fo_solution_cost(changed) / v.cost_unit, fo_solution_cost(plain),
                2 * tolerance * fo_solution_cost(plain));
    for (int k = 1; k < 10; k++) {
        const double t = v.origin + v.span * k / 10;
        const double s = plain_time(&v, t);
        assert_near(value_of(changed, "x", t) / v.unit[0], value_of(plain, "x", s), 10 * tolerance);
        assert_near(value_of(changed, "y", t) / v.unit[1], value_of(plain, "y", s), 10 * tolerance);
        assert_near(value_of(changed, "u", t) / v.u_unit, value_of(plain, "u", s), 10 * tolerance);
    }
    fo_solution_free(plain);
    fo_solution_free(changed);
}

START_TEST(shifting_and_rescaling_time)
{
    uint64_t seed = 100 + _i;
    variant v = plain_variant(_i);
    v.span = pow(10, random_between(&seed, -6, 6));
    v.origin = v.span * random_between(&seed, -1000, 1000);
    assert_same_answer(_i, v);
}
END_TEST

START_TEST(rescaling_variables_and_cost)
{
    uint64_t seed = 200 + _i;
    variant v = plain_variant(_i);
    double *units[] = {&v.unit[0], &v.unit[1], &v.u_unit, &v.cost_unit};
    for (int k = 0; k < COUNT_OF(units); k++) {
        *units[k] = pow(10, random_between(&seed, -9, 9));
    }
    assert_same_answer(_i, v);
}
END_TEST

START_TEST(reordering_states)
{
    variant v = plain_variant(_i);
    v.slot[0] = 1;
    v.slot[1] = 0;
    assert_same_answer(_i, v);
}
END_TEST

START_TEST(mirroring_left_to_right)
{
    variant v = plain_variant(_i);
    v.mirrored = true;
    assert_same_answer(_i, v);
}
END_TEST

static double cost_of(variant v)
{
    fo_solution *s = solve_variant(v);
    const double value = fo_solution_cost(s);
    fo_solution_free(s);
    return value;
}

START_TEST(orders_near_one_approach_the_classical_answer)
{
    variant v = plain_variant(_i);
    v.order[0] = v.order[1] = 1;
    const double classical = cost_of(v);
    for (int digits = 2; digits <= 12; digits += 5) {
        v.order[0] = v.order[1] = 1 - pow(10, -digits);
        assert_near(cost_of(v), classical, classical * (pow(10, -digits) + 2 * tolerance));
    }
}
END_TEST

START_TEST(a_tighter_bound_never_lowers_the_cost)
{
    variant v = plain_variant(_i);
    double looser = 0;
    for (int k = 0; k < 4; k++) {
        v.cap = 1.5 - 0.5 * k;
        const double tighter = cost_of(v);
        ck_assert_double_ge(tighter, looser * (1 - 2 * tolerance));
        looser = tighter;
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, shifting_and_rescaling_time, 0, 6);
    tcase_add_loop_test(tests, rescaling_variables_and_cost, 0, 12);
    tcase_add_loop_test(tests, reordering_states, 0, 3);
    tcase_add_loop_test(tests, mirroring_left_to_right, 0, 4);
    tcase_add_loop_test(tests, orders_near_one_approach_the_classical_answer, 0, 3);
    tcase_add_loop_test(tests, a_tighter_bound_never_lowers_the_cost, 0, 3);
}

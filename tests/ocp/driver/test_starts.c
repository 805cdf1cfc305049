/* Several starts, on problems whose local optima are all known. */
#include "ocp/driver/optima.h"
#include "tests/ocp/solving.h"

static const double pi = 3.14159265358979323846;

static fo_options *with_starts(int starts, double tolerance)
{
    fo_options *options = fo_options_create();
    fo_options_starts(options, starts);
    fo_options_tolerance(options, tolerance);
    return options;
}

/* Frees both arguments. */
static fo_solution *searched(fo_problem *p, fo_options *options)
{
    fo_error error;
    fo_solution *s = fo_solve(p, options, &error);
    ck_assert_msg(s != NULL, "refused: %s", error.message);
    fo_options_free(options);
    fo_problem_free(p);
    return s;
}

/* Requires exactly these optima, in this order, and the first of them as the result. */
static void assert_optima(const fo_solution *s, int count, const double *costs, double accuracy)
{
    ck_assert_msg(fo_solution_status(s) == FO_SOLVED, "%s", fo_solution_message(s));
    assert_near(fo_solution_cost(s), costs[0], accuracy);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_OPTIMA), count);
    for (int i = 0; i < count; i++) {
        const fo_solution *one = fo_solution_optimum(s, i);
        ck_assert_int_eq(fo_solution_status(one), FO_SOLVED);
        ck_assert_int_ge(fo_solution_count(one, FO_COUNT_STARTS), 1);
        assert_near(fo_solution_cost(one), costs[i], accuracy);
    }
    ck_assert_ptr_null(fo_solution_optimum(s, count));
    ck_assert_ptr_null(fo_solution_optimum(s, -1));
}

/* Its slope is 12 (c + 2) c (c - 1), so its minima are -32 at -2 and -5 at 1. */
static fo_num well(fo_num c)
{
    return c * c * (3 * c * c + 4 * c - 12);
}

static fo_num well_in_constant(const fo_point *at)
{
    return well(at->q[0]);
}

static fo_num hill_in_constant(const fo_point *at)
{
    return -well(at->q[0]);
}

static fo_num well_at_start(const fo_point *start, const fo_point *end)
{
    (void)end;
    return well(start->x[0]);
}

/* The straight line costs x(1)^2 / 2, which this takes back. */
static fo_num well_at_end(const fo_point *start, const fo_point *end)
{
    (void)start;
    return well(end->x[0]) - end->x[0] * end->x[0] / 2;
}

static fo_num slope_energy(const fo_point *at)
{
    return at->op[0] * at->op[0] / 2;
}

/* Variable 0 is a constant, guessed at 1. */
static fo_problem *in_constant(fo_point_fn *cost, bool maximise)
{
    fo_problem *p = problem_on(1);
    fo_guess(p, fo_constant(p, "c"), 1);
    fo_initial(p, fo_state(p, "x"), 1);
    fo_dynamics(p, rate_is_decay);
    (maximise ? fo_maximize : fo_minimize)(p, cost);
    return p;
}

enum {
    IN_CONSTANT,
    MAXIMISED,
    IN_INITIAL_VALUE,
    IN_FUNCTION,
    WELLS
};

/* Variable 0 ends at the bottom of a well, and is guessed in the shallow one. */
static fo_problem *double_well(int kind)
{
    if (kind <= MAXIMISED) {
        return in_constant(kind == MAXIMISED ? hill_in_constant : well_in_constant,
                           kind == MAXIMISED);
    }
    fo_problem *p = problem_on(1);
    if (kind == IN_INITIAL_VALUE) {
        fo_guess(p, fo_state(p, "x"), 1);
        fo_control(p, "u");
        fo_dynamics(p, rate_is_control);
        fo_minimize(p, control_energy);
        fo_minimize_terminal(p, well_at_start);
        return p;
    }
    const fo_var x = fo_function(p, "x");
    fo_derivative(p, "dx", x, 1);
    fo_initial(p, x, 0);
    fo_guess_samples(p, x, 2, (double[]){0, 1}, (double[]){0, 1});
    fo_minimize(p, slope_energy);
    fo_minimize_terminal(p, well_at_end);
    return p;
}

START_TEST(one_start_stays_in_the_well_of_the_guess)
{
    fo_solution *usual = outcome(double_well(IN_CONSTANT), 1e-6);
    fo_solution *s = searched(double_well(IN_CONSTANT), with_starts(1, 1e-6));
    assert_optima(s, 1, (double[]){-5}, 1e-5);
    ck_assert_str_eq(fo_solution_message(s), fo_solution_message(usual));
    fo_solution_free(usual);
    fo_solution_free(s);
}
END_TEST

START_TEST(several_starts_find_the_deeper_well)
{
    const double sign = _i == MAXIMISED ? -1 : 1;
    fo_solution *s = searched(double_well(_i), with_starts(6, 1e-8));
    assert_optima(s, 2, (double[]){-32 * sign, -5 * sign}, 1e-6);
    assert_near(fo_solution_value(s, 0, 1), -2, 1e-7);
    assert_near(fo_solution_value(fo_solution_optimum(s, 1), 0, 1), 1, 1e-7);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_STARTS) +
                         fo_solution_count(fo_solution_optimum(s, 1), FO_COUNT_STARTS),
                     6);
    fo_solution_free(s);
}
END_TEST

static fo_num energy_and_time(const fo_point *at)
{
    return control_energy(at) + 0.5;
}

static fo_num miss_of_periodic_target(const fo_point *start, const fo_point *end)
{
    (void)start;
    return end->x[0] - sqrt(2 * end->final_time * (2 + cos(end->final_time)));
}

/* The cost is 2 + cos T + T / 2, with minima at T = 5 pi / 6 + 2 pi k. A break makes the final time
 * an outer iteration. */
START_TEST(a_periodic_target_is_met_on_each_pass)
{
    fo_problem *p = problem_on(9);
    fo_initial(p, fo_state(p, "x"), 0);
    fo_control(p, "u");
    fo_bounds(p, fo_free_final_time(p, "T"), 1, 11);
    fo_dynamics(p, rate_is_control);
    fo_minimize(p, energy_and_time);
    fo_end_constraint(p, "target", miss_of_periodic_target, 0, 0);
    if (_i == 1) {
        fo_break(p, 0.5);
    }
    const double least = 2 - sqrt(3) / 2 + 5 * pi / 12;
    fo_solution *s = searched(p, with_starts(_i == 1 ? 2 : 6, 1e-6));
    assert_optima(s, 2, (double[]){least, least + pi}, 1e-5);
    assert_near(fo_solution_final_time(s), 5 * pi / 6, 1e-5);
    fo_solution_free(s);
}
END_TEST

static void swing(const fo_point *at, fo_num *rate)
{
    rate[0] = at->x[1];
    rate[1] = at->u[0] - sin(at->x[0]);
}

static fo_num net_torque(const fo_point *at)
{
    return pow(at->u[0] - sin(at->x[0]), 2) / 2;
}

static fo_num upright(const fo_point *start, const fo_point *end)
{
    (void)start;
    return cos(end->x[0] / 2);
}

/* Turning by an angle from rest to rest costs 6 angle^2 / T^3. From the bottom, the two ways are
 * mirror images of equal cost. */
START_TEST(a_pendulum_swings_up_either_way)
{
    const double tilt = _i / 2.0;
    fo_problem *p = problem_on(2);
    const fo_var angle = fo_state(p, "angle");
    const fo_var speed = fo_state(p, "speed");
    fo_control(p, "u");
    fo_initial(p, angle, tilt);
    fo_final_bounds(p, angle, -2 * pi, 2 * pi);
    fo_initial(p, speed, 0);
    fo_final(p, speed, 0);
    fo_dynamics(p, swing);
    fo_minimize(p, net_torque);
    fo_end_constraint(p, "upright", upright, 0, 0);
    fo_solution *s = searched(p, with_starts(4, 1e-6));
    assert_optima(s, 2, (double[]){0.75 * pow(pi - tilt, 2), 0.75 * pow(pi + tilt, 2)}, 1e-5);
    assert_near(value_of(s, "angle", 2) * value_of(fo_solution_optimum(s, 1), "angle", 2), -pi * pi,
                1e-5);
    fo_solution_free(s);
}
END_TEST

static fo_num valley(const fo_point *at)
{
    return 1 + pow(at->q[0] + at->q[1] - 3, 2);
}

START_TEST(a_flat_family_is_listed_once)
{
    fo_problem *p = in_constant(valley, false);
    fo_constant(p, "d");
    fo_solution *s = searched(p, with_starts(5, 1e-6));
    assert_optima(s, 1, (double[]){1}, 1e-6);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_STARTS), 5);
    fo_solution_free(s);
}
END_TEST

static fo_num cubic(const fo_point *at)
{
    return at->q[0] * (at->q[0] * at->q[0] - 3);
}

START_TEST(a_local_minimum_does_not_hide_an_unbounded_cost)
{
    fo_solution *s = searched(in_constant(cubic, false), with_starts(6, 1e-6));
    ck_assert_int_eq(fo_solution_status(s), FO_UNBOUNDED);
    ck_assert(isnan(fo_solution_cost(s)));
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_OPTIMA), 1);
    assert_near(fo_solution_cost(fo_solution_optimum(s, 0)), -2, 1e-5);
    fo_solution_free(s);
}
END_TEST

/* Cancels at the first Newton step after a mesh in the deep well was solved to `*accuracy`. */
static int cancel_in_deep_well(const fo_progress *now, void *accuracy)
{
    double *wanted = accuracy;
    if (now->event == FO_EVENT_MESH_SOLVED && now->cost < -30 && now->error < *wanted) {
        *wanted = 0;
    }
    return *wanted == 0 && now->event == FO_EVENT_NEWTON_STEP && now->cost > -30;
}

START_TEST(a_cancelled_search_keeps_its_best)
{
    double accuracy = 1e-6;
    fo_options *options = with_starts(1000, accuracy);
    fo_options_progress(options, cancel_in_deep_well, &accuracy);
    fo_solution *s = searched(double_well(IN_CONSTANT), options);
    ck_assert_int_eq(fo_solution_status(s), FO_CANCELLED);
    assert_contains(fo_solution_message(s), "of 1000 starts");
    assert_near(fo_solution_cost(s), -32, 1e-4);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_OPTIMA), 2);
    ck_assert_int_eq(fo_solution_status(fo_solution_optimum(s, 1)), FO_SOLVED);
    fo_solution_free(s);
}
END_TEST

static fo_solution *in_well(double guess, fo_status status)
{
    fo_problem *p = double_well(IN_CONSTANT);
    fo_guess(p, 0, guess);
    fo_solution *s = outcome(p, 1e-6);
    s->status = status;
    return s;
}

START_TEST(the_cost_ranks_before_the_status)
{
    fo_solution *entries[3];
    optimum_list list = {entries, 0, 1e-6};
    optima_add(&list, in_well(1, FO_SOLVED));
    optima_add(&list, in_well(-2, FO_TOLERANCE_NOT_REACHED));
    ck_assert_int_eq(fo_solution_status(entries[0]), FO_TOLERANCE_NOT_REACHED);
    optima_add(&list, in_well(-3, FO_SOLVED));
    ck_assert_int_eq(list.count, 2);
    ck_assert_int_eq(fo_solution_status(entries[0]), FO_SOLVED);
    ck_assert_int_eq(fo_solution_count(entries[0], FO_COUNT_STARTS), 2);
    assert_near(fo_solution_cost(entries[0]), -32, 1e-4);
    fo_solution_free(entries[0]);
    fo_solution_free(entries[1]);
}
END_TEST

START_TEST(an_equation_is_solved_once)
{
    fo_solution *usual = outcome(example_with("relaxation", NULL, 0), 1e-3);
    fo_solution *s = searched(example_with("relaxation", NULL, 0), with_starts(8, 1e-3));
    ck_assert_int_eq(fo_solution_status(s), FO_SOLVED);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_OPTIMA), 0);
    ck_assert_int_eq(fo_solution_count(s, FO_COUNT_MESHES),
                     fo_solution_count(usual, FO_COUNT_MESHES));
    fo_solution_free(usual);
    fo_solution_free(s);
}
END_TEST

START_TEST(a_wrong_number_of_starts_is_refused)
{
    const int starts[] = {0, -1, 10001};
    fo_error error;
    fo_problem *p = double_well(IN_CONSTANT);
    fo_options *options = with_starts(starts[_i], 1e-6);
    ck_assert_ptr_null(fo_solve(p, options, &error));
    ck_assert_int_eq(error.code, starts[_i] > 0 ? FO_ERROR_LIMIT : FO_ERROR_ARGUMENT);
    assert_contains(error.message, "number of starts");
    fo_options_free(options);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, one_start_stays_in_the_well_of_the_guess);
    tcase_add_loop_test(tests, several_starts_find_the_deeper_well, 0, WELLS);
    tcase_add_loop_test(tests, a_periodic_target_is_met_on_each_pass, 0, 2);
    tcase_add_loop_test(tests, a_pendulum_swings_up_either_way, 0, 2);
    tcase_add_test(tests, a_flat_family_is_listed_once);
    tcase_add_test(tests, a_local_minimum_does_not_hide_an_unbounded_cost);
    tcase_add_test(tests, a_cancelled_search_keeps_its_best);
    tcase_add_test(tests, the_cost_ranks_before_the_status);
    tcase_add_test(tests, an_equation_is_solved_once);
    tcase_add_loop_test(tests, a_wrong_number_of_starts_is_refused, 0, 3);
}

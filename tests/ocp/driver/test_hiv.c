/* The HIV model of Adams, Banks, Kwon and Tran (2004) with two drugs. Each pause in the treatment
 * brings a spike of virus that no first mesh sees. */
#include "tests/ocp/solving.h"

enum {
    T1,
    T2,
    J1,
    J2,
    VIRUS,
    IMMUNITY,
    STATES
};

static void infection(const fo_num *x, const fo_num *drugs, fo_num *rate)
{
    const fo_num first = (1 - drugs[0]) * 8e-7 * x[VIRUS] * x[T1];
    const fo_num second = (1 - 0.34 * drugs[0]) * 1e-4 * x[VIRUS] * x[T2];
    const fo_num sick = x[J1] + x[J2];
    rate[T1] = 1e4 - 0.01 * x[T1] - first;
    rate[T2] = 31.98 - 0.01 * x[T2] - second;
    rate[J1] = first - (0.7 + 1e-5 * x[IMMUNITY]) * x[J1];
    rate[J2] = second - (0.7 + 1e-5 * x[IMMUNITY]) * x[J2];
    rate[VIRUS] = 70 * (1 - drugs[1]) * sick - 13 * x[VIRUS] - first - second;
    rate[IMMUNITY] =
        1 + x[IMMUNITY] * (0.3 * sick / (sick + 100) - 0.25 * sick / (sick + 500) - 0.1);
}

static fo_num burden(const fo_num *x, const fo_num *drugs)
{
    return 0.1 * x[VIRUS] + 2e4 * drugs[0] * drugs[0] + 2e3 * drugs[1] * drugs[1] -
           1e3 * x[IMMUNITY];
}

static void dynamics(const fo_point *at, fo_num *rate)
{
    infection(at->x, at->u, rate);
}

static fo_num cost(const fo_point *at)
{
    return burden(at->x, at->u);
}

static const double starts[STATES] = {163573, 5, 11945, 46, 63919, 24};

static fo_problem *treatment(double alpha, double days)
{
    static const char *const names[STATES] = {"T1", "T2", "J1", "J2", "V", "E"};
    fo_problem *p = problem_on(days);
    for (int i = 0; i < STATES; i++) {
        fo_initial(p, fo_caputo_state(p, names[i], alpha), starts[i]);
    }
    fo_bounds(p, fo_control(p, "rti"), 0, 0.7);
    fo_bounds(p, fo_control(p, "pi"), 0, 0.3);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);
    return p;
}

/* The cost at order 1 is Ipopt's on a grid. At every order, the second drug minimises H. */
START_TEST(a_hundred_days_are_solved)
{
    static const double orders[] = {1, 0.9, 0.75};
    fo_problem *p = treatment(orders[_i], 100);
    if (orders[_i] == 1) {
        fo_exact_cost(p, -3.07122e7, 1e3);
    }
    fo_solution *s = solved(p, 1e-6);
    ck_assert_int_eq(fo_solution_curvature(s), FO_CURVATURE_STRICT);
    for (int day = 1; day < 100; day++) {
        const double sick = value_of(s, "J1", day) + value_of(s, "J2", day);
        const double best = 70 * sick * fo_solution_costate(s, VIRUS, day) / 4e3;
        assert_near(value_of(s, "pi", day), fmin(fmax(best, 0), 0.3), 1e-4);
    }
    fo_solution_free(s);
}
END_TEST

/* The midpoint rule at order 1, in steps that the fastest rate of about 50 a day allows. */
static double cost_of_controls(const fo_solution *s, double days)
{
    const double step = 0.004;
    fo_num x[STATES];
    double sum = 0;
    for (int i = 0; i < STATES; i++) {
        x[i] = starts[i];
    }
    for (int k = 0; k < (int)round(days / step); k++) {
        const double t = (k + 0.5) * step;
        const fo_num drugs[] = {fo_solution_value(s, STATES, t),
                                fo_solution_value(s, STATES + 1, t)};
        fo_num middle[STATES];
        fo_num rate[STATES];
        infection(x, drugs, rate);
        for (int i = 0; i < STATES; i++) {
            middle[i] = x[i] + step / 2 * rate[i];
        }
        infection(middle, drugs, rate);
        for (int i = 0; i < STATES; i++) {
            x[i] += step * rate[i];
        }
        sum += step * fo_real(burden(middle, drugs));
    }
    return sum;
}

static const double best_known = -4.98e8;

static int cancel_when_far_better(const fo_progress *progress, void *data)
{
    (void)data;
    return progress->cost < 1.6 * best_known;
}

START_TEST(a_thousand_days_cancelled_beat_the_best_known_treatment)
{
    fo_problem *p = treatment(1, 1000);
    fo_options *options = fo_options_create();
    fo_options_progress(options, cancel_when_far_better, NULL);
    fo_solution *s = fo_solve(p, options, NULL);
    ck_assert_int_eq(fo_solution_status(s), FO_CANCELLED);
    assert_contains(fo_solution_message(s), "best feasible trajectory");
    ck_assert(isnan(fo_solution_cost_error(s)));
    const double true_cost = cost_of_controls(s, 1000);
    ck_assert_double_lt(true_cost, best_known);
    assert_near(fo_solution_cost(s), true_cost, -0.01 * true_cost);
    fo_solution_free(s);
    fo_options_free(options);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_hundred_days_are_solved, 0, 3);
    tcase_add_test(tests, a_thousand_days_cancelled_beat_the_best_known_treatment);
}

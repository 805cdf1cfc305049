/* Nonlinear problems that mix two kernels, two delays and bounds, built around a chosen minimiser:
 *
 *   D x = -x + sin(y(t - tau))/2 + u + forcing,   D y = x/3 - y + u(t - sigma) + forcing,
 *   L = 1 + sum (stiffness d^2/2 + tilt d), for the distance d of x, y and u from it.
 *
 * The tilts make Pontryagin's conditions hold with the costates of kernel_pairs.h, and with a
 * multiplier on the bounds. H is convex, so the minimiser is unique, and its cost is the span. */
#include "tests/ocp/model/kernel_pairs.h"
#include "tests/ocp/solving.h"

static const double stiffness = 5;
static const double bound = 0.7;
static const double earlier_control = 0.2;

typedef struct mix {
    kernel_pair of[2];
    double end, tau, sigma, frequency;
} mix;

static double unclipped(const mix *m, double t)
{
    return cos(m->frequency * t);
}

static double best_control(const mix *m, double t)
{
    return t < 1 ? earlier_control : fmin(fmax(unclipped(m, t), -bound), bound);
}

/* The history does not meet the initial value. */
static double best_y(const mix *m, double t)
{
    return t < 1 ? cos(3 * t) : pair_state(&m->of[1], t).value;
}

static double advanced_costate(const mix *m, int state, double t)
{
    return t < m->end ? pair_costate(&m->of[state], t).value : 0;
}

static void dynamics(const fo_point *at, fo_num *rate)
{
    const mix *m = at->data;
    const function_pair x = pair_state(&m->of[0], at->t);
    const function_pair y = pair_state(&m->of[1], at->t);
    rate[0] = x.derivative - (at->x[0] - x.value) + at->u[0] - best_control(m, at->t) +
              (fo_sin(at->op[0]) - sin(best_y(m, at->t - m->tau))) / 2;
    rate[1] = y.derivative + (at->x[0] - x.value) / 3 - (at->x[1] - y.value) + at->op[1] -
              best_control(m, at->t - m->sigma);
}

static fo_num cost(const fo_point *at)
{
    const mix *m = at->data;
    const double t = at->t;
    const function_pair of_x = pair_costate(&m->of[0], t);
    const function_pair of_y = pair_costate(&m->of[1], t);
    const fo_num d[] = {at->x[0] - pair_state(&m->of[0], t).value, at->x[1] - best_y(m, t),
                        at->u[0] - best_control(m, t)};
    const double tilt[] = {of_x.derivative + of_x.value - of_y.value / 3,
                           of_y.derivative + of_y.value -
                               cos(best_y(m, t)) / 2 * advanced_costate(m, 0, t + m->tau),
                           stiffness * (best_control(m, t) - unclipped(m, t)) - of_x.value -
                               advanced_costate(m, 1, t + m->sigma)};
    fo_num sum = 1;
    for (int i = 0; i < 3; i++) {
        sum += stiffness * d[i] * d[i] / 2 + tilt[i] * d[i];
    }
    return sum;
}

static double exact_x(const fo_point *at)
{
    return pair_state(&((const mix *)at->data)->of[0], at->t).value;
}

static double exact_y(const fo_point *at)
{
    return best_y(at->data, at->t);
}

static double history(const fo_point *at)
{
    return cos(3 * at->t);
}

static double exact_u(const fo_point *at)
{
    return best_control(at->data, at->t);
}

static mix draw_mix(int number)
{
    uint64_t seed = 100 + number;
    mix m = {.end = random_between(&seed, 1.5, 2.5)};
    for (int i = 0; i < 2; i++) {
        m.of[i].kind = (number + 3 * i) % PAIR_KINDS;
        m.of[i].order = random_between(&seed, 0.45, 0.95);
        m.of[i].shape = random_between(&seed, 0.5, 2);
        m.of[i].span = m.end - 1;
    }
    m.tau = random_between(&seed, 0.2, 0.9) * (m.end - 1);
    m.sigma = random_between(&seed, 0.2, 0.9) * (m.end - 1);
    m.frequency = random_between(&seed, 2, 4);
    return m;
}

START_TEST(the_minimiser_and_its_costates_are_found)
{
    mix m = draw_mix(_i);
    fo_problem *p = fo_problem_create();
    fo_interval(p, 1, m.end);
    fo_set_data(p, &m);
    const fo_var x = fo_kernel_state(p, "x", pair_kernel(&m.of[0]));
    const fo_var y = fo_kernel_state(p, "y", pair_kernel(&m.of[1]));
    const fo_var u = fo_control(p, "u");
    fo_initial(p, x, 1);
    fo_initial(p, y, 1);
    fo_bounds(p, u, -bound, bound);
    fo_delayed(p, "late y", y, m.tau);
    fo_delayed(p, "late u", u, m.sigma);
    fo_history_function(p, y, history);
    fo_history(p, u, earlier_control);
    fo_dynamics(p, dynamics);
    fo_minimize(p, cost);
    fo_exact_cost(p, m.end - 1, 0);
    fo_exact(p, x, exact_x);
    fo_exact(p, y, exact_y);
    fo_exact(p, u, exact_u);

    fo_solution *s = solved(p, 1e-6);
    ck_assert_int_eq(fo_solution_curvature(s), FO_CURVATURE_STRICT);
    for (int k = 1; k < 7; k++) {
        const double t = 1 + k * (m.end - 1) / 7;
        assert_near(fo_solution_costate(s, x, t), pair_costate(&m.of[0], t).value, 2e-5);
        assert_near(fo_solution_costate(s, y, t), pair_costate(&m.of[1], t).value, 2e-5);
    }
    fo_solution_free(s);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_minimiser_and_its_costates_are_found, 0, PAIR_KINDS);
}

/* Systems that are singular at t = 0, have banks or jump, by collocation and by shooting. */
#include "bvp/bank.h"
#include "bvp/shooting.h"
#include "tests/bvp/model.h"
#include "tests/bvp/silence.h"
#include "tests/bvp/solve.h"
#include "tests/support/testing.h"

enum {
    MOST_RATES = 20
};

typedef struct bank {
    double rate[MOST_RATES], weight[MOST_RATES];
} bank;

/* Rates 1 .. count. */
static bvp_filter make_bank(bank *b, int count, double power)
{
    for (int k = 0; k < count; k++) {
        b->rate[k] = k + 1;
        b->weight[k] = 0.5 * pow(k + 1, -1 - power);
    }
    return filter_bank(count, b->rate, b->weight, power, 0.15, INFINITY);
}

/* K t^m. */
static double filtered_power(const bvp_filter *filter, double m, double t)
{
    double gain = filter->direct;
    for (int k = 0; k < filter->count; k++) {
        gain += filter->weight[k] * filter->rate[k] / (filter->rate[k] + m);
    }
    return gain * pow(t, m + filter->power);
}

/* K* 1. */
static double adjoint_of_one(const bvp_filter *filter, double t)
{
    const double root = pow(t, filter->power);
    double sum = filter->direct * root;
    double whole = 1; /* t^(p - 1) */
    for (int p = 1; p <= filter->count; p++) {
        sum += filter->weight[p - 1] * p * (root - whole) / (p - 1 - filter->power);
        whole *= t;
    }
    return sum;
}

/* Even loop indices solve by collocation and odd ones by shooting, both from m->x. */
static void solve(model *m, int index)
{
    shooting_report report;
    ck_assert_int_eq(index % 2 == 0 ? bvp_solve(&m->c, m->x, 1e-10)
                                    : shooting_solve(&m->c, m->x, 1e-9, &report),
                     BVP_CONVERGED);
}

static const model_mesh graded = {.count = 8, .nodes = 10, .smallest = 1e-12};

/* t y' = 7 y - 5 t^2 with y = z + a and y' = v. Every t^2 + c t^7 starts at 0, and y(1) = 3. */
static double complex euler_running(const model *m, const bvp_time *time, const double complex *p)
{
    (void)m;
    const double t = time->elapsed;
    return p[1] * p[2] + p[3] * (t * p[2] - 7 * (p[4] + p[0]) + 5 * t * t);
}

static double complex euler_end(const model *m, const bvp_time *time, const double complex *p)
{
    (void)m, (void)time;
    return p[5] * (p[4] + p[0] - 3);
}

START_TEST(an_end_condition_fixes_a_mode_that_vanishes_at_the_start)
{
    model m = {.running = euler_running, .end = euler_end};
    m.system = (bvp_system){.channels = 1, .algebraic = 2, .constants = 2};
    model_init(&m, graded);
    solve(&m, _i);
    for (int i = 0; i < m.c.nodes; i++) {
        const double t = model_time(&m, i);
        assert_near(*model_entry(&m, i, 4) + *model_entry(&m, i, 0), t * t + 2 * pow(t, 7), 1e-9);
    }
    arena_free(&m.memory);
}
END_TEST

/* The solution has dH/db = v = 1 + t and dH/da = 1, and H is nonlinear around it. */
static double complex bank_running(const model *m, const bvp_time *time, const double complex *p)
{
    const bvp_filter *filter = &m->filters[0];
    const double t = time->elapsed;
    const double complex da = p[0] - filtered_power(filter, 0, t) - filtered_power(filter, 1, t);
    const double complex dv = p[2] - 1 - t;
    const double b = adjoint_of_one(filter, t);
    return p[1] * (p[2] - 0.3 * csin(da)) + (1 + 0.3 * b) * da + da * da + dv * dv +
           0.1 * dv * dv * dv * dv - b * dv;
}

START_TEST(a_bank_with_feed_through_is_solved_from_zero)
{
    static const int counts[] = {1, 3, MOST_RATES};
    static const double powers[] = {0.5, 0.2, 0.7};
    bank table;
    model m = {.running = bank_running, .system = {.channels = 1, .algebraic = 1}};
    m.filters[0] = make_bank(&table, counts[_i / 2], powers[_i / 2]);
    model_init(&m, (model_mesh){.count = 16, .nodes = 10, .smallest = 1e-10});
    solve(&m, _i);
    for (int i = 0; i < m.c.nodes; i++) {
        const double t = model_time(&m, i);
        if (t > 1e-3) {
            assert_near(*model_entry(&m, i, 1), adjoint_of_one(&m.filters[0], t), 1e-8);
            assert_near(*model_entry(&m, i, 2), 1 + t, 1e-8);
        }
    }
    arena_free(&m.memory);
}
END_TEST

/* Least squares on y + t y' / 10 + K y = that of sqrt(t), with y = a[0] and y' = v. The second
 * derivative by v vanishes like t^2, and v is unbounded. */
static double complex fit_running(const model *m, const bvp_time *time, const double complex *p)
{
    const double t = time->elapsed;
    const double complex miss =
        p[0] + t * p[4] / 10 + p[1] - 1.05 * sqrt(t) - filtered_power(&m->filters[1], 0.5, t);
    return miss * miss + p[2] * p[4] + p[3] * p[0];
}

static double complex fit_end(const model *m, const bvp_time *time, const double complex *p)
{
    (void)m, (void)time;
    return p[5] * (p[0] - 1);
}

/* The last case shoots from a collocation on a mesh that goes deeper than the shooting does. */
START_TEST(coefficients_may_vanish_at_the_start)
{
    bank table;
    model m = {.running = fit_running, .end = fit_end, .filter_of = {0, 1}};
    m.system = (bvp_system){.channels = 2, .algebraic = 1, .constants = 1};
    m.filters[1] = make_bank(&table, 2, 0.5);
    model_init(&m, (model_mesh){.count = 8, .nodes = 10, .smallest = _i < 2 ? 1e-10 : 1e-12});
    if (_i == 3) {
        solve(&m, 0);
    }
    solve(&m, _i);
    for (int i = 0; i < m.c.nodes; i++) {
        const double t = model_time(&m, i);
        assert_near(*model_entry(&m, i, 0), sqrt(t), t > 1e-6 ? 1e-9 : 1e-5);
    }
    arena_free(&m.memory);
}
END_TEST

/* Least (z - 1)^2 / 2 + int v^2 / 2 + y(1)^2 / 2 with y = z + a and y' = v + 8 after t = 1/4. */
static double complex jump_running(const model *m, const bvp_time *time, const double complex *p)
{
    (void)m;
    return p[2] * p[2] / 2 + p[1] * (p[2] + 8 * time->segment);
}

static double complex jump_start(const model *m, const bvp_time *time, const double complex *p)
{
    (void)m, (void)time;
    return (p[3] - 1) * (p[3] - 1) / 2;
}

static double complex jump_end(const model *m, const bvp_time *time, const double complex *p)
{
    (void)m, (void)time;
    return (p[3] + p[0]) * (p[3] + p[0]) / 2;
}

static void set_up_jump(model *m)
{
    *m = (model){.running = jump_running, .start = jump_start, .end = jump_end};
    m->system = (bvp_system){.channels = 1, .algebraic = 1, .constants = 1};
    model_init(m, (model_mesh){.count = 4, .nodes = 3, .jump = 0.25});
}

START_TEST(data_may_jump_at_a_declared_break)
{
    model m;
    set_up_jump(&m);
    solve(&m, _i);
    assert_near(*model_entry(&m, 0, 3), -4.0 / 3, 1e-9);
    for (int i = 0; i < m.c.nodes; i++) {
        const double t = model_time(&m, i);
        assert_near(*model_entry(&m, i, 0), 8 * fmax(t - 0.25, 0) - 7 * t / 3, 1e-9);
    }
    arena_free(&m.memory);
}
END_TEST

static bool always(void *context)
{
    (void)context;
    return true;
}

START_TEST(an_interruption_leaves_the_guess)
{
    model m;
    shooting_report report;
    set_up_jump(&m);
    m.system.interrupted = always;
    ck_assert_int_eq(bvp_solve(&m.c, m.x, 1e-9), BVP_INTERRUPTED);
    ck_assert_int_eq(shooting_solve(&m.c, m.x, 1e-9, &report), BVP_INTERRUPTED);
    for (int k = 0; k < m.c.size; k++) {
        ck_assert_double_eq(m.x[k], 0);
    }
    arena_free(&m.memory);
}
END_TEST

/* a' = 1 + (3 a)^2 from 0, whose solution tan(3 t) / 3 ends at t = pi / 6. */
static double complex pole_running(const model *m, const bvp_time *time, const double complex *p)
{
    (void)m, (void)time;
    return p[1] * (1 + 9 * p[0] * p[0]);
}

static double complex gap_running(const model *m, const bvp_time *time, const double complex *p)
{
    (void)m;
    return p[1] * (fabs(time->elapsed - 0.6) < 0.02 ? NAN : sin(50 * time->elapsed));
}

static void shoot_in_vain(void)
{
    for (int k = 0; k < 2; k++) {
        model m = {.running = k == 0 ? pole_running : gap_running, .system = {.channels = 1}};
        shooting_report report;
        model_init(&m, (model_mesh){.count = 1, .nodes = 2});
        ck_assert_int_ne(shooting_solve(&m.c, m.x, 1e-6, &report), BVP_CONVERGED);
        arena_free(&m.memory);
    }
}

START_TEST(shooting_fails_silently_where_there_is_no_solution)
{
    assert_silent(shoot_in_vain);
}
END_TEST

START_TEST(shooting_names_what_it_cannot_serve)
{
    bank table;
    model m;
    set_up_jump(&m);
    m.running = jump_start; /* nothing fixes v */
    assert_contains(shooting_obstacle(&m.c, m.x, 1e-6), "algebraic equations");
    ck_assert_int_eq(bvp_solve(&m.c, m.x, 1e-9), BVP_SINGULAR);
    m.running = jump_running;
    m.filters[0] = make_bank(&table, 2, 0.5);
    ck_assert_ptr_null(shooting_obstacle(&m.c, NULL, 1e-6));
    assert_contains(shooting_obstacle(&m.c, m.x, 1e-6), "a term at an end");
    table.rate[1] = 1e5;
    assert_contains(shooting_obstacle(&m.c, NULL, 1e-6), "too fast");
    m.filters[0].count = m.system.constants = 0;
    assert_contains(shooting_obstacle(&m.c, NULL, 1e-6), "no differential equations");
    arena_free(&m.memory);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_end_condition_fixes_a_mode_that_vanishes_at_the_start, 0, 2);
    tcase_add_loop_test(tests, a_bank_with_feed_through_is_solved_from_zero, 0, 6);
    tcase_add_loop_test(tests, coefficients_may_vanish_at_the_start, 0, 4);
    tcase_add_loop_test(tests, data_may_jump_at_a_declared_break, 0, 2);
    tcase_add_test(tests, an_interruption_leaves_the_guess);
    tcase_add_test(tests, shooting_fails_silently_where_there_is_no_solution);
    tcase_add_test(tests, shooting_names_what_it_cannot_serve);
}

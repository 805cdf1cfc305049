/* Singularly perturbed problems y'' = f(x, y, y') of Cash and Mazzia's test set, and
 * e y'' = 100 y, whose initial value problem overflows. */
#include "bvp/shooting.h"
#include "tests/bvp/model.h"
#include "tests/bvp/solve.h"
#include "tests/support/testing.h"

typedef struct layer_problem {
    double from;  /* x runs from here to 1 */
    double layer; /* as a fraction of that */
    double complex (*curvature)(double x, double complex y, double complex slope); /* e y'' */
    double (*exact)(double x, double e);
} layer_problem;

static double complex convection(double x, double complex y, double complex slope)
{
    (void)x, (void)y;
    return slope;
}

static double convection_exact(double x, double e)
{
    return expm1((x - 1) / e) / expm1(-1 / e);
}

static double complex turning_point(double x, double complex y, double complex slope)
{
    (void)y;
    return -x * slope;
}

static double turning_point_exact(double x, double e)
{
    return 1 + erf(x / sqrt(2 * e)) / erf(1 / sqrt(2 * e));
}

static double complex corner(double x, double complex y, double complex slope)
{
    (void)x, (void)y;
    return 1 - slope * slope;
}

static double corner_exact(double x, double e)
{
    const double distance = fabs(x - 0.745);
    return 1 + distance + e * log((1 + exp(-2 * distance / e)) / 2);
}

static double complex reaction(double x, double complex y, double complex slope)
{
    (void)x, (void)slope;
    return 100 * y;
}

static double reaction_exact(double x, double e)
{
    return exp(-10 * x / sqrt(e));
}

static const layer_problem problems[] = {{0, 1, convection, convection_exact},
                                         {-1, 0.5, turning_point, turning_point_exact},
                                         {0, 0.745, corner, corner_exact},
                                         {0, 0, reaction, reaction_exact}};

/* y = y(from) + RISE and y' = FIRST_SLOPE + TURN. */
enum {
    RISE,
    TURN,
    RISE_ADJOINT,
    TURN_ADJOINT,
    FIRST_SLOPE,
    MULTIPLIER
};

static double exact_rise(const model *m, double t)
{
    const layer_problem *problem = m->data;
    return problem->exact(problem->from + (1 - problem->from) * t, m->parameter) -
           problem->exact(problem->from, m->parameter);
}

static double complex running(const model *m, const bvp_time *time, const double complex *p)
{
    const layer_problem *problem = m->data;
    const double length = 1 - problem->from;
    const double complex y = problem->exact(problem->from, m->parameter) + p[RISE];
    const double complex slope = p[FIRST_SLOPE] + p[TURN];
    const double complex curvature =
        problem->curvature(problem->from + length * time->elapsed, y, slope) / m->parameter;
    return length * (p[RISE_ADJOINT] * slope + p[TURN_ADJOINT] * curvature);
}

static double complex end(const model *m, const bvp_time *time, const double complex *p)
{
    (void)time;
    return p[MULTIPLIER] * (p[RISE] - exact_rise(m, 1));
}

static void set_up(model *m, int index, model_mesh shape)
{
    *m = (model){.running = running, .end = end, .data = &problems[index]};
    m->system = (bvp_system){.channels = 2, .constants = 2};
    shape.focus = problems[index].layer;
    model_init(m, shape);
}

/* From zero, and for the nonlinear problem by continuation from e = 1. */
static void collocate(model *m, double e, double tolerance)
{
    const layer_problem *problem = m->data;
    const int stages = problem->curvature == corner ? (int)ceil(-3 * log10(e)) : 0;
    for (int stage = 0; stage <= stages; stage++) {
        m->parameter = stage < stages ? pow(e, (double)stage / stages) : e;
        ck_assert_int_eq(bvp_solve(&m->c, m->x, stage < stages ? 1e-3 : tolerance), BVP_CONVERGED);
    }
}

static double largest_error(const model *m)
{
    double largest = 0;
    for (int i = 0; i < m->c.nodes; i++) {
        const double error = *model_entry(m, i, RISE) - exact_rise(m, model_time(m, i));
        ck_assert(isfinite(error));
        largest = fmax(largest, fabs(error));
    }
    return largest;
}

START_TEST(collocation_resolves_a_layer)
{
    model m;
    const double e = _i % 2 == 0 ? 1e-2 : 1e-4;
    set_up(&m, _i / 2,
           (model_mesh){.count = _i % 2 == 0 ? 16 : 256, .nodes = 12, .smallest = e / 2});
    collocate(&m, e, 1e-8);
    assert_near(largest_error(&m), 0, 1e-10);
    arena_free(&m.memory);
}
END_TEST

START_TEST(shooting_mends_a_coarse_solution)
{
    model m;
    shooting_report report;
    set_up(&m, _i, (model_mesh){.count = 32, .nodes = 3});
    collocate(&m, 1e-2, 1e-6);
    ck_assert_double_gt(largest_error(&m), 1e-6);
    ck_assert_ptr_null(shooting_obstacle(&m.c, m.x, 1e-9));
    ck_assert_int_eq(shooting_solve(&m.c, m.x, 1e-9, &report), BVP_CONVERGED);
    assert_near(largest_error(&m), 0, 1e-9);
    arena_free(&m.memory);
}
END_TEST

START_TEST(shooting_refuses_a_very_thin_layer)
{
    model m;
    shooting_report report;
    set_up(&m, 0, (model_mesh){.count = 8, .nodes = 3});
    m.parameter = 1e-6;
    assert_contains(shooting_obstacle(&m.c, m.x, 1e-6), "too stiff");
    ck_assert_int_eq(shooting_solve(&m.c, m.x, 1e-6, &report), BVP_STALLED);
    assert_contains(report.obstacle, "too stiff");
    arena_free(&m.memory);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, collocation_resolves_a_layer, 0, 2 * COUNT_OF(problems));
    tcase_add_loop_test(tests, shooting_mends_a_coarse_solution, 0, COUNT_OF(problems));
    tcase_add_test(tests, shooting_refuses_a_very_thin_layer);
}

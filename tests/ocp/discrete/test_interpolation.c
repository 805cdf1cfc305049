/* Functions that are known at the nodes: their values in between, and their error indicators. */
#include "ocp/discrete/indicator.h"
#include "ocp/discrete/trajectory.h"
#include "ocp/model/reduce.h"
#include "tests/ocp/solving.h"

enum {
    ELEMENTS = 4,
    NODES = 6,
    SAMPLES = 200
};

/* A control within [-1, 1] that is a given function at the nodes of a uniform mesh. */
typedef struct sampled {
    arena memory;
    ocp_model model;
    bvp_mesh mesh;
    trajectory path;
    int symbol;
    column values;
} sampled;

static void sample(sampled *s, double (*f)(double))
{
    fo_problem *p = controlled(0.5, 1, rate_is_damped);
    fo_bounds(p, CONTROL, -1, 1);
    fo_minimize(p, regulator_cost);
    *s = (sampled){0};
    ck_assert_int_eq(reduce(&s->model, &s->memory, p, &(reduction){0}, NULL), FO_OK);
    fo_problem_free(p);
    ck_assert(mesh_uniform(&s->mesh, &s->memory, ELEMENTS, NODES));
    ck_assert(trajectory_init(&s->path, &s->model, &s->mesh, &s->memory));
    s->symbol = s->model.quantities[CONTROL].value.terms[0].symbol;
    for (int i = 0; i < mesh_nodes(&s->mesh); i++) {
        s->path.x[trajectory_entry(&s->path, i, s->symbol)] =
            f(mesh_node_time(&s->mesh, i).elapsed);
    }
    trajectory_mark_rough(&s->path);
    s->values = (column){&s->mesh, s->path.x + s->symbol, model_locals(&s->model)};
}

static double largest_error(const sampled *s, double (*f)(double), int element)
{
    double largest = 0;
    for (int k = 1; k <= SAMPLES; k++) {
        const location at = location_in(&s->mesh, element, (double)k / SAMPLES);
        largest =
            fmax(largest, fabs(trajectory_symbol(&s->path, &at, s->symbol) - f(at.time.elapsed)));
    }
    return largest;
}

static double cubic(double t)
{
    return t * t * t / 2;
}

static double wave(double t)
{
    return 0.9 * sin(7 * t);
}

static double bang_bang(double t)
{
    return t < 0.6 ? 1 : -1;
}

/* The jump lies between a break point and the first node after it. */
static double hidden_jump(double t)
{
    return t < 0.505 ? 0.5 : -0.5;
}

START_TEST(a_polynomial_is_exact_and_shows_no_error)
{
    sampled s;
    sample(&s, cubic);
    assert_near(column_mean_size(&s.values), 1.0 / 8, 1e-15);
    for (int e = 0; e < ELEMENTS; e++) {
        assert_near(largest_error(&s, cubic, e), 0, 1e-15);
        assert_near(column_local_error(&s.values, e), 0, 1e-14);
    }
    arena_free(&s.memory);
}
END_TEST

START_TEST(the_indicator_bounds_the_error_of_a_smooth_function)
{
    sampled s;
    sample(&s, wave);
    for (int e = 0; e < ELEMENTS; e++) {
        ck_assert_double_le(largest_error(&s, wave, e), column_local_error(&s.values, e));
        ck_assert_double_le(column_local_error(&s.values, e), 1e-2);
    }
    arena_free(&s.memory);
}
END_TEST

START_TEST(a_switch_is_marked_and_stays_within_its_bounds)
{
    sampled s;
    sample(&s, bang_bang);
    for (int e = 0; e < ELEMENTS; e++) {
        ck_assert(s.path.rough[e * model_locals(&s.model) + s.symbol] == (e == 2));
    }
    for (int k = 0; k <= SAMPLES; k++) {
        const location at = location_in(&s.mesh, 2, (double)k / SAMPLES);
        ck_assert_double_le(fabs(trajectory_symbol(&s.path, &at, s.symbol)), 1);
    }
    arena_free(&s.memory);
}
END_TEST

START_TEST(a_jump_that_no_node_sees_is_counted)
{
    sampled s;
    sample(&s, hidden_jump);
    const double missed_area = 0.005;
    ck_assert_double_ge(column_integral_error(&s.values, 2), missed_area);
    ck_assert_double_ge(column_mean_error(&s.values), missed_area);
    arena_free(&s.memory);
}
END_TEST

/* A march reaches the same times by other sums, and must read the same control there. */
START_TEST(the_end_of_an_element_belongs_to_it_despite_rounding)
{
    sampled s;
    sample(&s, cubic);
    for (int e = 0; e + 1 < ELEMENTS; e++) {
        const bvp_time end = mesh_time(&s.mesh, e, 1);
        const bvp_time rounded = {nextafter(end.elapsed, 1), nextafter(end.remaining, 0), 0};
        ck_assert_int_eq(location_at(&s.mesh, &rounded).element, e);
        const bvp_time later = time_after(end, 1e-12);
        ck_assert_int_eq(location_at(&s.mesh, &later).element, e + 1);
    }
    arena_free(&s.memory);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_polynomial_is_exact_and_shows_no_error);
    tcase_add_test(tests, the_indicator_bounds_the_error_of_a_smooth_function);
    tcase_add_test(tests, a_switch_is_marked_and_stays_within_its_bounds);
    tcase_add_test(tests, the_end_of_an_element_belongs_to_it_despite_rounding);
    tcase_add_test(tests, a_jump_that_no_node_sees_is_counted);
}

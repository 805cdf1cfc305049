/* The marcher on the integrator alone, and the growth that limits its steps. */
#include "bvp/growth.h"
#include "bvp/march.h"
#include "bvp/transfer.h"
#include "tests/support/testing.h"

/* (a, b)' = ((growth, -turn), (turn, growth)) (a, b), from (1, 0). */
typedef struct spiral {
    double growth, turn;
    bvp_filter integrator;
    bvp_ivp ivp;
} spiral;

static bool spiral_rates(void *context, int count, const bvp_time *times, const double *y,
                         double *values, double *jacobian)
{
    const spiral *s = context;
    const double matrix[4] = {s->growth, -s->turn, s->turn, s->growth};
    (void)times;
    for (size_t i = 0; i < (size_t)count; i++, y += 2, values += 3) {
        values[0] = matrix[0] * y[0] + matrix[1] * y[1];
        values[1] = matrix[2] * y[0] + matrix[3] * y[1];
        values[2] = 0;
        if (jacobian) {
            memcpy(jacobian + 4 * i, matrix, sizeof matrix);
        }
    }
    return true;
}

static void spiral_init(spiral *s, double rate, double turn)
{
    static const int filter_of[2] = {0, 0};
    static const double start[2] = {1, 0};
    static const double scale[3] = {1, 1, 1};
    *s = (spiral){rate, turn, .integrator = filter_integrator()};
    s->ivp = (bvp_ivp){2, 0, 1, &s->integrator, filter_of, start, scale, spiral_rates, s};
}

static marcher *march_across(const spiral *s, const bvp_mesh *frame, double shift)
{
    const march_settings settings = {8, 1e-9, .shift = shift};
    marcher *m = march_create(&s->ivp, frame, &settings);
    while (!march_so_far(m)->complete) {
        ck_assert_int_eq(march_attempt(m), BVP_CONVERGED);
    }
    return m;
}

START_TEST(the_error_is_relative_to_the_size_at_each_time)
{
    static const double growths[] = {0, -80, 80};
    spiral s;
    arena memory = {0};
    bvp_mesh frame;
    spiral_init(&s, growths[_i], 50);
    ck_assert(mesh_uniform(&frame, &memory, 1, 8));
    marcher *m = march_across(&s, &frame, 0);
    const march_record *r = march_so_far(m);
    const double *last = r->x + 2 * ((size_t)r->mesh.count * 8 - 1);
    assert_near(last[0] / exp(s.growth), cos(s.turn), 1e-8);
    assert_near(last[1] / exp(s.growth), sin(s.turn), 1e-8);
    march_free(m);
    arena_free(&memory);
}
END_TEST

static int shared_break_points(const bvp_mesh *a, const bvp_mesh *b)
{
    int shared = 0;
    for (int i = 1; i < a->count; i++) {
        for (int j = 1; j < b->count; j++) {
            shared += fabs(a->elements[i].start / b->elements[j].start - 1) < 1e-12;
        }
    }
    return shared;
}

START_TEST(shifted_marches_share_only_the_break_points_of_the_frame)
{
    spiral s;
    arena memory = {0};
    bvp_mesh frame;
    spiral_init(&s, 0, 200);
    ck_assert(mesh_uniform(&frame, &memory, 3, 8));
    marcher *first = march_across(&s, &frame, 0);
    marcher *second = march_across(&s, &frame, 0.5);
    ck_assert_int_gt(march_so_far(first)->mesh.count, 30);
    ck_assert_int_eq(shared_break_points(&march_so_far(first)->mesh, &march_so_far(second)->mesh),
                     2);
    march_free(first);
    march_free(second);
    arena_free(&memory);
}
END_TEST

static growth growth_of_spiral(double rate, double turn, double length)
{
    spiral s;
    arena memory = {0};
    growth_gauge gauge;
    double values[3];
    double jacobian[4];
    spiral_init(&s, rate, turn);
    ck_assert(growth_init(&gauge, &s.ivp, 8, &memory));
    spiral_rates(&s, 1, NULL, s.ivp.start, values, jacobian);
    const growth found = growth_over(&gauge, jacobian, &(bvp_element){.length = length}, false);
    arena_free(&memory);
    return found;
}

START_TEST(growth_is_the_real_part_of_the_eigenvalues)
{
    assert_near(growth_of_spiral(30, 1000, 0.1).exponent, 3, 1e-12);
    ck_assert_double_gt(growth_of_spiral(30, 1000, 0.1).excess, 1);
    ck_assert_double_lt(growth_of_spiral(30, 1000, 1e-4).excess, 1);
    ck_assert_double_eq(growth_of_spiral(-30, 1000, 0.1).exponent, 0);
    ck_assert_double_eq(growth_of_spiral(-30, 1000, 0.1).excess, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_error_is_relative_to_the_size_at_each_time, 0, 3);
    tcase_add_test(tests, shifted_marches_share_only_the_break_points_of_the_frame);
    tcase_add_test(tests, growth_is_the_real_part_of_the_eigenvalues);
}

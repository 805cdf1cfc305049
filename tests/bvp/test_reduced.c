/* The reduced step against the Riccati sweep, on seeded random control systems. */
#include "bvp/reduced.h"
#include "bvp/reduced_first.h"
#include "bvp/riccati.h"
#include "tests/bvp/random_system.h"
#include "tests/support/testing.h"

enum {
    SYSTEMS = 40,
    PRODUCTS = 200
};

static int least_negative(const random_system *r)
{
    return r->system.channels * r->c.nodes;
}

/* The least curvature of v at which the sweep finds a minimum, with the constants held. */
static double find_edge(random_system *r)
{
    bvp_riccati *sweep = riccati_create(&r->c, &r->memory);
    double low = -1e9;
    double high = 1e9;
    while (high - low > 1e-10 * fmax(1, fabs(high))) {
        random_convexify(r, (low + high) / 2);
        for (int k = r->c.nodes * r->c.locals; k < r->c.size; k++) {
            r->c.shift[k] = 1e40;
        }
        *(riccati_factor(sweep) == least_negative(r) ? &high : &low) = (low + high) / 2;
    }
    return high;
}

static void make_convex(random_system *r)
{
    random_convexify(r, 2 * fabs(find_edge(r)) + 1);
}

static void assert_same_step(random_system *r, const double *step, double accuracy)
{
    bvp_riccati *sweep = riccati_create(&r->c, &r->memory);
    double *expected = random_vector(r);
    double size = 0;
    ck_assert_int_ge(riccati_factor(sweep), 0);
    riccati_solve(sweep, r->residual, expected);
    for (int k = 0; k < r->c.size; k++) {
        size = fmax(size, fabs(expected[k]) / random_entry_scale(r, k));
    }
    for (int k = 0; k < r->c.size; k++) {
        assert_near(step[k], expected[k], accuracy * size * random_entry_scale(r, k));
    }
}

START_TEST(the_reduced_step_is_the_riccati_step)
{
    random_system r;
    random_control_init(&r, _i, 1 + _i % 3);
    random_shift(&r);
    make_convex(&r);
    bvp_reduced *reduced = reduced_create(&r.c, PRODUCTS, &r.memory);
    double *step = random_vector(&r);
    ck_assert_int_eq(reduced_factor(reduced), riccati_factor(riccati_create(&r.c, &r.memory)));
    for (int solve = 0; solve < 3; solve++) { /* the later ones reuse the directions */
        ck_assert(reduced_solve(reduced, r.residual, 0, step));
        assert_same_step(&r, step, 1e-7);
        r.residual = random_vector(&r);
        collocation_multiply(&r.c, random_vector(&r), r.residual,
                             arena_doubles(&r.memory, (size_t)r.c.nodes * r.c.width));
    }
    arena_free(&r.memory);
}
END_TEST

static void init_without_constants(random_system *r, int number)
{
    for (int seed = 1000 * number;; seed++) {
        random_control_init(r, seed, 1 + number % 3);
        if (r->system.constants == 0) {
            return;
        }
        arena_free(&r->memory);
    }
}

/* Far from the edge it must tell. Close to it, it may leave that to the sweep, but never err. */
START_TEST(both_tell_the_same_saddles)
{
    random_system r;
    init_without_constants(&r, _i);
    bvp_reduced *reduced = reduced_create(&r.c, PRODUCTS, &r.memory);
    const double edge = find_edge(&r);
    for (int digits = 0; digits <= 7; digits++) {
        for (int side = -1; side <= 1; side += 2) {
            random_convexify(&r, edge + side * pow(10, -digits) * fmax(1, fabs(edge)) / 2);
            const int negative = reduced_factor(reduced);
            if (negative != REDUCED_GIVES_UP || digits <= 2) {
                ck_assert_int_eq(negative, least_negative(&r) + (side < 0));
            }
        }
    }
    arena_free(&r.memory);
}
END_TEST

/* With constants the count is exact, whichever method gives it. */
START_TEST(with_the_sweep_behind_it_every_inertia_is_told)
{
    random_system r;
    random_control_init(&r, _i, 2);
    bvp_riccati *sweep = riccati_create(&r.c, &r.memory);
    for (int k = 0; k < 8; k++) {
        random_convexify(&r, 0.1 * pow(3, k));
        const int expected = riccati_factor(sweep);
        const int negative = reduced_first_factor(reduced_first_create(&r.c, &r.memory));
        const bool stops_counting = r.system.constants == 0 && negative == least_negative(&r) + 1;
        ck_assert(stops_counting ? expected >= negative : expected == negative);
    }
    arena_free(&r.memory);
}
END_TEST

/* No weighted norm sees one node of a short element. */
START_TEST(a_saddle_on_one_short_node_is_found)
{
    random_system r;
    init_without_constants(&r, 3 * _i + 2);
    make_convex(&r);
    r.c.shift[r.c.locals + 2 * r.system.channels] *= -100;
    ck_assert_int_eq(riccati_factor(riccati_create(&r.c, &r.memory)), least_negative(&r) + 1);
    ck_assert_int_eq(reduced_factor(reduced_create(&r.c, PRODUCTS, &r.memory)),
                     least_negative(&r) + 1);
    arena_free(&r.memory);
}
END_TEST

/* A bound's multiplier is its stiffness times the step of the entry that it holds. */
START_TEST(held_entries_keep_their_digits)
{
    random_system r;
    random_control_init(&r, _i, 2);
    make_convex(&r);
    for (int node = 0; node < r.c.nodes; node += 2) {
        r.c.shift[node * r.c.locals + 2 * r.system.channels] *= 1e60;
    }
    bvp_reduced *reduced = reduced_create(&r.c, PRODUCTS, &r.memory);
    bvp_riccati *sweep = riccati_create(&r.c, &r.memory);
    double *step = random_vector(&r);
    double *expected = random_vector(&r);
    ck_assert_int_eq(reduced_factor(reduced), riccati_factor(sweep));
    ck_assert(reduced_solve(reduced, r.residual, 0, step));
    riccati_solve(sweep, r.residual, expected);
    for (int node = 0; node < r.c.nodes; node += 2) {
        const int k = node * r.c.locals + 2 * r.system.channels;
        assert_near(step[k], expected[k], 1e-6 * fabs(expected[k]));
    }
    arena_free(&r.memory);
}
END_TEST

START_TEST(it_gives_up_where_h_is_not_linear_in_b_or_products_run_out)
{
    random_system r;
    (_i ? random_control_init : random_system_init)(&r, 5, 1);
    make_convex(&r);
    ck_assert_int_eq(reduced_factor(reduced_create(&r.c, _i ? 1 : PRODUCTS, &r.memory)),
                     REDUCED_GIVES_UP);
    arena_free(&r.memory);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_reduced_step_is_the_riccati_step, 0, SYSTEMS);
    tcase_add_loop_test(tests, both_tell_the_same_saddles, 0, SYSTEMS);
    tcase_add_loop_test(tests, with_the_sweep_behind_it_every_inertia_is_told, 0, SYSTEMS / 2);
    tcase_add_loop_test(tests, a_saddle_on_one_short_node_is_found, 0, SYSTEMS / 4);
    tcase_add_loop_test(tests, held_entries_keep_their_digits, 0, SYSTEMS / 4);
    tcase_add_loop_test(tests, it_gives_up_where_h_is_not_linear_in_b_or_products_run_out, 0, 2);
}

/* The discrete system against its Lagrangian S, and the sweep against independent algebra. */
#include "bvp/banded.h"
#include "bvp/riccati.h"
#include "tests/bvp/random_system.h"
#include "tests/support/testing.h"

#include <lapacke.h>

/* The unknowns of S have g in place of a. This gives x, with a = K g. */
static double *filtered(random_system *r, const double *unknowns)
{
    const bvp_collocation *c = &r->c;
    const int s = c->mesh->rule.count;
    double *x = arena_copy(&r->memory, unknowns, c->size, sizeof *x);
    for (int k = 0; k < r->system.channels; k++) {
        for (int e = 0; e < c->mesh->count; e++) {
            const int first = e * s * c->locals + k;
            transfer_forward(collocation_transfer(c, k, e), s, unknowns + first, c->locals,
                             x + first, c->locals, c->state);
        }
    }
    return x;
}

/* sum_i w_i b_i g_i, with b from one vector and g from another. */
static double pairing(const random_system *r, const double *with_b, const double *with_g)
{
    const int n = r->system.channels;
    double sum = 0;
    for (int i = 0; i < r->c.nodes; i++, with_b += r->c.locals, with_g += r->c.locals) {
        for (int k = 0; k < n; k++) {
            sum += r->c.weight[i] * with_b[n + k] * with_g[k];
        }
    }
    return sum;
}

static double lagrangian(random_system *r, const double *unknowns, int index, double change)
{
    double *moved = arena_copy(&r->memory, unknowns, r->c.size, sizeof *moved);
    moved[index] += change;
    ck_assert(collocation_evaluate(&r->c, filtered(r, moved), false));
    return r->c.total - pairing(r, moved, moved);
}

/* dS/dg = -w r_b, K dS/db / w = -r_a, dS/dv = w r_v and dS/dz = r_z. */
START_TEST(residual_is_the_gradient_of_the_lagrangian)
{
    random_system r;
    random_system_init(&r, _i, 1);
    const int n = r.system.channels;
    const double *unknowns = random_vector(&r);
    double *slopes = random_vector(&r);
    for (int k = 0; k < r.c.size; k++) {
        const double h = 1e-5 * random_entry_scale(&r, k);
        const int node = k / r.c.locals;
        const int entry = node < r.c.nodes ? k % r.c.locals : r.c.locals;
        const int partner = entry < n ? k + n : k - n;
        const double slope =
            (lagrangian(&r, unknowns, k, h) - lagrangian(&r, unknowns, k, -h)) / (2 * h);
        const double per_weight = node < r.c.nodes ? slope / r.c.weight[node] : slope;
        slopes[entry < 2 * n ? partner : k] = entry < 2 * n ? -per_weight : per_weight;
    }
    const double *expected = filtered(&r, slopes);
    const double *x = filtered(&r, unknowns);
    ck_assert(collocation_evaluate(&r.c, x, false));
    collocation_residual(&r.c, x, r.residual);
    collocation_accumulate(&r.c, r.residual);
    for (int k = 0; k < r.c.size; k++) {
        assert_near(r.residual[k], expected[k], 1e-6 * (1 + fabs(expected[k])));
    }
    arena_free(&r.memory);
}
END_TEST

START_TEST(product_is_the_derivative_of_the_residual)
{
    random_system r;
    random_system_init(&r, _i, 1);
    const double h = 1e-5;
    const double *direction = random_vector(&r);
    double *product = random_vector(&r);
    double *sides[2] = {random_vector(&r), random_vector(&r)};
    collocation_multiply(&r.c, direction, product,
                         arena_doubles(&r.memory, (size_t)r.c.nodes * r.c.width));
    for (int side = 0; side < 2; side++) {
        for (int k = 0; k < r.c.size; k++) {
            r.x[k] += (side == 0 ? h : -2 * h) * direction[k];
        }
        ck_assert(collocation_evaluate(&r.c, r.x, false));
        collocation_residual(&r.c, r.x, sides[side]);
    }
    for (int k = 0; k < r.c.size; k++) {
        assert_near(product[k], (sides[0][k] - sides[1][k]) / (2 * h),
                    1e-6 * (1 + fabs(product[k])));
    }
    arena_free(&r.memory);
}
END_TEST

static void init_with_shift(random_system *r, int seed, double decades)
{
    random_system_init(r, seed, decades);
    if (seed % 2 == 1) {
        random_shift(r);
    }
}

START_TEST(sweep_gives_the_banded_step)
{
    random_system r;
    init_with_shift(&r, _i, 1 + _i % 3);
    bvp_riccati *sweep = riccati_create(&r.c, &r.memory);
    bvp_banded *banded = banded_create(&r.c, &r.memory);
    double *swept = random_vector(&r);
    double *expected = random_vector(&r);
    ck_assert_int_ge(riccati_factor(sweep), 0);
    ck_assert(banded_factor(banded));
    riccati_solve(sweep, r.residual, swept);
    banded_solve(banded, r.residual, expected);
    double size = 0;
    for (int k = 0; k < r.c.size; k++) {
        size = fmax(size, fabs(expected[k]) / random_entry_scale(&r, k));
    }
    for (int k = 0; k < r.c.size; k++) {
        assert_near(swept[k], expected[k], 1e-9 * size * random_entry_scale(&r, k));
    }
    arena_free(&r.memory);
}
END_TEST

/* The second derivative of sum_i w_i H + E0 + E1, with the shift, along two changes of x. */
static double curvature(random_system *r, const double *first, const double *second)
{
    const int width = r->c.width;
    double matrix[RANDOM_WIDTH * RANDOM_WIDTH];
    double left[RANDOM_WIDTH];
    double right[RANDOM_WIDTH];
    double sum = collocation_damp(&r->c, first, second, NULL);
    for (int i = 0; i < r->c.nodes; i++) {
        collocation_node_matrix(&r->c, i, matrix);
        collocation_point(&r->c, first, i, left);
        collocation_point(&r->c, second, i, right);
        for (int k = 0; k < width * width; k++) {
            sum += left[k / width] * matrix[k] * right[k % width];
        }
    }
    return sum;
}

/* The lower half of the Hessian of S. */
static double *dense_hessian(random_system *r)
{
    const size_t size = r->c.size;
    double *hessian = arena_doubles(&r->memory, size * size);
    double *units = arena_doubles(&r->memory, size * size);
    double **changes = arena_alloc(&r->memory, size, sizeof *changes);
    for (size_t i = 0; i < size; i++) {
        double *unit = units + i * size;
        unit[i] = random_entry_scale(r, (int)i);
        changes[i] = filtered(r, unit);
        for (size_t j = 0; j <= i; j++) {
            hessian[j * size + i] = curvature(r, changes[i], changes[j]) -
                                    pairing(r, unit, units + j * size) -
                                    pairing(r, units + j * size, unit);
        }
    }
    return hessian;
}

START_TEST(sweep_counts_the_negative_eigenvalues)
{
    random_system r;
    init_with_shift(&r, _i, 1);
    const int size = r.c.size;
    double *eigenvalues = random_vector(&r);
    ck_assert_int_eq(
        LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'L', size, dense_hessian(&r), size, eigenvalues), 0);
    int negative = 0;
    for (int k = 0; k < size; k++) {
        ck_assert_double_gt(fabs(eigenvalues[k]), 1e-11);
        negative += eigenvalues[k] < 0;
    }
    ck_assert_int_eq(riccati_factor(riccati_create(&r.c, &r.memory)), negative);
    arena_free(&r.memory);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, residual_is_the_gradient_of_the_lagrangian, 0, 30);
    tcase_add_loop_test(tests, product_is_the_derivative_of_the_residual, 0, 30);
    tcase_add_loop_test(tests, sweep_gives_the_banded_step, 0, 120);
    tcase_add_loop_test(tests, sweep_counts_the_negative_eigenvalues, 0, 40);
}

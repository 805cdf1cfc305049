/* The small factorisations, against products with the matrix and against LAPACK. */
#include "bvp/block_lu.h"
#include "bvp/dense_lu.h"
#include "bvp/symmetric.h"
#include "tests/support/testing.h"

#include <cblas.h>

/* On both sides of the sizes at which LAPACK takes over. */
static const int sizes[] = {1, 2, 3, 4, 5, 7, 12, 13, 27, 64, 65, 200, 201};

/* A third of the entries are zero, which takes other ways through the code. */
static double *random_entries(arena *memory, uint64_t *seed, int count)
{
    double *entries = arena_doubles(memory, count);
    for (int k = 0; k < count; k++) {
        entries[k] = count > 9 && random_between(seed, 0, 3) < 1 ? 0 : random_between(seed, -1, 1);
    }
    return entries;
}

static double *product_with(arena *memory, int n, const double *matrix, bool transposed,
                            const double *x)
{
    double *product = arena_doubles(memory, n);
    cblas_dgemv(CblasColMajor, transposed ? CblasTrans : CblasNoTrans, n, n, 1, matrix, n, x, 1, 0,
                product, 1);
    return product;
}

static void assert_recovered(const double *found, const double *x, int n, double accuracy)
{
    for (int i = 0; i < n; i++) {
        assert_near(found[i], x[i], accuracy);
    }
}

START_TEST(lu_undoes_a_product)
{
    arena memory = {0};
    uint64_t seed = _i;
    const int n = sizes[_i];
    double *matrix = random_entries(&memory, &seed, n * n);
    const double *x = random_entries(&memory, &seed, n);
    double *right = product_with(&memory, n, matrix, false, x);
    lapack_int *pivots = arena_alloc(&memory, n, sizeof *pivots);
    ck_assert(lu_factor(n, matrix, pivots));
    lu_solve(n, matrix, pivots, right);
    assert_recovered(right, x, n, 1e-10);
    ck_assert(!lu_factor(n, arena_doubles(&memory, (size_t)n * n), pivots));
    arena_free(&memory);
}
END_TEST

static int count_negative_eigenvalues(arena *memory, int n, const double *matrix)
{
    double *values = arena_doubles(memory, n);
    int negative = 0;
    ck_assert_int_eq(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'L', n,
                                   arena_copy(memory, matrix, (size_t)n * n, sizeof *matrix), n,
                                   values),
                     0);
    for (int i = 0; i < n; i++) {
        negative += values[i] < 0;
    }
    return negative;
}

/* Zeros on the diagonal force pivots of two rows. */
START_TEST(the_symmetric_factors_tell_the_inertia_and_undo_a_product)
{
    arena memory = {0};
    uint64_t seed = _i;
    const int n = sizes[_i / 2];
    symmetric_factor f;
    symmetric_init(&f, &memory, n);
    const double *entries = random_entries(&memory, &seed, n * n);
    for (int i = 0; i < n; i++) {
        f.scale[i] = random_between(&seed, 0.5, 2);
        for (int j = 0; j <= i; j++) {
            f.matrix[i * n + j] = f.matrix[j * n + i] = entries[i * n + j] + entries[j * n + i];
        }
        f.matrix[i * n + i] = _i % 2 && n > 1 ? 0 : random_between(&seed, -2, 2);
    }
    const double *x = random_entries(&memory, &seed, n);
    double *right = product_with(&memory, n, f.matrix, false, x);
    double *found = arena_doubles(&memory, n);
    const int negative = count_negative_eigenvalues(&memory, n, f.matrix);
    double *work = arena_doubles(&memory, (size_t)n * SYMMETRIC_WORK_COLUMNS);
    ck_assert_int_eq(symmetric_factorize(&f, work), negative);
    symmetric_reduce(&f, right, 1);
    symmetric_divide(&f, right, found, 1);
    symmetric_restore(&f, found);
    assert_recovered(found, x, n, 1e-10);
    arena_free(&memory);
}
END_TEST

/* Fills the listed blocks of N, and returns I - N in full. */
static double *fill_blocks(arena *memory, uint64_t *seed, const block_pattern *p,
                           const bool *is_listed, double *blocks)
{
    const int s = p->side;
    const int n = p->count * s;
    double *whole = arena_doubles(memory, (size_t)n * n);
    for (int k = 0; k < n * n; k++) {
        const int row = k % n;
        const int column = k / n;
        if (is_listed[row / s * p->count + column / s]) {
            whole[k] = random_between(seed, -1, 1);
            block_at(p, blocks, row / s, column / s)[column % s * s + row % s] = -whole[k];
        }
        whole[k] += row == column;
    }
    return whole;
}

/* No rows are exchanged between blocks, which may cost five digits. */
START_TEST(sparse_blocks_undo_a_product_and_its_transpose)
{
    arena memory = {0};
    uint64_t seed = _i;
    block_pattern p;
    const int count = 1 + _i % 7;
    const int side = 2 + _i % 15;
    ck_assert(block_pattern_init(&p, count, side, &memory));
    bool *is_listed = arena_alloc(&memory, (size_t)count * count, sizeof *is_listed);
    for (int k = 0; k < count * count; k++) {
        is_listed[k] = random_between(&seed, 0, 1) < 0.4;
        p.index[k] = is_listed[k] ? 0 : -1;
    }
    block_pattern_plan(&p);
    double *blocks = arena_doubles(&memory, block_matrix_size(&p));
    const double *whole = fill_blocks(&memory, &seed, &p, is_listed, blocks);
    const double *x = random_entries(&memory, &seed, count * side);
    ck_assert(block_factor(&p, blocks));
    for (int transposed = 0; transposed < 2; transposed++) {
        double *right = product_with(&memory, count * side, whole, transposed, x);
        (transposed ? block_solve_transposed : block_solve)(&p, blocks, right, side);
        assert_recovered(right, x, count * side, 1e-7);
    }
    arena_free(&memory);
}
END_TEST

/* In the given order, the first pivot would fill every block. */
START_TEST(an_arrow_is_eliminated_without_fill)
{
    arena memory = {0};
    block_pattern p;
    const int count = 9;
    ck_assert(block_pattern_init(&p, count, 2, &memory));
    for (int k = 0; k < count * count; k++) {
        p.index[k] = k < count || k % count == 0 ? 0 : -1;
    }
    block_pattern_plan(&p);
    ck_assert_int_eq(p.blocks, 3 * count - 2);
    arena_free(&memory);
}
END_TEST

START_TEST(a_nearly_singular_block_is_refused)
{
    arena memory = {0};
    block_pattern p;
    ck_assert(block_pattern_init(&p, 1, 2, &memory));
    block_pattern_plan(&p);
    ck_assert(!block_factor(&p, (double[]){1 - 1e-9, 0, 0, 0}));
    ck_assert(!block_factor(&p, (double[]){NAN, 0, 0, 0}));
    arena_free(&memory);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, lu_undoes_a_product, 0, COUNT_OF(sizes));
    tcase_add_loop_test(tests, the_symmetric_factors_tell_the_inertia_and_undo_a_product, 0,
                        2 * COUNT_OF(sizes));
    tcase_add_loop_test(tests, sparse_blocks_undo_a_product_and_its_transpose, 0, 30);
    tcase_add_test(tests, an_arrow_is_eliminated_without_fill);
    tcase_add_test(tests, a_nearly_singular_block_is_refused);
}

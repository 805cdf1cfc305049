/* Second derivatives cost in proportion to their number, and none is missed where code branches. */
#include "ocp/hamiltonian/dual_function.h"
#include "tests/support/testing.h"

enum {
    INPUTS = 30
};

typedef struct sample {
    arena memory;
    dual_function f;
    fo_num x[INPUTS];
    int runs;
    double lower[INPUTS * (INPUTS + 1) / 2];
} sample;

/* Squares, one product, and while x0 is above 1 a further term that is tiny beside the rest. */
static void run(void *context, fo_num *results)
{
    sample *s = context;
    s->runs++;
    results[0] = 3 * s->x[1] * s->x[2];
    for (int i = 3; i < INPUTS; i++) {
        results[0] += s->x[i] * s->x[i];
    }
    results[1] = fo_real(s->x[0]) > 1 ? 1e-30 * s->x[0] * s->x[7] * s->x[7] : 0;
}

static void sample_init(sample *s)
{
    *s = (sample){0};
    ck_assert(dual_function_init(&s->f, INPUTS, 2, &s->memory));
    s->f.run = run;
    s->f.context = s;
    s->f.point = s->x;
    s->f.inputs = INPUTS;
    for (int i = 0; i < INPUTS; i++) {
        s->f.input[i] = i;
        s->f.size[i] = 1;
        s->x[i] = 0.5;
    }
}

static double second(const sample *s, int row, int column)
{
    return s->lower[triangle_size(row) + column];
}

/* Returns the runs that the Hessian took. */
static int differentiate(sample *s)
{
    double values[2];
    double jacobian[2 * INPUTS];
    ck_assert(dual_jacobian(&s->f, values, jacobian));
    s->runs = 0;
    dual_hessian(&s->f, jacobian, (double[]){1, 1}, s->lower);
    return s->runs;
}

START_TEST(a_sparse_hessian_takes_runs_in_proportion_to_its_entries)
{
    sample s;
    sample_init(&s);
    differentiate(&s);
    ck_assert_int_le(differentiate(&s), 3 * INPUTS);
    for (int i = 0; i < INPUTS; i++) {
        for (int j = 0; j <= i; j++) {
            assert_near(second(&s, i, j), (i == j && i >= 3 ? 2 : 0) + (i == 2 && j == 1 ? 3 : 0),
                        1e-9);
        }
    }
    arena_free(&s.memory);
}
END_TEST

START_TEST(a_coupling_is_found_where_it_first_appears)
{
    sample s;
    sample_init(&s);
    differentiate(&s);
    ck_assert(second(&s, 7, 0) == 0);
    s.x[0] = 2;
    differentiate(&s);
    assert_near(second(&s, 7, 0), 1e-30, 1e-39);
    s.x[0] = 0.5;
    differentiate(&s);
    ck_assert(second(&s, 7, 0) == 0);
    arena_free(&s.memory);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_sparse_hessian_takes_runs_in_proportion_to_its_entries);
    tcase_add_test(tests, a_coupling_is_found_where_it_first_appears);
}

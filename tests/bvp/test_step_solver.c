/* What every step solver promises. A new one is added to the list below. */
#include "bvp/step_solver.h"
#include "tests/bvp/random_system.h"
#include "tests/support/testing.h"

static const step_method *(*const methods[])(void) = {step_by_riccati, step_by_reduced_first,
                                                      step_by_banded_lu};

enum {
    SYSTEMS = 10
};

START_TEST(the_step_undoes_the_jacobian)
{
    const step_method *method = methods[_i / SYSTEMS]();
    random_system r;
    random_system_init(&r, _i % SYSTEMS, 1);
    const double *known = random_vector(&r);
    double *step = random_vector(&r);
    collocation_multiply(&r.c, known, r.residual,
                         arena_doubles(&r.memory, (size_t)r.c.nodes * r.c.width));
    void *solver = method->create(&r.c, &r.memory);
    ck_assert_int_ge(method->factor(solver), 0);
    method->solve(solver, r.residual, 0, step);
    for (int k = 0; k < r.c.size; k++) {
        assert_near(step[k], -known[k], 1e-7 * random_entry_scale(&r, k));
    }
    arena_free(&r.memory);
}
END_TEST

START_TEST(a_matrix_that_is_not_finite_is_reported)
{
    const step_method *method = methods[_i]();
    random_system r;
    random_system_init(&r, 1, 1);
    r.c.hessian[0] = NAN;
    ck_assert_int_eq(method->factor(method->create(&r.c, &r.memory)), -1);
    arena_free(&r.memory);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_step_undoes_the_jacobian, 0, SYSTEMS * COUNT_OF(methods));
    tcase_add_loop_test(tests, a_matrix_that_is_not_finite_is_reported, 0, COUNT_OF(methods));
}

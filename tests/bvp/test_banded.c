#include "bvp/banded.h"
#include "tests/bvp/random_system.h"
#include "tests/support/testing.h"

/* Makes the residual from a known step, and returns the largest relative error in finding it. */
static double recovery_error(random_system *r)
{
    bvp_collocation *c = &r->c;
    const double *known = random_vector(r);
    double *step = random_vector(r);
    collocation_multiply(c, known, r->residual,
                         arena_doubles(&r->memory, (size_t)c->nodes * c->width));
    bvp_banded *banded = banded_create(c, &r->memory);
    ck_assert(banded_factor(banded));
    banded_solve(banded, r->residual, step);
    double worst = 0;
    for (int k = 0; k < c->size; k++) {
        ck_assert(isfinite(step[k]));
        worst = fmax(worst, fabs(step[k] + known[k]) / random_entry_scale(r, k));
    }
    return worst;
}

START_TEST(step_inverts_the_jacobian)
{
    random_system r;
    random_system_init(&r, _i, 2);
    if (_i % 2 == 1) {
        random_shift(&r);
    }
    assert_near(recovery_error(&r), 0, 1e-9);
    arena_free(&r.memory);
}
END_TEST

/* Without end terms, which would put entries of size 1 / length into the problem itself.
 * Rounding the residual alone moves some of these steps by 1e-8. */
START_TEST(step_survives_lengths_and_scales_over_thirty_decades)
{
    random_system r;
    random_system_init(&r, _i, 30);
    memset(r.waves[BVP_START], 0, sizeof r.waves[0]);
    memset(r.waves[BVP_END], 0, sizeof r.waves[0]);
    ck_assert(collocation_evaluate(&r.c, r.x, true));
    assert_near(recovery_error(&r), 0, 1e-6);
    arena_free(&r.memory);
}
END_TEST

START_TEST(singular_or_infinite_matrix_is_reported)
{
    random_system r;
    random_system_init(&r, 1, 1);
    ck_assert_int_gt(r.system.algebraic + r.system.constants, 0);
    bvp_banded *banded = banded_create(&r.c, &r.memory);
    r.c.hessian[0] = NAN;
    ck_assert(!banded_factor(banded));
    memset(r.c.hessian, 0, sizeof(double) * r.c.nodes * r.c.width * r.c.width);
    ck_assert(!banded_factor(banded));
    arena_free(&r.memory);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, step_inverts_the_jacobian, 0, 100);
    tcase_add_loop_test(tests, step_survives_lengths_and_scales_over_thirty_decades, 0, 100);
    tcase_add_test(tests, singular_or_infinite_matrix_is_reported);
}

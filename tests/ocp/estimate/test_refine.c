/* The mesh that checks another shares nothing with it but the declared breaks. */
#include "ocp/estimate/first_mesh.h"
#include "ocp/estimate/refine.h"
#include "ocp/model/reduce.h"
#include "tests/ocp/solving.h"

static bool same_place(const bvp_element *a, const bvp_element *b)
{
    const double rounding = 1e-9 * fmin(a->length, b->length);
    return a->start < 0.5 ? fabs(a->start - b->start) < rounding
                          : fabs(a->remaining + a->length - b->remaining - b->length) < rounding;
}

START_TEST(a_staggered_mesh_keeps_only_the_declared_breaks)
{
    arena memory = {0};
    ocp_model model;
    bvp_mesh coarse;
    bvp_mesh fine;
    fo_problem *p = controlled(_i ? 0.5 : 1, 1, rate_is_damped);
    fo_minimize(p, regulator_cost);
    fo_break(p, 0.3);
    ck_assert_int_eq(reduce(&model, &memory, p, &(reduction){0}, NULL), FO_OK);
    ck_assert(mesh_first(&coarse, &model, 1, 8, 5, 4, &memory));
    const assessment content = {.elements =
                                    arena_alloc(&memory, coarse.count, sizeof(element_report))};
    for (int e = 0; e < coarse.count; e++) {
        content.elements[e].junction = NAN;
    }
    const refinement plan = {5, 1e-6, 1e-6, .stagger = true};
    ck_assert(mesh_refine(&fine, &coarse, &model, &content, &plan, &memory));
    int shared = 0;
    for (int i = 1; i < fine.count; i++) {
        for (int j = 1; j < coarse.count; j++) {
            if (same_place(&fine.elements[i], &coarse.elements[j])) {
                assert_near(fine.elements[i].start, 0.3, 1e-15);
                shared++;
            }
        }
    }
    ck_assert_int_eq(shared, 1);
    ck_assert_int_ge(fine.count, coarse.count);
    assert_near(fine.elements[0].length + fine.elements[0].remaining, 1, 1e-15);
    arena_free(&memory);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_staggered_mesh_keeps_only_the_declared_breaks, 0, 2);
}

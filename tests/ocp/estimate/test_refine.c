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

/* Two elements become one where they are quiet, but not at a break, an end or a large error. */
START_TEST(a_leap_in_degree_joins_quiet_elements)
{
    arena memory = {0};
    ocp_model model;
    bvp_mesh coarse;
    bvp_mesh fine;
    const int loud = 2;
    fo_problem *p = controlled(1, 1, rate_is_damped);
    fo_minimize(p, regulator_cost);
    fo_break(p, 0.5);
    ck_assert_int_eq(reduce(&model, &memory, p, &(reduction){0}, NULL), FO_OK);
    ck_assert(mesh_first(&coarse, &model, 1, 16, 0, 4, &memory));
    const assessment content = {.elements =
                                    arena_alloc(&memory, coarse.count, sizeof(element_report))};
    for (int e = 0; e < coarse.count; e++) {
        content.elements[e].junction = NAN;
        content.elements[e].demands[DEMAND_MEAN] = (demand){e == loud ? 1e-3 : 1e-12, 3};
    }
    const refinement plan = {8, 1e-6, 1e-6, .joins = true};
    ck_assert(mesh_refine(&fine, &coarse, &model, &content, &plan, &memory));
    int joined = 0;
    for (const bvp_element *e = fine.elements; e != fine.elements + fine.count; e++) {
        const bvp_element *parent = &coarse.elements[e->parent];
        assert_near(e->start, parent->start + e->offset * parent->length, 1e-15);
        assert_near(e->length, e->share * parent->length, 1e-15);
        if (e->offset < 0) {
            ck_assert(e->parent != loud && e->parent - 1 != loud && e->parent > 1 &&
                      parent[-1].segment == parent->segment);
            joined++;
        }
    }
    ck_assert_int_eq(joined, 5);
    arena_free(&memory);
    fo_problem_free(p);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_staggered_mesh_keeps_only_the_declared_breaks, 0, 2);
    tcase_add_test(tests, a_leap_in_degree_joins_quiet_elements);
}

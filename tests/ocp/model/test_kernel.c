/* Kernels, through the filters that they build, against the power rule. */
#include "bvp/transfer.h"
#include "ocp/model/kernel.h"
#include "tests/ocp/solving.h"

enum {
    NODES = 10,
    ELEMENTS = 40
};

/* Each element is twice as long as the one before, but for the first two. */
static void graded_mesh(bvp_mesh *mesh, arena *memory)
{
    *mesh = (bvp_mesh){0};
    for (int e = 0; e < ELEMENTS; e++) {
        mesh_append(mesh, memory, (bvp_element){.length = ldexp(1, (e > 0 ? e : 1) - ELEMENTS)});
    }
    mesh_finish(mesh, NODES);
}

/* K t^power at t = 1. */
static double filtered_power(const kernel *k, double power, double accuracy, bool for_any_mesh)
{
    arena memory = {0};
    bvp_mesh mesh;
    bvp_filter filter;
    double input[NODES];
    double output[NODES];
    graded_mesh(&mesh, &memory);
    const table_needs needs = {accuracy, .mesh = for_any_mesh ? NULL : &mesh};
    ck_assert(kernel_build_filter(k, &needs, &filter, &memory));
    const bvp_transfer *transfers = transfer_build(&filter, &mesh, &memory);
    double *state = arena_doubles(&memory, filter.count + 1);
    for (int e = 0; e < ELEMENTS; e++) {
        for (int i = 0; i < NODES; i++) {
            input[i] = pow(mesh_node_time(&mesh, e * NODES + i).elapsed, power);
        }
        transfer_forward(&transfers[e], NODES, input, 1, output, 1, state);
    }
    arena_free(&memory);
    return output[NODES - 1];
}

START_TEST(a_table_is_as_accurate_as_it_was_asked_to_be)
{
    static const double orders[] = {0.05, 0.5, 0.95, 1};
    const double order = orders[_i / 2];
    const kernel k = kernel_of_integral(&(expansion){0}, order, 0);
    ck_assert(kernel_is_approximated(&k) == (order < 1));
    for (int digits = 3; digits <= 9; digits += 3) {
        const double accuracy = pow(10, -digits);
        assert_near(filtered_power(&k, 0.7, accuracy, _i % 2), power_rule(0.7, order, 1), accuracy);
    }
}
END_TEST

START_TEST(the_powers_are_those_of_the_integral_of_one)
{
    const kernel k = kernel_of_integral(&(expansion){0}, 0.3, 0);
    assert_near(pow(2, kernel_span_power(&k)), power_rule(0, 0.3, 2) / power_rule(0, 0.3, 1),
                1e-14);
    assert_near(pow(1e-9, kernel_start_power(&k)) / tgamma(1.3), power_rule(0, 0.3, 1e-9), 1e-14);
}
END_TEST

START_TEST(an_order_within_rounding_of_one_is_ordinary)
{
    const kernel rounded = kernel_of_integral(&(expansion){0}, 2.3 - 1.3, 0);
    const kernel whole = kernel_of_integral(&(expansion){0}, 1, 0);
    const kernel near = kernel_of_integral(&(expansion){0}, 1 - 1e-9, 0);
    ck_assert(kernel_is_ordinary(&rounded) && kernel_equals(&rounded, &whole));
    ck_assert(!kernel_is_ordinary(&near) && !kernel_equals(&near, &whole));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_table_is_as_accurate_as_it_was_asked_to_be, 0, 8);
    tcase_add_test(tests, the_powers_are_those_of_the_integral_of_one);
    tcase_add_test(tests, an_order_within_rounding_of_one_is_ordinary);
}

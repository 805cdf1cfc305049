/* Inequalities that are left out of the model until a solution breaks them. */
#include "tests/ocp/solving.h"

#include <stdio.h>

enum {
    MANY = 200
};

static fo_num state(const fo_point *at)
{
    return at->x[0];
}

/* Limits on the state that x(0) = 1 and its decay never reach. */
static void add_idle_constraints(fo_problem *p, int count)
{
    for (int i = 0; i < count; i++) {
        char name[16];
        (void)snprintf(name, sizeof name, "idle%d", i);
        fo_path_constraint(p, name, state, -i, 2 + i);
    }
}

static fo_solution *agrawal_with(int idle_count)
{
    fo_problem *p = controlled(0.5, 1, rate_is_damped);
    fo_minimize(p, regulator_cost);
    add_idle_constraints(p, idle_count);
    fo_exact_cost(p, AGRAWAL_COST, 1e-12);
    return solved(p, 1e-6);
}

START_TEST(idle_constraints_add_no_newton_step)
{
    fo_solution *plain = agrawal_with(0);
    fo_solution *watched = agrawal_with(MANY);
    ck_assert_int_eq(fo_solution_count(watched, FO_COUNT_NEWTON_STEPS),
                     fo_solution_count(plain, FO_COUNT_NEWTON_STEPS));
    assert_near(fo_solution_multiplier(watched, MANY - 1, 0.5), 0, 0);
    fo_solution_free(plain);
    fo_solution_free(watched);
}
END_TEST

static fo_num pull_down(const fo_point *at)
{
    return pow(at->u[0] + at->t, 2);
}

/* u = max(-t, -1/2), which leaves (t - 1/2)^2 on the second half. */
START_TEST(one_active_constraint_among_many_is_imposed)
{
    fo_problem *p = minimizing(0.7, 1, pull_down);
    add_idle_constraints(p, MANY);
    const fo_constraint active = fo_path_constraint(p, "active", plain_control, -0.5, INFINITY);
    fo_exact_cost(p, 1.0 / 24, 0);
    fo_solution *s = solved(p, 1e-8);
    assert_near(fabs(fo_solution_multiplier(s, active, 0.75)), 0.5, 1e-6);
    fo_solution_free(s);
}
END_TEST

static fo_num push_down(const fo_point *at)
{
    return at->x[0] + at->u[0];
}

/* Without its constraint the problem is unbounded. With it, u = -1 and x = 1 - t. */
START_TEST(a_failure_imposes_what_was_watched)
{
    fo_problem *p = minimizing(1, 1, push_down);
    fo_path_constraint(p, "least", plain_control, -1, INFINITY);
    fo_exact_cost(p, -0.5, 0);
    assert_solves(p, 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, idle_constraints_add_no_newton_step);
    tcase_add_test(tests, one_active_constraint_among_many_is_imposed);
    tcase_add_test(tests, a_failure_imposes_what_was_watched);
}

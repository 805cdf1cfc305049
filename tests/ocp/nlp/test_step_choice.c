/* Each kind of problem gets a Newton step that works, and nobody is asked. */
#include "bvp/reduced_first.h"
#include "ocp/driver/start.h"
#include "ocp/model/reduce.h"
#include "tests/ocp/solving.h"

typedef enum step_kind {
    REDUCED,
    SWEEP_AFTER_REDUCED,
    SWEEP_ALONE
} step_kind;

/* On the first mesh, with every inequality imposed. */
static step_kind step_taken(const fo_problem *p)
{
    arena memory = {0};
    ocp_model model;
    monitor watch;
    mesh_solve first;
    const fo_options options = options_or_defaults(NULL);
    ck_assert_int_eq(reduce(&model, &memory, p, &(reduction){0}, NULL), FO_OK);
    monitor_start(&watch, &options);
    solver s = {.problem = p, .options = &options, .model = &model, .watch = &watch};
    ck_assert(solver_init(&s, &memory) && mesh_solve_begin(&first, &s, (seed){0}));
    ck_assert_int_eq(start_from_guess(&first, 0), OUTCOME_CONVERGED);
    ck_assert_int_eq(solve_first_mesh(&first, 0), OUTCOME_CONVERGED);
    const kkt *k = &first.o.at.k;
    step_kind kind = SWEEP_ALONE;
    if (k->method == step_by_reduced_first()) {
        kind = reduced_first_has_given_up(k->step_solver) ? SWEEP_AFTER_REDUCED : REDUCED;
    }
    mesh_result_free(mesh_solve_finish(&first));
    mesh_result_free(s.fallback);
    arena_free(&memory);
    return kind;
}

START_TEST(free_and_bounded_controls_and_end_conditions_take_the_reduced_step)
{
    static const char *const names[] = {"agrawal", "heat", "sir-vaccination", "min-energy"};
    fo_problem *p = example_with(names[_i], NULL, 0);
    ck_assert_int_eq(step_taken(p), REDUCED);
    assert_solves(p, 1e-6);
}
END_TEST

static const double growth = 30;

static void unstable_plant(const fo_point *at, fo_num *rate)
{
    rate[0] = growth * at->x[0] + at->u[0];
}

/* Without feedback an error grows by e^30. The cost is that of Riccati's equation. */
START_TEST(an_unstable_plant_falls_back_on_the_sweep)
{
    const double root = hypot(1, growth);
    fo_problem *p = controlled(1, 1, unstable_plant);
    fo_minimize(p, regulator_cost);
    fo_exact_cost(p, 0.5 / (root / tanh(root) - growth), 1e-10);
    ck_assert_int_eq(step_taken(p), SWEEP_AFTER_REDUCED);
    assert_solves(p, 1e-8);
}
END_TEST

START_TEST(a_state_constraint_takes_the_sweep)
{
    fo_problem *p = example_with(_i ? "state-constraint" : "bryson-denham", NULL, 0);
    ck_assert_int_eq(step_taken(p), SWEEP_ALONE);
    assert_solves(p, 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, free_and_bounded_controls_and_end_conditions_take_the_reduced_step,
                        0, 4);
    tcase_add_test(tests, an_unstable_plant_falls_back_on_the_sweep);
    tcase_add_loop_test(tests, a_state_constraint_takes_the_sweep, 0, 2);
}

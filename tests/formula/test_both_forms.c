/* Each bundled example is the same problem in C and as a model file. */
#include "examples/catalog.h"
#include "tests/formula/reading.h"

#include <stdio.h>

static const double tolerance = 1e-6;

enum {
    SAMPLES = 40
};

/* A variable that only one form has is an operator, which the other names otherwise or spares. */
static void assert_same_course(const fo_solution *in_c, fo_var var, const fo_solution *as_model)
{
    const char *name = fo_solution_var_name(in_c, var);
    const fo_var_kind kind = fo_solution_var_kind(in_c, var);
    fo_var twin = fo_solution_find(as_model, name);
    if (twin < 0 && kind == FO_VAR_STATE) { /* x3 is x[3] */
        char indexed[32];
        (void)snprintf(indexed, sizeof indexed, "%c[%s]", *name, name + 1);
        twin = fo_solution_find(as_model, indexed);
    }
    ck_assert_msg(twin >= 0 || kind == FO_VAR_OPERATOR, "the model lacks '%s'", name);
    const double start = fo_solution_start_time(in_c);
    for (int k = 0; twin >= 0 && k < SAMPLES; k++) {
        const double t = start + (fo_solution_final_time(in_c) - start) * (k + 0.37) / SAMPLES;
        assert_near(fo_solution_value(as_model, twin, t), fo_solution_value(in_c, var, t),
                    tolerance * fo_solution_size(in_c, var) +
                        fo_solution_value_error(in_c, var, t) +
                        fo_solution_value_error(as_model, twin, t));
    }
}

static void assert_same_answer(const example *bundled, const char *key, double value)
{
    fo_solution *in_c = solved(example_with(bundled->name, key, value), tolerance);
    fo_solution *as_model = solved(model_with(bundled->model, key, value), tolerance);
    if (!isnan(fo_solution_cost(in_c))) {
        assert_near(fo_solution_cost(as_model), fo_solution_cost(in_c),
                    fo_solution_cost_error(in_c) + fo_solution_cost_error(as_model) + 1e-15);
    }
    for (fo_var var = 0; var < fo_solution_count(in_c, FO_COUNT_VARS); var++) {
        assert_same_course(in_c, var, as_model);
    }
    fo_solution_free(in_c);
    fo_solution_free(as_model);
}

START_TEST(both_forms_have_the_same_answer)
{
    const example *bundled = &examples[_i];
    fo_problem *in_c = example_with(bundled->name, NULL, 0);
    fo_problem *as_model = model_of(bundled->model);
    ck_assert_str_eq(fo_problem_title(as_model), fo_problem_title(in_c));
    ck_assert_ptr_null(fo_model_warning(as_model, 0));
    for (int i = 0; i < fo_problem_parameter_count(in_c); i++) {
        ck_assert_str_eq(fo_problem_parameter_name(as_model, i),
                         fo_problem_parameter_name(in_c, i));
        assert_near(fo_problem_parameter_value(as_model, i), fo_problem_parameter_value(in_c, i),
                    0);
    }
    const char *first = fo_problem_parameter_name(in_c, 0);
    assert_same_answer(bundled, NULL, 0);
    if (first && strcmp(first, "alpha") == 0) {
        assert_same_answer(bundled, "alpha", 0.73);
    }
    fo_problem_free(in_c);
    fo_problem_free(as_model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, both_forms_have_the_same_answer, 0, example_count);
}

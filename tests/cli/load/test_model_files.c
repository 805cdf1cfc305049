/* Every command takes a model file. */
#include "tests/cli/running.h"

static const char regulator[] = "# A regulator\n"
                                "alpha = 1\n"
                                "rate = 1\n"
                                "half_life = log(2)/rate\n"
                                "alpha <= 1\n"
                                "time 0 to 1\n"
                                "control u\n"
                                "loss = rate*x\n"
                                "D^alpha x = u - loss\n"
                                "x(0) = 1\n"
                                "minimize integral(x^2 + u^2)/2\n";

START_TEST(it_is_solved_with_no_compiler)
{
    write_file("my model.FOCP", regulator);
    const json_t *result = object_of(run_script(0, "PATH=/nowhere CC=/nowhere \"$FRACOPT\" solve "
                                                   "'my model.FOCP' --json --at 0.5 --csv a.csv"));
    assert_near(number_in(result, "cost"), classical_cost(), 1e-6 * classical_cost());
    assert_near(value_of(result, "loss", 0), classical_state(0.5), 1e-6);
    assert_near(number_in(member_in(result, "variables", "loss"), "initial"), 1, 1e-12);
    assert_near(number_in(json_object_get(result, "derived"), "half_life"), log(2), 1e-15);
    ck_assert_str_eq(text_in(result, "title"), "A regulator");
    assert_contains(content_of("a.csv"), "t,x,u,loss,costate(x)\n");
}
END_TEST

/* Just after the start, x = 1 - x/2. */
START_TEST(the_report_gives_the_jump_at_the_start)
{
    write_file("m.focp", "time 0 to 1; caputo_fabrizio(x, 0.5) = -x; x(0) = 1");
    const char *report = fracopt(0, "solve", "m.focp")->output;
    assert_contains(report, "initial jump  x by -0.3333");
    assert_contains(report, "so the state jumps unless its rate starts at 0");
    const json_t *jump = json_array_get(
        json_object_get(object_of(fracopt(0, "solve", "m.focp", "--json")), "initial_jumps"), 0);
    ck_assert_str_eq(text_in(jump, "name"), "x");
    assert_near(number_in(jump, "jump"), -1.0 / 3, number_in(jump, "error"));
}
END_TEST

START_TEST(the_report_gives_derived_values_and_free_starts)
{
    write_file("a.focp", regulator);
    assert_contains(fracopt(0, "solve", "a.focp", "--set", "rate=2")->output,
                    "\nderived       half_life = 0.34657359\n");
    write_file("b.focp", "time 0 to 1; x' = 1; x(1) = 3; spare = 1");
    const char *report = fracopt(0, "solve", "b.focp")->output;
    assert_contains(report, "left to the solver: no condition gives it");
    assert_contains(report, "b.focp:1: the parameter 'spare' is never used");
}
END_TEST

START_TEST(a_control_with_no_cost_can_be_fixed_from_outside)
{
    write_file("a.focp", "time 0 to 1; control u; x' = u; x(0) = 0");
    assert_contains(fracopt(2, "solve", "a.focp")->errors, "a.focp:1:22: nothing determines 'u'");
    assert_near(
        value_of(object_of(fracopt(0, "solve", "a.focp", "--fix", "u=2", "--json")), "x", 100), 2,
        1e-12);
}
END_TEST

START_TEST(new_writes_one_that_solves)
{
    fracopt(0, "new", "blank.focp");
    assert_contains(fracopt(0, "solve", "blank.focp")->output, "solved");
    assert_contains(fracopt(2, "solve", "heat.focp")->errors, "fracopt new heat.focp --from heat");
    fracopt(0, "new", "heat.focp", "--from", "heat");
    assert_contains(fracopt(0, "check", "heat.focp")->output, "1 passed");
    assert_contains(fracopt(2, "new", "heat.focp")->errors, "exists already");
    assert_contains(fracopt(2, "solve", "heat", "--csv", "heat.focp")->errors,
                    "overwrite a model file");
}
END_TEST

START_TEST(show_prints_what_was_understood)
{
    write_file("a.focp", regulator);
    assert_contains(fracopt(0, "show", "a.focp", "--set", "alpha=0.6")->output,
                    "x: Caputo derivative of order 0.6");
    assert_contains(fracopt(0, "show", "a.focp", "--latex")->output,
                    "{}^{C}_{0}D_{t}^{\\alpha} x = u");
    assert_contains(fracopt(0, "show", "agrawal", "--latex")->output, "\\begin{align*}");
    write_problem("a.c", "", "", "");
    assert_contains(fracopt(2, "show", "a.c", "--latex")->errors, "needs a model file");
}
END_TEST

START_TEST(a_mistake_is_told_once_by_each_command)
{
    static const char message[] = "a.focp:2:10: unknown name 'alpa'\n"
                                  "    x' = 1 + alpa\n"
                                  "             ^~~~\n"
                                  "hint: did you mean 'alpha'?\n";
    write_file("a.focp", "time 0 to 1; alpha = 1\nx' = 1 + alpa\nx(0) = 0\n");
    ck_assert_str_eq(fracopt(2, "solve", "a.focp", "--set", "alpha=2")->errors, message);
    ck_assert_str_eq(fracopt(2, "show", "a.focp")->errors, message);
    ck_assert_str_eq(fracopt(2, "check", "a.focp")->errors, message);
    const program_run *sweep = fracopt(2, "sweep", "a.focp", "--vary", "alpha=1:9:1", "--json");
    ck_assert_str_eq(sweep->errors, message);
    ck_assert_str_eq(sweep->output, "");
}
END_TEST

START_TEST(a_value_that_the_model_refuses_does_not_stop_a_sweep)
{
    write_file("a.focp", regulator);
    const json_t *lines = lines_of(fracopt(1, "sweep", "a.focp", "--vary", "alpha=2,1", "--json"));
    ck_assert_str_eq(text_in(json_array_get(lines, 0), "status"), "refused");
    assert_near(number_in(json_array_get(lines, 1), "cost"), classical_cost(), 1e-6);
    assert_contains(fracopt(2, "solve", "a.focp", "--set", "rat=2")->errors,
                    "did you mean 'rate'?");
    assert_contains(fracopt(2, "sweep", "a.focp", "--vary", "half_life=1,2")->errors,
                    "cannot be set");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, it_is_solved_with_no_compiler);
    tcase_add_test(tests, the_report_gives_the_jump_at_the_start);
    tcase_add_test(tests, the_report_gives_derived_values_and_free_starts);
    tcase_add_test(tests, a_control_with_no_cost_can_be_fixed_from_outside);
    tcase_add_test(tests, new_writes_one_that_solves);
    tcase_add_test(tests, show_prints_what_was_understood);
    tcase_add_test(tests, a_mistake_is_told_once_by_each_command);
    tcase_add_test(tests, a_value_that_the_model_refuses_does_not_stop_a_sweep);
}

/* How a result whose control is unresolved is shown. */
#include "tests/cli/running.h"

static const char unweighted[] = "weight=0";

START_TEST(the_report_and_the_json_name_the_control)
{
    const char *report = fracopt(1, "solve", "dosing", "--set", unweighted)->output;
    assert_contains(report, "status        control_unresolved");
    assert_contains(report, "cost          0.0411681");
    assert_contains(report, "unresolved    infusion, mostly from t = 1.8");
    const json_t *result = object_of(fracopt(1, "solve", "dosing", "--set", unweighted, "--json"));
    const json_t *controls = json_object_get(result, "unresolved");
    ck_assert_uint_eq(json_array_size(controls), 1);
    const json_t *control = json_array_get(controls, 0);
    ck_assert_str_eq(text_in(control, "name"), "infusion");
    ck_assert_double_lt(number_in(control, "start"), number_in(control, "end"));
    ck_assert_double_gt(number_in(control, "mean_error"), 0);
}
END_TEST

START_TEST(its_plot_marks_the_stretch)
{
    fracopt(1, "solve", "dosing", "--set", unweighted, "--plot", "a.svg");
    assert_contains(content_of("a.svg"), "(control unresolved)");
    assert_contains(content_of("a.svg"), "unresolved, drawn as its mean");
}
END_TEST

START_TEST(a_sweep_uses_it_and_marks_it)
{
    const char *table =
        fracopt(1, "sweep", "dosing", "--vary", "weight=0,0.001", "--plot", "a.svg")->output;
    assert_contains(table, "control_unresolved");
    assert_contains(table, "0.041168");
    assert_contains(content_of("a.svg"), "weight = 0 (control unresolved)");
    assert_contains(content_of("a.svg"), "weight = 0.001<");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, the_report_and_the_json_name_the_control);
    tcase_add_test(tests, its_plot_marks_the_stretch);
    tcase_add_test(tests, a_sweep_uses_it_and_marks_it);
}

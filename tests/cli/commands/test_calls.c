/* Finding one's way: help, list, show, new, and the answers to wrong calls. */
#include "examples/catalog.h"
#include "tests/cli/running.h"

#include <stdlib.h>

typedef struct wrong_call {
    const char *says;
    const char *words[8];
} wrong_call;

static const wrong_call wrong_calls[] = {
    {"did you mean 'solve'", {"slove", "agrawal"}},
    {"fracopt solve agrawal", {"agrawal"}},
    {"did you mean 'agrawal'", {"solve", "agarwal"}},
    {"did you mean 'sir-vaccination'", {"show", "sir"}},
    {"did you mean '--tol'", {"solve", "agrawal", "--tolerance", "1e-3"}},
    {"does not take --vary", {"solve", "agrawal", "--vary", "alpha=1"}},
    {"did you mean 'alpha'", {"solve", "agrawal", "--set", "alhpa=0.5"}},
    {"did you mean 'alpha'", {"sweep", "agrawal", "--vary", "alfa=0.5,1", "--json"}},
    {"0.5, not 0,5", {"solve", "agrawal", "--set", "alpha=0,5"}},
    {"--set KEY=VALUE", {"solve", "agrawal", "--set", "alpha", "0.5"}},
    {"one name at a time", {"solve", "agrawal", "--set", "alpha=0.5,T=2"}},
    {"put --set before", {"solve", "agrawal", "alpha=0.5"}},
    {"order", {"solve", "agrawal", "--set", "alpha=0"}},
    {"order", {"solve", "agrawal", "--set", "alpha=-0.5", "--json"}},
    {"alpha=nan: the value is not a number", {"solve", "agrawal", "--set", "alpha=nan"}},
    {"interval", {"solve", "agrawal", "--set", "T=0"}},
    {"no variable 'v'", {"solve", "agrawal", "--fix", "v=0"}},
    {"from 1e-14 to 0.1", {"solve", "agrawal", "--tol", "0"}},
    {"the value is missing", {"solve", "agrawal", "--csv", "--json"}},
    {"takes no value", {"solve", "agrawal", "--json=out.json"}},
    {"collocation|shooting", {"solve", "agrawal", "--method", "euler"}},
    {"N >= n", {"solve", "agrawal", "--expansion", "3,2"}},
    {"--at 1.5 is outside the interval [0, 1]", {"solve", "agrawal", "--at", "0,1.5"}},
    {"not both", {"solve", "agrawal", "--at", "1", "--points", "3"}},
    {"1 to 200000", {"solve", "agrawal", "--points", "1000000000"}},
    {"too many values", {"solve", "agrawal", "--at", "0:1:1e-12"}},
    {"ask for fewer times", {"solve", "heat", "--set", "n=30", "--points", "200000"}},
    {"at most 10000", {"sweep", "agrawal", "--vary", "alpha=0.1:1:1e-9"}},
    {"rows", {"sweep", "agrawal", "--vary", "T=1:1000:1", "--points", "100000"}},
    {"at most 200", {"sweep", "agrawal", "--vary", "T=1:1000:1", "--plot", "a.png"}},
    {"--vary is missing", {"sweep", "agrawal"}},
    {"it comes last", {"sweep", "agrawal", "--vary", "alpha=0.5:0.1:1"}},
    {"both --set and --vary", {"sweep", "agrawal", "--vary", "T=1,2", "--set", "T=3"}},
    {".png, .svg or .pdf", {"solve", "agrawal", "--plot", "a.jpg"}},
    {"cannot write 'no/a.csv'", {"solve", "agrawal", "--csv", "no/a.csv"}},
    {"cannot write '.'", {"solve", "agrawal", "--csv", "."}},
    {"overwrite a C file", {"solve", "agrawal", "--csv", "model.c"}},
    {"cannot read 'missing.c'", {"solve", "missing.c"}},
    {"is a folder", {"solve", "."}},
    {"a name is missing", {"solve"}},
    {"ends in .c", {"new", "model"}},
    {"did you mean 'heat'", {"new", "model.c", "--from", "haet"}},
};

START_TEST(a_wrong_call_is_told_the_right_form)
{
    const program_run *run = run_fracopt(2, wrong_calls[_i].words);
    assert_contains(run->errors, wrong_calls[_i].says);
    ck_assert_str_eq(run->output, "");
}
END_TEST

START_TEST(help_and_version)
{
    ck_assert_str_eq(fracopt(0, "--version")->output, "fracopt " FO_VERSION "\n");
    assert_contains(fracopt(0, "--help")->output, "fracopt sweep");
    assert_contains(fracopt(0, "sweep", "--help")->output, "--jobs");
    ck_assert_ptr_null(strstr(fracopt(0, "solve", "--help")->output, "--jobs"));
}
END_TEST

START_TEST(the_manuals_name_every_option)
{
    char *page = text_format("%s%s%s", content_of(fixture("../../docs/command.md")),
                             content_of(fixture("../../docs/fitting.md")),
                             content_of(fixture("../../docs/analysis.md")));
    const char *manual = content_of(fixture("../../cli/fracopt.1"));
    const char *help = fracopt(0, "--help")->output;
    ck_assert_int_gt(count_in(help, "\n  --"), 10);
    for (const char *at = strstr(help, "\n  --"); at; at = strstr(at + 1, "\n  --")) {
        char *option = text_format("%.*s", (int)strcspn(at + 3, " "), at + 3);
        char *escaped = text_format("\\-\\-%.*s", (int)strcspn(at + 5, " -"), at + 5);
        ck_assert_msg(strstr(page, option) && strstr(manual, escaped), "%s is left out", option);
        free(escaped);
        free(option);
    }
    free(page);
}
END_TEST

START_TEST(list_names_every_example)
{
    const char *output = fracopt(0, "list")->output;
    ck_assert_int_eq(count_in(output, "\n"), example_count);
    for (int i = 0; i < example_count; i++) {
        assert_contains(output, examples[i].name);
    }
    assert_contains(output, "Vaccination in an SIR epidemic");
}
END_TEST

START_TEST(show_gives_the_statement_and_the_defaults)
{
    const char *output = fracopt(0, "show", "sir-vaccination")->output;
    assert_contains(output, "0 <= u <= 0.1");
    assert_contains(output, "S, I, u");
    assert_contains(output, "alpha=0.9\n");
}
END_TEST

START_TEST(a_new_file_solves_and_is_never_overwritten)
{
    fracopt(0, "new", "my model.c");
    const program_run *run = fracopt(0, "solve", "my model.c", "--set", "alpha=1", "--json");
    assert_near(number_in(object_of(run), "cost"), classical_cost(), 1e-6 * classical_cost());
    ck_assert_str_eq(run->errors, "");
    assert_contains(fracopt(0, "show", "my model.c")->output, "weight=1\n");
    assert_contains(fracopt(2, "new", "my model.c", "--from", "heat")->errors, "exists already");
    assert_contains(content_of("my model.c"), "My problem");
}
END_TEST

START_TEST(a_copy_of_any_example_compiles_without_a_warning)
{
    fracopt(0, "new", "copy.c", "--from", examples[_i].name);
    ck_assert_str_eq(fracopt(0, "show", "copy.c")->errors, "");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, a_wrong_call_is_told_the_right_form, 0, COUNT_OF(wrong_calls));
    tcase_add_test(tests, help_and_version);
    tcase_add_test(tests, the_manuals_name_every_option);
    tcase_add_test(tests, list_names_every_example);
    tcase_add_test(tests, show_gives_the_statement_and_the_defaults);
    tcase_add_test(tests, a_new_file_solves_and_is_never_overwritten);
    tcase_add_loop_test(tests, a_copy_of_any_example_compiles_without_a_warning, 0, example_count);
}

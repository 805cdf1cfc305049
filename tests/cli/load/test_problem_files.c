/* Compiling, loading and surviving the user's code. */
#include "cli/base/replace.h"
#include "tests/cli/running.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

static void assert_classical(const program_run *run)
{
    assert_near(number_in(object_of(run), "cost"), classical_cost(), 1e-6 * classical_cost());
}

START_TEST(an_edited_copy_of_an_example_solves)
{
    fracopt(0, "new", "copy.c", "--from", "agrawal");
    const char *text = content_of("copy.c");
    const char *order = strstr(text, "\"alpha\", 0.5");
    ck_assert_ptr_nonnull(order);
    char *edited = text_format("%.*s\"alpha\", 1.0%s", (int)(order - text), text, order + 12);
    write_file("copy.c", edited);
    free(edited);
    assert_classical(fracopt(0, "solve", "copy.c", "--json"));
}
END_TEST

START_TEST(odd_paths_stay_paths)
{
    const char *const paths[] = {"-o my.c", "@my.c", "it's $HOME & `co`.c", "model.txt"};
    write_problem(paths[_i], "", "", "");
    assert_classical(fracopt(0, "solve", paths[_i], "--json"));
}
END_TEST

START_TEST(local_headers_and_the_whole_math_library_are_there)
{
    ck_assert(mkdir("sub folder", 0700) == 0);
    /* The C library has a gamma and an ffs too. */
    write_file("sub folder/local.h", "double gamma = 1;\ndouble ffs = 0;\n");
    write_problem("sub folder/my.c", "#include \"local.h\"",
                  "rate[0] *= j0(k) * gamma * sin(M_PI / 2) + ffs;",
                  "if (!*fo_version()) abort();");
    assert_classical(fracopt(0, "solve", "sub folder/my.c", "--json"));
}
END_TEST

START_TEST(what_the_file_prints_stays_out_of_the_json)
{
    write_problem("my.c",
                  "__attribute__((constructor)) static void hello(void) { puts(\"load\"); }",
                  "static int once; if (!once++) printf(\"callback\");", "puts(\"define\");");
    const program_run *run = fracopt(0, "solve", "my.c", "--json");
    assert_classical(run);
    ck_assert_str_eq(run->errors, "load\ndefine\ncallback");
}
END_TEST

typedef struct faulty_file {
    int exit_code;
    const char *says;
    const char *top;
    const char *dynamics;
    const char *define;
} faulty_file;

static const char recursion[] =
    "static int deep(volatile int n) { return n < 0 ? 0 : deep(n + 1) % 7 + n; }";

static const faulty_file faulty_files[] = {
    {2, "my.c:6:", "int broken = ;", "", ""},
    {2, "fo_intial", "", "", "fo_intial(p, x, 1);"},
    {2, "hint: dynamics are", "static double bad(const fo_point *at) { return 0; }", "",
     "fo_minimize(p, bad);"},
    {2, "fo_real(a) < fo_real(b)", "", "if (at->x[0] < at->u[0]) rate[0] = 0;", ""},
    {2, "For a power write pow", "", "rate[0] += k^2;", ""},
    {2, "for a power, pow(a, b)", "", "rate[0] += at->x[0]^2;", ""},
    {2, "my.c:6:", "static fo_num half(fo_num x) { x / 2; }", "", ""},
    {1, "reads at->u[1] at t =", "", "rate[0] += at->u[1];", ""},
    {1, "writes rate[2], but the problem declares 1 state", "", "rate[2] = 0;", ""},
    {2, "undefined symbol: elsewhere", "void elsewhere(void);", "", "elsewhere();"},
    {2, "has no fo_define", "#define fo_define fo_defin", "", ""},
    {2, "order", "", "", "fo_initial(p, fo_caputo_state(p, \"y\", NAN), 0);"},
    {2, "fo_dynamics", "#define fo_dynamics(p, f)", "", ""},
    {2, "too hot", "", "", "fo_reject(p, \"too hot\");"},
    {2, "fo_define crashed (Segmentation", "", "", "*(volatile int *)(size_t)k = 1;"},
    {2, "fo_define crashed (stack overflow", recursion, "", "fo_guess(p, u, deep(0));"},
    {2, "fo_define crashed (it called exit(0)", "", "", "exit(0);"},
    {1, "callback in the problem file crashed (Segmentation", "", "*(volatile int *)(size_t)k = 1;",
     ""},
    {1, "callback in the problem file crashed (stack overflow", recursion, "rate[0] = deep(0);",
     ""},
    {1, "callback in the problem file crashed (Abort", "", "abort();", ""},
    {1, "callback in the problem file crashed (it called exit(0)", "", "exit(0);", ""},
    {1, "NaN", "", "rate[0] = NAN;", ""},
    {1, "derivative", "", "const double x = fo_real(at->x[0]); rate[0] = at->u[0] - x;", ""},
    {1, "cancelled", "", "raise(SIGINT);", ""},
    {-SIGTERM, "cancelled", "",
     "static int once; if (!once++) { kill(getppid(), SIGTERM); sleep(60); }", ""},
    {-SIGINT, "did not respond to the interrupt", "", "kill(getppid(), SIGINT); for (;;) pause();",
     ""},
};

START_TEST(a_faulty_file_is_told_its_fault)
{
    const faulty_file *file = &faulty_files[_i];
    write_problem("my.c", file->top, file->dynamics, file->define);
    const program_run *run = fracopt(file->exit_code, "solve", "my.c");
    assert_contains(file->exit_code == 2 ? run->errors : run->output, file->says);
}
END_TEST

START_TEST(the_time_limit_ends_a_callback_that_never_returns)
{
    write_problem("my.c", "", "for (;;) pause();", "");
    const json_t *result = object_of(fracopt(1, "solve", "my.c", "--time-limit", "1", "--json"));
    ck_assert_str_eq(text_in(result, "status"), "cancelled");
}
END_TEST

START_TEST(a_file_in_utf16_is_named_as_such)
{
    ck_assert(replace_file("my.c", "\xff\xfei\0n\0t\0\n\0", 10));
    assert_contains(fracopt(2, "solve", "my.c")->errors, "save it as UTF-8");
}
END_TEST

START_TEST(only_files_need_a_compiler)
{
    write_problem("my.c", "", "rate[0] *= FROM_CC;", "");
    setenv("CC", "cc -DFROM_CC=1", 1);
    assert_classical(fracopt(0, "solve", "my.c", "--json"));
    setenv("CC", "no-such-compiler", 1);
    assert_contains(fracopt(2, "solve", "my.c")->errors, "cannot run the C compiler");
    assert_classical(fracopt(0, "solve", "agrawal", "--set", "alpha=1", "--json"));
    unsetenv("CC");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, an_edited_copy_of_an_example_solves);
    tcase_add_loop_test(tests, odd_paths_stay_paths, 0, 4);
    tcase_add_test(tests, local_headers_and_the_whole_math_library_are_there);
    tcase_add_test(tests, what_the_file_prints_stays_out_of_the_json);
    tcase_add_loop_test(tests, a_faulty_file_is_told_its_fault, 0, COUNT_OF(faulty_files));
    tcase_add_test(tests, the_time_limit_ends_a_callback_that_never_returns);
    tcase_add_test(tests, a_file_in_utf16_is_named_as_such);
    tcase_add_test(tests, only_files_need_a_compiler);
}

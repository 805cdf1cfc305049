/* The command under limits on its memory. */
#include "tests/cli/running.h"

#include <stdlib.h>

static const char *const threads[] = {"unset OPENBLAS_NUM_THREADS", "export OPENBLAS_NUM_THREADS=1",
                                      "export OPENBLAS_NUM_THREADS=4"};

/* OpenBLAS spins when it lacks memory, so a limit on processor time turns a hang into a failure. */
static const char *output_under(const char *limit, int setting, int exit_code, const char *words)
{
    char *script = text_format("%s; ulimit -t 20; ulimit %s; exec \"$FRACOPT\" %s 2>&1",
                               threads[setting], limit, words);
    const program_run *run = run_script(exit_code, script);
    free(script);
    return run->output;
}

/* Each lets the libraries load, and leaves no room for a buffer of OpenBLAS. */
static const char *const tight_limits[] = {"-v 130000", "-d 60000"};

START_TEST(what_needs_no_linear_algebra_runs)
{
    for (int i = 0; i < COUNT_OF(tight_limits); i++) {
        assert_contains(output_under(tight_limits[i], _i, 0, "--version"), "fracopt ");
        assert_contains(output_under(tight_limits[i], _i, 0, "list"), "agrawal");
        assert_contains(output_under(tight_limits[i], _i, 0, "show agrawal"), "Variables");
    }
}
END_TEST

START_TEST(the_rest_says_that_memory_is_short)
{
    const char *const calls[] = {"solve agrawal", "check agrawal", "sweep agrawal --vary T=1,2",
                                 "paper"};
    for (int i = 0; i < COUNT_OF(tight_limits); i++) {
        for (int j = 0; j < COUNT_OF(calls); j++) {
            assert_contains(output_under(tight_limits[i], _i, 1, calls[j]), "Memory is short");
        }
    }
}
END_TEST

START_TEST(a_solve_makes_do_with_the_threads_that_fit)
{
    assert_contains(output_under("-v 280000", _i, 0, "check heat"), "1 passed");
    assert_contains(output_under("-v 2000000", _i, 0, "check heat"), "1 passed");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, what_needs_no_linear_algebra_runs, 0, COUNT_OF(threads));
    tcase_add_loop_test(tests, the_rest_says_that_memory_is_short, 0, COUNT_OF(threads));
    tcase_add_loop_test(tests, a_solve_makes_do_with_the_threads_that_fit, 0, COUNT_OF(threads));
}

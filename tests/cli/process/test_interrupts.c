/* Ctrl-C, SIGTERM and the time limit, in each step. What the command waits for sends the signal. */
#include "tests/cli/running.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    int signal;
    const char *says;
    const char *dynamics;
} stopped_solves[] = {
    {SIGINT, "cancelled", "static int once; if (!once++) { kill(getppid(), SIGINT); sleep(60); }"},
    {SIGTERM, "cancelled",
     "static int once; if (!once++) { kill(getppid(), SIGTERM); sleep(60); }"},
    {SIGINT, "did not respond to the interrupt", "kill(getppid(), SIGINT); for (;;) pause();"},
};

START_TEST(solve_reports_and_then_dies_by_the_signal)
{
    write_problem("my.c", "", stopped_solves[_i].dynamics, "");
    assert_contains(fracopt(-stopped_solves[_i].signal, "solve", "my.c")->output,
                    stopped_solves[_i].says);
}
END_TEST

START_TEST(check_reports_and_then_dies_by_the_signal)
{
    write_problem("my.c", "", stopped_solves[0].dynamics, "");
    assert_contains(fracopt(-SIGINT, "check", "agrawal", "my.c", "heat")->output,
                    "1 passed, 1 missed, 1 not reached");
}
END_TEST

/* As a terminal does, this signals the whole group, whose leader is the command. */
static const char press_ctrl_c[] = "kill -s INT -- -$PPID\n";

START_TEST(a_plot_that_is_being_drawn_is_finished)
{
    write_program("gnuplot", press_ctrl_c, "echo picture");
    run_script(-SIGINT, "PATH=.:$PATH exec \"$FRACOPT\" solve agrawal --plot a.svg");
    ck_assert_str_eq(content_of("a.svg"), "picture\n");
    run_script(-SIGINT, "PATH=.:$PATH exec \"$FRACOPT\" paper");
    ck_assert_str_eq(content_of("paper/figure1a.png"), "picture\n");
    ck_assert_int_ne(access("paper/figure1b.csv", F_OK), 0);
}
END_TEST

/* The sleep holds the compiler's output open, so it must be ended too. */
START_TEST(the_compiler_is_stopped)
{
    write_problem("my.c", "", "", "");
    write_program("slow-cc", press_ctrl_c, "trap '' TERM; sleep 600; true");
    assert_contains(run_script(-SIGINT, "CC=./slow-cc exec \"$FRACOPT\" solve my.c")->errors,
                    "interrupted while compiling");
}
END_TEST

START_TEST(a_guess_that_never_comes_is_given_up)
{
    ck_assert(mkfifo("guess", 0600) == 0);
    const program_run *run = run_script(
        -SIGINT, "(exec 3>guess; kill -s INT $$; while kill -0 $$; do sleep 0.1; done) >&- 2>&- &\n"
                 "exec \"$FRACOPT\" solve agrawal --guess guess");
    assert_contains(run->errors, "interrupted while reading the guess");
}
END_TEST

/* All at once, as each takes the whole grace. */
START_TEST(the_time_limit_holds_in_every_step)
{
    write_problem("my.c", "", "", "");
    write_program("slow-cc", "", "sleep 600; true");
    write_program("gnuplot", "", "sleep 600; true");
    write_file("a.svg", "old");
    ck_assert(mkfifo("guess", 0600) == 0 && mkfifo("unread", 0600) == 0);
    const program_run *run = run_script(
        0, "solve() { name=$1; shift; \"$FRACOPT\" solve \"$@\" 2>$name.log; echo $name $?; }\n"
           "solve guess agrawal --guess guess --time-limit 0.1 &\n"
           "CC=./slow-cc solve compiler my.c --time-limit 0.1 &\n"
           "solve csv agrawal --tol 0.01 --csv unread --time-limit 2 &\n"
           "PATH=.:$PATH solve plot agrawal --tol 0.01 --plot a.svg --time-limit 2 & wait");
    ck_assert_int_eq(count_in(run->output, " 2\n"), 4);
    assert_contains(content_of("guess.log"), "time limit passed while reading the guess");
    assert_contains(content_of("compiler.log"), "time limit passed while compiling");
    assert_contains(content_of("csv.log"), "time limit passed while writing");
    assert_contains(content_of("plot.log"), "time limit passed while writing");
    ck_assert_str_eq(content_of("a.svg"), "old");
}
END_TEST

/* A plot asks for the exact course after the solve, and before the output times are evaluated. */
START_TEST(a_long_output_is_thinned)
{
    write_problem("my.c",
                  "static double course(const fo_point *at) {\n"
                  "  static int once; if (!once++) kill(getppid(), SIGINT); return 0; }\n"
                  "static fo_num copy(const fo_point *at) { return at->x[0]; }",
                  "",
                  "fo_exact(p, x, course);\n"
                  "for (char name[] = \"A\"; *name < 'X'; ++*name) fo_expression(p, name, copy);");
    const json_t *result = object_of(fracopt(-SIGINT, "solve", "my.c", "--points", "200000",
                                             "--plot", "a.svg", "--csv", "a.csv", "--json"));
    ck_assert_str_eq(text_in(result, "status"), "cancelled");
    assert_contains(text_in(result, "message"), "101 times in place of 200000");
    assert_near(value_of(result, "x", 50), classical_state(0.5), 1e-5);
    ck_assert_int_eq(count_in(content_of("a.csv"), "\n"), 102);
    assert_contains(content_of("a.svg"), ">state x<");
}
END_TEST

START_TEST(many_times_are_all_given_if_nothing_stops_them)
{
    const json_t *lines = lines_of(fracopt(0, "sweep", "agrawal", "--vary", "alpha=0.9,1", "--at",
                                           "0:1:0.0005", "--time-limit", "100", "--json"));
    ck_assert_uint_eq(json_array_size(lines), 2);
    assert_near(value_of(json_array_get(lines, 1), "x", 1000), classical_state(0.5), 1e-5);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, solve_reports_and_then_dies_by_the_signal, 0,
                        COUNT_OF(stopped_solves));
    tcase_add_test(tests, check_reports_and_then_dies_by_the_signal);
    tcase_add_test(tests, a_plot_that_is_being_drawn_is_finished);
    tcase_add_test(tests, the_compiler_is_stopped);
    tcase_add_test(tests, a_guess_that_never_comes_is_given_up);
    tcase_add_test(tests, the_time_limit_holds_in_every_step);
    tcase_add_test(tests, a_long_output_is_thinned);
    tcase_add_test(tests, many_times_are_all_given_if_nothing_stops_them);
}

/* CSV files, plots, and what becomes of old files. */
#include "cli/base/replace.h"
#include "tests/cli/running.h"

#include <glob.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

START_TEST(csv_and_json_hold_the_same_doubles)
{
    const json_t *result =
        object_of(fracopt(0, "solve", "agrawal", "--at", "0.1,1/3", "--csv", "a b.csv", "--json"));
    const char *text = content_of("a b.csv");
    ck_assert(strncmp(text, "t,x,u,costate(x)\n0.1,", 21) == 0);
    char *cell = strchr(text, '\n');
    for (size_t row = 0; row < 2; row++) {
        assert_near(strtod(cell + 1, &cell), row ? 1.0 / 3 : 0.1, 0);
        assert_near(strtod(cell + 1, &cell), value_of(result, "x", row), 0);
        assert_near(strtod(cell + 1, &cell), value_of(result, "u", row), 0);
        assert_near(strtod(cell + 1, &cell), number_at(member_in(result, "costates", "x"), row), 0);
    }
    ck_assert_str_eq(cell, "\n");
}
END_TEST

START_TEST(each_plot_format_is_drawn)
{
    const char *const paths[] = {"a 'b'.png", "|a.SVG", "-a.pdf"};
    const char *const starts[] = {"\x89PNG", "<?xml", "%PDF"};
    ck_assert_str_eq(fracopt(0, "solve", "agrawal", "--plot", paths[_i])->errors, "");
    ck_assert(strncmp(content_of(paths[_i]), starts[_i], strlen(starts[_i])) == 0);
}
END_TEST

START_TEST(a_plot_has_labelled_panels_bounds_and_the_exact_course)
{
    fracopt(0, "solve", "state-constraint", "--plot", "a.svg");
    const char *const labels[] = {">state x<", ">control u<", ">costate of x", ">exact<",
                                  ">bound<"};
    for (int i = 0; i < COUNT_OF(labels); i++) {
        ck_assert_msg(strstr(content_of("a.svg"), labels[i]), "no label %s", labels[i]);
    }
}
END_TEST

/* The control grows like (T - t)^(-1/4) from 0.63, so its axis should end at a few units. */
START_TEST(an_unbounded_end_does_not_flatten_the_plot)
{
    fracopt(0, "solve", "free-time", "--plot", "a.svg");
    const char *plot = content_of("a.svg");
    ck_assert(strstr(plot, ">control u<") && strstr(plot, ">2<") && !strstr(plot, "00<"));
}
END_TEST

START_TEST(many_states_share_a_panel)
{
    fracopt(0, "solve", "heat", "--set", "n=13", "--set", "alpha=1", "--tol", "1e-3", "--plot",
            "a.svg");
    const char *plot = content_of("a.svg");
    ck_assert(strstr(plot, ">states<") && strstr(plot, ">x13<") && !strstr(plot, ">state x1<"));
}
END_TEST

START_TEST(names_and_titles_stay_text)
{
    write_problem("my.c", "static fo_num one(const fo_point *at) { return at->x[0]; }", "",
                  "fo_describe(p, \"`echo 5` x_1^2 @a 'b' \\\"c\\\" \\\\n 7% caf\\351\", NULL);\n"
                  "fo_expression(p, \"=1+1,\\\"y\\\"\", one);");
    const json_t *result =
        object_of(fracopt(0, "solve", "my.c", "--plot", "a.svg", "--csv", "a.csv", "--json"));
    const char *title = "`echo 5` x_1^2 @a 'b' \"c\" \\n 7% café";
    ck_assert_str_eq(text_in(result, "title"), title);
    ck_assert_msg(strstr(content_of("a.svg"), title), "the title is changed in the plot");
    ck_assert_ptr_nonnull(member_in(result, "values", "=1+1,\"y\""));
    assert_contains(content_of("a.csv"), "t,x,u,\"'=1+1,\"\"y\"\"\",costate(x)\n");
}
END_TEST

START_TEST(without_gnuplot_the_other_outputs_are_kept)
{
    write_file("a.png", "old");
    char *path = text_format("%s", getenv("PATH"));
    setenv("PATH", ".", 1);
    const program_run *run =
        fracopt(2, "solve", "agrawal", "--plot", "a.png", "--csv", "a.csv", "--json");
    setenv("PATH", path, 1);
    free(path);
    assert_contains(run->errors, "apt install gnuplot");
    ck_assert_str_eq(text_in(object_of(run), "status"), "solved");
    ck_assert_int_eq(count_in(content_of("a.csv"), "\n"), 102);
    ck_assert_str_eq(content_of("a.png"), "old");
}
END_TEST

/* A limit on the size of files stands in for a full disk. */
START_TEST(a_full_disk_leaves_the_old_files_whole)
{
    write_file("a.csv", "old");
    write_file("a.png", "old");
    struct rlimit usual;
    ck_assert(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    ck_assert(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4096, usual.rlim_max}) == 0);
    const program_run *run = fracopt(2, "solve", "agrawal", "--csv", "a.csv", "--plot", "a.png");
    ck_assert(setrlimit(RLIMIT_FSIZE, &usual) == 0);
    assert_contains(run->errors, "cannot write 'a.csv'");
    assert_contains(run->errors, "'a.png'");
    ck_assert_str_eq(content_of("a.csv"), "old");
    ck_assert_str_eq(content_of("a.png"), "old");
    glob_t left = {0};
    ck_assert_int_eq(glob(".fracopt-*", 0, NULL, &left), GLOB_NOMATCH);
}
END_TEST

START_TEST(a_solve_with_no_values_leaves_the_old_files)
{
    write_file("a.csv", "old");
    write_file("a.png", "old");
    write_problem("my.c", "", "abort();", "");
    fracopt(1, "solve", "my.c", "--csv", "a.csv", "--plot", "a.png");
    ck_assert_str_eq(content_of("a.csv"), "old");
    ck_assert_str_eq(content_of("a.png"), "old");
}
END_TEST

START_TEST(links_and_permissions_survive)
{
    write_file("real.csv", "old");
    ck_assert(chmod("real.csv", 0640) == 0 && symlink("real.csv", "link.csv") == 0);
    fracopt(0, "solve", "agrawal", "--csv", "link.csv");
    struct stat file;
    ck_assert(lstat("link.csv", &file) == 0 && S_ISLNK(file.st_mode));
    ck_assert(stat("real.csv", &file) == 0 && (file.st_mode & 0777U) == 0640);
    assert_contains(content_of("real.csv"), "t,x,u");
}
END_TEST

START_TEST(a_dangling_link_is_written_through)
{
    ck_assert(mkdir("links", 0700) == 0 && symlink("links/second", "first") == 0 &&
              symlink("../real.csv", "links/second") == 0);
    fracopt(0, "solve", "agrawal", "--csv", "first");
    struct stat file;
    ck_assert(lstat("first", &file) == 0 && S_ISLNK(file.st_mode));
    ck_assert(lstat("links/second", &file) == 0 && S_ISLNK(file.st_mode));
    assert_contains(content_of("real.csv"), "t,x,u");
}
END_TEST

/* Not even root can make a file in /proc, although it can write to this one. */
START_TEST(an_output_that_cannot_be_written_fails_before_the_solve)
{
    ck_assert(symlink("nowhere/a.csv", "lost.csv") == 0 && symlink("loop.csv", "loop.csv") == 0);
    const char *const outputs[] = {"--csv=/proc/a.csv",  "--csv=/proc/self/comm",
                                   "--plot=/proc/a.png", "--csv=lost.csv",
                                   "--csv=loop.csv",     "--csv=new/"};
    const program_run *run = fracopt(2, "solve", "agrawal", outputs[_i]);
    assert_contains(run->errors, "cannot write");
    ck_assert_str_eq(run->output, "");
}
END_TEST

START_TEST(a_writable_file_in_a_read_only_folder_is_refused)
{
    const uid_t user = geteuid();
    const uid_t nobody = 65534;
    write_file("a.csv", "old");
    ck_assert(chmod("a.csv", 0666) == 0 && chmod(".", 0555) == 0);
    ck_assert(user != 0 || seteuid(nobody) == 0);
    const bool accepted = can_replace("a.csv");
    ck_assert(seteuid(user) == 0 && chmod(".", 0700) == 0);
    ck_assert(!accepted && can_replace("a.csv"));
}
END_TEST

static void solve_with_title(const char *title, const char *plot, bool complete)
{
    char *define = text_format("fo_describe(p, \"%s\", NULL);", title);
    write_problem("my.c", "", "", define);
    free(define);
    const char *errors = fracopt(0, "solve", "my.c", "--plot", plot)->errors;
    ck_assert_int_eq(count_in(errors, "that no installed font has"), !complete);
}

/* U+0378 and U+50000 are not assigned to any character. */
START_TEST(a_character_with_no_font_is_drawn_as_a_box)
{
    solve_with_title("é \xcd\xb8 \xf1\x90\x80\x80", "missing.png", false);
    solve_with_title("é □ □", "boxes.png", true);
    run_script(0, "cmp missing.png boxes.png");
    solve_with_title("é \xcd\xb8", "a.svg", true);
    assert_contains(content_of("a.svg"), "é \xcd\xb8");
}
END_TEST

START_TEST(with_no_font_at_all_a_png_is_refused)
{
    write_file("fonts.conf", "<fontconfig/>");
    const program_run *run = run_script(
        2, "FONTCONFIG_FILE=$PWD/fonts.conf exec \"$FRACOPT\" solve agrawal --plot a.png");
    assert_contains(run->errors, "no font is installed");
    ck_assert_int_ne(access("a.png", F_OK), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, csv_and_json_hold_the_same_doubles);
    tcase_add_loop_test(tests, each_plot_format_is_drawn, 0, 3);
    tcase_add_test(tests, a_plot_has_labelled_panels_bounds_and_the_exact_course);
    tcase_add_test(tests, an_unbounded_end_does_not_flatten_the_plot);
    tcase_add_test(tests, many_states_share_a_panel);
    tcase_add_test(tests, names_and_titles_stay_text);
    tcase_add_test(tests, without_gnuplot_the_other_outputs_are_kept);
    tcase_add_test(tests, a_full_disk_leaves_the_old_files_whole);
    tcase_add_test(tests, a_solve_with_no_values_leaves_the_old_files);
    tcase_add_test(tests, links_and_permissions_survive);
    tcase_add_test(tests, a_dangling_link_is_written_through);
    tcase_add_loop_test(tests, an_output_that_cannot_be_written_fails_before_the_solve, 0, 6);
    tcase_add_test(tests, a_writable_file_in_a_read_only_folder_is_refused);
    tcase_add_test(tests, a_character_with_no_font_is_drawn_as_a_box);
    tcase_add_test(tests, with_no_font_at_all_a_png_is_refused);
}

#include "tests/cli/running.h"

#include "cli/base/files.h"
#include "cli/base/replace.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_KEPT = 256,
    MOST_WORDS = 32
};

static char *scratch;
static char *temporary;
static program_run runs[MOST_KEPT];
static int run_count;
static json_t *kept;

static json_t *keep(json_t *value)
{
    append(kept, value);
    return value;
}

static void enter_folder(void)
{
    kept = json_array();
    scratch = temporary_pattern();
    ck_assert(mkdtemp(scratch) && chdir(scratch) == 0);
    ck_assert(mkdir("my work", 0700) == 0 && mkdir("temp files", 0700) == 0);
    temporary = realpath("temp files", NULL);
    ck_assert(temporary && setenv("TMPDIR", temporary, 1) == 0 && chdir("my work") == 0);
}

static void leave_folder(void)
{
    ck_assert_msg(rmdir(temporary) == 0, "temporary files are left in %s", temporary);
    ck_assert(chdir("/") == 0);
    program_run removal = program_execute((const char *[]){"/bin/rm", "-r", scratch, NULL}, "");
    program_free(&removal);
    while (run_count > 0) {
        program_free(&runs[--run_count]);
    }
    json_decref(kept);
    free(temporary);
    free(scratch);
    unsetenv("TMPDIR");
}

void use_scratch_folder(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter_folder, leave_folder);
}

static const program_run *run_to_end(int exit_code, const char *const *arguments)
{
    ck_assert_msg(getenv("FRACOPT"), "FRACOPT must name the command");
    ck_assert_int_lt(run_count, MOST_KEPT);
    program_run *run = &runs[run_count++];
    *run = program_execute(arguments, "");
    ck_assert_int_eq(run->failure, 0);
    const int end = run->killed_by ? -run->killed_by : run->exit_code;
    ck_assert_msg(end == exit_code, "%s %s ends with %d, not %d:\n%.900s%.900s", arguments[1],
                  arguments[2] ? arguments[2] : "", end, exit_code, run->output, run->errors);
    return run;
}

const program_run *run_script(int exit_code, const char *script)
{
    return run_to_end(exit_code, (const char *[]){"/bin/sh", "-c", script, NULL});
}

const program_run *run_fracopt(int exit_code, const char *const *words)
{
    const char *arguments[MOST_WORDS] = {getenv("FRACOPT")};
    for (int i = 0; words[i]; i++) {
        arguments[i + 1] = words[i];
    }
    return run_to_end(exit_code, arguments);
}

json_t *lines_of(const program_run *run)
{
    json_t *lines = keep(json_array());
    for (const char *line = run->output; *line;) {
        const size_t length = strcspn(line, "\n");
        json_t *object = json_loadb(line, length, JSON_REJECT_DUPLICATES, NULL);
        ck_assert_msg(json_is_object(object) && line[length], "not a line of JSON: %.200s", line);
        append(lines, object);
        line += length + 1;
    }
    return lines;
}

json_t *object_of(const program_run *run)
{
    const json_t *lines = lines_of(run);
    ck_assert_uint_eq(json_array_size(lines), 1);
    return json_array_get(lines, 0);
}

static const char *keep_text(char *text)
{
    ck_assert_ptr_nonnull(text);
    const json_t *copy = keep(json_string_nocheck(text));
    free(text);
    return json_string_value(copy);
}

const char *content_of(const char *path)
{
    size_t size = 0;
    return keep_text(read_file(path, &size));
}

const char *fixture(const char *name)
{
    const char *folder = getenv("FIXTURES");
    return keep_text(text_format("%s/%s", folder ? folder : ".", name));
}

void write_file(const char *path, const char *text)
{
    ck_assert(replace_file(path, text, strlen(text)));
}

void write_program(const char *path, const char *first, const char *then)
{
    write_file(path, keep_text(text_format("#!/bin/sh\n%s%s\n", first, then)));
    ck_assert(chmod(path, 0700) == 0);
}

void write_problem(const char *path, const char *top, const char *dynamics, const char *define)
{
    write_file(path,
               keep_text(text_format(
                   "#include <fracopt/fracopt.h>\n"
                   "#include <signal.h>\n#include <stdio.h>\n"
                   "#include <stdlib.h>\n#include <unistd.h>\n%s\n"
                   "static void dynamics(const fo_point *at, fo_num *rate) {\n"
                   "  const double k = at->param[1];\n"
                   "  rate[0] = -at->x[0] + at->u[0];\n%s\n}\n"
                   "static fo_num cost(const fo_point *at) {\n"
                   "  return (at->x[0] * at->x[0] + at->u[0] * at->u[0]) / 2;\n}\n"
                   "void fo_define(fo_problem *p) {\n"
                   "  const fo_var x = fo_caputo_state(p, \"x\", fo_parameter(p, \"alpha\", 1));\n"
                   "  const double k = fo_parameter(p, \"k\", 0);\n"
                   "  const fo_var u = fo_control(p, \"u\");\n"
                   "  fo_interval(p, 0, 1);\n  fo_initial(p, x, 1);\n"
                   "  fo_dynamics(p, dynamics);\n  fo_minimize(p, cost);\n%s\n}\n",
                   top, dynamics, define)));
}

double classical_cost(void)
{
    return 0.5 / (1 + sqrt(2) / tanh(sqrt(2)));
}

double classical_state(double t)
{
    const double w = sqrt(2);
    return (w * cosh(w * (1 - t)) + sinh(w * (1 - t))) / (w * cosh(w) + sinh(w));
}

double value_of(const json_t *result, const char *name, size_t row)
{
    return number_at(member_in(result, "values", name), row);
}

int count_in(const char *text, const char *part)
{
    int count = 0;
    for (const char *found = strstr(text, part); found; found = strstr(found + 1, part)) {
        count++;
    }
    return count;
}

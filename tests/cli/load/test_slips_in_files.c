/* Files that compile, and state another problem than was meant. */
#include "tests/cli/running.h"

#include <stdlib.h>

/* After the two macros below, write_problem() puts more dynamics on this line. */
enum {
    FIRST_LINE = 11
};

typedef struct slip {
    const char *code, *says;
} slip;

/* Each slip takes one line. */
static const slip certain[] = {
    {"rate[0] = -0,5*at->x[0];", "write 0.5"},
    {"rate[0] *= (1,5 + sin(at->x[0]));", "write 1.5"},
    {"rate[0] = HALF*at->x[0];", "write 0.5"},
    {"rate[0] = at->u[0]; - sin(at->x[0]);", "stray ';'"},
    {"rate[0] = sin(abs(at->x[0]));", "write fabs"},
    {"int n = at->x[0]; rate[0] -= 2 * n;", "stored in the integer n"},
    {"rate[0] += 1/2*(at->x[0]);", "identically zero; write 1.0/2"},
};

/* None of these changes the problem, so it must still be solved. */
static const slip possible[] = {
    {"int n = at->x[0]; double table[9] = {0}; rate[0] += n * table[n + 4];",
     "an fo_num is converted to an integer"},
    {"int week = at->t / 7; rate[0] += week;", "a real number is converted to an integer"},
    {"rate[0] += abs(k);", "write fabs"},
    {"rate[0] += k * pow(at->t, 3/2);", "3/2 is an integer division, and gives 1"},
    {"rate[0] += ONE/2*at->t;", "1/2 is an integer division"},
    {"int parts = 4; rate[0] += 1/parts;", "write 1.0/parts"},
    {"rate[0] += k * (10^3);", "not a power"},
    {"if (0 < k < 1) { rate[0] += k; }", "write a < b && b < c"},
    {"double c; if (c = k) { rate[0] = 0; }", "write =="},
    {"rate[0] == 2;", "not used"},
    {"at;", "not used"},
    {"if (k > 0); { rate[0] += k; }", "empty body"},
    {"double sum; sum += k; volatile double kept = sum;", "uninitialized"},
};

static const char sloppy[] =
    "int unused, i, j, n = 7, half = 7/2, list[7/2] = {0,5,1}; (void)at; (void)i, (void)j;\n"
    "for (i=0,j=1; i < n/2 && j > -1; i++,j--) { half += abs(j) + (i ^ j); }\n"
    "const double row[][2] = {{0,5},{1,2}}, *cell = (double[]){1,2}, plain = at->x[0];\n"
    "rate[0] += k * ((n=2,3*n) + ((void)0,2) + (int)(2*at->t) + fmax(0,5) + 4/2 + fabs(n));\n"
    "rate[0] += k * (k*1/2 + k * -1/2 + (double)1/2 + 1./2 + 1/(1+k) + 1e+1/3 + ({ n++; -n; }));\n"
    "++n; --n; n = n < 1 ? n > 2 : n << 1 > 3; /* 1/2*x; -0,5 */ (void)\"1/2*x; -0,5\";\n"
    "#if 0\nrate[0] = -0,5*abs(rate[0]);\n#endif";

static const char macros[] = "#define HALF 0,5\n#define ONE 1";

static bool use_compiler(int which)
{
    const char *const name = which ? "clang" : "cc";
    program_run run = program_execute((const char *[]){name, "--version", NULL}, "");
    program_free(&run);
    setenv("CC", name, 1);
    return run.exit_code == 0;
}

/* One file holds them all, a line each, since compiling is the slow part. */
static void write_slips(const slip *slips, int count)
{
    draft code;
    draft_open(&code);
    for (int i = 0; i < count; i++) {
        put(code.stream, "%s\n", slips[i].code);
    }
    write_problem("my é.c", macros, draft_close(&code), "");
    free(code.bytes);
}

static void assert_named(const char *text, const slip *slips, int count)
{
    for (int i = 0; i < count; i++) {
        char *place = text_format(" my é.c:%d: ", FIRST_LINE + i);
        assert_contains(text, place);
        const char *start = strstr(text, place);
        char *line = text_format("%.*s", (int)strcspn(start, "\n"), start);
        assert_contains(line, slips[i].says);
        free(line);
        free(place);
    }
}

START_TEST(a_certain_slip_is_refused_with_its_line)
{
    write_slips(certain, COUNT_OF(certain));
    for (int compiler = 0; compiler < 2 && use_compiler(compiler); compiler++) {
        assert_named(fracopt(2, "solve", "my é.c")->errors, certain, COUNT_OF(certain));
    }
    unsetenv("CC");
    for (int i = 0; i < COUNT_OF(certain); i++) {
        write_slips(certain + i, 1);
        assert_contains(fracopt(2, "show", "my é.c")->errors, "is refused");
    }
}
END_TEST

START_TEST(a_possible_slip_is_a_warning_with_its_line)
{
    write_slips(possible, COUNT_OF(possible));
    for (int compiler = 0; compiler < 2 && use_compiler(compiler); compiler++) {
        const program_run *run = fracopt(0, "solve", "my é.c", "--json");
        assert_named(run->errors, possible, COUNT_OF(possible));
        assert_near(number_in(object_of(run), "cost"), classical_cost(), 1e-6);
    }
    unsetenv("CC");
}
END_TEST

START_TEST(warnings_stay_with_the_result)
{
    write_slips(possible, 1);
    assert_named(fracopt(0, "solve", "my é.c")->output, possible, 1);
    assert_named(fracopt(0, "sweep", "my é.c", "--vary", "k=0,1")->output, possible, 1);
    const json_t *result = object_of(fracopt(0, "solve", "my é.c", "--json"));
    const json_t *warnings = json_object_get(result, "warnings");
    ck_assert_uint_eq(json_array_size(warnings), 1);
    assert_contains(json_string_value(json_array_get(warnings, 0)), possible[0].says);
}
END_TEST

START_TEST(sloppy_but_correct_code_gets_no_warning)
{
    write_problem("my.c", "#include <assert.h>", sloppy, "assert(k == 0);");
    for (int compiler = 0; compiler < 2 && use_compiler(compiler); compiler++) {
        const program_run *run = fracopt(0, "solve", "my.c", "--json");
        ck_assert_msg(!strstr(run->errors, "fracopt:"), "%s", run->errors);
        assert_near(number_in(object_of(run), "cost"), classical_cost(), 1e-6);
    }
    unsetenv("CC");
}
END_TEST

/* The optimal cost is proportional to x(0)^2, so the best start is the lower bound. */
START_TEST(a_free_start_is_named_with_its_value)
{
    write_problem("my.c", "#define fo_initial(p, x, v) fo_initial_bounds(p, x, 2, 9)", "", "");
    assert_contains(fracopt(0, "show", "my.c")->output, "x (no fo_initial)");
    assert_contains(fracopt(0, "solve", "my.c")->output, "free start    x(0) = 2");
    const json_t *result = object_of(fracopt(0, "solve", "my.c", "--at", "0.5", "--json"));
    const json_t *starts = json_object_get(result, "free_starts");
    ck_assert_uint_eq(json_array_size(starts), 1);
    ck_assert_str_eq(text_in(json_array_get(starts, 0), "name"), "x");
    assert_near(number_in(json_array_get(starts, 0), "value"), 2, 2e-6);
    assert_near(number_in(member_in(result, "variables", "x"), "final"), 2 * classical_state(1),
                1e-5);
    ck_assert_ptr_null(strstr(fracopt(0, "solve", "agrawal")->output, "free start"));
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_test(tests, a_certain_slip_is_refused_with_its_line);
    tcase_add_test(tests, a_possible_slip_is_a_warning_with_its_line);
    tcase_add_test(tests, warnings_stay_with_the_result);
    tcase_add_test(tests, sloppy_but_correct_code_gets_no_warning);
    tcase_add_test(tests, a_free_start_is_named_with_its_value);
}

/* Files as people save them, and files past the limits. */
#include "tests/formula/reading.h"

#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Each character is in Windows-1252 too. */
static const char *const lines[] = {"# Größe – µ",   "time 0 to 1", "µ = 3",   "",
                                    "x’ =\tµ × 2 –", "  1 # ½",     "x(0) = 0"};

static size_t save(char *bytes, size_t room, const char *encoding, const char *mark,
                   const char *line_end)
{
    char text[400];
    char *end = stpcpy(text, mark);
    for (int i = 0; i < COUNT_OF(lines); i++) {
        end = stpcpy(stpcpy(end, i > 0 ? line_end : ""), lines[i]);
    }
    iconv_t converter = iconv_open(encoding, "UTF-8");
    char *from = text;
    char *to = bytes;
    size_t left = (size_t)(end - text);
    ck_assert(iconv(converter, &from, &left, &to, &room) == 0);
    iconv_close(converter);
    return (size_t)(to - bytes);
}

static const char *const encodings[] = {"UTF-8",    "UTF-16LE", "UTF-16BE",
                                        "UTF-32LE", "UTF-32BE", "WINDOWS-1252"};

START_TEST(every_encoding_and_line_end_gives_the_same_model)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    const char *encoding = encodings[_i / 6];
    const bool has_mark = _i % 2 && *encoding == 'U';
    char bytes[1000];
    const size_t size =
        save(bytes, sizeof bytes, encoding, has_mark ? "\xef\xbb\xbf" : "", line_ends[_i / 2 % 3]);
    fo_problem *p = model_of_bytes(bytes, size);
    ck_assert_str_eq(fo_problem_title(p), "Größe – µ");
    ck_assert_str_eq(fo_problem_parameter_name(p, 0), "µ");
    fo_solution *s = solved(p, 1e-6);
    assert_near(value_of(s, "x", 1), 5, 1e-12);
    fo_solution_free(s);
}
END_TEST

START_TEST(a_comment_may_be_in_any_code_page)
{
    fo_problem_free(
        model_of("time 0 to 1 # \x81\x8d\xd1\xea\x83\x5c\nβ = 1; x' = β; x(0) = 0\n\x1a"));
    assert_contains(mistake_in("time 0 to 1\nx' = 1 \xa3 2").message, "read as Windows-1252");
}
END_TEST

START_TEST(what_is_no_text_is_refused)
{
    static const char archive[] = "PK\x03\x04\x14\0\0\0word/document.xml";
    assert_refused(model_of_bytes(archive, sizeof archive), FO_ERROR_PROBLEM, "no plain text");
    assert_refused(model_of_bytes("", 0), FO_ERROR_PROBLEM,
                   "m.focp:1:1: the model has no interval");
    assert_refused(model_of_bytes(NULL, 0), FO_ERROR_ARGUMENT, "NULL");
    ck_assert_int_eq(fo_read_model(NULL, NULL, "", 0), FO_ERROR_MEMORY);
}
END_TEST

START_TEST(a_file_is_loaded_by_its_path)
{
    static const char text[] = "time 0 to 1; x' = x; x(0) = 1; exact x = exp(t)";
    char path[] = "/tmp/fracopt-model-XXXXXX";
    const int file = mkstemp(path);
    ck_assert_int_eq(write(file, text, sizeof text - 1), sizeof text - 1);
    close(file);
    fo_problem *p = fo_problem_create();
    const fo_code code = fo_load_model(p, path);
    unlink(path);
    ck_assert_int_eq(code, FO_OK);
    assert_solves(p, 1e-8);

    const char *const unreadable[][2] = {{path, "No such file"}, {"/", "directory"}};
    for (int i = 0; i < COUNT_OF(unreadable); i++) {
        p = fo_problem_create();
        (void)fo_load_model(p, unreadable[i][0]);
        assert_refused(p, FO_ERROR_ARGUMENT, unreadable[i][1]);
    }
}
END_TEST

/* The text is the first part, the second so many times, the third, and the fourth as often. */
static const struct {
    const char *parts[4];
    int count;
    const char *limit;
} excesses[] = {
    {{"", "# a comment\n", "", ""}, 100000, "at most 1 MB"},
    {{"a = ", "(", "1", ")"}, 101, "nested at most 100 deep"},
    {{"a = ", "-", "1", ""}, 100000, "nested at most 100 deep"},
    {{"a = ", "2^", "1", ""}, 100000, "nested at most 100 deep"},
    {{"a = x", "(0)", "", ""}, 100000, "nested at most 100 deep"},
    {{"a = ", "D^1 ", "x", ""}, 100000, "nested at most 100 deep"},
    {{"", "if 1\n", "", "end\n"}, 101, "nested at most 100 deep"},
    {{"", "a", " = 1", ""}, 65, "at most 64 bytes"},
    {{"a = 1e999", "", "", ""}, 0, "too large"},
    {{"a = sum(i in 1:10001, i)", "", "", ""}, 0, "the limit is 10000"},
    {{"a = sum(i in 1:9999, sum(j in 1:9999, sum(k in 1:9999, 0)))", "", "", ""},
     0,
     "2000000 terms"},
    {{"for i in 1:9999; for j in 1:9999; end; end", "", "", ""}, 0, "2000000 terms"},
    {{"for i in 1:9999; for j in 1:99; i > 0; end; end", "", "", ""}, 0, "100000 statements"},
    {{"a = sum(i in 1:999, sum(j in 1:99, sin(x + i/j)))", "", "", ""}, 0, "250000 operations"},
    {{"a[0] = 1; for i in 1:9999; a[i] = a[i-1] + 1; end; x(1) = a[9999]", "", "", ""},
     0,
     "1500 terms deep"},
    {{"for i in 1:501; control u[i]; end", "", "", ""}, 0, "more than 500 variables"},
    {{"y' = floor(3000*t); y(0) = 0", "", "", ""}, 0, "more than 2000 times"},
};

START_TEST(a_model_past_a_limit_is_refused)
{
    const char *const *parts = excesses[_i].parts;
    char *text = malloc(200 + excesses[_i].count * (strlen(parts[1]) + strlen(parts[3])));
    char *end = stpcpy(text, "time 0 to 1; x' = 1; x(0) = 0\n");
    for (int part = 0; part < 4; part++) {
        for (int k = 0; k < (part % 2 ? excesses[_i].count : 1); k++) {
            end = stpcpy(end, parts[part]);
        }
    }
    assert_refused(model_of_bytes(text, (size_t)(end - text)), FO_ERROR_LIMIT, excesses[_i].limit);
    free(text);
}
END_TEST

/* As a computer algebra system prints one. */
START_TEST(a_long_sum_is_no_deep_one)
{
    const int terms = 20000;
    char *text = malloc(100 + 12 * (size_t)terms);
    char *end = stpcpy(text, "time 0 to 1; x(0) = 0; exact x = 20000*20001/4*t^2; x' = 0");
    for (int k = 1; k <= terms; k++) {
        end += sprintf(end, " + %d*t", k);
    }
    assert_solves(model_of(text), 1e-6);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_encoding_and_line_end_gives_the_same_model, 0,
                        6 * COUNT_OF(encodings));
    tcase_add_test(tests, a_comment_may_be_in_any_code_page);
    tcase_add_test(tests, what_is_no_text_is_refused);
    tcase_add_test(tests, a_file_is_loaded_by_its_path);
    tcase_add_loop_test(tests, a_model_past_a_limit_is_refused, 0, COUNT_OF(excesses));
    tcase_add_test(tests, a_long_sum_is_no_deep_one);
}

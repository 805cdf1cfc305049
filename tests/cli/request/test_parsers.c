#include "cli/output/digits.h"
#include "cli/request/option_values.h"
#include "cli/result/comparisons.h"
#include "cli/result/saved_guess.h"
#include "tests/cli/fuzz.h"
#include "tests/support/testing.h"

#include <stdlib.h>

START_TEST(numbers_are_read_whole_or_not_at_all)
{
    double value = 0;
    ck_assert(!parse_number(" -2.5e-1 ", &value) && value == -0.25);
    ck_assert(!parse_number("1/8", &value) && value == 0.125);
    ck_assert(!parse_number("inf", &value) && isinf(value));
    const char *const wrong[] = {"", "nan", "0,5", "1x", "1 2", "1/0", "1/", "1e999", "1e-999"};
    for (int i = 0; i < COUNT_OF(wrong); i++) {
        ck_assert_msg(parse_number(wrong[i], &value), "'%s' is accepted", wrong[i]);
    }
}
END_TEST

START_TEST(a_range_holds_the_decimals_that_one_would_type)
{
    uint64_t seed = 1;
    number_list range = {0};
    for (int trial = 0; trial < 500; trial++) {
        const int from = (int)random_between(&seed, -3000, 3000);
        const int step = (int)random_between(&seed, 1, 300) * (trial % 2 ? 1 : -1);
        const int steps = (int)random_between(&seed, 0, 40);
        const int power = (int)random_between(&seed, -9, 3);
        char *text =
            text_format("%de%d:%de%d:%de%d", from, power, from + steps * step, power, step, power);
        ck_assert_msg(!parse_list(text, 100, &range) && range.count == steps + 1, "%s", text);
        for (int i = 0; i <= steps; i++) {
            char *typed = text_format("%de%d", from + i * step, power);
            ck_assert_msg(range.items[i] == strtod(typed, NULL), "%s lacks %s", text, typed);
            free(typed);
        }
        free(text);
    }
    free(range.items);
}
END_TEST

START_TEST(a_range_ends_at_its_end_or_before)
{
    number_list range = {0};
    ck_assert(!parse_list("0:1:1/3", 9, &range) && range.count == 4 && range.items[3] == 1);
    ck_assert(!parse_list("0:1:0.4", 9, &range) && range.count == 3 && range.items[2] == 0.8);
    ck_assert(!parse_list("1:9:1", 9, &range) && range.count == 9);
    free(range.items);
}
END_TEST

START_TEST(wrong_lists_are_refused)
{
    const char *const wrong[] = {"",
                                 "1,",
                                 ",1",
                                 "1,,2",
                                 "1;2",
                                 "1,inf",
                                 "0:1",
                                 "0:1:0",
                                 "1:0:.1",
                                 "0:0.1:1",
                                 "0,5:1:0,1",
                                 "0:1:1e-300",
                                 "0:9:1",
                                 "0:1:.5:.25",
                                 "1:1:0",
                                 "-1e308:1e308:1e308",
                                 "1,2,3,4,5,6,7,8,9,10"};
    number_list list = {0};
    for (int i = 0; i < COUNT_OF(wrong); i++) {
        ck_assert_msg(parse_list(wrong[i], 9, &list), "'%s' is accepted", wrong[i]);
    }
    free(list.items);
}
END_TEST

START_TEST(expansions)
{
    int n = -1;
    int last = -1;
    ck_assert(!parse_expansion("2,10", &n, &last) && n == 2 && last == 10);
    ck_assert(!parse_expansion("taylor,3", &n, &last) && n == 0 && last == 3);
    const char *const wrong[] = {"2", "3,2", "0,2", "1.5,2", "1,2,3", "1,1e12", "tailor,2"};
    for (int i = 0; i < COUNT_OF(wrong); i++) {
        ck_assert_msg(parse_expansion(wrong[i], &n, &last), "'%s' is accepted", wrong[i]);
    }
}
END_TEST

START_TEST(only_supported_digits_are_printed)
{
    ck_assert_str_eq(supported_digits(0.13534366, 3e-6).text, "0.13534");
    ck_assert_str_eq(supported_digits(0.13534366, 6e-6).text, "0.1353");
    ck_assert_str_eq(supported_digits(-7.508230473e11, 4e5).text, "-7.50823e+11");
    ck_assert_str_eq(supported_digits(1.23456e-9, 2e-12).text, "1.23e-09");
    ck_assert_str_eq(supported_digits(-3e-17, 1e-12).text, "0");
    ck_assert_str_eq(supported_digits(0.25, 0).text, "0.25");
    ck_assert_str_eq(supported_digits(0.123456, NAN).text, "~0.123");
    ck_assert_str_eq(supported_digits(NAN, 1).text, "-");
    ck_assert_str_eq(printed_error(61.73, 0.15).text, "0.42"); /* beside "62" */
    ck_assert_str_eq(supported_digits(1.5e308, 1e-320).text, "1.50000000000000e+308");
}
END_TEST

START_TEST(shortest_numbers_read_back)
{
    uint64_t seed = 2;
    for (int i = 0; i < 1000; i++) {
        const double x = random_between(&seed, -1, 1) * pow(10, random_between(&seed, -300, 300));
        ck_assert_msg(strtod(shortest(x).text, NULL) == x, "%.17g", x);
    }
    ck_assert_str_eq(shortest(0.1).text, "0.1");
}
END_TEST

START_TEST(single_values_get_more_room_than_costs_and_courses)
{
    fo_comparison known = {.kind = FO_REFERENCE_COST, .estimate = 50, .size = 2, .accuracy = 1};
    assert_near(allowed_error(&known, 0.5), 2, 0);
    known.kind = FO_REFERENCE_COURSE;
    assert_near(allowed_error(&known, 0.5), 2, 0);
    known.kind = FO_REFERENCE_VALUE;
    assert_near(allowed_error(&known, 0.5), 51, 0);
    known.estimate = NAN;
    assert_near(allowed_error(&known, 0.5), 11, 0);
}
END_TEST

static const char smallest_guess[] = "{\"format\":1,\"t\":[1,0],\"values\":{\"x\":[2,null]}}";

/* In units of 1, 2 and 4 bytes, in both byte orders, with and without a byte-order mark. */
START_TEST(a_guess_is_read_in_any_unicode_encoding)
{
    const size_t unit = (size_t)1 << (unsigned)(_i / 4);
    const bool big_endian = _i % 2;
    char bytes[4 * sizeof smallest_guess] = {0};
    size_t size = 0;
    if (_i / 2 % 2 && unit == 1) {
        size = (size_t)sprintf(bytes, "\xef\xbb\xbf");
    } else if (_i / 2 % 2) {
        bytes[big_endian ? unit - 1 : 0] = '\xff';
        bytes[big_endian ? unit - 2 : 1] = '\xfe';
        size = unit;
    }
    for (const char *c = smallest_guess; *c; c++, size += unit) {
        bytes[size + (big_endian ? unit - 1 : 0)] = *c;
    }
    json_t *saved = guess_parse("saved", bytes, size);
    assert_near(number_at(member_in(saved, "values", "x"), 0), 2, 0);
    json_decref(saved);
}
END_TEST

START_TEST(no_part_of_a_guess_passes_for_the_whole)
{
    for (size_t size = 0; size + 1 < sizeof smallest_guess; size++) {
        ck_assert_ptr_null(guess_parse("cut", smallest_guess, size));
    }
}
END_TEST

START_TEST(extreme_inputs_keep_the_promises_of_the_parsers)
{
    const char *const inputs[] = {
        smallest_guess, "--vary\nk=1.7e308:-1e300:-1e305", "--at\n5e-324:1e-320:5e-324",
        "--set\n =1",   "--set\na=1\n--set\na=x",
    };
    for (int i = 0; i < COUNT_OF(inputs); i++) {
        ck_assert_int_eq(LLVMFuzzerTestOneInput((const uint8_t *)inputs[i], strlen(inputs[i])), 0);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, numbers_are_read_whole_or_not_at_all);
    tcase_add_test(tests, a_range_holds_the_decimals_that_one_would_type);
    tcase_add_test(tests, a_range_ends_at_its_end_or_before);
    tcase_add_test(tests, wrong_lists_are_refused);
    tcase_add_test(tests, expansions);
    tcase_add_test(tests, only_supported_digits_are_printed);
    tcase_add_test(tests, shortest_numbers_read_back);
    tcase_add_test(tests, single_values_get_more_room_than_costs_and_courses);
    tcase_add_loop_test(tests, a_guess_is_read_in_any_unicode_encoding, 0, 12);
    tcase_add_test(tests, no_part_of_a_guess_passes_for_the_whole);
    tcase_add_test(tests, extreme_inputs_keep_the_promises_of_the_parsers);
}

#include "cli/result/saved_guess.h"
#include "tests/support/fuzz.h"
#include "tests/support/testing.h"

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

START_TEST(the_smallest_guess_keeps_the_promises_of_the_parser)
{
    const uint8_t *bytes = (const uint8_t *)smallest_guess;
    ck_assert_int_eq(LLVMFuzzerTestOneInput(bytes, strlen(smallest_guess)), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_guess_is_read_in_any_unicode_encoding, 0, 12);
    tcase_add_test(tests, no_part_of_a_guess_passes_for_the_whole);
    tcase_add_test(tests, the_smallest_guess_keeps_the_promises_of_the_parser);
}

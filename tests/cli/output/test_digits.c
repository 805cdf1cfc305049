#include "cli/output/digits.h"
#include "tests/support/testing.h"

START_TEST(only_supported_digits_are_printed)
{
    ck_assert_str_eq(supported_digits(0.13534366, 3e-6).text, "0.13534");
    ck_assert_str_eq(supported_digits(0.13534366, 6e-6).text, "0.1353");
    ck_assert_str_eq(supported_digits(-7.508230473e11, 4e5).text, "-7.50823e+11");
    ck_assert_str_eq(supported_digits(1.23456e-9, 2e-12).text, "1.23e-09");
    ck_assert_str_eq(supported_digits(-3e-17, 1e-12).text, "0");
    ck_assert_str_eq(supported_digits(320, 60).text, "~3e+02");
    ck_assert_str_eq(supported_digits(0.25, 0).text, "0.25");
    ck_assert_str_eq(supported_digits(0.123456, NAN).text, "~0.123");
    ck_assert_str_eq(supported_digits(NAN, 1).text, "-");
    ck_assert_str_eq(printed_error(61.73, 0.15).text, "0.42"); /* beside "62" */
    ck_assert_str_eq(supported_digits(1.5e308, 1e-320).text, "1.50000000000000e+308");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, only_supported_digits_are_printed);
}

#include "cli/result/comparisons.h"
#include "tests/support/testing.h"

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

void add_tests(TCase *tests)
{
    tcase_add_test(tests, single_values_get_more_room_than_costs_and_courses);
}

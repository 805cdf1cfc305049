#include "cli/output/thinning.h"
#include "tests/support/testing.h"

#include <stdlib.h>

START_TEST(a_long_line_is_thinned_and_keeps_its_peak)
{
    const int count = _i ? 20000 : 2000;
    const int peak = 1234;
    json_t *x = json_array();
    json_t *y = json_array();
    for (int k = 0; k < count; k++) {
        append(x, json_real(k));
        append(y, json_real(k == peak ? 2 : sin(k)));
    }
    bool *shown = points_that_show(x, y);
    int kept = 0;
    for (int k = 0; k < count; k++) {
        kept += shown[k];
    }
    ck_assert(shown[0] && shown[peak] && shown[count - 1]);
    ck_assert(_i ? kept < 1000 : kept == count);
    free(shown);
    json_decref(x);
    json_decref(y);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_long_line_is_thinned_and_keeps_its_peak, 0, 2);
}

/* The examples, cut and spliced at random, keep the promises that fuzz.c checks. */
#include "examples/catalog.h"
#include "tests/support/fuzz.h"
#include "tests/support/testing.h"

#include <stdio.h>

static int place_in(const char *text, uint64_t *seed)
{
    return (int)random_between(seed, 0, (double)strlen(text));
}

START_TEST(a_damaged_example_is_read_or_refused)
{
    uint64_t seed = _i + 1;
    const char *model = examples[_i].model;
    for (int trial = 0; trial < 100; trial++) {
        const char *other = examples[(int)random_between(&seed, 0, example_count)].model;
        const int cut = place_in(model, &seed);
        const int dropped = (int)fmin(random_between(&seed, 0, 9), (double)strlen(model + cut));
        const int added = (int)random_between(&seed, 0, 12);
        char text[4000];
        const int size = snprintf(text, sizeof text, "%.*s%.*s%s", cut, model, added,
                                  other + place_in(other, &seed), model + cut + dropped);
        ck_assert_int_eq(LLVMFuzzerTestOneInput((const uint8_t *)text, size), 0);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_damaged_example_is_read_or_refused, 0, example_count);
}

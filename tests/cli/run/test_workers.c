/* Batches of work in child processes. */
#include "cli/run/workers.h"
#include "tests/support/testing.h"

#include <signal.h>

enum {
    ITEMS = 7,
    FATAL_ITEM = 2
};

static json_t *square_or_die(int item, void *data)
{
    (void)data;
    if (item == FATAL_ITEM) {
        (void)raise(SIGKILL);
    }
    return json_pack("{s:i}", "square", item * item);
}

/* With _i jobs, from one to more than there are items. */
START_TEST(a_killed_worker_loses_only_its_item)
{
    json_t *records = batch_run(&(batch){.count = ITEMS, .jobs = _i, .work = square_or_die});
    ck_assert_uint_eq(json_array_size(records), ITEMS);
    for (int item = 0; item < ITEMS; item++) {
        const json_t *record = json_array_get(records, (size_t)item);
        if (item == FATAL_ITEM) {
            ck_assert(record_has_status(record, STATUS_FAILED));
            assert_contains(text_in(record_result(record), "message"), "was killed");
        } else {
            assert_near(number_in(record, "square"), item * item, 0);
        }
    }
    json_decref(records);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_killed_worker_loses_only_its_item, 1, ITEMS + 2);
}

#include "lib/arena.h"
#include "tests/support/testing.h"

START_TEST(blocks_are_zeroed_and_aligned)
{
    arena memory = {0};
    for (size_t count = 0; count < 40; count++) {
        const double *items = arena_doubles(&memory, count);
        ck_assert_ptr_nonnull(items);
        ck_assert_uint_eq((uintptr_t)items % ARENA_ALIGNMENT, 0);
        for (size_t i = 0; i < count; i++) {
            ck_assert_double_eq(items[i], 0);
        }
    }
    arena_free(&memory);
    ck_assert_ptr_null(memory.blocks);
}

START_TEST(copies_are_independent)
{
    arena memory = {0};
    char text[] = "alpha";
    const char *copy = arena_string(&memory, text);
    memset(text, 'x', 5);
    ck_assert_str_eq(copy, "alpha");
    ck_assert_ptr_nonnull(arena_copy(&memory, NULL, 0, sizeof(double)));
    arena_free(&memory);
}

START_TEST(growing_keeps_the_items)
{
    arena memory = {0};
    int *items = NULL;
    for (int count = 0; count < 1000; count++) {
        items = arena_grow(&memory, items, count, sizeof *items);
        items[count] = 3 * count;
    }
    for (int i = 0; i < 1000; i++) {
        ck_assert_int_eq(items[i], 3 * i);
    }
    arena_free(&memory);
}

START_TEST(an_overflowing_size_fails_until_the_arena_is_freed)
{
    arena memory = {0};
    ck_assert_ptr_null(arena_doubles(&memory, SIZE_MAX / sizeof(double) + 2));
    ck_assert(memory.failed);
    ck_assert_ptr_null(arena_ints(&memory, 1));
    arena_free(&memory);
    ck_assert_ptr_nonnull(arena_ints(&memory, 1));
    arena_free(&memory);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, blocks_are_zeroed_and_aligned);
    tcase_add_test(tests, copies_are_independent);
    tcase_add_test(tests, growing_keeps_the_items);
    tcase_add_test(tests, an_overflowing_size_fails_until_the_arena_is_freed);
}

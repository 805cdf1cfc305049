/* Every length takes its own way through the quads. Whole numbers make the sums exact. */
#include "lib/arena.h"
#include "lib/dense.h"
#include "tests/support/testing.h"

enum {
    LONGEST = 41,
    MOST_LINES = 7
};

static double *whole_numbers(arena *memory, uint64_t *seed, int count)
{
    double *entries = arena_doubles(memory, count);
    for (int k = 0; k < count; k++) {
        entries[k] = round(random_between(seed, -99, 99));
    }
    return entries;
}

static void check_shape(int count, int length, uint64_t seed)
{
    arena memory = {0};
    const double *lines = whole_numbers(&memory, &seed, count * length);
    const double *by_line = whole_numbers(&memory, &seed, count);
    const double *along = whole_numbers(&memory, &seed, length);
    double *sum = arena_copy(&memory, along, length, sizeof *along);
    double *dots = arena_copy(&memory, by_line, count, sizeof *by_line);
    double *squares = arena_copy(&memory, along, length, sizeof *along);
    dense_add_lines(sum, lines, count, length, by_line);
    dense_add_dots(dots, lines, count, length, along);
    dense_add_products(squares, along, along, length);
    for (int i = 0; i < count; i++) {
        const double *line = lines + (size_t)i * length;
        double expected = 0;
        for (int k = 0; k < length; k++) {
            expected += line[k] * along[k];
        }
        ck_assert(dots[i] == by_line[i] + expected && dense_dot(line, along, length) == expected);
        dense_add_multiple(sum, -by_line[i], line, length);
    }
    for (int k = 0; k < length; k++) {
        ck_assert(sum[k] == along[k] && squares[k] == along[k] * (1 + along[k]));
    }
    arena_free(&memory);
}

START_TEST(products_are_exact_for_every_shape)
{
    for (int length = 0; length <= LONGEST; length++) {
        check_shape(_i, length, length);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, products_are_exact_for_every_shape, 0, MOST_LINES + 1);
}

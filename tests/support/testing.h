/* Each test file defines add_tests(); support/main.c runs them. */
#ifndef TESTS_SUPPORT_TESTING_H
#define TESTS_SUPPORT_TESTING_H

#include <check.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

void add_tests(TCase *tests);

/* Uniform in [low, high), the same on every platform. */
double random_between(uint64_t *seed, double low, double high);

/* Check's own comparison prints too few digits. */
#define assert_near(actual, expected, tolerance)                                                   \
    do {                                                                                           \
        const double actual_ = (actual);                                                           \
        const double expected_ = (expected);                                                       \
        const double tolerance_ = (tolerance);                                                     \
        ck_assert_msg(fabs(actual_ - expected_) <= tolerance_,                                     \
                      "%s is %.17g, not %.17g within %.3g", #actual, actual_, expected_,           \
                      tolerance_);                                                                 \
    } while (0)

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr((text), (part)) != NULL, "\"%s\" lacks \"%s\"", (text), (part))

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif

/* Short ways to read a model in a test. */
#ifndef TESTS_FORMULA_READING_H
#define TESTS_FORMULA_READING_H

#include "tests/ocp/solving.h"

/* Reads it under the name m.focp, whether it has a mistake or not. */
fo_problem *model_of_bytes(const char *bytes, size_t size);

/* The same for one that must have none. `key` may be NULL. */
fo_problem *model_with(const char *text, const char *key, double value);

static inline fo_problem *model_of(const char *text)
{
    return model_with(text, NULL, 0);
}

/* The text must outlive it. */
fo_family *family_of(const char *text);

/* The first mistake of a model that must have one. */
fo_error mistake_in(const char *text);

/* An epidemic in 17 lines, with the first `old` in it replaced. It lasts until the next call. */
const char *outbreak_with(const char *old, const char *replacement);

#endif

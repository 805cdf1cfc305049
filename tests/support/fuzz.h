/* A libFuzzer target. Each fuzz.c defines one, and the fuzz.sh beside it builds and runs it. */
#ifndef TESTS_SUPPORT_FUZZ_H
#define TESTS_SUPPORT_FUZZ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

/* Aborts if the input breaks a promise of the parser. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool promise)
{
    if (!promise) {
        abort();
    }
}

#endif

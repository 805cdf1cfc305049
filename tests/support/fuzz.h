/* A libFuzzer target. Each fuzz.c defines one, and the fuzz.sh beside it builds and runs it. */
#ifndef TESTS_SUPPORT_FUZZ_H
#define TESTS_SUPPORT_FUZZ_H

#include <stddef.h>
#include <stdint.h>

/* Aborts if the input breaks a promise of the parser. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif

/* A libFuzzer target for the command's parsers; fuzz.sh builds and runs it. */
#ifndef TESTS_CLI_FUZZ_H
#define TESTS_CLI_FUZZ_H

#include <stddef.h>
#include <stdint.h>

/* Reads the input as a command line, a word to a line, and as a saved result. Aborts if what
 * is accepted breaks a promise of the parser. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif

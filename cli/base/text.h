/* Memory, strings and messages. The command ends when memory runs out, so none of these fail. */
#ifndef CLI_BASE_TEXT_H
#define CLI_BASE_TEXT_H

#include "lib/length.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum exit_code {
    EXIT_SOLVED = 0,
    EXIT_NOT_SOLVED = 1,
    EXIT_WRONG_CALL = 2 /* also a wrong problem file, and an output that cannot be written */
};

/* Returns `memory`, or ends the command if it is NULL. */
__attribute__((returns_nonnull)) void *needed(void *memory);

/* `count` zeroed items. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);

/* A new string, for free(). */
__attribute__((format(printf, 1, 2), returns_nonnull)) char *text_format(const char *format, ...);

/* fprintf() for streams whose errors are checked once, at their end. */
__attribute__((format(printf, 2, 3))) void put(FILE *stream, const char *format, ...);

/* Prints "fracopt: ..." as a line on standard error, and returns false. */
__attribute__((format(printf, 1, 2))) bool complain(const char *format, ...);

/* Text gathered in memory through a stream. It must not move while it is open. */
typedef struct draft {
    FILE *stream;
    char *bytes; /* after draft_close(): ends in a zero byte, and is the caller's to free */
    size_t size;
} draft;

void draft_open(draft *text);
char *draft_close(draft *text);

/* The shortest decimal that reads back as `value`. */
typedef struct number_text {
    char text[48];
} number_text;
number_text shortest(double value);

/* Whether `text` ends in `suffix`, in either case. */
bool ends_with(const char *text, const char *suffix);

#endif

/* Reading files, and naming temporary ones. */
#ifndef CLI_BASE_FILES_H
#define CLI_BASE_FILES_H

#include "cli/base/text.h"

/* The bytes of a file with a zero added, for free(). Complains and returns NULL on failure. */
char *read_file(const char *path, size_t *size);

/* The text in UTF-8 with no byte-order mark, for free(); NULL if it is not in `encoding`. */
char *to_utf8(const char *bytes, size_t *size, const char *encoding);

/* A pattern for mkstemp() or mkdtemp() in $TMPDIR or /tmp, for free(). */
char *temporary_pattern(void);

#endif

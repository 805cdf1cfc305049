/* Where a problem comes from: a bundled example or a C file. */
#ifndef CLI_LOAD_PROBLEM_SOURCE_H
#define CLI_LOAD_PROBLEM_SOURCE_H

#include "cli/base/text.h"
#include "examples/catalog.h"

#include <jansson.h>

typedef struct source {
    const char *name;
    void (*define)(fo_problem *p); /* of a file: only while it is loaded */
    char *module;                  /* a file's compiled code, else NULL */
    size_t module_size;
    void *handle;
    json_t *warnings; /* an array of the possible slips in a file; NULL for an example */
} source;

/* The example of this name. Complains and returns NULL if there is none. */
const example *required_example(const char *name);

/* Finds the example or compiles the file, and runs none of it. Complains on failure. */
bool source_open(source *origin, const char *name);

/* Sets `define`. A file is loaded anew, so that its static variables start afresh.
 * Returns NULL, or a message for free(). */
char *source_load(source *origin);

void source_close(source *origin);

#endif

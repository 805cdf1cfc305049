/* The bundled problems, compiled into the command. embed.sh writes the table. */
#ifndef EXAMPLES_CATALOG_H
#define EXAMPLES_CATALOG_H

#include <fracopt/problem.h>

#include <string.h>

typedef struct example {
    const char *name;
    void (*define)(fo_problem *); /* the file's fo_define() */
    const char *source;           /* the file's text */
    const char *model;            /* the text of its model file */
} example;

extern const example examples[];
extern const int example_count;

/* The example of this name, or NULL. */
static inline const example *example_named(const char *name)
{
    for (int i = 0; i < example_count; i++) {
        if (strcmp(examples[i].name, name) == 0) {
            return &examples[i];
        }
    }
    return NULL;
}

#endif

/* The bundled problems, compiled into the command. embed.sh writes the table. */
#ifndef EXAMPLES_CATALOG_H
#define EXAMPLES_CATALOG_H

#include <fracopt/problem.h>

typedef struct example {
    const char *name;
    void (*define)(fo_problem *); /* the file's fo_define() */
    const char *source;           /* the file's text */
} example;

extern const example examples[];
extern const int example_count;

#endif

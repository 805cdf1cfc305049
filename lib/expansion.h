#ifndef LIB_EXPANSION_H
#define LIB_EXPANSION_H

#include "lib/moments.h"
#include "lib/operator.h"

enum {
    EXPANSION_MAX_TABLES = 6
};

typedef enum expansion_kind {
    EXPANSION_PAPER,
    EXPANSION_WITHOUT_A,
    EXPANSION_TAYLOR,
    EXPANSION_COMPRESSED
} expansion_kind;

struct fo_expansion {
    arena memory;
    expansion_kind kind;
    operator_form form;
    int n, last;
    double tolerance; /* of a compressed expansion */
    /* One, or compressed ones from small to large, for the order s - floor(s). A whole order has
     * nothing to compress. */
    int tables;
    moment_table table[EXPANSION_MAX_TABLES];
};

#endif

/* What one solve learns of slips in the callbacks. */
#ifndef OCP_PROBLEM_SLIPS_H
#define OCP_PROBLEM_SLIPS_H

#include <stdbool.h>

typedef struct cost_record {
    bool evaluated, nonzero;
} cost_record;

typedef struct slips {
    char overrun[400]; /* the first access outside an array, in words; else empty */
    bool *stop;        /* set then, to end the solve */
    cost_record running, terminal;
} slips;

#endif

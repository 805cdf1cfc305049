/* What one solve learns of slips in the callbacks, and how that changes its verdict. */
#ifndef OCP_DRIVER_SLIPS_H
#define OCP_DRIVER_SLIPS_H

#include <fracopt/solution.h>
#include <stdbool.h>

typedef struct cost_record {
    bool evaluated, nonzero;
} cost_record;

typedef struct slips {
    char overrun[400]; /* the first access outside an array, in words; else empty */
    bool *stop;        /* set then, to end the solve */
    cost_record running, terminal;
} slips;

/* An overrun overrules the verdict, or with no solution the error. A cost that was always zero is
 * only named, since a search for any feasible trajectory is stated so. */
void slips_pronounce(const slips *found, fo_solution *solution, fo_error *error);

#endif

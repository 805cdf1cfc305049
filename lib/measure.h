/* Gauss rules for any positive measure on the positive axis. */
#ifndef LIB_MEASURE_H
#define LIB_MEASURE_H

#include "lib/arena.h"

/* Point masses. */
typedef struct measure {
    int count;
    double *point, *mass;
} measure;

/* Fills the points of `rule`, increasing, and their masses. `fine` must have more points with a
 * mass. Returns false when it fails; scratch->failed tells whether memory ran out. */
bool measure_gauss_rule(const measure *fine, const measure *rule, arena *scratch);

#endif

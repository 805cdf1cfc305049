#ifndef LIB_SEQUENCE_H
#define LIB_SEQUENCE_H

#include <math.h>

/* Numbers in [0, 1) that share no symmetry with any model: the multiples of the golden ratio. */
static inline double unrelated_share(int index)
{
    const double multiple = 0.618033988749895 * (index + 1);
    return multiple - floor(multiple);
}

#endif

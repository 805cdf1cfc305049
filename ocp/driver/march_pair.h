/* Marches an initial value problem twice, side by side: once for the result, and once more coarsely
 * for its error. */
#ifndef OCP_DRIVER_MARCH_PAIR_H
#define OCP_DRIVER_MARCH_PAIR_H

#include "ocp/driver/solver.h"

typedef struct marched_pair {
    solver_outcome outcome;
    mesh_result
        *result; /* assessed, and perhaps of part of the interval; NULL with nothing to show */
} marched_pair;

/* `frame` is from mesh_of_segments(), and `tolerance` the local one of the coarser march. */
marched_pair march_pair(solver *s, const trajectory *guess, const bvp_mesh *frame,
                        double tolerance);

#endif

/* Refines a first solution until it meets the tolerance, or shows why it cannot. */
#ifndef OCP_DRIVER_ADAPT_H
#define OCP_DRIVER_ADAPT_H

#include "ocp/driver/mesh_solve.h"

typedef enum ending {
    ENDING_FAILED, /* see `failure` */
    ENDING_ACCURATE,
    ENDING_STAGNANT, /* the estimate has stopped falling */
    ENDING_SPIKE,    /* an end value is met only by a jump */
    ENDING_RUNAWAY,  /* the cost levels off as a variable grows without bound */
    ENDING_DRIFT     /* the cost falls while the trajectories settle on nothing */
} ending;

typedef struct adaptation {
    ending ended;
    solver_outcome failure;
    mesh_solve *best; /* the most accurate mesh with an estimate, or NULL; the caller frees it */
    fo_curvature curvature;
    const char *culprit; /* of a spike or a drift */
} adaptation;

/* Takes over `first`, which is solved and assessed. */
adaptation adapt(solver *s, mesh_solve *first);

#endif

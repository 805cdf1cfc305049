/* What a march has done. */
#ifndef BVP_MARCH_RECORD_H
#define BVP_MARCH_RECORD_H

#include "bvp/mesh.h"

/* The elements so far. Each has the parent of its element of the frame. */
typedef struct march_record {
    bvp_mesh mesh;
    double *x, *drift; /* [element][node][unknown]; `drift` only if it was asked for */
    double *terms;     /* [channel]: the largest sum of sizes that went into it on one element */
    double reached;    /* the time */
    double aim;        /* the next attempt goes no further */
    bool complete;
    bool noisy; /* an error above the tolerance was let through as a callback's noise */
} march_record;

#endif

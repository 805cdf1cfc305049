/* What the sweep's factorisation and its solve share.
 *
 * An element's unknowns are (g, b, v), ordered by variable and then by node. Its state X holds
 * every channel's filter states and then the constants. With 1/2 X' P X the cost to go,
 *
 *   [ M  N ]  is the Hessian of this element's part of S plus the cost to go at its end,
 *   [ N' Q ]  and P = Q - N' inv(M) N at its start. */
#ifndef BVP_RICCATI_STAGE_H
#define BVP_RICCATI_STAGE_H

#include "bvp/collocation.h"
#include "bvp/symmetric.h"

typedef struct riccati_stage {
    int states;  /* the length of X at the element's start */
    int *offset; /* [channels + 1]: where each channel, and then z, begins in X */
    symmetric_factor M;
    double *Y;       /* N' after symmetric_reduce(): states by M.size, column-major */
    int room;        /* in Y, in states */
    double *partial; /* [M.size]: the backward half of a solve */
} riccati_stage;

struct bvp_riccati {
    bvp_collocation *c;
    arena *memory;
    int room;              /* in P and the like, in states; -1 for none */
    riccati_stage *stages; /* [elements + 1]; the last has offsets alone */
    symmetric_factor border;
    double *P, *next_P; /* column-major, both triangles */
    double *hessians;   /* [nodes of an element][width][width] */
    double *work;       /* room for a Y, or for LAPACK */
    double *weighted;   /* room for one C */
    double *filter_states, *X, *load, *block;
};

#endif

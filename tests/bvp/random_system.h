/* Seeded random nonlinear systems on random meshes, with integrators, banks and delays mixed. */
#ifndef TESTS_BVP_RANDOM_SYSTEM_H
#define TESTS_BVP_RANDOM_SYSTEM_H

#include "bvp/collocation.h"

#include <stdint.h>

enum {
    RANDOM_WIDTH = 12,
    RANDOM_WAVES = RANDOM_WIDTH + 2,
    RANDOM_FILTERS = 3,
    RANDOM_RATES = 7
};

/* Each term is a sum of waves sin(direction . point / scale + phase + 3 t). */
typedef struct wave {
    double direction[RANDOM_WIDTH], phase;
} wave;

typedef struct random_system {
    arena memory;
    uint64_t seed;
    bool is_control;
    double delay;                /* in place of the last bank, for every fourth seed; else 0 */
    wave waves[3][RANDOM_WAVES]; /* [bvp_term] */
    double rate[RANDOM_FILTERS][RANDOM_RATES], weight[RANDOM_FILTERS][RANDOM_RATES];
    double scale[RANDOM_WIDTH];
    bvp_filter filters[RANDOM_FILTERS];
    int filter_of[RANDOM_WIDTH];
    bvp_system system;
    bvp_mesh mesh;
    bvp_collocation c;
    double *x, *residual; /* a random iterate, at which `c` is evaluated with its Hessian */
} random_system;

/* Element lengths span `decades` >= 1 powers of ten, and so do the scales. */
void random_system_init(random_system *r, int seed, double decades);

/* The same with at least one v, and H linear in b: a wave that multiplies it is its rate. */
void random_control_init(random_system *r, int seed, double decades);

/* Sets the shift to this much scaled curvature in each v. */
void random_convexify(random_system *r, double curvature);

/* Fills the shift of the Newton matrix. */
void random_shift(random_system *r);

/* A new vector of unknowns with entries of their typical size. */
double *random_vector(random_system *r);

/* The typical size of an entry of such a vector. */
double random_entry_scale(const random_system *r, int index);

#endif

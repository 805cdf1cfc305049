/* The Newton equations of a system whose H is linear in b, with a and b eliminated.
 *
 * Given the changes of v and z, the linearised channels march forward and their adjoints back. What
 * is then left of the equations for v and z is the reduced Hessian's product with those changes.
 * Vectors here are lines: all nodes of one entry of a point, and then of the next. */
#ifndef BVP_LINEARISED_H
#define BVP_LINEARISED_H

#include "bvp/block_lu.h"
#include "bvp/collocation.h"

/* One entry of the Hessian that is not zero at every node. */
typedef struct coupling {
    size_t row, column; /* where their lines begin */
    double *values;     /* [nodes] */
} coupling;

typedef enum coupling_kind {
    COUPLING_RATE,      /* dg/da; the row is that of b */
    COUPLING_PUSH,      /* dg/dv and dg/dz, likewise */
    COUPLING_CURVATURE, /* among a, v and z, weighted; the row is not before the column */
    COUPLING_KINDS
} coupling_kind;

typedef struct linearised {
    bvp_collocation *c;
    arena *memory;
    bool *is_coupled; /* [width][width], lower triangle: in any Hessian so far */
    coupling *couplings[COUPLING_KINDS];
    int counts[COUPLING_KINDS];
    block_pattern pattern;
    double *factors; /* [elements]: of I - dg/da D */
    size_t factor_room;
    double *change; /* [width][nodes]; that of b is weighted, and that of z repeated */
    double *pull;   /* [width][nodes]: the change of the weighted gradient, but for b's */
    double *states; /* [channels][most_states] */
} linearised;

/* The most bytes that it could take. */
double linearised_bytes(const bvp_collocation *c);

/* Returns false without memory. */
bool linearised_init(linearised *l, bvp_collocation *c, arena *memory);

/* Takes the last Hessian, with `shift`. It allocates when that has entries which no earlier one
 * had. Returns false if H is not linear in b or an element is nearly singular, and without memory
 * or when interrupted. */
bool linearised_factor(linearised *l);

/* After that: whether the curvature is a sum of squares of single entries, as in a regulator. The
 * reduced Hessian is then at least the curvature of v alone. */
bool linearised_is_separable(const linearised *l);

/* From the lines of v and z in `change`, fills the others, and those of v and z in `pull`. The
 * changes of a and b also cancel their part of `residual`, unless that is NULL. */
void linearised_march(linearised *l, const double *residual);

#endif

/* Conjugate gradients for a symmetric matrix A that is known by its products, with a diagonal
 * preconditioner M. All directions are kept, so each solve starts from what the earlier ones found.
 *
 * Errors are judged by their largest scaled entry. The norm of M would not see the short elements
 * of a graded mesh. */
#ifndef BVP_CONJUGATE_H
#define BVP_CONJUGATE_H

#include "lib/arena.h"

enum {
    CONJUGATE_MEMORY =
        4 /* all solves with one matrix may add this many times the directions of one */
};

typedef struct conjugate {
    int size, carried;
    /* Writes A x, and `carried` more entries that are linear in x. Returns false to give up. */
    bool (*multiply)(void *context, const double *x, double *product, double *companion);
    void *context;
    double *diagonal;  /* M, positive; the caller fills it */
    double *per_scale; /* likewise: 1 over the typical size of each entry of x */

    arena *memory;
    int count, room;
    int patience;                /* the most directions that one solve may add */
    double *directions, *images; /* [room][size]: p and A p, with p' A p = 1 */
    double *companions;          /* [room][carried] */
    double least_eigenvalue;     /* of inv(M) A, rounded down and at most 1 */
    double *correction;          /* inv(M) times the residual */
    double *overlaps, *coefficients, *lanczos;
} conjugate;

typedef enum definiteness {
    DEFINITE_POSITIVE,
    DEFINITE_NOT, /* some direction curves down */
    DEFINITE_UNSURE
} definiteness;

/* It takes room from `memory` as the directions come. Returns false without
 * memory. */
bool conjugate_init(conjugate *g, int size, int carried, int patience, arena *memory);

/* Begins with a new A, and tells its sign by a solve for `residual`, which it overwrites. That must
 * hold some of every eigenvector, as noise does: while the curvature stays positive, no step can
 * shrink the share of an eigenvalue that is not. */
definiteness conjugate_probe(conjugate *g, double *residual);

/* Begins with a new A that is known to be at least M, and so needs no probe. */
void conjugate_trust(conjugate *g);

/* After that or a positive probe, solves A x = residual, and overwrites that. The scaled error is
 * at most `negligible` or a `share` of x, but never above a fiftieth of x. Adds the companion of x
 * to `companion`. Returns false if the directions run out first. */
bool conjugate_solve(conjugate *g, double *residual, double share, double negligible, double *x,
                     double *companion);

#endif

/* A symmetric indefinite matrix factored as S M S = P L D L' P', with S a diagonal scaling and D
 * in blocks of one or two rows. The halves of a solve are apart, for Schur complements. */
#ifndef BVP_SYMMETRIC_H
#define BVP_SYMMETRIC_H

#include "lib/arena.h"

#include <lapacke.h>

typedef struct symmetric_factor {
    int size;
    double *matrix;   /* column-major: the lower triangle of M, then L */
    double *scale;    /* S */
    double *diagonal; /* of the inverse of D */
    double *below;    /* of the inverse of D; 0 outside its 2-by-2 blocks */
    lapack_int *pivots;
} symmetric_factor;

enum {
    SYMMETRIC_WORK_COLUMNS = 64
};

void symmetric_init(symmetric_factor *f, arena *memory, int size);

/* Returns the number of negative eigenvalues, or -1 for a pivot that is zero or not finite.
 * `work` has size * SYMMETRIC_WORK_COLUMNS entries. */
int symmetric_factorize(symmetric_factor *f, double *work);

/* Y = Y S P inv(L'), where Y is column-major with `rows` rows and f->size columns. */
void symmetric_reduce(const symmetric_factor *f, double *Y, int rows);

/* Z = Y inv(D), for a Y as above. */
void symmetric_divide(const symmetric_factor *f, const double *Y, double *Z, int rows);

/* x = S P inv(L') x. */
void symmetric_restore(const symmetric_factor *f, double *x);

#endif

/* A square band matrix and its LU factors, by LAPACK. */
#ifndef BVP_BAND_MATRIX_H
#define BVP_BAND_MATRIX_H

#include "lib/arena.h"

typedef struct band_matrix {
    int size;
    int reach;       /* diagonals on each side of the main one */
    double *typical; /* [size]: the caller's size for each unknown, which guides the pivoting */
    double *entries, *factors;
    double *row_size, *remainder;
    void *pivots;
} band_matrix;

/* The bytes that band_init() would take. */
double band_bytes(double size, double reach);

/* A zero matrix. Returns false without memory. Nothing is allocated after this. */
bool band_init(band_matrix *band, arena *memory, int size, int reach);

void band_clear(band_matrix *band);

/* For |row - column| <= reach. */
static inline double *band_entry(const band_matrix *band, int row, int column)
{
    return band->entries + (size_t)column * 2 * band->reach + band->reach + row;
}

/* Rescales the entries and factors them. False if the matrix is singular or not finite. */
bool band_factor(band_matrix *band);

/* Overwrites a right-hand side with the solution. */
void band_solve(band_matrix *band, double *vector);

#endif

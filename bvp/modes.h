/* The modes of a linear system with algebraic unknowns v:
 *
 *   z^order a = factor (g_a a + g_v v),   0 = c_a a + c_v v. */
#ifndef BVP_MODES_H
#define BVP_MODES_H

#include "lib/arena.h"

#include <lapacke.h>

typedef struct modal_system {
    int channels, unknowns;
    double *factor;           /* [channels] */
    double *real, *imaginary; /* [channels]: the eigenvalues z^order */
    double *matrix, *copy, *work;
    lapack_int *pivots;
} modal_system;

/* Room for up to this many unknowns. Returns false without memory. */
bool modes_init(modal_system *modes, int most, arena *memory);

/* Eliminates v from the Jacobian of (g, c), given row by row. Returns false if that fails. */
bool modes_set(modal_system *modes, const double *jacobian);

/* After that: whether it is sure that no eigenvalue of the right half-plane lies beyond `radius`.
 */
bool modes_are_slow(const modal_system *modes, double radius);

/* Finds the eigenvalues, once. */
bool modes_find(const modal_system *modes);

#endif

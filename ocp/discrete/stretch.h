/* Moves the junctions of a mesh. The elements between two junctions, or between a junction and a
 * break or an end, are one phase. Those in its middle take up a change of its length, and the
 * layers at its ends move as they are: a stretch that jumped at a junction would kink there. */
#ifndef OCP_DISCRETE_STRETCH_H
#define OCP_DISCRETE_STRETCH_H

#include "ocp/discrete/trajectory.h"

typedef struct phase {
    int first, last; /* elements */
    int left, right; /* the junctions at its ends, or -1 */
    double length;   /* before any move */
} phase;

typedef struct mesh_stretch {
    bvp_mesh base;
    int junction_count, phase_count;
    phase *phases;
    double *give; /* by element: its length is the base's times exp(give * the phase's strain) */
} mesh_stretch;

/* Returns false without memory. */
bool stretch_init(mesh_stretch *s, const bvp_mesh *mesh, arena *memory);

/* The change of a phase's length when each junction moves by its entry of `shifts`. */
static inline double phase_growth(const phase *p, const double *shifts)
{
    return (p->right >= 0 ? shifts[p->right] : 0) - (p->left >= 0 ? shifts[p->left] : 0);
}

/* Places the elements of a copy of the base mesh. */
void stretch_apply(const mesh_stretch *s, const double *shifts, bvp_mesh *mesh);

/* Turns a change of the unknowns at nodes that move by `shifts` into their change at fixed times.
 * What a jump sweeps over is put on the node at its junction. */
void stretch_change_at_fixed_times(const mesh_stretch *s, const trajectory *at,
                                   const double *shifts, double *change);

#endif

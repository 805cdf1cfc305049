/* Makes the elements of a fine mesh from those of a coarse one, from left to right. */
#ifndef OCP_ESTIMATE_CUTTER_H
#define OCP_ESTIMATE_CUTTER_H

#include "bvp/mesh.h"

enum {
    MOST_LAYERS = 400
};

/* Of one layer to the next: about the cheapest for a power of the distance. */
static const double steepest_ratio = 0.2;

typedef struct cutter {
    bvp_mesh *fine;
    arena *memory;
    bvp_element whole; /* the element being cut, placed in its parent */
    double done;       /* the share of it that is cut off */
} cutter;

/* Each takes the next `share` of the element: in one piece, or in layers. depth[i] falls from 1 at
 * the far side to the last cut. */
void cut_off(cutter *k, double share);
void cut_layers(cutter *k, double share, const double *depth, int layers, bool toward_left);
void cut_geometric(cutter *k, double share, int layers, bool toward_left);

/* Makes one element of the last two, each of which is a whole one of `coarse`. */
void join_last_two(bvp_mesh *fine, const bvp_mesh *coarse);

/* Moves every boundary that `fine` shares with `coarse`, but for breaks and junctions. */
void stagger_boundaries(bvp_mesh *fine, const bvp_mesh *coarse);

#endif

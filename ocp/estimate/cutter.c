#include "ocp/estimate/cutter.h"

#include <math.h>

void cut_off(cutter *k, double share)
{
    const bvp_element *whole = &k->whole;
    mesh_append(k->fine, k->memory,
                (bvp_element){.length = share * whole->length,
                              .segment = whole->segment,
                              .at_junction = whole->at_junction && k->done == 0,
                              .parent = whole->parent,
                              .offset = whole->offset + k->done * whole->share,
                              .share = share * whole->share});
    k->done += share;
}

void cut_layers(cutter *k, double share, const double *depth, int layers, bool toward_left)
{
    for (int i = 0; i <= layers; i++) {
        const int layer = toward_left ? layers - i : i;
        cut_off(k, share * (depth[layer] - (layer < layers ? depth[layer + 1] : 0)));
    }
}

void cut_geometric(cutter *k, double share, int layers, bool toward_left)
{
    double depth[MOST_LAYERS + 1] = {1};
    for (int i = 0; i < layers; i++) {
        depth[i + 1] = depth[i] * steepest_ratio;
    }
    cut_layers(k, share, depth, layers, toward_left);
}

void join_last_two(bvp_mesh *fine, const bvp_mesh *coarse)
{
    bvp_element *first = fine->elements + fine->count - 2;
    const double length = coarse->elements[first[1].parent].length;
    first->parent = first[1].parent;
    first->offset = -first->length / length;
    first->length += length;
    first->share = first->length / length;
    fine->count--;
}

/* Two meshes with a break point in common can both put a switch there, or both miss what lies just
 * after it. Each moves back by this share of its shorter neighbour, which keeps the grading. */
static const double stagger_share = 0.1;

void stagger_boundaries(bvp_mesh *fine, const bvp_mesh *coarse)
{
    double own_length = fine->elements[0].length; /* of `left`, before its start moved */
    for (bvp_element *left = fine->elements; left + 1 != fine->elements + fine->count; left++) {
        bvp_element *right = left + 1;
        const bool is_shared =
            left->parent != right->parent && mesh_continues(fine, (int)(right - fine->elements));
        const double shift = is_shared ? stagger_share * fmin(own_length, right->length) : 0;
        own_length = right->length;
        left->length -= shift;
        left->share -= shift / coarse->elements[left->parent].length;
        right->length += shift;
        right->share += shift / coarse->elements[right->parent].length;
        right->offset -= shift / coarse->elements[right->parent].length;
    }
}

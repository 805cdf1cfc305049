#include "ocp/estimate/cutter.h"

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

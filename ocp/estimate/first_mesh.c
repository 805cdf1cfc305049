#include "ocp/estimate/first_mesh.h"

#include "ocp/estimate/cutter.h"

static bvp_element whole_segment(const ocp_model *m, double span, int segment)
{
    const double low = segment > 0 ? m->breaks[segment - 1] : m->start;
    const double high = segment < m->break_count ? m->breaks[segment] : model_end(m, span);
    return (bvp_element){
        .length = (high - low) / span, .segment = segment, .parent = segment, .share = 1};
}

bool mesh_of_segments(bvp_mesh *mesh, const ocp_model *m, arena *memory)
{
    *mesh = (bvp_mesh){0};
    for (int segment = 0; segment <= m->break_count; segment++) {
        mesh_append(mesh, memory, whole_segment(m, m->symbols[m->span].value, segment));
    }
    mesh_finish(mesh, 2);
    return !memory->failed;
}

bool mesh_first(bvp_mesh *mesh, const ocp_model *m, double span, int elements, int layers,
                int nodes, arena *memory)
{
    *mesh = (bvp_mesh){0};
    for (int segment = 0; segment <= m->break_count; segment++) {
        const bool last = segment == m->break_count;
        cutter k = {mesh, memory, whole_segment(m, span, segment), 0};
        const int count = (int)fmax(2, round(elements * k.whole.length));
        for (int e = 0; e < count; e++) {
            const bool at_start = segment == 0 && e == 0;
            const bool at_end = last && e == count - 1 && model_looks_back(m);
            cut_geometric(&k, 1.0 / count, at_start || at_end ? layers : 0, at_start);
        }
    }
    mesh_finish(mesh, nodes);
    return !memory->failed;
}

/* A first mesh has no use for elements below this length. */
static const double shortest_first = 2e-4;

bool mesh_like(bvp_mesh *mesh, const ocp_model *m, double span, const bvp_mesh *other, int nodes,
               arena *memory)
{
    double start = 0;
    *mesh = (bvp_mesh){0};
    for (int segment = 0; segment <= m->break_count; segment++) {
        cutter k = {mesh, memory, whole_segment(m, span, segment), 0};
        const double least = shortest_first / k.whole.length;
        for (int e = 1; e < other->count; e++) {
            const double share = (other->elements[e].start - start) / k.whole.length;
            if (share - k.done > least && 1 - share > least) {
                cut_off(&k, share - k.done);
            }
        }
        cut_off(&k, 1 - k.done);
        start += k.whole.length;
    }
    mesh_finish(mesh, nodes);
    return !memory->failed;
}

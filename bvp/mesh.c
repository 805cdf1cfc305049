#include "bvp/mesh.h"

#include <math.h>

bool mesh_append(bvp_mesh *mesh, arena *memory, bvp_element element)
{
    bvp_element *elements = arena_grow(memory, mesh->elements, mesh->count, sizeof *elements);
    if (!elements) {
        return false;
    }
    mesh->elements = elements;
    elements[mesh->count++] = element;
    return true;
}

void mesh_finish(bvp_mesh *mesh, int nodes)
{
    long double before = 0;
    long double after = 0;
    for (int e = 0; e < mesh->count; e++) {
        bvp_element *mirror = &mesh->elements[mesh->count - 1 - e];
        mesh->elements[e].start = (double)before;
        mirror->remaining = (double)after;
        before += mesh->elements[e].length;
        after += mirror->length;
    }
    if (mesh->rule.count != nodes) {
        radau_init(&mesh->rule, nodes);
    }
}

bool mesh_copy(bvp_mesh *copy, const bvp_mesh *mesh, arena *memory)
{
    bvp_element *elements = arena_copy(memory, mesh->elements, mesh->count, sizeof *elements);
    if (elements) {
        *copy = (bvp_mesh){mesh->count, elements, mesh->rule};
        mesh_finish(copy, mesh->rule.count);
    }
    return elements != NULL;
}

bool mesh_uniform(bvp_mesh *mesh, arena *memory, int count, int nodes)
{
    *mesh = (bvp_mesh){0};
    for (int e = 0; e < count; e++) {
        if (!mesh_append(mesh, memory, (bvp_element){.length = 1.0 / count})) {
            return false;
        }
    }
    mesh_finish(mesh, nodes);
    return true;
}

int mesh_locate(const bvp_mesh *mesh, const bvp_time *time, double *x)
{
    const bool from_start = time->elapsed <= time->remaining;
    int low = 0;
    int high = mesh->count - 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        const bool later = from_start ? time->elapsed > mesh->elements[middle + 1].start
                                      : time->remaining < mesh->elements[middle].remaining;
        if (later) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    const bvp_element *e = &mesh->elements[low];
    const double fraction = from_start ? (time->elapsed - e->start) / e->length
                                       : 1 - (time->remaining - e->remaining) / e->length;
    *x = fmin(fmax(fraction, 0), 1);
    return low;
}

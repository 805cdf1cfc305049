/* Elements on [0, 1] with the same Radau nodes in each. */
#ifndef BVP_MESH_H
#define BVP_MESH_H

#include "bvp/system.h"
#include "lib/arena.h"
#include "lib/quadrature.h"

/* Lengths are stored, not only break points, so that 1 - t can go far below 1e-16. */
typedef struct bvp_element {
    double length;
    double start;     /* the sum of the lengths before it */
    double remaining; /* the sum of the lengths after it */
    int segment;
    bool at_junction;     /* its start is an unknown, and functions may jump there */
    int parent;           /* the element of the coarser mesh that this one was cut from */
    double offset, share; /* its place and length there, as fractions; it may start before */
} bvp_element;

/* Elements shorter than this lie at singular points, where no length gives a small error at every
 * time. Their errors count by what they leave to later times. */
static const double layer_length = 1e-5;

static const double shortest_element = 1e-130; /* its square is still a normal number */

enum {
    /* The callbacks are sampled this often between the nodes, over the whole interval, so a pulse
     * is seen if it is at least one such part of it. */
    DATA_SAMPLES = 2000
};

typedef struct bvp_mesh {
    int count;
    bvp_element *elements;
    radau_rule rule;
} bvp_mesh;

/* Build a mesh by mesh_append() from left to right on a zeroed one, then mesh_finish(). */
bool mesh_append(bvp_mesh *mesh, arena *memory, bvp_element element);
void mesh_finish(bvp_mesh *mesh, int nodes);

/* A finished copy of a mesh, which need not be finished itself. */
bool mesh_copy(bvp_mesh *copy, const bvp_mesh *mesh, arena *memory);

/* A finished mesh of equal elements. */
bool mesh_uniform(bvp_mesh *mesh, arena *memory, int count, int nodes);

/* The time at fraction x of an element. */
static inline bvp_time time_within(const bvp_element *e, double x)
{
    return (bvp_time){e->start + x * e->length, e->remaining + (1 - x) * e->length, e->segment};
}

static inline bvp_time mesh_time(const bvp_mesh *mesh, int element, double x)
{
    return time_within(&mesh->elements[element], x);
}

/* The element that holds a time (the left one at a break point), and the fraction in it. */
int mesh_locate(const bvp_mesh *mesh, const bvp_time *time, double *x);

/* Whether functions are expected to go on smoothly into an element from the one before. */
static inline bool mesh_continues(const bvp_mesh *mesh, int element)
{
    const bvp_element *e = &mesh->elements[element];
    return element > 0 && e[-1].segment == e->segment && !e->at_junction;
}

/* Times are subtracted on the side where they have the most digits. */
static inline double time_between(bvp_time from, bvp_time to)
{
    return from.elapsed + to.elapsed <= 1 ? to.elapsed - from.elapsed
                                          : from.remaining - to.remaining;
}

static inline bvp_time time_after(bvp_time from, double duration)
{
    return (bvp_time){from.elapsed + duration, from.remaining - duration, from.segment};
}

/* Nodes are numbered through the whole mesh. */
static inline int mesh_nodes(const bvp_mesh *mesh)
{
    return mesh->count * mesh->rule.count;
}

static inline bvp_time mesh_node_time(const bvp_mesh *mesh, int node)
{
    return mesh_time(mesh, node / mesh->rule.count, mesh->rule.node[node % mesh->rule.count]);
}

static inline double mesh_node_weight(const bvp_mesh *mesh, int node)
{
    return mesh->elements[node / mesh->rule.count].length *
           mesh->rule.weight[node % mesh->rule.count];
}

#endif

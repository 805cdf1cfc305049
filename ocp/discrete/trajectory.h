/* The unknowns at the nodes of a mesh, and between them. */
#ifndef OCP_DISCRETE_TRAJECTORY_H
#define OCP_DISCRETE_TRAJECTORY_H

#include "bvp/mesh.h"
#include "ocp/model/linear_form.h"

/* How a symbol meets its bounds on an element. A run of elements with one contact is an arc. */
typedef enum contact {
    CONTACT_NONE,
    CONTACT_LOWER,
    CONTACT_UPPER,
    CONTACT_TOUCH /* a slack is zero at the last node alone */
} contact;

typedef struct trajectory {
    const ocp_model *model;
    const bvp_mesh *mesh;
    double *x; /* the BVP's unknowns */
    /* Laid out like x: the multiplier of an upper bound, less that of a lower one. */
    double *bound_multipliers;
    bool *rough; /* [element][local symbol]: no polynomial fits, as across a switch */
    /* [element][unknown symbol], where arcs stand in for the bounds; else NULL. See arcs.h. */
    contact *contacts;
} trajectory;

bool trajectory_init(trajectory *path, const ocp_model *m, const bvp_mesh *mesh, arena *memory);

/* Call after x has changed. */
void trajectory_mark_rough(trajectory *path);

/* Where a symbol's value at a node is, in x. */
static inline size_t trajectory_entry(const trajectory *path, int node, int index)
{
    const int locals = model_locals(path->model);
    return (size_t)(index < locals ? node : mesh_nodes(path->mesh) - 1) * locals + index;
}

/* A place in an element, ready for interpolation. */
typedef struct location {
    int element;
    double fraction;
    bvp_time time;
    double basis[RADAU_MAX_NODES];
} location;

location location_in(const bvp_mesh *mesh, int element, double fraction);
location location_at(const bvp_mesh *mesh, const bvp_time *time);

/* Any symbol but an output. Bounded ones stay within their bounds. */
double trajectory_symbol(const trajectory *path, const location *at, int index);

/* The length of the interval. */
double trajectory_span(const trajectory *path);

double trajectory_bound_multiplier(const trajectory *path, const location *at, int index);

/* A form that reads no output. */
double trajectory_form(const trajectory *path, const location *at, linear_form value);

/* Loads the unknown symbols, at a location or at a node of any vector laid out like x. */
void trajectory_load(const trajectory *path, const location *at, fo_num *symbols);
void trajectory_load_node(const trajectory *path, const double *x, int node, fo_num *symbols);

/* Writes the problem's own unknowns into one point for each sample inside an element. */
void trajectory_sample(const trajectory *path, int element, const radau_samples *at,
                       double *points);

/* Interpolates onto a mesh that was cut from this one. With `straight`, joins the nodes by lines,
 * which cannot overshoot into where a callback is undefined. */
void trajectory_transfer(const trajectory *from, trajectory *to, bool straight);

/* The same after the junctions of that mesh have moved. No value is taken from another arc. */
void trajectory_transfer_moved(const trajectory *from, trajectory *to, const bvp_mesh *as_cut);

/* Interpolates onto any mesh. */
void trajectory_resample(const trajectory *from, trajectory *to);

#endif

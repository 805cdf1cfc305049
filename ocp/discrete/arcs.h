/* Arcs: the stretches of time on which each bounded symbol rests on a bound, or is free of it. They
 * meet at junctions, each of which is a boundary of elements. */
#ifndef OCP_DISCRETE_ARCS_H
#define OCP_DISCRETE_ARCS_H

#include "bvp/collocation.h"
#include "ocp/discrete/trajectory.h"

/* From `time` on, a symbol has another contact; or it touches its bound at that time alone. */
typedef struct contact_change {
    bvp_time time;
    int symbol;
    contact after;
} contact_change;

/* The arcs of a solution, apart from any mesh. */
typedef struct arc_map {
    contact *first; /* by symbol: at the start. NULL where no arcs could be made out */
    int count;
    contact_change *changes; /* earliest first */
} arc_map;

/* These return false without memory. A map must be sorted after changes are added. */
bool arc_map_of_path(arc_map *map, const trajectory *path, arena *memory);
bool arc_map_add(arc_map *map, contact_change change, arena *memory);
void arc_map_sort(arc_map *map);

static inline contact *contacts_on(const trajectory *path, int element)
{
    return path->contacts + (size_t)element * model_width(path->model);
}

static inline bool contact_holds(contact c)
{
    return c == CONTACT_LOWER || c == CONTACT_UPPER;
}

static inline double contact_limit(const ocp_model *m, int index, contact c)
{
    return c == CONTACT_UPPER ? m->symbols[index].bounds.upper : m->symbols[index].bounds.lower;
}

/* Whether a symbol's arc ends, or it touches its bound, at the start of an element. */
bool arc_changes_at(const trajectory *path, int element, int index);

/* These give a path its contacts, and mark the junctions in `mesh`, which is the path's. The first
 * takes them from a map, and the second from the path whose mesh this one was cut from. They return
 * false without memory. */
bool arcs_from_map(trajectory *path, bvp_mesh *mesh, const arc_map *map, arena *memory);
bool arcs_from_parent(trajectory *path, bvp_mesh *mesh, const trajectory *parent, arena *memory);

/* The junctions at the two ends of the elements first .. last have crossed. An arc that lay between
 * them vanishes, and those of different symbols change places. `c` has a Hessian on the mesh.
 * Returns whether any arc has changed. */
bool arcs_cross(trajectory *path, bvp_mesh *mesh, const bvp_collocation *c, int first, int last,
                double *work);

/* How a slack depends on the unknowns that are free on an arc: through integrals of this order in
 * all, of this one. The order is infinite if none of them moves it, and 0 for any other symbol. */
typedef struct constraint_order {
    double order;
    int control;
} constraint_order;

/* From the last Hessian at a node. `contacts` are by symbol, and `work` has two for each. */
constraint_order order_of_bound(const ocp_model *m, const bvp_collocation *c, int node,
                                const contact *contacts, int index, double *work);

/* For a free control in which H is linear: the order of the integrals through which a constraint
 * holds it, or else H curves. A classical singular arc of the first order has 1. */
double order_of_singular_arc(const ocp_model *m, const bvp_collocation *c, int node,
                             const contact *contacts, int control, double *work);

/* Whether fast oscillations of a control in which H is linear would lower the cost at a node. With
 * memory, H_uy f_u gives them a curvature that outweighs Kelley's. Then no singular arc is a
 * minimum, and a train of pulses takes its place. */
bool prefers_pulses(const ocp_model *m, const bvp_collocation *c, int node, int control);

/* Above this order a constraint can be touched at one time: a point load then bends the slack by a
 * power of the distance that is above 2. */
static const double touching_order = 1.5;

/* The second derivative of H in a symbol at a node, from the last Hessian; 0 if it is rounding. */
double own_curvature_at(const bvp_collocation *c, int node, int index);

#endif

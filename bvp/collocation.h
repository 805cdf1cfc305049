/* A system collocated on a mesh. Radau IIA serves K and its exact transpose serves K*, so the
 * discrete equations are the gradient of
 *
 *   S(g, b, v, z) = sum_i w_i (H(t_i, a0 + (K g)_i, b_i, v_i, z) - b_i g_i) + E0 + E1,
 *
 * with E0 taken at the first node and E1 at the last. The filters' states are linear, so they are
 * marched and are no unknowns. A vector of unknowns holds (a, b, v) at each node, then z. */
#ifndef BVP_COLLOCATION_H
#define BVP_COLLOCATION_H

#include "bvp/timing.h"
#include "bvp/transfer.h"

typedef struct bvp_collocation {
    const bvp_system *system;
    const bvp_mesh *mesh;
    arena *memory;
    int nodes, locals, width;
    int size;                 /* of a vector of unknowns */
    int most_states;          /* of one filter on one element */
    bvp_transfer **transfers; /* [filter][element] */
    double *weight;           /* [nodes] */
    /* The derivatives of w_i H, plus the end terms at their nodes, from the last evaluation. */
    double *gradient;       /* [nodes][width] */
    double *hessian;        /* [nodes][width][width] */
    double *integrand;      /* [nodes], of H alone and not weighted */
    double *total_gradient; /* [nodes][width]: of `total`, but for the damping */
    double total;           /* of the integrands: their integral plus those of the end terms */
    /* Added to the diagonal of the Newton matrix, laid out like the unknowns; not weighted. */
    double *shift;
    /* [element][locals]: S gains damping / 2 times the square of an algebraic variable's highest
     * Legendre coefficient there. It counts in `gradient` and `total`, not in `hessian`. */
    double *damping;
    /* [element][channel]: by how much a lies below its scale there, and b above; at first 1. */
    double *trough;
    double *point, *state; /* scratch, for bvp/ alone */
    bvp_values end_values; /* likewise */
} bvp_collocation;

/* `system`, `mesh` and `memory` must outlive the result. Returns false without memory. */
bool collocation_init(bvp_collocation *c, const bvp_system *system, const bvp_mesh *mesh,
                      arena *memory);

/* Brings the transfers and the weights up to date after elements of the mesh have moved. A
 * delay may allocate. Returns false if it has no room, and nothing can then be evaluated. */
bool collocation_follow_mesh(bvp_collocation *c);

/* The same mesh, transfers and arrays for another system with the same sizes and filters. */
static inline bvp_collocation collocation_with_system(const bvp_collocation *c,
                                                      const bvp_system *system)
{
    bvp_collocation other = *c;
    other.system = system;
    return other;
}

/* Fills gradient, integrand and total, and the Hessian if asked. False where H is not finite,
 * or when the system is interrupted. */
bool collocation_evaluate(bvp_collocation *c, const double *x, bool with_hessian);

/* (a - a0 - K dH/db, b - K* dH/da, dH/dv) at each node, then dS/dz, at the x last evaluated.
 *
 * An integrator restarts from the values in x after each element, so its residual is that element's
 * own. A running sum would bury a state far below its earlier size in their rounding. */
void collocation_residual(bvp_collocation *c, const double *x, double *residual);

/* The change of the residual when x changes by `step`, and c->gradient by `gradient`. */
void collocation_residual_change(bvp_collocation *c, const double *step, const double *gradient,
                                 double *change);

/* Turns a residual into the one without those restarts, in place. */
void collocation_accumulate(const bvp_collocation *c, double *residual);

/* Writes a_j = a0 + K g into x, with g from the last evaluation of a collocation with as many
 * nodes. */
void collocation_filter_rates_of(bvp_collocation *c, const bvp_collocation *other, int j,
                                 double *x);

/* Copies a node's entries of x and the constants into `point`. */
void collocation_point(const bvp_collocation *c, const double *x, int node, double *point);

/* Writes J step, where J is the Jacobian of the residual at the last Hessian, with `shift`.
 * `work` has nodes * width entries. */
void collocation_multiply(bvp_collocation *c, const double *step, double *product, double *work);

/* The derivative of `total` along `step`, at the x last evaluated. */
double collocation_total_slope(const bvp_collocation *c, const double *x, const double *step);

/* The second derivative of sum_i w_i H + E along `step`, with `shift` and the damping. */
double collocation_curvature(bvp_collocation *c, const double *step);

/* Writes the Hessian of w_i H at a node, `shift` included, into `hessian`. The shift of the
 * constants goes with the last node. */
void collocation_node_matrix(const bvp_collocation *c, int node, double *hessian);

/* The damping's bilinear form in x and y. With `gradient`, laid out like c->gradient, adds the
 * damping's gradient at x to it. */
double collocation_damp(const bvp_collocation *c, const double *x, const double *y,
                        double *gradient);

/* The damping's second derivative in entry k at nodes i and j of an element. */
static inline double collocation_damping_entry(const bvp_collocation *c, int element, int k, int i,
                                               int j)
{
    const double *top = c->mesh->rule.legendre[c->mesh->rule.count - 1];
    return c->damping[(size_t)element * c->locals + k] * top[i] * top[j];
}

/* The transfer of channel j. */
static inline const bvp_transfer *collocation_transfer(const bvp_collocation *c, int j, int element)
{
    return &c->transfers[c->system->filter_of[j]][element];
}

static inline const bvp_filter *collocation_filter(const bvp_collocation *c, int j)
{
    return &c->system->filters[c->system->filter_of[j]];
}

static inline bool collocation_integrates(const bvp_collocation *c, int j)
{
    return collocation_filter(c, j)->integrator;
}

static inline filter_law collocation_law(const bvp_collocation *c, int j, int element)
{
    return filter_law_on(collocation_filter(c, j), &c->mesh->elements[element]);
}

/* Across a layer, the change of a value is lost in its rounding, so nothing restarts from there. */
static inline bool collocation_restarts(const bvp_collocation *c, int j, int element)
{
    return collocation_integrates(c, j) && c->mesh->elements[element].length >= layer_length;
}

/* The typical size of an entry of a point on one element. */
static inline double collocation_scale(const bvp_collocation *c, int element, int entry)
{
    const int n = c->system->channels;
    const double trough = entry < 2 * n ? c->trough[(size_t)element * n + entry % n] : 1;
    return entry < n ? c->system->scale[entry] / trough : c->system->scale[entry] * trough;
}

/* The entry of a point that x[index] holds. */
static inline int collocation_entry_of(const bvp_collocation *c, int index)
{
    const int all_locals = c->nodes * c->locals;
    return index < all_locals ? index % c->locals : c->locals + index - all_locals;
}

#endif

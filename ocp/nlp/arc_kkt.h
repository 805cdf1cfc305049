/* The optimality conditions on known arcs. An iterate is the BVP's unknowns, and then the shift of
 * each junction. The derivative in a shift is a difference of residuals on a stretched mesh, which
 * serves any kernel, and the shifts border the matrix of kkt.h. */
#ifndef OCP_NLP_ARC_KKT_H
#define OCP_NLP_ARC_KKT_H

#include "ocp/discrete/stretch.h"
#include "ocp/nlp/junction_conditions.h"
#include "ocp/nlp/kkt.h"

#include <lapacke.h>

typedef struct arc_kkt {
    kkt k; /* its collocation stays on the mesh of the last matrix */
    trajectory *path;
    bvp_mesh *mesh;
    mesh_stretch stretch;
    int count; /* of junctions */
    junction_condition *conditions;
    bvp_mesh trial_mesh; /* residuals are taken here */
    bvp_collocation trial;
    double *holding;
    double *responses; /* [junction][BVP's unknowns]: the step for a unit shift */
    double *border;    /* column-major: each condition's change for each unit shift */
    double *factors;   /* its LU */
    double *row_scale;
    double *noise;    /* a sample of the step that rounding causes, with no junction moved */
    double *rounding; /* of each condition, by that sample */
    lapack_int *pivots;
    double firmness; /* of the springs at jumps */
    /* Of the cost in the jumps' times, by the last matrix; NaN for a saddle at fixed times. */
    double least_curvature;
    double convexity; /* added to that in the factors */
    double *work;
} arc_kkt;

/* `mesh` is the path's and the collocation's. The result must not move. Returns false without
 * memory. */
bool arc_kkt_init(arc_kkt *a, pontryagin *h, bvp_collocation *c, trajectory *path, bvp_mesh *mesh,
                  arena *memory);

/* Finds the conditions at a first iterate, and puts that on its bounds. Returns false if they are
 * not served, or H is not finite. */
bool arc_kkt_begin(arc_kkt *a, double *x);

/* The BVP's residual. Returns false where it is not finite. */
bool arc_kkt_residual(arc_kkt *a, const double *x, double *residual);

/* Moves the path's mesh, and the collocation, to the junctions of x. Returns false as
 * collocation_follow_mesh() does. */
bool arc_kkt_move_mesh(arc_kkt *a, const double *x);

/* Returns false if the matrix is singular or not finite. */
bool arc_kkt_factor(arc_kkt *a, const double *x, const double *residual);

static inline bool arc_kkt_is_minimum(const arc_kkt *a)
{
    return a->least_curvature > 0;
}

/* Raises the convexity, which shortens the softest shifts first. Returns false if it cannot. */
bool arc_kkt_restrain(arc_kkt *a, const double *x);

/* The Newton step for a whole iterate. */
void arc_kkt_solve(arc_kkt *a, const double *x, const double *residual, double *step);

/* What the rounding of the conditions leaves open of each junction's time. */
void arc_kkt_time_rounding(arc_kkt *a, double *errors);

#endif

/* Where the segments of a shooting meet, and whether it can be done at all. */
#ifndef BVP_SHOOTING_PLAN_H
#define BVP_SHOOTING_PLAN_H

#include "bvp/collocation.h"
#include "bvp/shooting_flow.h"

/* The start of a segment, or the end of the last. */
typedef struct shooting_joint {
    double tau;
    int node;      /* the nearest of the mesh, on this segment's side of any break */
    double *scale; /* [size of y]: a change of each entry that counts as large here */
} shooting_joint;

typedef struct shooting_plan {
    const bvp_collocation *c;
    const double *guess;
    shooting_flow flow;
    int early_nodes; /* of the mesh, before the first joint */
    int segments;
    shooting_joint *joints; /* [segments + 1] */
} shooting_plan;

/* Returns the obstacle, or NULL; check memory->failed too. With no guess, only the filters are
 * checked and no plan is made. */
const char *plan_build(shooting_plan *plan, const bvp_collocation *c, const double *guess,
                       double tolerance, arena *memory);

/* A time on the segment that starts at a joint. */
bvp_time plan_time(const shooting_plan *plan, int joint, double tau);

/* Starts the flow's point from the guess near a joint, and gives the joint's time. */
bvp_time plan_visit(shooting_plan *plan, int joint);

/* The obstacle in the end terms at x, or NULL. */
const char *plan_check_ends(shooting_plan *plan, const double *x);

/* Writes y at every joint from the guess. Returns false without memory, or where H is not finite
 * at the guess. */
bool plan_guess(shooting_plan *plan, double *y, arena *memory);

#endif

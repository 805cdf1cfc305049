/* Channels that follow their inputs at once solve a = g(a), which may have several roots. The one
 * that is meant is where a' = g(a) - a leads from the values before: it is the limit of a kernel
 * that is slightly singular, and keeps a population positive. */
#ifndef BVP_INSTANT_ROOT_H
#define BVP_INSTANT_ROOT_H

#include "bvp/ivp.h"
#include "bvp/modes.h"

typedef struct instant_root {
    const bvp_ivp *ivp;
    int count;
    int *channel;              /* [count] */
    double *point;             /* [unknowns] */
    double *values, *jacobian; /* of the problem, at one node */
    double *slopes, *matrix;   /* [count][count] */
    double *step;
    modal_system modes;
} instant_root;

/* Returns false without memory. */
bool instant_root_init(instant_root *r, const bvp_ivp *ivp, arena *memory);

/* Whether that flow leaves the root in `point`, which holds all unknowns at one time. */
bool instant_root_repels(instant_root *r, const bvp_time *time, const double *point);

/* Follows the flow from `before`, with the other unknowns as in `point`. If it comes to rest,
 * returns true and leaves all unknowns in r->point. */
bool instant_root_relax(instant_root *r, const bvp_time *time, const double *point,
                        const double *before);

#endif

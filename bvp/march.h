/* Solves an initial value problem in one pass, choosing each element's length as it goes. */
#ifndef BVP_MARCH_H
#define BVP_MARCH_H

#include "bvp/ivp.h"
#include "bvp/march_record.h"

typedef struct march_settings {
    int nodes;
    /* For each element's error, relative to the unknowns' sizes there. With INFINITY, steps are
     * shortened only for Newton's method and for growing modes. */
    double tolerance;
    double least_share; /* of an unknown's largest size so far, below which errors are absolute */
    double shift;    /* in [0, 1): marches that differ in it share no break point but the frame's */
    double shortest; /* the least length of the first element, or 0 for the least there can be */
    double first_share;        /* of the usual first attempt, or 0 for all of it */
    double newton_goal;        /* relative, or 0 for one that suits the tolerance */
    bool with_drift;           /* follow the rounding errors too; see march_drift.h */
    const march_record *guide; /* of a march that is ahead, or NULL; see march_guess.h */
} march_settings;

typedef struct marcher marcher;

/* The elements will end at every break point of `frame`. `ivp` and `frame` must outlive the result,
 * which is NULL without memory. The problem needs at least one unknown. */
marcher *march_create(const bvp_ivp *ivp, const bvp_mesh *frame, const march_settings *settings);
void march_free(marcher *m);

/* Attempts one element. BVP_CONVERGED means that the march can go on, whether or not that element
 * was good enough to keep. */
bvp_outcome march_attempt(marcher *m);

const march_record *march_so_far(const marcher *m);

#endif

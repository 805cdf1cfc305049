/* An initial value problem on [0, 1], in channels a and algebraic unknowns v:
 *
 *   a = a0 + K g(t, a, v),   0 = c(t, a, v),
 *
 * with K the filters of system.h. */
#ifndef BVP_IVP_H
#define BVP_IVP_H

#include "bvp/system.h"

/* Below this, errors are absolute: the products of such numbers underflow. */
static const double least_tracked_size = 1e-200;

typedef struct bvp_ivp {
    int channels, algebraic;
    int filter_count;
    const bvp_filter *filters;
    const int *filter_of; /* [channels] */
    const double *start;  /* [unknowns]: a0, or a guess for what is not continuous */
    const double *scale;  /* [unknowns + 1]: the typical size of each, then of the integrand */
    /* At each of up to RADAU_MAX_NODES points, one after the other: writes g, c, and last an
     * integrand that the steps should resolve too, such as a cost. Unless it is NULL, `jacobian`
     * takes d(g, c) / d(a, v) row by row. Returns false where a value is not finite; a derivative
     * may be so. */
    bool (*evaluate)(void *context, int count, const bvp_time *times, const double *unknowns,
                     double *values, double *jacobian);
    void *context;
} bvp_ivp;

static inline int ivp_unknowns(const bvp_ivp *ivp)
{
    return ivp->channels + ivp->algebraic;
}

static inline const bvp_filter *ivp_filter(const bvp_ivp *ivp, int j)
{
    return &ivp->filters[ivp->filter_of[j]];
}

/* Whether an unknown goes on from its last value. A shift may jump, as an algebraic unknown may. */
static inline bool ivp_is_continuous(const bvp_ivp *ivp, int j)
{
    return j < ivp->channels && !ivp_filter(ivp, j)->shifts;
}

#endif

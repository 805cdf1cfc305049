/* How a filter changes along the interval, and what it is like at one place. */
#ifndef BVP_TIMING_H
#define BVP_TIMING_H

#include "bvp/mesh.h"
#include "lib/kernels.h"

#include <math.h>

/* A bank that runs on a clock s(t), and whose moments decay:
 *   a = gain s^power (direct g + sum_k weight[k] W_k),   W_k' = rate[k] (s'/s) (g - W_k) - decay
 * W_k. The channel's start value decays with them.
 * Or, with `orders`, the inverse of a sum of Caputo derivatives: gain g = sum_j shares[j]
 * span^-orders[j] D^orders[j] a. */
typedef struct bank_timing {
    double gain, decay;
    clock_reading (*clock)(const void *context, const bvp_time *time); /* NULL for t itself */

    int order_count;
    const double *orders, *shares;
    double span;
    double (*order_at)(const void *context, const bvp_time *time); /* for the only one; or NULL */
    struct derivative_table *table;

    const void *context;
} bank_timing;

static inline double timing_order(const bank_timing *timing, int j, const bvp_time *time)
{
    return timing->order_at ? timing->order_at(timing->context, time) : timing->orders[j];
}

/* The share of a channel's start value that is left at a time. */
static inline double filter_start_share(const bvp_filter *filter, double t)
{
    return filter->timing && filter->timing->decay > 0 ? exp(-filter->timing->decay * t) : 1;
}

/* The rate above which a moment follows its input within an element: t / h without `timing`. */
double timing_pace_limit(const bank_timing *timing, const bvp_element *place);

/* At the Laplace variable s, a filter answers with gain (s + decay)^-order. */
typedef struct filter_law {
    double order, gain, decay;
} filter_law;

filter_law timing_law(const bvp_filter *filter, const bvp_element *place);

/* The law that holds at the end of an element, for changes as fast as it resolves. */
static inline filter_law filter_law_on(const bvp_filter *filter, const bvp_element *e)
{
    return filter->timing ? timing_law(filter, e) : (filter_law){filter->power, 1, 0};
}

#endif

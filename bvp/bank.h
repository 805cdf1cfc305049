/* The transfer of a bank of relaxations; see system.h. */
#ifndef BVP_BANK_H
#define BVP_BANK_H

#include "bvp/transfer.h"

/* The arrays must outlive the filter. */
bvp_filter filter_bank(int count, const double *rate, const double *weight, double power,
                       double direct, double reach);

/* A bank at the nodes of one element, in whose length time is measured:
 *   a = factor (direct g + sum_k weight[k] W_k),   W_k' = rate[k] pace (g - W_k) - decay W_k. */
typedef struct bank_terms {
    double pace[RADAU_MAX_NODES], factor[RADAU_MAX_NODES], direct[RADAU_MAX_NODES];
    double decay;
    const double *weight;
    size_t stride; /* from one node's weights to the next's; 0 if they are the same */
} bank_terms;

/* For a filter's `fill`. It reads the filter's rates. */
void bank_fill(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
               const bank_terms *terms);

#endif

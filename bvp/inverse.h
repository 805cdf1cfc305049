/* The inverse of a sum of Caputo derivatives, whose order may vary with time; see timing.h.
 *
 * No integral inverts such a sum. But it is a bank with the input a', so on each element
 * g = F W + E a' at the nodes, and that is solved for a'. The first state is a itself, which is t
 * times the first moment of a'. */
#ifndef BVP_INVERSE_H
#define BVP_INVERSE_H

#include "bvp/timing.h"
#include "lib/moments.h"

/* Takes the rates of a compressed or panelled table of any order. Its arrays and `timing` must
 * outlive the filter. Returns false without memory. */
bool filter_inverse(bvp_filter *filter, bank_timing *timing, const moment_table *table,
                    double reach, arena *memory);

#endif

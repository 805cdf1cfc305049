/* The filter a(t) = g(t - delay), with g = 0 before the start. A delay of 0 makes a an unknown that
 * follows its equation at once.
 *
 * On each element, a is the L2 projection of the shifted polynomials of g. Its transpose is then
 * the projection of the advanced load, so the mesh need not repeat with the delay. */
#ifndef BVP_SHIFT_H
#define BVP_SHIFT_H

#include "bvp/transfer.h"

/* Its `fill` gives D alone: the part of an element that falls on that element again. */
bvp_filter filter_shift(double delay);

/* Fills a transfer for each element, whose states carry g to the elements that will need it. They
 * are zeroed, or those of the mesh before it moved. Returns false without memory. */
bool shift_transfers(bvp_transfer *transfers, const bvp_filter *filter, const bvp_mesh *mesh,
                     arena *memory);

/* The sum of those states over all elements. */
double shift_total_states(const bvp_filter *filter, const bvp_mesh *mesh);

/* The past of g in a march. Zero-initialise. */
typedef struct delay_line {
    int count;
    int oldest; /* that may still be needed */
    bvp_element *elements;
    double *values; /* [element][node] */
} delay_line;

/* Returns false without memory. */
bool delay_line_append(delay_line *line, const bvp_element *place, const double *g, size_t stride,
                       int nodes, arena *memory);

/* Writes what the past gives a at the nodes of the element that comes next. */
void delay_line_read(delay_line *line, double delay, const radau_rule *rule,
                     const bvp_element *place, double *a);

#endif

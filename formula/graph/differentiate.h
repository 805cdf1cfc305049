/* Derivatives of a graph, as more nodes of it. They are ZERO wherever the structure makes them so,
 * given a graph that drops zero terms.
 *
 * Both sweeps take an array with an entry for each node up to the last of the list. */
#ifndef FORMULA_GRAPH_DIFFERENTIATE_H
#define FORMULA_GRAPH_DIFFERENTIATE_H

#include "formula/graph/graph.h"

/* Given the slopes of the inputs along some direction, sets those of the other nodes. */
void sweep_forward(graph *g, node_list nodes, int *slope);

/* Given a weight for each node, raises that of each input to the weighted sum's derivative. */
void sweep_backward(graph *g, node_list nodes, int *weight);

#endif

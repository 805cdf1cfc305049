/* Formulas as one graph, in which equal subexpressions are one node.
 *
 * A node is known by its number, and comes after its operands. Whatever has only constant operands
 * is a constant. Once the graph has failed, every new node is ZERO. */
#ifndef FORMULA_GRAPH_GRAPH_H
#define FORMULA_GRAPH_GRAPH_H

#include "formula/graph/operation.h"
#include "lib/arena.h"

#include <stdint.h>

enum {
    ZERO, /* the nodes of these two constants */
    ONE
};

/* An entry of one of the arrays that a formula reads or writes. */
typedef struct slot {
    int array, index;
} slot;

typedef struct graph_node {
    operation op;
    unsigned reads;        /* bit k: it depends on input array k */
    int in[MOST_OPERANDS]; /* ZERO beyond its operands */
    union {
        uint64_t bits;
        double value;
        slot input;
        const step_table *table;
    };
} graph_node;

typedef struct graph {
    arena *memory;
    graph_node *nodes;
    int count, most;
    int *buckets; /* a hash table of node numbers plus 1 */
    unsigned bucket_count;
    bool drops_zero_terms; /* 0 * x is 0, and so no longer reads x */
    bool is_full;
} graph;

void graph_init(graph *g, arena *memory, int most_nodes);

static inline bool graph_failed(const graph *g)
{
    return g->is_full || g->memory->failed;
}

static inline bool graph_is_constant(const graph *g, int node)
{
    return g->nodes[node].op == OP_CONSTANT;
}

int graph_constant(graph *g, double value);
int graph_input(graph *g, slot input);
int graph_ternary(graph *g, operation op, int a, int b, int c);

/* The table must outlive the graph. */
int graph_steps(graph *g, const step_table *table, int a);

static inline int graph_binary(graph *g, operation op, int a, int b)
{
    return graph_ternary(g, op, a, b, ZERO);
}

static inline int graph_unary(graph *g, operation op, int a)
{
    return graph_ternary(g, op, a, ZERO, ZERO);
}

/* The nodes that some roots depend on, the roots included, in increasing order. */
typedef struct node_list {
    int count;
    int *nodes;
} node_list;

/* Empty if `scratch` has no memory. */
node_list graph_needed(const graph *g, const int *roots, int count, arena *scratch);

typedef int input_replacement(void *context, slot input);

/* Builds the formulas at `roots` anew in `to`, which may be `from`, with every input replaced.
 * Overwrites the roots with their new nodes. */
void graph_substitute(graph *to, const graph *from, int *roots, int count,
                      input_replacement *replace, void *context);

#endif

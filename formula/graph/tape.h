/* Some nodes of a graph as a list of instructions, each of which serves four points at once. */
#ifndef FORMULA_GRAPH_TAPE_H
#define FORMULA_GRAPH_TAPE_H

#include "formula/graph/graph.h"

/* A node, and where its value goes. */
typedef struct tape_result {
    int node;
    slot target;
} tape_result;

/* An array with a part for each point. Its entries are `step` apart, and its parts `stride`. */
typedef struct tape_array {
    double *entries;
    size_t step, stride;
} tape_array;

/* The entries of a single point. */
static inline tape_array of_one_point(double *entries)
{
    return (tape_array){entries, 1, 0};
}

/* It never changes, and needs no graph, so threads may share it. */
typedef struct tape {
    int constant_count, load_count, instruction_count, store_count, register_count;
    double *constants; /* of the first registers */
    struct transfer *loads, *stores;
    struct instruction *instructions;
} tape;

/* Without memory the tape does nothing. */
tape tape_record(const graph *g, const tape_result *results, int count, arena *memory);

/* The working memory of one thread's runs, or NULL. */
double *tape_registers(const tape *t, arena *memory);

/* Returns a mask, with bit k set if array k was given a value that is not finite. */
unsigned tape_run(const tape *t, double *registers, int points, const tape_array *arrays);

/* The same with registers of its own. Returns false without memory. */
bool tape_run_alone(const tape *t, int points, const tape_array *arrays);

#endif

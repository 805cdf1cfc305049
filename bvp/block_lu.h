/* The LU factors of many matrices I - N, all with one sparse pattern of small square blocks.
 *
 * Rows are exchanged only within a block, so the pattern and the order of elimination are found
 * once. A matrix that would need more is refused. */
#ifndef BVP_BLOCK_LU_H
#define BVP_BLOCK_LU_H

#include "lib/arena.h"

typedef struct block_pattern {
    int count;   /* of block rows */
    int side;    /* of a block, at most RADAU_MAX_NODES */
    int blocks;  /* with those that elimination fills */
    int *index;  /* [row][column]: the block's place in a matrix, or -1 */
    int *order;  /* of the pivots */
    int *below;  /* [count + 1]: where the rows under each pivot begin in `others` */
    int *beside; /* [count]: where its later columns begin; they end at the next `below` */
    int *others; /* by a block's place, less `count`: its row or its column */
} block_pattern;

/* Room for a pattern. Returns false without memory. */
bool block_pattern_init(block_pattern *p, int count, int side, arena *memory);

/* Plans the elimination. On entry `index` is at least 0 for the blocks that may differ from zero.
 */
void block_pattern_plan(block_pattern *p);

/* The doubles of one matrix. */
static inline size_t block_matrix_size(const block_pattern *p)
{
    return (size_t)p->blocks * p->side * p->side;
}

/* Column-major. */
static inline double *block_at(const block_pattern *p, double *matrix, int row, int column)
{
    return matrix + (size_t)p->index[row * p->count + column] * p->side * p->side;
}

/* Overwrites N with the factors. Returns false if a pivot is nearly singular, or not finite. */
bool block_factor(const block_pattern *p, double *matrix);

/* x = inv(I - N) x, and the same with the transpose. The parts of x lie `stride` apart. */
void block_solve(const block_pattern *p, const double *factors, double *x, size_t stride);
void block_solve_transposed(const block_pattern *p, const double *factors, double *x,
                            size_t stride);

#endif

/* An array for the user's code, between margins that take the accesses which miss it.
 *
 * The margins hold a signalling NaN. A read of it spoils the result, and any write changes its
 * bits, even `+=`. */
#ifndef OCP_PROBLEM_FENCE_H
#define OCP_PROBLEM_FENCE_H

#include "lib/arena.h"

/* In doubles. An index that suits the largest problem allowed lands in the margin of any other. */
enum {
    FENCE_BEFORE = 64,
    FENCE_AFTER = 1024
};

typedef struct fence {
    double *items; /* NULL for an array that is not in use */
    int count;
    int width; /* of an item, in doubles */
} fence;

/* The indices from `low` up to `high`, which is left out. */
typedef struct index_range {
    int low, high;
} index_range;

/* The doubles that an array takes with its margins. */
static inline size_t fence_size(int count, int width)
{
    return FENCE_BEFORE + (size_t)count * width + FENCE_AFTER;
}

/* Lays an array out in `block`, which has fence_size() doubles, or is NULL. */
fence fence_in(double *block, int count, int width);
fence fence_create(arena *memory, int count, int width);

/* The array, and `reach` items of each margin or as many as it has. */
index_range fence_extent(const fence *f, int reach);

/* These change only the margins' part of the range. */
void fence_fill(const fence *f, index_range where, double value);
void fence_restore(const fence *f, index_range where);

/* Whether a margin was written to, and at which index. */
bool fence_is_breached(const fence *f, int *index);

#endif

/* With P the inverse of a pivot block, the factors hold P on the diagonal, N P under it, and N
 * beside it. */
#include "bvp/block_lu.h"

#include "lib/dense.h"
#include "lib/quadrature.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* An inverse pivot with a larger entry would cost too many digits. No scaling of the block rows
 * changes that size. */
static const double largest_inverse = 1e5;

bool block_pattern_init(block_pattern *p, int count, int side, arena *memory)
{
    const size_t n = count;
    *p = (block_pattern){count, side, .index = arena_ints(memory, n * n)};
    p->order = arena_ints(memory, n);
    p->below = arena_ints(memory, n + 1);
    p->beside = arena_ints(memory, n);
    p->others = arena_ints(memory, n * n);
    return !memory->failed;
}

/* Markowitz's rule, among the pivots from position `first` on: the one that can fill the least. */
static int sparsest_pivot(const block_pattern *p, int first)
{
    int best = first;
    int least = INT_MAX;
    for (int k = first; k < p->count && least > 1; k++) {
        int rows = 0;
        int columns = 0;
        for (int i = first; i < p->count; i++) {
            rows += i != k && p->index[p->order[i] * p->count + p->order[k]] >= 0;
            columns += i != k && p->index[p->order[k] * p->count + p->order[i]] >= 0;
        }
        best = rows * columns < least ? k : best;
        least = rows * columns < least ? rows * columns : least;
    }
    return best;
}

/* Numbers the blocks under the pivot at position k, or beside it. */
static void list_others(block_pattern *p, int k, bool under)
{
    for (int i = k + 1; i < p->count; i++) {
        const int other = p->order[i];
        int *index =
            &p->index[under ? other * p->count + p->order[k] : p->order[k] * p->count + other];
        if (*index >= 0) {
            p->others[p->blocks - p->count] = other;
            *index = p->blocks++;
        }
    }
}

void block_pattern_plan(block_pattern *p)
{
    p->blocks = p->count;
    for (int k = 0; k < p->count; k++) {
        p->order[k] = k;
    }
    for (int k = 0; k < p->count; k++) {
        const int chosen = sparsest_pivot(p, k);
        const int pivot = p->order[chosen];
        p->order[chosen] = p->order[k];
        p->order[k] = pivot;
        list_others(p, k, true);
        p->beside[k] = p->blocks - p->count;
        list_others(p, k, false);
        p->below[k + 1] = p->blocks - p->count;
        for (int i = p->below[k]; i < p->beside[k]; i++) {
            for (int j = p->beside[k]; j < p->below[k + 1]; j++) {
                p->index[p->others[i] * p->count + p->others[j]] = 0;
            }
        }
        p->index[pivot * p->count + pivot] = pivot;
    }
}

enum {
    MOST_QUADS = RADAU_MAX_NODES / QUAD
};

/* A line of a block, padded with zeros. */
typedef union padded_line {
    double entries[RADAU_MAX_NODES];
    quad quads[MOST_QUADS];
} padded_line;

DENSE_INLINE void eliminate(padded_line *lines, int side, int k)
{
    const double inverse = 1 / lines[k].entries[k];
    lines[k].entries[k] = 1;
    padded_line pivot = lines[k];
    for (int q = 0; q < MOST_QUADS; q++) {
        pivot.quads[q] *= inverse;
    }
    for (int i = 0; i < side; i++) {
        const double factor = lines[i].entries[k];
        for (int q = 0; q < MOST_QUADS; q++) {
            lines[i].quads[q] -= factor * pivot.quads[q];
        }
        lines[i].entries[k] = -factor * inverse;
    }
    lines[k] = pivot;
}

/* Replaces a block N by inv(I - N), by Gauss-Jordan. */
DENSE_INLINE bool invert_pivot(double *block, int side)
{
    padded_line lines[RADAU_MAX_NODES];
    int source[RADAU_MAX_NODES];
    memset(lines, 0, side * sizeof *lines);
    for (int i = 0; i < side; i++) {
        source[i] = i;
        for (int j = 0; j < side; j++) {
            lines[i].entries[j] = -block[i * side + j];
        }
        lines[i].entries[i] += 1;
    }
    for (int k = 0; k < side; k++) {
        int best = k;
        for (int i = k + 1; i < side; i++) {
            best = fabs(lines[i].entries[k]) > fabs(lines[best].entries[k]) ? i : best;
        }
        if (best != k) {
            const padded_line line = lines[best];
            const int from = source[best];
            lines[best] = lines[k];
            lines[k] = line;
            source[best] = source[k];
            source[k] = from;
        }
        eliminate(lines, side, k);
    }
    bool moderate = true;
    for (int i = 0; i < side; i++) {
        for (int j = 0; j < side; j++) {
            block[i * side + source[j]] = lines[i].entries[j];
            moderate &= fabs(lines[i].entries[j]) <= largest_inverse;
        }
    }
    return moderate;
}

/* sum += left right. */
DENSE_INLINE void add_product(double *sum, const double *left, const double *right, int side)
{
    for (size_t column = 0; column < (size_t)side; column++) {
        dense_add_lines(sum + column * side, left, side, side, right + column * side);
    }
}

WIDE_VECTORS bool block_factor(const block_pattern *p, double *matrix)
{
    const size_t area = (size_t)p->side * p->side;
    double *off_diagonal = matrix + p->count * area;
    double unscaled[RADAU_MAX_NODES * RADAU_MAX_NODES];
    for (int k = 0; k < p->count; k++) {
        double *pivot = matrix + p->order[k] * area;
        if (!invert_pivot(pivot, p->side)) {
            return false;
        }
        for (int i = p->below[k]; i < p->beside[k]; i++) {
            double *under = off_diagonal + i * area;
            memcpy(unscaled, under, area * sizeof *under);
            memset(under, 0, area * sizeof *under);
            add_product(under, unscaled, pivot, p->side);
            for (int j = p->beside[k]; j < p->below[k + 1]; j++) {
                add_product(block_at(p, matrix, p->others[i], p->others[j]), under,
                            off_diagonal + j * area, p->side);
            }
        }
    }
    return true;
}

/* Empties a part of x into `copy`. */
DENSE_INLINE void take_part(double *restrict part, int side, double *restrict copy)
{
    for (int i = 0; i < RADAU_MAX_NODES && i < side; i++) {
        copy[i] = part[i];
        part[i] = 0;
    }
}

WIDE_VECTORS void block_solve(const block_pattern *p, const double *factors, double *x,
                              size_t stride)
{
    const int s = p->side;
    const size_t area = (size_t)s * s;
    const double *off_diagonal = factors + p->count * area;
    double copy[RADAU_MAX_NODES];
    for (int k = 0; k < p->count; k++) {
        for (int i = p->below[k]; i < p->beside[k]; i++) {
            dense_add_lines(x + p->others[i] * stride, off_diagonal + i * area, s, s,
                            x + p->order[k] * stride);
        }
    }
    for (int k = p->count - 1; k >= 0; k--) {
        double *own = x + p->order[k] * stride;
        for (int j = p->beside[k]; j < p->below[k + 1]; j++) {
            dense_add_lines(own, off_diagonal + j * area, s, s, x + p->others[j] * stride);
        }
        take_part(own, s, copy);
        dense_add_lines(own, factors + p->order[k] * area, s, s, copy);
    }
}

WIDE_VECTORS void block_solve_transposed(const block_pattern *p, const double *factors, double *x,
                                         size_t stride)
{
    const int s = p->side;
    const size_t area = (size_t)s * s;
    const double *off_diagonal = factors + p->count * area;
    double copy[RADAU_MAX_NODES];
    for (int k = 0; k < p->count; k++) {
        double *own = x + p->order[k] * stride;
        take_part(own, s, copy);
        dense_add_dots(own, factors + p->order[k] * area, s, s, copy);
        for (int j = p->beside[k]; j < p->below[k + 1]; j++) {
            dense_add_dots(x + p->others[j] * stride, off_diagonal + j * area, s, s, own);
        }
    }
    for (int k = p->count - 1; k >= 0; k--) {
        for (int i = p->below[k]; i < p->beside[k]; i++) {
            dense_add_dots(x + p->order[k] * stride, off_diagonal + i * area, s, s,
                           x + p->others[i] * stride);
        }
    }
}

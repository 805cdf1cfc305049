#include "bvp/rook.h"

#include "lib/dense.h"

#include <math.h>

/* Bunch and Kaufman's (1 + sqrt 17) / 8, with which the entries grow least. */
static const double least_pivot_share = 0.6403882032022076;

typedef struct trailing {
    double *a;
    size_t n, k; /* the rows and columns from k on are still to be eliminated */
} trailing;

static double *entry(const trailing *t, size_t row, size_t column)
{
    return t->a + column * t->n + row;
}

/* The largest size in a column, off the diagonal. `partner` takes its row. */
static double largest_beside(const trailing *t, size_t column, size_t *partner)
{
    double largest = 0;
    for (size_t i = t->k; i < column; i++) {
        const double size = fabs(*entry(t, column, i));
        *partner = size > largest ? i : *partner;
        largest = size > largest ? size : largest;
    }
    for (size_t i = column + 1; i < t->n; i++) {
        const double size = fabs(*entry(t, i, column));
        *partner = size > largest ? i : *partner;
        largest = size > largest ? size : largest;
    }
    return largest;
}

/* Exchanges the rows and columns p <= q. */
static void exchange(const trailing *t, size_t p, size_t q)
{
    if (p == q) {
        return;
    }
    for (size_t j = 0; j < p; j++) {
        dense_swap(entry(t, p, j), entry(t, q, j));
    }
    for (size_t j = p + 1; j < q; j++) {
        dense_swap(entry(t, j, p), entry(t, q, j));
    }
    for (size_t i = q + 1; i < t->n; i++) {
        dense_swap(entry(t, i, p), entry(t, i, q));
    }
    dense_swap(entry(t, p, p), entry(t, q, q));
}

/* Walks to an entry that is the largest of its row and column, unless a diagonal one will do.
 * Moves the pivot to the front, and returns its size, or 0 for a column of zeros. */
static int choose_pivot(const trailing *t, lapack_int *pivots)
{
    size_t column = t->k;
    size_t partner = column;
    double largest = largest_beside(t, column, &partner);
    while (fabs(*entry(t, column, column)) < least_pivot_share * largest) {
        size_t next = partner;
        const double beyond = largest_beside(t, partner, &next);
        if (beyond <= largest && fabs(*entry(t, partner, partner)) < least_pivot_share * beyond) {
            exchange(t, t->k, column);
            exchange(t, t->k + 1, partner);
            pivots[0] = -(lapack_int)column - 1;
            pivots[1] = -(lapack_int)partner - 1;
            return 2;
        }
        column = partner;
        partner = next;
        largest = beyond;
    }
    exchange(t, t->k, column);
    pivots[0] = (lapack_int)column + 1;
    return *entry(t, t->k, t->k) != 0;
}

DENSE_INLINE void eliminate_one(const trailing *t)
{
    double *pivot = entry(t, 0, t->k);
    const double inverse = 1 / pivot[t->k];
    for (size_t j = t->k + 1; j < t->n; j++) {
        const double factor = pivot[j] * inverse;
        dense_add_multiple(entry(t, j, j), -factor, pivot + j, (int)(t->n - j));
        pivot[j] = factor;
    }
}

/* Returns the pivot's entry off the diagonal, and clears it. */
DENSE_INLINE double eliminate_two(const trailing *t)
{
    double *first = entry(t, 0, t->k);
    double *second = entry(t, 0, t->k + 1);
    const double off = first[t->k + 1];
    const double upper = first[t->k] / off;
    const double lower = second[t->k + 1] / off;
    const double inverse = 1 / (upper * lower - 1) / off;
    for (size_t j = t->k + 2; j < t->n; j++) {
        const double of_first = inverse * (lower * first[j] - second[j]);
        const double of_second = inverse * (upper * second[j] - first[j]);
        dense_add_multiple(entry(t, j, j), -of_first, first + j, (int)(t->n - j));
        dense_add_multiple(entry(t, j, j), -of_second, second + j, (int)(t->n - j));
        first[j] = of_first;
        second[j] = of_second;
    }
    first[t->k + 1] = 0;
    return off;
}

WIDE_VECTORS bool rook_factor(int n, double *matrix, double *below, lapack_int *pivots)
{
    trailing t = {.n = n};
    for (t.a = matrix; t.k < t.n; t.k++) {
        const int size = choose_pivot(&t, pivots + t.k);
        if (size == 0) {
            return false;
        }
        if (size == 2) {
            below[t.k] = eliminate_two(&t);
            t.k++;
        } else {
            eliminate_one(&t);
        }
        below[t.k] = 0;
    }
    return true;
}

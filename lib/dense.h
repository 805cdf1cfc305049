/* Products with matrices of about ten rows, where a call of BLAS costs more than its arithmetic.
 *
 * A matrix is `count` lines of `length` entries each, one after the other. These are inlined, so
 * that they take the vectors of a caller that is marked WIDE_VECTORS. */
#ifndef LIB_DENSE_H
#define LIB_DENSE_H

#include <stdlib.h> /* which tells the C library */

/* A second copy for AVX2, picked at load time. It rounds as the first does. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__)
#define WIDE_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_VECTORS
#endif

#define DENSE_INLINE static inline __attribute__((always_inline))

enum {
    QUAD = 4,
    CHAINS = 3 /* independent sums, which hide the latency of an addition */
};

/* Four doubles at any address of a double. */
typedef double quad __attribute__((vector_size(QUAD * sizeof(double)), aligned(8), may_alias));

DENSE_INLINE double quad_sum(const quad *x)
{
    return ((*x)[0] + (*x)[2]) + ((*x)[1] + (*x)[3]);
}

/* The same sum on three quads, which may overlap. */
DENSE_INLINE void add_lines_at(double *y, const double *lines, int count, int length,
                               const double *x, int second, int third)
{
    quad sum[CHAINS] = {*(quad *)y, *(quad *)(y + second), *(quad *)(y + third)};
    for (int i = 0; i < count; i++, lines += length) {
        sum[0] += x[i] * *(const quad *)lines;
        sum[1] += x[i] * *(const quad *)(lines + second);
        sum[2] += x[i] * *(const quad *)(lines + third);
    }
    *(quad *)y = sum[0];
    *(quad *)(y + second) = sum[1];
    *(quad *)(y + third) = sum[2];
}

/* y += sum_i x[i] line_i. */
DENSE_INLINE void dense_add_lines(double *y, const double *lines, int count, int length,
                                  const double *x)
{
    for (int k = 0; length < QUAD && k < length; k++) {
        for (int i = 0; i < count; i++) {
            y[k] += x[i] * lines[i * length + k];
        }
    }
    for (int k = 0; length - k >= QUAD;) {
        const int left = length - k;
        const int most = left < (CHAINS + 1) * QUAD ? left - QUAD : CHAINS * QUAD;
        const int third = (left <= CHAINS * QUAD ? left : most) - QUAD;
        add_lines_at(y + k, lines + k, count, length, x, third < QUAD ? third : QUAD, third);
        k += third + QUAD;
    }
}

/* y[i] += line_i . x. The last quad reaches back over entries that are counted already, and these
 * are masked. */
DENSE_INLINE void dense_add_dots(double *y, const double *lines, int count, int length,
                                 const double *x)
{
    static const double mask[2 * QUAD] = {0, 0, 0, 0, 1, 1, 1, 1};
    if (length < QUAD) {
        for (int i = 0; i < count; i++) {
            for (int k = 0; k < length; k++) {
                y[i] += lines[i * length + k] * x[k];
            }
        }
        return;
    }
    const int last = length - QUAD;
    const quad tail = *(const quad *)(x + last) * *(const quad *)(mask + 1 + (length - 1) % QUAD);
    for (int i = 0; i < count; i += CHAINS) {
        const double *line[CHAINS];
        quad sum[CHAINS];
        for (int l = 0; l < CHAINS; l++) {
            line[l] = lines + (size_t)(i + l < count ? i + l : i) * length;
            sum[l] = tail * *(const quad *)(line[l] + last);
        }
        for (int k = 0; k < last; k += QUAD) {
            for (int l = 0; l < CHAINS; l++) {
                sum[l] += *(const quad *)(x + k) * *(const quad *)(line[l] + k);
            }
        }
        for (int l = 0; l < CHAINS && i + l < count; l++) {
            y[i + l] += quad_sum(&sum[l]);
        }
    }
}

/* y += factor x, where the two do not overlap. A factor of zero is common, and costs nothing. */
DENSE_INLINE void dense_add_multiple(double *restrict y, double factor, const double *x, int length)
{
    if (factor == 0) {
        return;
    }
    int k = 0;
    for (; k + QUAD <= length; k += QUAD) {
        *(quad *)(y + k) += factor * *(const quad *)(x + k);
    }
    for (int rest = 0; rest < QUAD - 1 && k + rest < length; rest++) {
        y[k + rest] += factor * x[k + rest];
    }
}

DENSE_INLINE double dense_dot(const double *x, const double *y, int length)
{
    quad sum = {0};
    int k = 0;
    for (; k + QUAD <= length; k += QUAD) {
        sum += *(const quad *)(x + k) * *(const quad *)(y + k);
    }
    double total = quad_sum(&sum);
    for (int rest = 0; rest < QUAD - 1 && k + rest < length; rest++) {
        total += x[k + rest] * y[k + rest];
    }
    return total;
}

DENSE_INLINE void dense_scale(double *x, double factor, int length)
{
    for (int k = 0; k < length; k++) {
        x[k] *= factor;
    }
}

static inline void dense_swap(double *first, double *second)
{
    const double kept = *first;
    *first = *second;
    *second = kept;
}

/* y[k] += factor[k] x[k], where y overlaps neither. */
DENSE_INLINE void dense_add_products(double *restrict y, const double *factor, const double *x,
                                     int length)
{
    int k = 0;
    for (; k + QUAD <= length; k += QUAD) {
        *(quad *)(y + k) += *(const quad *)(factor + k) * *(const quad *)(x + k);
    }
    for (int rest = 0; rest < QUAD - 1 && k + rest < length; rest++) {
        y[k + rest] += factor[k + rest] * x[k + rest];
    }
}

#endif

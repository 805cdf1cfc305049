/* Gauss and Radau rules on [0, 1], and interpolation through their nodes. */
#ifndef LIB_QUADRATURE_H
#define LIB_QUADRATURE_H

#include <stddef.h>

enum {
    RADAU_MAX_NODES = 16
};

/* Radau IIA. The last node is 1. */
typedef struct radau_rule {
    int count;
    double node[RADAU_MAX_NODES];
    double weight[RADAU_MAX_NODES];
    double barycentric[RADAU_MAX_NODES];
    double at_start[RADAU_MAX_NODES]; /* the Lagrange polynomials at 0 */
    /* f(node i) - f(0) = sum_j integral[i][j] f'(node j): the Butcher matrix */
    double integral[RADAU_MAX_NODES][RADAU_MAX_NODES];
    /* f'(node i) = sum_j derivative[i][j] f(node j), for the polynomial through the nodes */
    double derivative[RADAU_MAX_NODES][RADAU_MAX_NODES];
    /* The inverse of `integral`. */
    double slope[RADAU_MAX_NODES][RADAU_MAX_NODES];
    /* Legendre coefficient k = sum_j legendre[k][j] f(node j) */
    double legendre[RADAU_MAX_NODES][RADAU_MAX_NODES];
} radau_rule;

/* For 2 <= count <= RADAU_MAX_NODES. */
void radau_init(radau_rule *rule, int count);

/* The Lagrange polynomials of the nodes at x; `basis` has rule->count entries. */
void radau_basis(const radau_rule *rule, double x, double *basis);

/* These take a function as values[0], values[stride], ... at the nodes. */

/* The polynomial through them at the point whose Lagrange polynomials are `basis`. */
double radau_interpolate(const radau_rule *rule, const double *basis, const double *values,
                         size_t stride);

enum {
    SAMPLE_BLOCK = 16
};

/* A block goes wherever the nodes of an element do. */
_Static_assert((int)SAMPLE_BLOCK == (int)RADAU_MAX_NODES, "a block is as large as any rule");

/* The Lagrange polynomials at a block of points, for sampling a polynomial often. */
typedef struct radau_samples {
    int count;
    double fraction[SAMPLE_BLOCK];
    double basis[RADAU_MAX_NODES][SAMPLE_BLOCK];
} radau_samples;

/* The next points of (first + k) / parts, of which `left` remain. */
void radau_samples_init(radau_samples *at, const radau_rule *rule, double first, double parts,
                        int left);

/* The polynomial at those points; `sampled` has SAMPLE_BLOCK entries. */
void radau_sample(const radau_rule *rule, const radau_samples *at, const double *values,
                  size_t stride, double *sampled);

/* The size of its Legendre term of degree k >= 1. */
double radau_term(const radau_rule *rule, int k, const double *values, size_t stride);

/* The size of its highest Legendre terms. */
double polynomial_tail(const radau_rule *rule, const double *values, size_t stride);

/* Between its nodes, a smooth function is within this many times its highest terms. */
static const double tail_margin = 3;

/* The total variation along the nodes. */
double nodal_variation(const radau_rule *rule, const double *values, size_t stride);

/* The Gauss-Legendre rule; both arrays have `count` entries. */
void gauss_legendre(int count, double *node, double *weight);

#endif

#include "lib/quadrature.h"

#include "lib/dense.h"

#include <math.h>

static const double pi = 3.14159265358979323846;

typedef struct legendre_pair {
    double value, previous; /* P_n and P_(n-1) */
} legendre_pair;

static legendre_pair legendre_at(int degree, double x)
{
    legendre_pair p = {1, 0};
    for (int k = 0; k < degree; k++) {
        /* In this form no division waits for the step before. */
        const double product = x * p.value;
        p = (legendre_pair){product + k / (k + 1.0) * (product - p.previous), p.value};
    }
    return p;
}

void gauss_legendre(int count, double *node, double *weight)
{
    for (int i = 0; i < (count + 1) / 2; i++) {
        double x = cos(pi * (i + 0.75) / (count + 0.5));
        double slope = 1;
        for (int iteration = 0; iteration < 5; iteration++) {
            const legendre_pair p = legendre_at(count, x);
            slope = count * (p.previous - x * p.value) / (1 - x * x);
            x -= p.value / slope;
        }
        node[i] = (1 - x) / 2;
        node[count - 1 - i] = (1 + x) / 2;
        weight[i] = weight[count - 1 - i] = 1 / ((1 - x * x) * slope * slope);
    }
}

/* The nodes are the roots of P_n - P_(n-1), whose derivative is n (P_n + P_(n-1)) / (1 + x). */
static void place_nodes(radau_rule *rule)
{
    const int n = rule->count;
    for (int i = 0; i < n; i++) {
        double x = cos(2 * pi * (n - 1 - i) / (2 * n - 1));
        legendre_pair p = {1, 1};
        for (int iteration = 0; iteration < 7; iteration++) {
            p = legendre_at(n, x);
            x -= (p.value - p.previous) * (1 + x) / (n * (p.value + p.previous));
        }
        rule->node[i] = (1 + x) / 2;
        rule->weight[i] = (1 + x) / (2 * n * n * p.previous * p.previous);
    }
}

static void fill_derivatives(radau_rule *rule)
{
    const double *c = rule->node;
    for (int i = 0; i < rule->count; i++) {
        double product = 1;
        for (int j = 0; j < rule->count; j++) {
            product *= j == i ? 1 : c[i] - c[j];
        }
        rule->barycentric[i] = 1 / product;
    }
    for (int i = 0; i < rule->count; i++) {
        double sum = 0;
        for (int j = 0; j < rule->count; j++) {
            if (j != i) {
                const double entry = rule->barycentric[j] / rule->barycentric[i] / (c[i] - c[j]);
                rule->derivative[i][j] = entry;
                rule->slope[i][j] = entry * c[i] / c[j];
                sum += entry;
            }
        }
        rule->derivative[i][i] = -sum;
        rule->slope[i][i] = 1 / c[i] - sum;
    }
}

void radau_init(radau_rule *rule, int count)
{
    rule->count = count;
    place_nodes(rule);
    fill_derivatives(rule);
    radau_basis(rule, 0, rule->at_start);
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            const double x = 2 * rule->node[j] - 1;
            rule->legendre[i][j] = (2 * i + 1) * rule->weight[j] * legendre_at(i, x).value;
            rule->integral[i][j] = 0;
        }
        for (int k = 0; k < count; k++) {
            double basis[RADAU_MAX_NODES] = {0};
            radau_basis(rule, rule->node[i] * rule->node[k], basis);
            for (int j = 0; j < count; j++) {
                rule->integral[i][j] += rule->node[i] * rule->weight[k] * basis[j];
            }
        }
    }
}

void radau_basis(const radau_rule *rule, double x, double *basis)
{
    double before = 1;
    for (int j = 0; j < rule->count; j++) {
        basis[j] = rule->barycentric[j] * before;
        before *= x - rule->node[j];
    }
    double after = 1;
    for (int j = rule->count - 1; j >= 0; j--) {
        basis[j] *= after;
        after *= x - rule->node[j];
    }
}

/* Summing differences from the first value keeps a constant exact. */
static double combine(const double *weights, int count, const double *values, size_t stride)
{
    double sum = 0;
    for (int j = 1; j < count; j++) {
        sum += weights[j] * (values[j * stride] - values[0]);
    }
    return sum;
}

double radau_interpolate(const radau_rule *rule, const double *basis, const double *values,
                         size_t stride)
{
    return values[0] + combine(basis, rule->count, values, stride);
}

WIDE_VECTORS void radau_samples_init(radau_samples *at, const radau_rule *rule, double first,
                                     double parts, int left)
{
    at->count = left < SAMPLE_BLOCK ? left : SAMPLE_BLOCK;
    for (int k = 0; k < SAMPLE_BLOCK; k += QUAD) {
        const quad x = (first + k + (quad){0, 1, 2, 3}) / parts;
        quad before = {1, 1, 1, 1};
        quad after = before;
        *(quad *)(at->fraction + k) = x;
        for (int j = 0; j < rule->count; j++) {
            *(quad *)(at->basis[j] + k) = rule->barycentric[j] * before;
            before *= x - rule->node[j];
        }
        for (int j = rule->count - 1; j >= 0; j--) {
            *(quad *)(at->basis[j] + k) *= after;
            after *= x - rule->node[j];
        }
    }
}

WIDE_VECTORS void radau_sample(const radau_rule *rule, const radau_samples *at,
                               const double *values, size_t stride, double *sampled)
{
    quad sums[SAMPLE_BLOCK / QUAD] = {{0}};
    for (int j = 1; j < rule->count; j++) {
        const double rise = values[j * stride] - values[0];
        for (size_t q = 0; q < SAMPLE_BLOCK / QUAD; q++) {
            sums[q] += rise * *(const quad *)(at->basis[j] + q * QUAD);
        }
    }
    for (size_t q = 0; q < SAMPLE_BLOCK / QUAD; q++) {
        *(quad *)(sampled + q * QUAD) = values[0] + sums[q];
    }
}

double radau_term(const radau_rule *rule, int k, const double *values, size_t stride)
{
    return fabs(combine(rule->legendre[k], rule->count, values, stride));
}

/* Two terms, since symmetry can hide one. The lower is scaled by a typical fall per degree. */
double polynomial_tail(const radau_rule *rule, const double *values, size_t stride)
{
    const double last = radau_term(rule, rule->count - 1, values, stride);
    const double before = 0.25 * radau_term(rule, rule->count - 2, values, stride);
    return last > before ? last : before;
}

double nodal_variation(const radau_rule *rule, const double *values, size_t stride)
{
    double variation = 0;
    for (int j = 1; j < rule->count; j++) {
        variation += fabs(values[j * stride] - values[(j - 1) * stride]);
    }
    return variation;
}

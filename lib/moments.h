/* An expansion of a fractional integral on [0, t] is a table:
 *
 *   I^order g = t^order (direct g + sum_i jet[i] t^(i+1) g^(i+1) + sum_k weight[k] W_k),
 *   t W_k' = rate[k] (g - W_k).
 *
 * W_k is the paper's V_p / t^p, a weighted mean of g. */
#ifndef LIB_MOMENTS_H
#define LIB_MOMENTS_H

#include "lib/arena.h"
#include "lib/quadrature.h"

typedef struct moment_table {
    double order;
    int count;
    double *rate; /* increasing */
    double *weight;
    double direct;   /* A_0 */
    double max_rate; /* where a compressed or panelled table cuts the sum */
    int panel_nodes; /* 0 unless it is panelled */
    int jets;
    double *jet; /* A_1, A_2, ... */
} moment_table;

/* Each builder returns false when it fails; memory->failed tells whether memory ran out. */

/* The Gauss rule in log p of the paper's infinite sum, cut at max_rate >= 100, for
 * 0 < order < 1 and count >= 2. */
bool moments_compressed(moment_table *table, arena *memory, double order, int count,
                        double max_rate);

/* The same sum by Gauss rules on panels in log p, up to at least `max_rate`. It has more terms, but
 * is good to a relative `accuracy` at every time scale, so it can be built before a mesh is known,
 * and a step uses only the panels that it feels. */
bool moments_panelled(moment_table *table, arena *memory, double order, double accuracy,
                      double max_rate);

/* The measure c_p p^order is nearly the same at every order, so the rates of one compressed or
 * panelled table serve them all. */
typedef struct moment_family {
    const moment_table *table;
    double *log_rate;
    double near_order, *near_powers; /* rate^-order at an order that was weighed lately */
    int near_terms;
    radau_rule orders;
    double *scaled; /* [order][count]: the weights, but for sin(pi order) / pi and rate^-order */
} moment_family;

/* The table must outlive the family. */
bool moment_family_init(moment_family *family, const moment_table *table, arena *memory);

/* The fewest terms, `least` or more, at which the sum can be cut. */
int moment_family_terms(const moment_family *family, int least);

/* Writes that many weights for an order in [0, 1], and returns `direct`. */
double moment_family_weights(moment_family *family, double order, int terms, double *weight);

/* The paper's (n, N) expansion, for N = last >= n >= 1. A negative order gives the
 * Riemann-Liouville derivative. */
bool moments_paper(moment_table *table, arena *memory, double order, int n, int last);

/* The Taylor-type expansion up to the derivative of order `last`. It has no moments. */
bool moments_taylor(moment_table *table, arena *memory, double order, int last);

/* 1 / Gamma(x), which is 0 at the poles. */
double reciprocal_gamma(double x);

#endif

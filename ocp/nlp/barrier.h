/* Bounds on symbols, by a primal-dual logarithmic barrier.
 *
 * Each side of a bound at each node is a pair of a gap and a multiplier with gap * multiplier = mu.
 * An iterate is the BVP's unknowns, then the gaps, then the multipliers. The gap is an unknown of
 * its own so that it can shrink below the rounding of the bound. */
#ifndef OCP_NLP_BARRIER_H
#define OCP_NLP_BARRIER_H

#include "ocp/hamiltonian/pontryagin.h"

typedef struct bound_pair {
    int entry; /* in the BVP's unknowns */
    int symbol;
    double sign; /* 1 for a lower bound: gap = sign (value - limit) */
    double limit, weight;
    double pull; /* 1 / the gap at which a one-sided barrier has its centre; else 0 */
} bound_pair;

typedef struct barrier {
    const pontryagin *h;
    int first; /* the size of the BVP, where the gaps begin */
    int count;
    bound_pair *pairs;
    double mu;
    const bool *unresolved; /* by symbol: left out of the unrest; or NULL */
    double *factored;       /* the gaps and multipliers of the last Newton matrix */
} barrier;

bool barrier_init(barrier *b, const pontryagin *h, const bvp_collocation *c, arena *memory);

/* The size that a gap is measured against. */
double barrier_room(const barrier *b, const bound_pair *pair);

/* Moves every bounded entry at least `margin` of its scale inside, and centres the multipliers. */
void barrier_enter(const barrier *b, double *x, double margin);

/* From a nearly optimal x: takes the multipliers from the BVP's residual, and opens each gap just
 * enough for mu. */
void barrier_resume(const barrier *b, double *x, const double *residual);

/* Completes a BVP residual to that of the iterate. */
void barrier_residual(const barrier *b, const double *x, double *residual);

/* The barrier's part of the cost, and its derivative along a step. */
double barrier_cost(const barrier *b, const double *x);
double barrier_slope(const barrier *b, const double *x, const double *step);

/* Eliminating the pairs from Newton's equations: their share of the matrix, their share of the
 * residual, and their step once the rest is known. */
void barrier_add_shift(barrier *b, const double *x, double *shift);
void barrier_condense(const barrier *b, const double *residual, double *condensed);
void barrier_expand(const barrier *b, const double *residual, double *step);

/* The largest share of the step, up to 1, that keeps a part of every gap, or of the slacks' alone.
 */
double barrier_longest_step(const barrier *b, const double *x, const double *step,
                            bool slacks_only);

/* Whether a step heads for a bound that is still far off. */
bool barrier_lies_ahead(const barrier *b, const double *x, const double *step);

/* Shortens entries of the step one by one, so that every gap and multiplier keeps a part. */
void barrier_clip(const barrier *b, const double *x, double *step);

/* How far, in the scaled mean, variables may yet move that lie near a bound whose multiplier the
 * step mostly removes. Their own steps are tiny until it is gone. */
double barrier_unrest(const barrier *b, const bvp_collocation *c, const double *x,
                      const double *step);

#endif

/* KINSOL finds roots, not minima. A Newton step leads downhill only if its matrix has the inertia
 * of a minimum, so a proximal term is added until it has, and a saddle is left along its curvature.
 */
#ifndef OCP_NLP_DOWNHILL_H
#define OCP_NLP_DOWNHILL_H

#include "ocp/nlp/iterate.h"

/* Factors with the least proximal term, from `proximal` up, that gives that inertia. `last_norm` is
 * that of the step before. Returns false if none does. */
bool factor_downhill(iterate *at, const double *x, double proximal, double last_norm);

/* After a factorisation with the inertia of a minimum, which `proximal` was needed for: looks for a
 * step along which the cost curves down. It may factor again, with a smaller term. */
bool find_way_down(kkt *k, const double *x, double proximal, double regularisation, double *step);

/* After factor_downhill() and a solve for `step`: whether x is stationary with negative curvature,
 * whose direction then replaces the step. If the curvature is only flat, the step is solved for
 * again. */
bool is_saddle(iterate *at, const double *x, const double *residual, double *step);

/* Scales that direction to a step off the saddle, longer for each `attempt` from 1, and evaluates
 * its end. Returns false if no such step is finite. */
bool leave_saddle(iterate *at, const double *x, int attempt, double *step);

#endif

/* What replaces the bounds once the arcs are known: entries that are held on a bound, and for each
 * junction the equation that fixes its time.
 *
 * An entry is held by a spring so stiff that its step is minus its multiplier over that stiffness.
 * So every equation, on a gap or on a multiplier, is a sum over the nodes of one element:
 *
 *   sum_i weight_i (x_i + step_i - limit) = 0. */
#ifndef OCP_NLP_JUNCTION_CONDITIONS_H
#define OCP_NLP_JUNCTION_CONDITIONS_H

#include "ocp/discrete/arcs.h"
#include "ocp/hamiltonian/pontryagin.h"

typedef struct junction_condition {
    int element, symbol;
    double limit;
    double weight[RADAU_MAX_NODES];
    /* The symbol leaves its bound here. The last node has a soft spring and must not use it: a
     * pulse there is what a later junction would give, so the matrix is regular though all else is
     * held. */
    bool releases;
    bool jumps; /* and H is linear in it, so the cost has a curvature in this time */
} junction_condition;

/* One condition for each junction of the path's mesh, from the last Hessian of `c`. Returns false
 * if a junction is of no kind that is served. `work` has two entries for each symbol. */
bool find_conditions(junction_condition *conditions, const trajectory *path,
                     const bvp_collocation *c, double *work);

/* Puts the held entries of x on their bounds, and gives them their stiffness in `holding`. */
void hold_entries(const pontryagin *h, const trajectory *path, const junction_condition *conditions,
                  int count, double *x, double *holding);

/* Softens the spring of a condition that releases, by the multipliers in a residual. */
void soften_release(const junction_condition *equation, const pontryagin *h,
                    const bvp_collocation *c, const double *residual, double firmness,
                    double *holding);

/* The sum above; with x NULL, its change by the step. */
double condition_value(const junction_condition *equation, const bvp_collocation *c,
                       const double *x, const double *step);

/* How far the sum can be off, from a sample of the step that rounding causes. */
double condition_rounding(const junction_condition *equation, const bvp_collocation *c,
                          const double *noise);

#endif

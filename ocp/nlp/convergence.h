/* When Newton's method has solved a barrier subproblem, and when it never will. */
#ifndef OCP_NLP_CONVERGENCE_H
#define OCP_NLP_CONVERGENCE_H

#include "ocp/nlp/iterate.h"

/* Below this barrier, steps that stop shrinking are put down to rounding. */
static const double rounding_barrier = 1e-11;

typedef struct convergence {
    iterate *at;
    const optimizer_plan *plan;
    bool exact; /* solve to the plan's goal, rather than roughly */

    bool done;
    bool noisy;              /* rounding ended it, so a smaller barrier would gain nothing */
    double rate;             /* at which the last steps shrank */
    double norm, least_norm; /* of the last step before its search, and of any so far */
    bool whole;              /* the last step was taken in full */
    int small_steps, idle_steps, short_steps; /* each counted in a row */
    double cost;                              /* after the last step */
    int drifting_steps;
    bool drifts; /* along a valley of minimisers */
} convergence;

convergence convergence_begin(iterate *at, const optimizer_plan *plan, bool exact);

/* Takes note of a step from x, which had this norm and was shortened to `length` of it. */
void convergence_note_step(convergence *c, const double *x, const double *step, double norm,
                           double length);

/* Whether a step by the last matrix shows that x needs no new one. It overwrites `step`. */
bool convergence_is_confirmed(convergence *c, const double *x, const double *residual,
                              double *step);

bool convergence_is_stuck(const convergence *c);

#endif

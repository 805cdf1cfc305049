/* Newton's method for one value of the barrier parameter. */
#ifndef OCP_NLP_BARRIER_SUBPROBLEM_H
#define OCP_NLP_BARRIER_SUBPROBLEM_H

#include "ocp/nlp/optimizer.h"

/* Scaled curvature within this of zero cannot be told from it. */
static const double flat_curvature = 1e-7;

/* Below this barrier, steps that stop shrinking are put down to rounding. */
static const double rounding_barrier = 1e-11;

/* What the subproblems of one run share. */
typedef struct barrier_subproblem {
    optimizer *o;
    const optimizer_plan *plan;
    bool last;         /* solve to the goal, rather than roughly */
    bool noisy;        /* rounding ended the subproblem, so a smaller barrier would gain nothing */
    double first_cost; /* scaled; NaN before the first subproblem */
    int steps_left;
    int escapes; /* from saddle points */
    double rate; /* at which the last steps shrank */
} barrier_subproblem;

solver_outcome subproblem_solve(barrier_subproblem *s);

#endif

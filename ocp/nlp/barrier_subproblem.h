/* Newton's method for one value of the barrier parameter. */
#ifndef OCP_NLP_BARRIER_SUBPROBLEM_H
#define OCP_NLP_BARRIER_SUBPROBLEM_H

#include "ocp/nlp/convergence.h"
#include "ocp/nlp/outcome.h"

enum {
    GROWTH_MARKS = 3
};

typedef struct growth_mark {
    double log_growth, cost;
} growth_mark;

/* What the subproblems of one run share, and how the last one went. */
typedef struct barrier_subproblem {
    iterate *at;
    const optimizer_plan *plan;
    double first_cost; /* scaled; NaN before the first subproblem */
    int steps_left;
    int escapes; /* from saddle points */
    int marks;   /* that a growing unknown has passed */
    growth_mark passed[GROWTH_MARKS];
    convergence progress;
    solver_outcome failure; /* should it not converge */
    bool nears_bound;       /* which would end that growth */
} barrier_subproblem;

/* With `exact` to the plan's goal, and else roughly. */
solver_outcome subproblem_solve(barrier_subproblem *s, bool exact);

#endif

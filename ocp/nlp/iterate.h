/* The point that Newton's method has reached on one mesh, and its means to go on. */
#ifndef OCP_NLP_ITERATE_H
#define OCP_NLP_ITERATE_H

#include "bvp/newton.h"
#include "ocp/nlp/line_search.h"
#include "ocp/nlp/monitor.h"

typedef struct optimizer_plan {
    double barrier;   /* to start from, relative to the size of the cost */
    bool warm;        /* x and its multipliers are nearly optimal */
    double goal;      /* for the relative error that Newton's method and the barrier leave */
    double cost_goal; /* the same for the cost, absolute */
    int max_steps;
    const bool
        *unresolved;  /* by symbol: controls whose own error need not meet the goal; or NULL */
    bool projects;    /* from the first step on; see projection.h */
    bool may_outgrow; /* the caller serves OUTCOME_OUTGROWN */
    bool is_first;    /* the mesh is, so its solution is only a start */
} optimizer_plan;

/* Barriers to start from: with no idea of the solution, and with a good one. */
static const double barrier_from_afar = 0.05;
static const double barrier_near_solution = 1e-3;

enum {
    COLD_START_STEPS = 150 /* beyond this, another start is the better bet */
};

/* Scaled curvature within this of zero cannot be told from it. */
static const double flat_curvature = 1e-7;

typedef struct iterate {
    kkt k;
    line_search search;
    newton_solver *newton;
    monitor *watch;
    double *x;        /* its first entries are the BVP's unknowns */
    double *best;     /* the BVP's unknowns at the least cost so far that kept the equations */
    double best_cost; /* infinite until there is one */
    double barrier;
    double proximal, regularisation; /* of the last factorisation */
    double unrest;                   /* barrier_unrest() of the last step */
} iterate;

#endif

/* How good a solution on one mesh is, and where it is not.
 *
 * Two independent measures must both meet the tolerance: the distance from the solution on the
 * mesh before, which had fewer nodes and a coarser moment table, and the highest Legendre terms on
 * each element, which also say where to refine. */
#ifndef OCP_ESTIMATE_ASSESSMENT_H
#define OCP_ESTIMATE_ASSESSMENT_H

#include "ocp/discrete/state_equations.h"

typedef enum demand_kind {
    DEMAND_MEAN,      /* states and controls, in the mean */
    DEMAND_COST,      /* the cost's integrand */
    DEMAND_SUPPORT,   /* rates and costates: they steer the mesh, not the verdict */
    DEMAND_END_VALUE, /* final states and initial controls; likewise */
    DEMAND_KINDS
} demand_kind;

/* An element's share of a relative error. Beside a singular point it falls as length^rate. */
typedef struct demand {
    double error, rate;
} demand;

typedef struct element_report {
    demand demands[DEMAND_KINDS];
    double junction; /* the fraction at which a bound starts or stops being active, or NaN */
    /* The leading share of it that must resolve a growing mode, and by how much it is too long. */
    double growing_share, growth_excess;
} element_report;

typedef struct switch_point {
    double t, error; /* in scaled time */
    const char *name;
} switch_point;

/* A requirement and its violation, relative to its size. */
typedef struct breach {
    int requirement;
    double amount;
    double value, t;
} breach;

/* See spike.h. */
typedef struct spike {
    const char *name;
    bool at_start;
    double share;  /* of the end value that one node supplies */
    double length; /* of the element there */
    bool persists; /* grading has not made it go away */
} spike;

typedef struct assessment {
    element_report *elements;
    double *error, *size;               /* by fo_var: mean absolute values */
    double *response;                   /* by fo_var: error over indicator, on the meshes before */
    double *local_error;                /* [element][fo_var]: the largest there */
    double cost, cost_error, cost_size; /* of the minimised cost */
    double cost_change;                 /* since the mesh before */
    double carried;                     /* a relative error that may reach every variable */
    double indicator;                   /* the relative error by Legendre terms alone */
    double relative;                    /* the largest relative error by every measure */
    fo_var worst;                       /* whose that is; -1 for the cost or a constraint */
    double least_share;                 /* of a variable's size in its scale */
    breach imposed, checked;            /* the worst of each kind */
    spike spike;
    const char *impulse;   /* a variable with most of its mass at a single instant, or NULL */
    double accurate_until; /* the scaled time up to which a simulation meets the tolerance */
    bool amplified;        /* its error is that of earlier times, grown by the dynamics */
    double regrowth;       /* the e-folds by which the dynamics may raise a state from a trough */
    bool damps_a_mode;     /* an element damps a mode that matters, so no estimate can be trusted */
    int switch_count;
    switch_point *switches;
} assessment;

typedef struct evidence {
    pontryagin *h;
    state_equations *states;
    bvp_collocation *c; /* evaluated at the path */
    const trajectory *path;
    const double *before;      /* the solution of the mesh before at these nodes, or NULL */
    const assessment *earlier; /* of that mesh, or NULL */
    const double *uncertainty; /* that Newton's method and the barrier left, or NULL */
    double cost_uncertainty;
    double unrest;         /* the relative error that unsettled bounds may hide */
    double table_accuracy; /* 0 for an exact table */
    double tolerance;
} evidence;

/* Room for the errors of every variable on a mesh. Returns false without memory. */
bool assessment_init(assessment *a, const ocp_model *m, const bvp_mesh *mesh, arena *memory);

/* Raises a->relative to the relative error of a variable, or with -1 of the cost. */
void assessment_note(assessment *a, double relative, fo_var whose);

/* Something that cannot be told from zero is measured against its scale instead. */
static inline bool cannot_be_told_from_zero(double size, double error, double scale)
{
    return size <= 1e-3 * scale && size <= 3 * error;
}

/* The largest error in an element, from a bound on it at the nodes and its Legendre terms. */
double assessment_local_error(const ocp_model *m, const bvp_mesh *mesh, int element,
                              double at_nodes, double tail);

/* Returns false without memory. */
bool assess(assessment *a, const evidence *from, arena *memory);

/* Only a->elements, from the channels alone, for a simulation. `error` takes the relative sum. */
bool assess_states(assessment *a, state_equations *states, const trajectory *path, arena *memory,
                   double *error);

/* Whether solutions are expected to be singular at the far end too. */
static inline bool model_looks_back(const ocp_model *m)
{
    return !m->marches;
}

/* The rate at which an ordinary singularity's mean error falls with the length of its element. */
double model_regular_rate(const ocp_model *m);

#endif

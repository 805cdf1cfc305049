/* How good a solution is, and where it is not. */
#ifndef OCP_ESTIMATE_ASSESSMENT_H
#define OCP_ESTIMATE_ASSESSMENT_H

#include "ocp/discrete/arcs.h"
#include "ocp/discrete/indicator.h"

#include <float.h>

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
    double *error, *size; /* by fo_var: mean absolute values */
    double *distance;     /* by fo_var: the mean from the mesh before, with Newton's uncertainty */
    double *response;     /* by fo_var: error over indicator, on the meshes before */
    double *local_error;  /* [element][fo_var]: the largest there */
    double cost, cost_error, cost_size; /* of the minimised cost */
    double cost_change;                 /* since the mesh before */
    double carried;                     /* a relative error that may reach every variable */
    double indicator;                   /* the relative error by Legendre terms alone */
    double relative;                    /* the largest relative error by every measure */
    fo_var worst;                       /* whose that is; -1 for the cost or a constraint */
    double least_share;                 /* of a variable's size in its scale */
    const double *watched_size;         /* by requirement, while they are checked */
    breach imposed, watched, checked;   /* the worst of each kind */
    spike spike;
    const char *impulse;   /* a variable with most of its mass at a single instant, or NULL */
    double accurate_until; /* the scaled time up to which a simulation meets the tolerance */
    bool amplified;        /* its error is that of earlier times, grown by the dynamics */
    bool noisy;            /* rounding in a callback, or in Newton's method, set the accuracy */
    double regrowth;       /* the e-folds by which the dynamics may raise a state from a trough */
    bool damps_a_mode;     /* an element damps a mode that matters, so no estimate can be trusted */
    bool is_scanned;     /* for what lies between its nodes; earlier meshes may have missed that */
    bool cost_in_layers; /* much of the cost lies on elements that are short for their time */
    int switch_count;
    switch_point *switches;
    /* By fo_var, or NULL: the controls that `relative` and `indicator` leave out, and where most of
     * their error lies, in scaled time. Those of the others are NaN. */
    range *unresolved;
    double control_error; /* the largest relative error of those */
    /* By symbol: for a control in which H is linear, the highest order of a clear singular arc that
     * has a junction, or 0; NaN for the others. NULL without bounds. */
    double *singular_order;
    double arc_miss;      /* the relative error from bounds that the path's arcs do not keep */
    double junction_miss; /* the part of it that may be the error of the junctions' times */
    double chatter_miss;  /* what they add to a control's, where it chatters */
    bool arcs_hold;   /* at the nodes that error is negligible, so the next mesh can keep them */
    bool adds_pulse;  /* they do not, for want of one more switch before a singular arc */
    bool adds_needle; /* or for want of more pulses in a train */
    bool arcs_lost;   /* they do not, and the path does not show which would */
    const symbol
        *overheld; /* or they do not as this slack must be let go before the end; or NULL */
    arc_map arcs;  /* otherwise: those that the solution suggests */
} assessment;

/* Room for the errors of every variable on a mesh. Returns false without memory. */
bool assessment_init(assessment *a, const ocp_model *m, const bvp_mesh *mesh, arena *memory);

/* Raises a->relative to the relative error of a variable, or with -1 of the cost. */
void assessment_note(assessment *a, double relative, fo_var whose);

/* Something cannot be told from zero when it is below this share of its scale, and within this many
 * times its error. It is then measured against that scale. */
static const double zero_share = 1e-3;
static const double zero_errors = 3;

/* The indicators overstate the error, so a mesh aims at this multiple of the tolerance. */
static const double target_factor = 3;

/* Of a sum over the mesh, relative to the sum of its terms' sizes. */
static const double rounding_of_cost = 16 * DBL_EPSILON;

static inline bool cannot_be_told_from_zero(double size, double error, double scale)
{
    return size <= zero_share * scale && size <= zero_errors * error;
}

/* The largest error in an element, from a bound on it at the nodes and its Legendre terms. */
double assessment_local_error(const ocp_model *m, const bvp_mesh *mesh, int element,
                              double at_nodes, double tail);

#endif

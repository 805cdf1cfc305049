/* Local error indicators of one function, known at the nodes. */
#ifndef OCP_DISCRETE_INDICATOR_H
#define OCP_DISCRETE_INDICATOR_H

#include "bvp/mesh.h"
#include "ocp/model/model.h"

/* On a layer beside a singular point, Legendre terms fall by this factor a degree. A function whose
 * terms fall more slowly is rough. */
static const double smooth_fall = 2.5;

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

/* Of a junction whose time is an unknown. */
typedef struct junction_report {
    bool is_sharp;   /* more than the clipping of a smooth control */
    double order;    /* of the integrals that the solution undoes beside it */
    double rounding; /* of its time */
    int chatters;    /* the control whose endless switches it stands for, or -1 */
    double miss;     /* the relative error from the bounds that are broken for want of them */
    double shortest; /* of the elements beside it */
} junction_report;

typedef struct element_report {
    demand demands[DEMAND_KINDS];
    double junction; /* the fraction at which a bound starts or stops being active, or NaN */
    double rounding; /* the part of those errors that cutting it would only make worse */
    junction_report at_start;
    /* The leading share of it that must resolve a growing mode, and by how much it is too long. */
    double growing_share, growth_excess;
} element_report;

/* The rate at which an ordinary singularity's mean error falls with the length of its element. */
double model_regular_rate(const ocp_model *m);

typedef struct column {
    const bvp_mesh *mesh;
    const double *values;
    size_t stride;
} column;

double column_mean_size(const column *f);

/* The part of that which lies on elements shorter than `length`. */
double column_mass_on_short(const column *f, double length);

/* The largest absolute value at an element's nodes; NaN if one is. */
double column_largest(const column *f, int element);

/* The error of the element's polynomial: its highest terms, and a jump that its nodes miss. */
double column_local_error(const column *f, int element);

/* The mean of that over the mesh. */
double column_mean_error(const column *f);

/* The element's share of the mean absolute error. */
demand column_demand(const column *f, int element, const ocp_model *m);

/* The error of the integral over the element where f is not smooth; else 0. */
double column_integral_error(const column *f, int element);

/* Raises the elements' demands of this kind, and returns the sum of the absolute errors. */
double column_raise_demands(const column *f, double size, demand_kind kind, const ocp_model *m,
                            element_report *reports);

void raise_demand(element_report *report, demand_kind kind, double error, double rate);

#endif

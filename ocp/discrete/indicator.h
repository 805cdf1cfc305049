/* Local error indicators of one function, known at the nodes. */
#ifndef OCP_DISCRETE_INDICATOR_H
#define OCP_DISCRETE_INDICATOR_H

#include "ocp/estimate/assessment.h"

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

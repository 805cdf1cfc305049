/* The derivative of the Lagrangian in the anchor of ocp/model/model.h. */
#ifndef OCP_DRIVER_ANCHOR_SLOPE_H
#define OCP_DRIVER_ANCHOR_SLOPE_H

#include "ocp/driver/solver.h"

/* For a result of an anchored model. Returns false without memory. */
bool measure_anchor_slope(solver *s, const mesh_result *r, double *slope);

#endif

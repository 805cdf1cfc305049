/* One segment of a plan, integrated by CVODES. The plan bounds every mode on a segment, so none is
 * stiff: Adams' methods with fixed-point iteration serve, and need no linear solver. */
#ifndef BVP_SHOOTING_SEGMENT_H
#define BVP_SHOOTING_SEGMENT_H

#include "bvp/shooting_plan.h"

typedef struct segment_integrator segment_integrator;

/* `tolerance` is that of each step. NULL without memory. */
segment_integrator *segment_create(shooting_plan *plan, double tolerance, bool with_sensitivities);
void segment_free(segment_integrator *integrator);

/* Integrates from y at a joint to the next. Unless x is NULL, it takes the point at each node of
 * the mesh on the way, and the joints must come in order from the first. Returns false when the
 * integration fails or is interrupted. */
bool segment_integrate(segment_integrator *integrator, int joint, const double *y, double *x);

/* The y that the last integration ended at. */
const double *segment_end(const segment_integrator *integrator);

/* Its derivative by entry j of the start, times that entry's scale at the joint. */
const double *segment_sensitivity(const segment_integrator *integrator, int j);

#endif

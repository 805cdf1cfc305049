/* Ways down that the second-order test cannot see, because the mesh cannot represent them.
 *
 * Where such a direction is at rest, no indicator asks for it. So the curvature that it would have
 * is estimated from the last Newton matrix, and the mesh is cut until the test can tell. */
#ifndef OCP_ESTIMATE_HIDDEN_CURVATURE_H
#define OCP_ESTIMATE_HIDDEN_CURVATURE_H

#include "ocp/estimate/evidence.h"

/* A control just before the end moves a fractional state almost for free, so a concave end term
 * needs a deep mesh. Raises the last element's demand, and returns the relative error that the cost
 * may hide. */
double ask_to_resolve_concave_end(assessment *a, const evidence *from);

/* A control can pump a mode, or beat against its own past, faster than an element resolves. Where
 * the cost would fall by that, asks for shorter elements and sets `error` to 1: the path is likely
 * a saddle. Returns false without memory. */
bool ask_to_resolve_resonance(assessment *a, const evidence *from, double *error);

#endif

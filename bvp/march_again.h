/* Marches on a given mesh, so that the result is a smooth function of the problem's data. */
#ifndef BVP_MARCH_AGAIN_H
#define BVP_MARCH_AGAIN_H

#include "bvp/ivp.h"
#include "bvp/mesh.h"
#include "bvp/newton.h"

/* What Newton's method leaves of a value, where differences of 1e-6 must keep six digits. */
static const double smooth_newton_goal = 1e-12;

/* `x` is [node][unknown]. It holds the solution of a problem that is nearly the same, and takes
 * this one's. */
bvp_outcome march_again(const bvp_ivp *ivp, const bvp_mesh *mesh, double *x);

#endif

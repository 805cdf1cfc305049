/* A boundary value problem solved by collocation on one mesh. */
#ifndef TESTS_BVP_SOLVE_H
#define TESTS_BVP_SOLVE_H

#include "bvp/collocation.h"

/* Newton's method with a line search, from the guess in x, which takes the last iterate. It has
 * converged when a step changes no unknown by more than `tolerance` times its size plus its scale.
 * The error of the mesh is the caller's to judge. Radau's rule damps a mode of a that grows by more
 * than about exp(nodes^2 / 2) across an element, which makes the equations ill conditioned: keep
 * elements shorter than that even where the solution is smooth. */
bvp_outcome bvp_solve(bvp_collocation *c, double *x, double tolerance);

#endif

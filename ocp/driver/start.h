/* The first solution, on a coarse mesh and from no guess. */
#ifndef OCP_DRIVER_START_H
#define OCP_DRIVER_START_H

#include "ocp/driver/mesh_solve.h"

enum {
    START_ATTEMPTS = 9
};

/* Tries one way to start; later attempts use other guesses and finer meshes. On convergence `l`
 * is solved and assessed; for an initial value problem, it only holds the guess. */
solver_outcome solve_first_mesh(solver *s, mesh_solve *l, int attempt);

#endif

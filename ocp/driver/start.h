/* The first solution, on a coarse mesh and from no guess. */
#ifndef OCP_DRIVER_START_H
#define OCP_DRIVER_START_H

#include "ocp/driver/mesh_solve.h"

/* How many attempts there are. */
int start_attempts(const solver *s);

/* The attempts at the head of the list. Only they differ from one varied start to the next. */
enum {
    FIRST_NODES = 4,
    LIKELY_ATTEMPTS = 2
};

/* Lays the first mesh of an attempt, fills it with its guess, and sets the scales. Later attempts
 * use other guesses and finer meshes. */
solver_outcome start_from_guess(mesh_solve *ms, int attempt);

/* Goes on from there. On convergence the mesh is solved and assessed. */
solver_outcome solve_first_mesh(mesh_solve *ms, int attempt);

#endif

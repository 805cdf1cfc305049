/* Newton's method on known arcs, with the times of their junctions as unknowns. It needs no
 * barrier, but a start near the solution, and gives up soon without one. */
#ifndef OCP_NLP_ARC_SOLVER_H
#define OCP_NLP_ARC_SOLVER_H

#include "bvp/newton.h"
#include "ocp/nlp/arc_kkt.h"
#include "ocp/nlp/iterate.h"
#include "ocp/nlp/outcome.h"

typedef struct arc_solver {
    arc_kkt a;
    monitor *watch;
    newton_solver *newton;
    double *x;           /* an iterate of arc_kkt.h */
    double *uncertainty; /* what further steps and rounding would add to it, with a margin */
    double cost_uncertainty;
    bool noisy;           /* rounding ended it */
    const phase *crossed; /* after a failure: one whose length would turn negative, or NULL */
} arc_solver;

/* The result must not move. Call arc_solver_free() whatever this returns. */
bool arc_solver_init(arc_solver *s, pontryagin *h, bvp_collocation *c, trajectory *path,
                     bvp_mesh *mesh, monitor *watch, arena *memory);
void arc_solver_free(arc_solver *s);

/* Iterates from the path. On convergence to a minimum, the path, its bounds' multipliers and its
 * mesh are the solution's, and the collocation is evaluated there. Else the mesh is as it was. */
solver_outcome arc_solver_run(arc_solver *s, const optimizer_plan *plan);

#endif

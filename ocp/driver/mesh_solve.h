/* The work on one mesh: its tables, its collocation and its optimizer. */
#ifndef OCP_DRIVER_MESH_SOLVE_H
#define OCP_DRIVER_MESH_SOLVE_H

#include "ocp/driver/guess.h"
#include "ocp/driver/solver.h"
#include "ocp/nlp/optimizer.h"

enum {
    MAX_ELEMENTS = 20000
};

/* Where the first guess on a mesh comes from: a coarser result, an iterate on any mesh, or else a
 * recipe. */
typedef struct seed {
    const mesh_result *parent;
    const trajectory *iterate;
    guess_recipe recipe;
} seed;

typedef struct mesh_solve {
    solver *s;
    seed from;
    mesh_result
        *result; /* the caller builds its mesh, in its memory, and sets its table_accuracy */

    const bool *unresolved; /* by symbol: the controls that are given up; or NULL */

    arena work; /* of the rest */
    bvp_collocation c;
    optimizer o;
    double *before;    /* the first guess, when it is the solution of the mesh before */
    bool states_given; /* by the user */
    /* What the method that gave the path has left open, laid out like it; NULL after a march. */
    const double *uncertainty;
    double cost_uncertainty;
    bool noisy;                                            /* rounding ended that method */
    const double *junction_errors, *time_rounding, *noise; /* of a path on arcs */
} mesh_solve;

/* False for a model that would pass the limit on any useful mesh. */
bool mesh_solve_can_fit(const ocp_model *m);

/* The result must not move. Call mesh_solve_finish() whatever this returns. */
bool mesh_solve_begin(mesh_solve *ms, solver *s, seed from);

/* Frees the work, and hands over the result. */
mesh_result *mesh_solve_finish(mesh_solve *ms);

/* Builds the tables and the collocation for the mesh, and fills the path with the first guess. */
solver_outcome mesh_solve_prepare(mesh_solve *ms);

/* Marches the states under the path's controls, splitting elements where Newton's method fails.
 * With a `depth` above 0, also where a state loses its relative accuracy, down to that many e-folds
 * below its largest size. */
solver_outcome mesh_solve_march(mesh_solve *ms, double depth);

/* Whether its Newton matrices stay within the limit. */
bool mesh_solve_fits(const mesh_solve *ms);

/* A factorisation may allocate. This is `outcome`, unless one has lacked the room. */
solver_outcome mesh_solve_unless_short(const mesh_solve *ms, solver_outcome outcome);

/* See mark_troughs(). A resolved parent that had none spares the search. False without memory. */
bool mesh_solve_mark_troughs(mesh_solve *ms);

/* Optimises from the path, and on convergence stores the result there. */
solver_outcome mesh_solve_optimize(mesh_solve *ms, const optimizer_plan *plan);

/* Fills the result's report, for a path at which the collocation is evaluated. */
solver_outcome mesh_solve_assess(mesh_solve *ms);

#endif

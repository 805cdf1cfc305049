/* One mesh of a solve, with its moment tables, its solution and that solution's assessment. */
#ifndef OCP_DRIVER_MESH_SOLVE_H
#define OCP_DRIVER_MESH_SOLVE_H

#include "ocp/discrete/state_equations.h"
#include "ocp/driver/guess.h"
#include "ocp/estimate/mesh_assessment.h"
#include "ocp/nlp/optimizer.h"

enum {
    MAX_ELEMENTS = 20000
};

static const double max_bytes = 3e9; /* for the matrices of one mesh */

/* A callback's derivative that real differences contradict. */
typedef struct wrong_slope {
    int output; /* the symbol */
    fo_var var;
    double t, claimed, measured;
} wrong_slope;

/* What all the meshes of a solve share. */
typedef struct solver {
    const fo_problem *problem;
    const fo_options *options;
    const ocp_model *model;
    pontryagin h;
    monitor *watch;
    state_equations states;
    double stopped_at;    /* the time of a failed march, or of a jump */
    breach infeasibility; /* the least violation that the last search for feasibility found */
    wrong_slope wrong_derivative;
    const char *obstacle; /* to shooting */
    double *first_size;   /* by fo_var: its scale at the guess */
    double *first_scale;  /* by symbol, likewise */
    bool marches;         /* this attempt chooses its steps as it goes */
    bool flat_start;      /* the first mesh converged as to a degenerate minimum */
    double *scratch;      /* four entries for each symbol and each variable */
} solver;

typedef struct mesh_solve {
    arena kept; /* what a solution needs */
    bvp_mesh mesh;
    trajectory path;
    assessment report;
    double *sensitivity; /* of the minimised cost, by symbol; for the known ones */
    int moments;
    bool independent; /* than the mesh before in degree and table, so that their distance shows both
                       */

    arena work;      /* the rest, dropped by mesh_solve_release() */
    double accuracy; /* of the moment tables */
    bvp_collocation c;
    optimizer o;
    double *before; /* the first guess, when it is the solution of the mesh before */
    bool states_given;
} mesh_solve;

/* Where a mesh's first guess comes from: a coarser mesh, or else a recipe. */
typedef struct seed {
    const mesh_solve *parent;
    guess_recipe recipe;
} seed;

/* False for a model that would pass the limit on any useful mesh. */
bool mesh_solve_can_fit(const ocp_model *m);

/* An empty mesh, or NULL. The caller builds its mesh in `kept`. */
mesh_solve *mesh_solve_create(void);
void mesh_solve_release(mesh_solve *l);
void mesh_solve_free(mesh_solve *l);

/* Builds the tables and the collocation for l->mesh, and fills l->path with the first guess. */
solver_outcome mesh_solve_prepare(solver *s, mesh_solve *l, double accuracy, const seed *from);

/* Marches the states under the guessed controls, splitting elements where Newton's method fails.
 * With a `depth` above 0, also where a state loses its relative accuracy, down to that many e-folds
 * below its largest size. */
solver_outcome mesh_solve_march(solver *s, mesh_solve *l, const seed *from, double depth);

/* Optimises from l->path, and on convergence stores the result there. */
solver_outcome mesh_solve_optimize(solver *s, mesh_solve *l, const optimizer_plan *plan);

/* After a stall: seeks a point that meets the requirements, and optimises again from there. */
solver_outcome mesh_solve_recover(solver *s, mesh_solve *l, const optimizer_plan *plan);

/* Fills l->report and l->sensitivity for the solved path. `parent` may be NULL. */
solver_outcome mesh_solve_assess(solver *s, mesh_solve *l, const mesh_solve *parent);

/* Adds a relative error that the assessment could not see to each of its estimates. */
void mesh_solve_widen_estimates(mesh_solve *l, double relative);

/* Tells the progress callback of a solved mesh. Returns true once the solve is cancelled. */
bool mesh_solve_report(solver *s, const mesh_solve *l);

solver_outcome outcome_of(bvp_outcome outcome);

/* Whether an outcome ends the solve, whatever else might be tried. */
static inline bool is_fatal(solver_outcome outcome)
{
    return outcome == OUTCOME_CANCELLED || outcome == OUTCOME_NO_MEMORY ||
           outcome == OUTCOME_TOO_LARGE || outcome == OUTCOME_UNDECLARED_JUMP ||
           outcome == OUTCOME_UNSUITED;
}

#endif

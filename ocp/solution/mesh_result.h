/* A solution on one mesh, with its errors. */
#ifndef OCP_SOLUTION_MESH_RESULT_H
#define OCP_SOLUTION_MESH_RESULT_H

#include "ocp/discrete/trajectory.h"
#include "ocp/estimate/assessment.h"

typedef struct mesh_result {
    arena memory;
    bvp_mesh mesh;
    trajectory path;
    assessment report;
    double *sensitivity;   /* of the minimised cost, by symbol; for the known ones */
    double *sketch_scales; /* by symbol, if it is a sketch; else NULL */
    int moments;
    double table_accuracy;
    bool table_for_layers; /* a mesh before showed much of the cost in layers */
    bool independent;      /* of the result that it was compared with: in mesh, degree and table */
    bool is_fallback;      /* only a feasible iterate, with no estimates */
} mesh_result;

static inline table_needs mesh_result_table_needs(const mesh_result *r)
{
    return (table_needs){r->table_accuracy, &r->mesh, .cost_in_layers = r->table_for_layers};
}

/* An empty one, or NULL. */
mesh_result *mesh_result_create(void);
void mesh_result_free(mesh_result *r);

/* Adds a relative error that the assessment could not see to each of its estimates. */
void mesh_result_widen(mesh_result *r, double relative);

/* Raises each estimate to at least the distance of the next result, which was compared with this.
 */
void mesh_result_doubt(mesh_result *r, const mesh_result *later);

#endif

/* Meshes: the first one, and each next one from an assessment of the last. */
#ifndef OCP_ESTIMATE_REFINE_H
#define OCP_ESTIMATE_REFINE_H

#include "ocp/estimate/assessment.h"

/* One element from each break to the next, on an interval that is fixed. */
bool mesh_of_segments(bvp_mesh *mesh, const ocp_model *m, arena *memory);

/* About `elements` equal ones between the breaks, and `layers` graded ones at each singular end. */
bool mesh_first(bvp_mesh *mesh, const ocp_model *m, double span, int elements, int layers,
                int nodes, arena *memory);

typedef struct refinement {
    int nodes;
    double target;    /* for the relative error of the whole mesh */
    double tolerance; /* which limits how deep the ends go for errors that are not judged */
    bool deepen;      /* add a layer at each singular end in any case */
    bool stagger;     /* keep no break point of the coarse mesh but the declared ones */
} refinement;

/* Every element of `fine` ends in one of `coarse`, and records where. */
bool mesh_refine(bvp_mesh *fine, const bvp_mesh *coarse, const ocp_model *m, const assessment *a,
                 const refinement *plan, arena *memory);

#endif

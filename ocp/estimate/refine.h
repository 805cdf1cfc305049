/* Cuts the next mesh, from an assessment of the last. */
#ifndef OCP_ESTIMATE_REFINE_H
#define OCP_ESTIMATE_REFINE_H

#include "ocp/estimate/assessment.h"

typedef struct refinement {
    int nodes;
    double target;    /* for the relative error of the whole mesh */
    double tolerance; /* which limits how deep the ends go for errors that are not judged */
    bool deepen;      /* add a layer at each singular end in any case */
    bool stagger;     /* keep no break point of the coarse mesh but the declared ones */
    bool joins;       /* two elements may become one */
    bool scouts;      /* it only looks for the scale of each layer, so they are all steep */
    bool on_arcs;     /* keep its junctions too */
} refinement;

/* Every element of `fine` ends in one of `coarse`, and records where. */
bool mesh_refine(bvp_mesh *fine, const bvp_mesh *coarse, const ocp_model *m, const assessment *a,
                 const refinement *plan, arena *memory);

#endif

/* When a refinement has met the tolerance, or has shown that it never will. */
#ifndef OCP_DRIVER_STOPPING_H
#define OCP_DRIVER_STOPPING_H

#include "ocp/driver/solver.h"

/* Each count but the first is of meshes in a row. */
typedef struct refinement_record {
    int meshes;
    int idle;   /* that brought no progress */
    int spiked; /* on which a spike persisted */
    int unsettled;
    bool degenerate;  /* the minimum on the first mesh was */
    int arc_failures; /* so far; a mesh that pays for one is not idle */
} refinement_record;

/* An estimate that leaves out controls compares only with its like, and one that a scan has
 * raised is no worse than one that had none. `best` may be NULL. */
static inline bool is_comparable(const mesh_result *best, const mesh_result *next)
{
    return best && !best->report.unresolved == !next->report.unresolved &&
           (best->report.is_scanned || !next->report.is_scanned);
}

/* Sets result->ended and its culprit if `last` settles the outcome. result->best is the best before
 * it. */
void judge_refinement(const solver *s, const mesh_result *last, const mesh_result *parent,
                      refinement_record *record, attempt_result *result);

#endif

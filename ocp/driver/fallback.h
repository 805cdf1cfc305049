/* What a solve has to show when it is cancelled, or runs out of steps, before any mesh has an
 * estimate. */
#ifndef OCP_DRIVER_FALLBACK_H
#define OCP_DRIVER_FALLBACK_H

#include "ocp/driver/mesh_solve.h"

/* After the optimizer has run: makes its best feasible iterate s->fallback, if that is better and
 * the mesh resolves its states. Returns false without memory. */
bool keep_fallback(mesh_solve *ms, solver_outcome outcome);

static inline bool is_fallback(const mesh_result *r)
{
    return r && r->is_fallback;
}

#endif

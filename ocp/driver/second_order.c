#include "ocp/driver/second_order.h"

#include <string.h>

/* An optimal control may be far smaller than any that would matter to the cost, and changes of its
 * own size then look flat. So the sizes at the guess count too. */
fo_curvature curvature_on_first_mesh(mesh_solve *ms)
{
    solver *s = ms->s;
    const fo_curvature found =
        s->model->optimised ? optimizer_curvature(&ms->o) : FO_CURVATURE_UNTESTED;
    if (found != FO_CURVATURE_DEGENERATE) {
        return found;
    }
    double *own = memcpy(s->scratch, s->h.scale, ms->c.width * sizeof(double));
    for (int k = 0; k < ms->c.width; k++) {
        s->h.scale[k] =
            s->model->symbols[k].is_multiplier ? own[k] : fmax(own[k], s->first_scale[k]);
    }
    const fo_curvature wider = optimizer_curvature(&ms->o);
    memcpy(s->h.scale, own, ms->c.width * sizeof(double));
    return wider == FO_CURVATURE_STRICT ? wider : found;
}

bool is_strict(const solver *s, fo_curvature first)
{
    return first == FO_CURVATURE_STRICT && !s->flat_start;
}

/* Newton's last matrix lies within the tolerance of the solution, so its inertia is the test. */
fo_curvature curvature_on_last_mesh(mesh_solve *ms, fo_curvature first)
{
    const solver *s = ms->s;
    if (!s->model->optimised) {
        return FO_CURVATURE_UNTESTED;
    }
    const bool tested = s->options->method == FO_COLLOCATION && ms->o.at.proximal == 0;
    if (!tested && optimizer_curvature(&ms->o) == FO_CURVATURE_NEGATIVE) {
        return FO_CURVATURE_NEGATIVE;
    }
    return is_strict(s, first) ? first : FO_CURVATURE_DEGENERATE;
}

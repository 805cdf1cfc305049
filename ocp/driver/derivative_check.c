#include "ocp/driver/derivative_check.h"

enum {
    END_POINTS = 3 /* the ends have one node, so it is tried in several directions */
};

solver_outcome check_derivatives(solver *s, const trajectory *path, bool nearby)
{
    model_functions *f = s->h.f;
    const int nodes = mesh_nodes(path->mesh);
    const int count = nodes + (f->user->has_end_outputs ? END_POINTS : 0);
    for (int number = 0; number < count; number++) {
        const audit_point at = {number >= nodes, f->inputs, number, nearby, number == count - 1};
        const int node = at.ends ? nodes - 1 : number;
        const bvp_time time = mesh_node_time(path->mesh, node);
        trajectory_load_node(path, path->x, node, f->symbols);
        functions_set_inputs(f, at.ends, &time);
        const audit_finding found = f->user->audit(f->user->self, &at, &s->wrong_derivative);
        if (found == AUDIT_WRONG_SLOPE) {
            return OUTCOME_WRONG_DERIVATIVE;
        }
        if (found == AUDIT_NOT_FINITE && !nearby &&
            !pontryagin_is_finite(&s->h, at.ends ? BVP_END : BVP_RUNNING, &time)) {
            return OUTCOME_NOT_FINITE;
        }
        if (monitor_poll(s->watch)) {
            return OUTCOME_CANCELLED;
        }
    }
    return OUTCOME_CONVERGED;
}

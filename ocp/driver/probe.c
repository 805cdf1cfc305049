#include "ocp/driver/probe.h"

#include "lib/sequence.h"

#include <string.h>

/* Far enough from a flat point for a cubic term to show, and a fall that is no error of the solve.
 */
static const double probe_length = 0.1;
static const double telling_fall = 10;

/* Starts again from either side of the solution, and keeps what is lower. */
static solver_outcome probe_both_sides(mesh_solve *ms, optimizer_plan plan, const double *direction)
{
    double *x = ms->result->path.x;
    double *found = arena_copy(&ms->work, x, ms->c.size, sizeof(double));
    if (!found) {
        return OUTCOME_NO_MEMORY;
    }
    const double lower_cost = ms->c.total - telling_fall * plan.cost_goal;
    plan.barrier = ms->o.at.barrier;
    plan.warm = true;
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int i = 0; i < ms->c.size; i++) {
            x[i] = found[i] + sign * probe_length * direction[i];
        }
        const solver_outcome outcome = mesh_solve_optimize(ms, &plan);
        if (is_fatal(outcome) || outcome == OUTCOME_UNBOUNDED ||
            (outcome == OUTCOME_CONVERGED && ms->c.total < lower_cost)) {
            return outcome;
        }
    }
    memcpy(x, found, ms->c.size * sizeof(double));
    plan.projects = false;
    return mesh_solve_optimize(ms, &plan);
}

/* An unknown below this share of its scale has stayed at zero. */
static const double resting_share = 1e-3;

/* Sets `direction` to move each control and constant that rests at zero, off its bounds. */
static bool find_resting(const mesh_solve *ms, double *direction)
{
    const trajectory *path = &ms->result->path;
    const ocp_model *m = path->model;
    bool any = false;
    for (int k = m->first[SYMBOL_ALGEBRAIC]; k < model_width(m); k++) {
        const symbol *unknown = &m->symbols[k];
        const double room = symbol_room(&ms->s->h, k);
        bool rests = !unknown->is_multiplier && !unknown->is_set_by_row &&
                     unknown->bounds.lower < 0 && unknown->bounds.upper > 0;
        for (int node = 0; rests && node < mesh_nodes(path->mesh); node++) {
            rests = fabs(path->x[trajectory_entry(path, node, k)]) < resting_share * room;
        }
        for (int node = 0; rests && node < mesh_nodes(path->mesh); node++) {
            direction[trajectory_entry(path, node, k)] = (0.5 + unrelated_share(k)) * room;
        }
        any |= rests;
    }
    return any;
}

solver_outcome probe_stationary_point(mesh_solve *ms, optimizer_plan plan)
{
    double *direction = arena_doubles(&ms->work, 2 * (size_t)ms->o.at.k.size);
    if (!direction) {
        return OUTCOME_NO_MEMORY;
    }
    solver_outcome outcome = OUTCOME_CONVERGED;
    /* A barrier curves upward by itself, so it hides flatness from Newton's method. */
    if (ms->s->flat_start ||
        (ms->o.at.k.bounds.count > 0 && optimizer_curvature(&ms->o) == FO_CURVATURE_DEGENERATE)) {
        kkt_softest_direction(&ms->o.at.k, ms->o.at.x, direction);
        outcome = probe_both_sides(ms, plan, direction);
    }
    direction += ms->o.at.k.size;
    plan.projects = true; /* the kink may be in a state */
    return outcome == OUTCOME_CONVERGED && find_resting(ms, direction)
               ? probe_both_sides(ms, plan, direction)
               : outcome;
}

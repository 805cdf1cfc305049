#include "ocp/driver/arc_mesh.h"

#include "ocp/discrete/angles.h"
#include "ocp/estimate/align.h"
#include "ocp/nlp/arc_solver.h"

enum {
    MOST_ARC_FAILURES = 4,
    MOST_CROSSINGS = 6
};

/* Shooting clips its controls, and has no use for junctions. */
bool arcs_are_worth_trying(const solver *s, const mesh_result *parent)
{
    return s->model->optimised && s->options->method == FO_COLLOCATION &&
           s->arc_failures < MOST_ARC_FAILURES && parent->report.arcs.first;
}

solver_outcome lay_arcs(mesh_solve *ms, refinement plan)
{
    const mesh_result *parent = ms->from.parent;
    const assessment *a = &parent->report;
    mesh_result *r = ms->result;
    plan.on_arcs = a->arcs_hold;
    ms->from.iterate = a->arcs_hold ? NULL : &parent->path;
    const bool is_cut =
        a->arcs_hold ? mesh_refine(&r->mesh, &parent->mesh, ms->s->model, a, &plan, &r->memory)
                     : mesh_align(&r->mesh, &parent->path, a, &plan, &r->memory);
    const solver_outcome outcome = is_cut ? mesh_solve_prepare(ms) : OUTCOME_NO_MEMORY;
    if (outcome != OUTCOME_CONVERGED) {
        return outcome;
    }
    const bool has_arcs = a->arcs_hold
                              ? arcs_from_parent(&r->path, &r->mesh, &parent->path, &r->memory)
                              : arcs_from_map(&r->path, &r->mesh, &a->arcs, &r->memory);
    return has_arcs && mesh_solve_mark_troughs(ms) ? outcome : OUTCOME_NO_MEMORY;
}

/* No node lies between a junction's old and new time, so what a control differs by there is put on
 * the node at the junction. Its rounding counts as a shift. */
static void charge_jumps(const trajectory *path, const double *shifts, const double *rounding,
                         double *before)
{
    const ocp_model *m = path->model;
    const bvp_mesh *mesh = path->mesh;
    for (int e = 1; e < mesh->count; e++) {
        if (!mesh->elements[e].at_junction) {
            continue;
        }
        const int node = e * mesh->rule.count - 1;
        const double share = (fabs(*shifts++) + *rounding++) / mesh_node_weight(mesh, node);
        const location after = location_in(mesh, e, 0);
        for (int k = 0; k < model_locals(m); k++) {
            const size_t entry = trajectory_entry(path, node, k);
            const double jump =
                symbol_may_jump(m, k) ? trajectory_symbol(path, &after, k) - path->x[entry] : 0;
            before[entry] += copysign(share * jump, before[entry] - path->x[entry]);
        }
    }
}

/* With no new layer beside it, one more node takes only about a fifth off a junction's error. */
static const double shift_margin = 5;

/* Gives the assessment what it compares the solution with. Returns false without memory. */
static bool gather_evidence(mesh_solve *ms, arc_solver *solved, bool kept_arcs)
{
    trajectory *path = &ms->result->path;
    trajectory earlier = *path;
    double *errors = arena_doubles(&ms->work, solved->a.count);
    double *rounding = arena_doubles(&ms->work, solved->a.count);
    ms->uncertainty = arena_copy(&ms->work, solved->uncertainty, ms->c.size, sizeof(double));
    ms->noise = arena_copy(&ms->work, solved->a.noise, ms->c.size, sizeof(double));
    earlier.x = ms->before = arena_doubles(&ms->work, ms->c.size);
    if (ms->work.failed) {
        return false;
    }
    arc_kkt_time_rounding(&solved->a, rounding);
    for (int j = 0; j < solved->a.count; j++) {
        errors[j] = shift_margin * fabs(solved->x[ms->c.size + j]) +
                    fabs(solved->uncertainty[ms->c.size + j]) + rounding[j];
    }
    if (kept_arcs) {
        trajectory_transfer_moved(&ms->from.parent->path, &earlier, &solved->a.stretch.base);
        charge_jumps(path, solved->x + ms->c.size, rounding, ms->before);
    } else {
        trajectory_resample(&ms->from.parent->path, &earlier);
    }
    ms->junction_errors = errors;
    ms->time_rounding = rounding;
    ms->cost_uncertainty = solved->cost_uncertainty;
    ms->noisy = solved->noisy;
    unwrap_angles(&ms->s->h, path, ms->before, ms->s->scratch);
    return true;
}

/* Sets `crossed` if it has changed the arcs, and they deserve another try. */
static solver_outcome try_arcs(mesh_solve *ms, const optimizer_plan *plan, bool kept_arcs,
                               bool *crossed)
{
    solver *s = ms->s;
    mesh_result *r = ms->result;
    arena memory = {0};
    arc_solver newton;
    solver_outcome outcome =
        arc_solver_init(&newton, &s->h, &ms->c, &r->path, &r->mesh, s->watch, &memory)
            ? arc_solver_run(&newton, plan)
            : OUTCOME_NO_MEMORY;
    outcome = memory.failed || ms->work.failed ? OUTCOME_NO_MEMORY : outcome;
    *crossed = outcome == OUTCOME_STALLED && newton.crossed;
    if (*crossed) {
        *crossed = arcs_cross(&r->path, &r->mesh, &ms->c, newton.crossed->first,
                              newton.crossed->last, s->scratch);
    } else if (outcome == OUTCOME_CONVERGED && !gather_evidence(ms, &newton, kept_arcs)) {
        outcome = OUTCOME_NO_MEMORY;
    }
    arc_solver_free(&newton);
    arena_free(&memory);
    return outcome;
}

/* A solution that misses its bounds by more than this is a worse start than its parent. */
static const double largest_miss = 1e-2;

solver_outcome solve_on_arcs(mesh_solve *ms, const optimizer_plan *plan)
{
    mesh_result *r = ms->result;
    bool kept_arcs = ms->from.parent->report.arcs_hold;
    bool crossed = false;
    solver_outcome outcome =
        mesh_solve_fits(ms) ? try_arcs(ms, plan, kept_arcs, &crossed) : OUTCOME_TOO_LARGE;
    for (int crossing = 0; crossed && crossing < MOST_CROSSINGS; crossing++) {
        kept_arcs = false;
        outcome = try_arcs(ms, plan, kept_arcs, &crossed);
    }
    outcome = outcome == OUTCOME_CONVERGED ? mesh_solve_assess(ms) : outcome;
    if (outcome != OUTCOME_CONVERGED) {
        return outcome;
    }
    r->independent &= kept_arcs; /* else no earlier time of its junctions is known */
    const bool is_wrong = !r->report.arcs_hold && !r->report.adds_pulse && !r->report.adds_needle &&
                          !r->report.overheld && r->report.arc_miss > largest_miss;
    const assessment *before = &ms->from.parent->report;
    const bool is_worse =
        before->adds_pulse && r->report.indicator > before->indicator && r->report.adds_pulse;
    return is_wrong || is_worse || r->report.arcs_lost || r->report.impulse ? OUTCOME_STALLED
                                                                            : outcome;
}

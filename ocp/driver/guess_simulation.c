#include "ocp/driver/guess_simulation.h"

#include "bvp/growth.h"
#include "ocp/discrete/scaling.h"
#include "ocp/estimate/mesh_assessment.h"
#include "ocp/estimate/refine.h"

enum {
    MOST_REFINEMENTS = 3,
    ENOUGH_ELEMENTS = 200 /* a first mesh must stay cheap, since it may be solved many times */
};

/* Newton's method converges from a path with this relative error. */
static const double rough_error = 0.03;

/* States that grow this far beyond their scales make a worse start than none. */
static const double runaway_growth = 1e4;

/* E-folds of regrowth that a mesh for the mean error still follows well enough to start from. */
static const double shallow_trough = 7;

static double largest_scale(const solver *s)
{
    double scale = 0;
    for (int j = 0; j < s->model->channel_count; j++) {
        scale = fmax(scale, s->h.scale[s->model->channels[j].y]);
    }
    return scale;
}

static solver_outcome march_within(mesh_solve *ms, double depth, double limit)
{
    const trajectory *path = &ms->result->path;
    const solver_outcome outcome = mesh_solve_march(ms, depth);
    for (int i = 0; outcome == OUTCOME_CONVERGED && i < ms->c.nodes; i++) {
        for (int j = 0; j < ms->s->model->channel_count; j++) {
            if (fabs(path->x[trajectory_entry(path, i, j)]) > limit) {
                return OUTCOME_STALLED;
            }
        }
    }
    return outcome;
}

/* A trough that was not resolved can come back with any size and either sign, so a failure is tried
 * again at full depth. */
static solver_outcome march_at_depth(mesh_solve *ms, double *depth, double limit)
{
    solver_outcome outcome = march_within(ms, *depth, limit);
    if (outcome == OUTCOME_CONVERGED || is_fatal(outcome) || *depth > 0) {
        return outcome;
    }
    *depth = telling_growth;
    outcome = mesh_solve_prepare(ms);
    return outcome == OUTCOME_CONVERGED ? march_within(ms, *depth, limit) : outcome;
}

static solver_outcome refine_roughly(mesh_solve *ms)
{
    mesh_result *r = ms->result;
    const bvp_mesh coarse = r->mesh;
    const refinement plan = {
        .nodes = coarse.rule.count, .target = rough_error, .tolerance = rough_error};
    return mesh_refine(&r->mesh, &coarse, ms->s->model, &r->report, &plan, &r->memory)
               ? mesh_solve_prepare(ms)
               : OUTCOME_NO_MEMORY;
}

solver_outcome simulate_guess(mesh_solve *ms, bool unit_states)
{
    solver *s = ms->s;
    mesh_result *r = ms->result;
    const double limit = runaway_growth * largest_scale(s);
    double depth = 0;
    solver_outcome outcome = OUTCOME_CONVERGED;
    for (int round = 0; outcome == OUTCOME_CONVERGED; round++) {
        double error = 0;
        outcome = march_at_depth(ms, &depth, limit);
        if (outcome == OUTCOME_CONVERGED) {
            outcome = outcome_of(scales_infer(&s->h, &ms->c, &r->path, NULL, unit_states));
        }
        if (outcome != OUTCOME_CONVERGED || round == MOST_REFINEMENTS) {
            break;
        }
        if (!assess_states(&r->report, &s->states, &r->path, &r->memory, &error)) {
            return OUTCOME_NO_MEMORY;
        }
        if (r->report.regrowth > depth + shallow_trough) {
            depth = 2 * r->report.regrowth + shallow_trough; /* the true trough is deeper */
        } else if (error < rough_error || r->mesh.count > ENOUGH_ELEMENTS) {
            break;
        } else {
            outcome = refine_roughly(ms);
        }
    }
    return outcome;
}

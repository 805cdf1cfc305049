#include "ocp/driver/adapt.h"

#include "ocp/driver/derivative_check.h"
#include "ocp/driver/shoot.h"
#include "ocp/estimate/refine.h"

#include <string.h>

enum {
    MOST_MESHES = 40,
    MOST_NODES = RADAU_MAX_NODES
};

/* What carries over from one mesh to the next. */
typedef struct refinement_history {
    int meshes;
    double strictness; /* below 1 when the local indicators proved too hopeful */
    double accuracy;   /* of the moment tables */
    int idle, spikes, drifts;
} refinement_history;

/* The degree rises only once the mesh is nearly fine enough, and a result counts only then. */
static refinement plan_refinement(const solver *s, const mesh_solve *last, refinement_history *run)
{
    const double tolerance = s->options->tolerance;
    const assessment *a = &last->report;
    const int base = (int)fmax(5, round(4.6 - 0.55 * log10(tolerance)));
    const int nodes = last->mesh.rule.count;
    const bool near = nodes >= base && a->indicator < 10 * tolerance && !a->damps_a_mode;
    if (run->meshes > 1 && a->indicator < tolerance && a->relative > tolerance && nodes > base) {
        run->accuracy *= fmax(1e-3, fmin(1, 3 * tolerance / a->relative));
        run->strictness = fmax(1e-3, fmin(0.3 * run->strictness, a->indicator / a->relative));
    }
    run->accuracy = fmax(1e-15, fmin(run->accuracy * (near ? 0.1 : 1), 0.5 * tolerance));
    const int other_degree = nodes < MOST_NODES ? nodes + 1 : nodes - 1;
    const int next = near ? other_degree : (nodes > base ? nodes : base);
    return (refinement){.nodes = next,
                        .stagger = next != nodes,
                        .target = 3 * tolerance * run->strictness,
                        .tolerance = tolerance,
                        .deepen = near};
}

static optimizer_plan plan_optimizer(const solver *s, const mesh_solve *parent,
                                     const refinement *plan)
{
    const assessment *a = &parent->report;
    /* No mesh is solved far beyond the accuracy that it can have. At a flat minimum, a step is
     * only a small part of the way. */
    const double margin = s->flat_start ? 0.02 : 0.2;
    const double goal =
        margin * fmax(s->options->tolerance, 1e-4 * fmin(a->indicator, 1e-2) * !plan->deepen);
    return (optimizer_plan){
        .barrier = fmin(1e-4, 1e-3 * a->indicator),
        .warm = true,
        .goal = goal * a->least_share,
        .cost_goal = goal * (s->model->optimised ? a->cost_size : s->h.system.cost_scale),
        .max_steps = 100};
}

/* No polynomial foretells the costates on new layers beside an end term, where they are unbounded,
 * so there they are taken from their own equation. */
static void sweep_new_layers(mesh_solve *l, const mesh_solve *parent, double *residual)
{
    const int channels = l->c.system->channels;
    collocation_residual(&l->c, l->path.x, residual);
    collocation_accumulate(&l->c, residual);
    for (int node = 0; node < l->c.nodes; node++) {
        const bvp_element *e = &l->mesh.elements[node / l->mesh.rule.count];
        for (int j = channels; e->parent == parent->mesh.count - 1 && j < 2 * channels; j++) {
            const size_t entry = trajectory_entry(&l->path, node, j);
            l->path.x[entry] -= l->path.model->symbols[j].dual ? residual[entry] : 0;
        }
    }
}

static solver_outcome optimize_from_parent(solver *s, mesh_solve *l, const mesh_solve *parent,
                                           optimizer_plan plan)
{
    if (pontryagin_has_end_terms(&s->h) && collocation_evaluate(&l->c, l->path.x, false)) {
        sweep_new_layers(l, parent, l->c.shift); /* the shift is set afresh for each matrix */
    }
    solver_outcome outcome = mesh_solve_optimize(s, l, &plan);
    if (outcome == OUTCOME_STALLED || outcome == OUTCOME_NOT_FINITE) {
        trajectory_transfer(&parent->path, &l->path, true);
        plan.warm = false;
        plan.barrier = 1e-2;
        plan.max_steps = 200;
        outcome = mesh_solve_optimize(s, l, &plan);
    }
    return outcome == OUTCOME_STALLED ? mesh_solve_recover(s, l, &plan) : outcome;
}

static solver_outcome solve_next(solver *s, mesh_solve *l, const mesh_solve *parent,
                                 refinement_history *run)
{
    const refinement plan = plan_refinement(s, parent, run);
    const seed from = {.parent = parent};
    solver_outcome outcome =
        l && mesh_refine(&l->mesh, &parent->mesh, s->model, &parent->report, &plan, &l->kept)
            ? mesh_solve_prepare(s, l, run->accuracy, &from)
            : OUTCOME_NO_MEMORY;
    if (outcome == OUTCOME_CONVERGED) {
        outcome = s->model->marches
                      ? mesh_solve_march(s, l, &from, 0)
                      : optimize_from_parent(s, l, parent, plan_optimizer(s, parent, &plan));
    }
    outcome = outcome == OUTCOME_CONVERGED ? mesh_solve_assess(s, l, parent) : outcome;
    return outcome == OUTCOME_CONVERGED && s->options->method == FO_SHOOTING
               ? shoot_if_accurate(s, l, parent)
               : outcome;
}

/* Sets result->ended when this mesh settles the outcome. */
static void judge(solver *s, mesh_solve *l, const mesh_solve *parent, refinement_history *run,
                  adaptation *result)
{
    const assessment *a = &l->report;
    const double best = result->best ? result->best->report.relative : INFINITY;
    const bool unsettled = a->relative > 0.05 && a->worst >= 0 && a->cost_change < 0;
    /* After a feature is found, the estimate starts again from above the best one. */
    const bool recovering = a->relative < 0.5 * parent->report.relative && !l->o.noisy;
    run->idle =
        a->relative < 0.7 * best || a->spike.persists ? 0 : run->idle + !recovering + l->o.noisy;
    run->spikes = a->spike.persists ? run->spikes + 1 : 0;
    run->drifts = s->model->optimised && unsettled ? run->drifts + 1 : 0;
    l->independent = l->mesh.rule.count != parent->mesh.rule.count && !a->damps_a_mode;
    if (l->independent && a->relative <= s->options->tolerance) {
        result->ended = ENDING_ACCURATE;
    } else if (run->spikes >= 2 &&
               a->spike.length <
                   (a->spike.share > 0.8 * parent->report.spike.share ? 1e-14 : 1e-20)) {
        result->ended = ENDING_SPIKE;
        result->culprit = a->spike.name;
    } else if ((a->impulse && !a->spike.persists) || (run->drifts >= 4 && run->idle >= 3)) {
        result->ended = ENDING_DRIFT;
        result->culprit = a->impulse ? a->impulse : s->model->quantities[a->worst].name;
    } else if (run->idle >= (fmin(best, a->relative) < 1e-3 ? 4 : 6) ||
               run->meshes == MOST_MESHES) {
        result->ended = ENDING_STAGNANT;
    }
}

static void keep_best(adaptation *result, mesh_solve *l, const mesh_solve *parent)
{
    const double leeway = result->best && l->independent && !result->best->independent ? 10 : 1;
    if (result->ended == ENDING_ACCURATE || !result->best ||
        l->report.relative < leeway * result->best->report.relative) {
        if (result->best != parent) {
            mesh_solve_free(result->best);
        }
        result->best = l;
    }
}

/* An optimal control may be far smaller than any that would matter to the cost, and changes of its
 * own size then look flat. So the sizes at the guess count too. */
static fo_curvature first_curvature(solver *s, mesh_solve *l)
{
    const fo_curvature found = optimizer_curvature(&l->o);
    if (found != FO_CURVATURE_DEGENERATE) {
        return found;
    }
    double *own = memcpy(s->scratch, s->h.scale, l->c.width * sizeof(double));
    for (int k = 0; k < l->c.width; k++) {
        s->h.scale[k] = s->model->symbols[k].dual ? own[k] : fmax(own[k], s->first_scale[k]);
    }
    const fo_curvature wider = optimizer_curvature(&l->o);
    memcpy(s->h.scale, own, l->c.width * sizeof(double));
    return wider == FO_CURVATURE_STRICT ? wider : found;
}

/* Newton's last matrix lies within the tolerance of the solution, so its inertia is the test.
 * Strictness is judged on the first mesh: grading alone gives a smoothing operator tiny
 * eigenvalues. */
static fo_curvature final_curvature(const solver *s, mesh_solve *l, fo_curvature coarse)
{
    if (!s->model->optimised) {
        return FO_CURVATURE_UNTESTED;
    }
    const bool tested = s->options->method == FO_COLLOCATION && l->o.proximal == 0;
    if (!tested && optimizer_curvature(&l->o) == FO_CURVATURE_NEGATIVE) {
        return FO_CURVATURE_NEGATIVE;
    }
    return coarse == FO_CURVATURE_STRICT && !s->flat_start ? coarse : FO_CURVATURE_DEGENERATE;
}

/* A variable that grew beyond all its scales to end where the cost is flat, or NULL. */
static const char *runaway(const solver *s, const mesh_solve *l)
{
    for (fo_var var = 0; var < s->model->quantity_count; var++) {
        if (l->report.size[var] > 1e7 * s->first_size[var]) {
            return s->model->quantities[var].name;
        }
    }
    return NULL;
}

adaptation adapt(solver *s, mesh_solve *first)
{
    adaptation result = {.failure =
                             mesh_solve_report(s, first) ? OUTCOME_CANCELLED : OUTCOME_CONVERGED};
    refinement_history run = {.meshes = 1, .strictness = 1, .accuracy = 1};
    const fo_curvature coarse =
        s->model->optimised ? first_curvature(s, first) : FO_CURVATURE_UNTESTED;
    mesh_solve *last = first;
    while (result.failure == OUTCOME_CONVERGED && result.ended == ENDING_FAILED) {
        mesh_solve *next = mesh_solve_create();
        mesh_solve_release(last);
        result.failure = solve_next(s, next, last, &run);
        if (result.failure != OUTCOME_CONVERGED) {
            mesh_solve_free(next);
            break;
        }
        run.meshes++;
        judge(s, next, last, &run, &result);
        keep_best(&result, next, last);
        if (last != result.best) {
            mesh_solve_free(last);
        }
        last = next;
        result.failure = mesh_solve_report(s, last) ? OUTCOME_CANCELLED : OUTCOME_CONVERGED;
    }
    const solver_outcome checked =
        result.ended == ENDING_FAILED ? OUTCOME_CONVERGED : check_derivatives(s, last, false);
    if (checked != OUTCOME_CONVERGED) {
        result = (adaptation){.failure = checked, .best = result.best};
    }
    if (result.ended == ENDING_ACCURATE && last->o.newton) {
        result.curvature = final_curvature(s, last, coarse);
    }
    const bool flat = result.curvature == FO_CURVATURE_DEGENERATE ||
                      (result.ended == ENDING_STAGNANT && s->model->optimised);
    const char *grown = flat ? runaway(s, last) : NULL;
    if (grown) {
        result.ended = ENDING_RUNAWAY;
        result.culprit = grown;
    }
    if (result.best && !result.best->independent) {
        mesh_solve_widen_estimates(result.best, 30 * result.best->accuracy);
    }
    mesh_solve_release(last);
    if (last != result.best) {
        mesh_solve_free(last);
    }
    return result;
}

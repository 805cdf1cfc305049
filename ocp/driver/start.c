#include "ocp/driver/start.h"

#include "ocp/discrete/scaling.h"
#include "ocp/driver/derivative_check.h"
#include "ocp/driver/fallback.h"
#include "ocp/driver/guess_simulation.h"
#include "ocp/driver/probe.h"
#include "ocp/driver/restoration.h"
#include "ocp/estimate/first_mesh.h"
#include "ocp/solution/solution.h"

#include <string.h>

enum {
    STAGE_NODES = 5 /* on the mesh of the stage before, which had about as many */
};

/* The first mesh is good to about this, so neither its table nor Newton's method need do better. */
static const double first_accuracy = 1e-3;
static const double first_cost_accuracy = 1e-4;

typedef struct attempt_plan {
    int elements, layers;
    double filler;
    bool given;     /* see guess_recipe */
    bool other_way; /* simulate what would be joined by lines, and the reverse */
    bool long_span;
} attempt_plan;

/* Cheap and likely first; then fillers that leave a domain's edge or change sign; last, a fine
 * mesh. */
static const attempt_plan attempts[] = {
    {8, 2, 0, true, false, false},   {8, 2, 0, true, true, false},
    {24, 4, 1, false, false, false}, {24, 4, 1, false, true, false},
    {40, 5, 0, true, false, false},  {16, 3, 2, false, false, true},
    {16, 3, -1, false, true, false}, {16, 3, 0.01, false, true, false},
    {160, 6, 0, true, true, false},
};

int start_attempts(const solver *s)
{
    if (s->options->continues) {
        return s->options->guess ? 1 : LIKELY_ATTEMPTS;
    }
    return is_varied(&s->options->varied) ? LIKELY_ATTEMPTS : sizeof attempts / sizeof *attempts;
}

/* States with rates are simulated first; unknown functions start from a line between their ends. */
static guess_recipe recipe_for(const solver *s, const attempt_plan *plan)
{
    const bool simulates = callback_given(&s->problem->dynamics) || s->model->marches;
    return (guess_recipe){plan->given, simulates == plan->other_way, plan->filler, plan->long_span,
                          s->options->varied};
}

static solver_outcome lay_guess(mesh_solve *ms, const attempt_plan *plan)
{
    solver *s = ms->s;
    const ocp_model *m = s->model;
    mesh_result *r = ms->result;
    const double span = model_data_span(m);
    for (int k = 0; k < m->symbol_count; k++) {
        s->h.scale[k] = 1;
    }
    ms->from.recipe = recipe_for(s, plan);
    r->table_accuracy = first_accuracy;
    const fo_solution *stage = s->options->continues ? s->options->guess : NULL;
    const bool is_laid =
        stage
            ? mesh_like(&r->mesh, m, span, &stage->result->mesh, STAGE_NODES, &r->memory)
            : mesh_first(&r->mesh, m, span, plan->elements, plan->layers, FIRST_NODES, &r->memory);
    const solver_outcome outcome = is_laid ? mesh_solve_prepare(ms) : OUTCOME_NO_MEMORY;
    return outcome == OUTCOME_CONVERGED
               ? outcome_of(scales_infer(&s->h, &ms->c, &r->path, NULL, plan->other_way))
               : outcome;
}

solver_outcome start_from_guess(mesh_solve *ms, int attempt)
{
    const solver_outcome outcome = lay_guess(ms, &attempts[attempt]);
    return outcome == OUTCOME_CONVERGED ? check_derivatives(ms->s, &ms->result->path, true)
                                        : outcome;
}

/* Simulates the path's controls on a mesh that can hold their states. */
static solver_outcome follow_controls(mesh_solve *ms, bool unit_states)
{
    mesh_result *outgrown = mesh_solve_finish(ms);
    const seed from = {.iterate = &outgrown->path, .recipe = ms->from.recipe};
    solver_outcome outcome = OUTCOME_NO_MEMORY;
    if (mesh_solve_begin(ms, ms->s, from) &&
        mesh_copy(&ms->result->mesh, &outgrown->mesh, &ms->result->memory)) {
        ms->result->table_accuracy = first_accuracy;
        outcome = mesh_solve_prepare(ms);
    }
    outcome = outcome == OUTCOME_CONVERGED ? simulate_guess(ms, unit_states) : outcome;
    ms->from.iterate = NULL;
    mesh_result_free(outgrown);
    return outcome;
}

/* A first mesh is outgrown at most this often, and up to this size. */
enum {
    MOST_OUTGROWN = 60,
    LARGEST_FIRST_MESH = 1000
};

static solver_outcome optimize_on_growing_mesh(mesh_solve *ms, optimizer_plan *plan,
                                               bool unit_states)
{
    solver *s = ms->s;
    for (int round = 0;; round++) {
        plan->cost_goal = first_cost_accuracy * s->h.system.cost_scale;
        optimizer_plan now = *plan;
        now.projects = round > 0;
        now.may_outgrow = round < MOST_OUTGROWN && ms->result->mesh.count < LARGEST_FIRST_MESH;
        solver_outcome outcome = mesh_solve_optimize(ms, &now);
        if (outcome != OUTCOME_OUTGROWN) {
            return outcome;
        }
        if (!keep_fallback(ms, outcome)) {
            return OUTCOME_NO_MEMORY;
        }
        s->outgrown++;
        plan->barrier = ms->o.at.barrier;
        outcome = follow_controls(ms, unit_states);
        if (outcome != OUTCOME_CONVERGED) {
            return is_fatal(outcome) ? outcome : OUTCOME_OUTGROWN;
        }
    }
}

/* A stage of a continuation is close to the one before, and should stay so. */
static const double barrier_of_a_stage = 1e-5;

static solver_outcome optimize_from_guess(mesh_solve *ms, bool unit_states)
{
    solver *s = ms->s;
    /* A large barrier would draw every varied start to the middle of the bounds. */
    const bool trusted = is_varied(&s->options->varied) ||
                         (ms->from.recipe.given && guess_is_given(s->problem, s->options->guess));
    optimizer_plan plan = {.barrier = trusted ? barrier_near_solution : barrier_from_afar,
                           .goal = first_accuracy,
                           .max_steps = COLD_START_STEPS,
                           .is_first = true};
    plan.barrier = s->options->continues && s->options->guess ? barrier_of_a_stage : plan.barrier;
    solver_outcome outcome = optimize_on_growing_mesh(ms, &plan, unit_states);
    if (outcome == OUTCOME_OUTGROWN) { /* with no path left to restore */
        return OUTCOME_STALLED;
    }
    outcome = outcome == OUTCOME_STALLED ? restore_and_optimize(ms, &plan) : outcome;
    outcome = keep_fallback(ms, outcome) ? outcome : OUTCOME_NO_MEMORY;
    s->flat_start = outcome == OUTCOME_CONVERGED && ms->o.flat && s->model->optimised;
    return outcome == OUTCOME_CONVERGED && s->model->optimised ? probe_stationary_point(ms, plan)
                                                               : outcome;
}

static solver_outcome rescale_and_assess(mesh_solve *ms, bool unit_states)
{
    trajectory *path = &ms->result->path;
    const double *uncertainty =
        ms->uncertainty ? ms->uncertainty : arena_doubles(&ms->work, ms->c.size);
    const solver_outcome outcome =
        uncertainty ? outcome_of(scales_infer(&ms->s->h, &ms->c, path, uncertainty, unit_states))
                    : OUTCOME_NO_MEMORY;
    if (outcome != OUTCOME_CONVERGED) {
        return outcome;
    }
    return collocation_evaluate(&ms->c, path->x, false) ? mesh_solve_assess(ms)
                                                        : OUTCOME_NOT_FINITE;
}

solver_outcome solve_first_mesh(mesh_solve *ms, int attempt)
{
    solver *s = ms->s;
    const attempt_plan *plan = &attempts[attempt];
    solver_outcome outcome = OUTCOME_CONVERGED;
    if (!s->model->marches && !ms->from.recipe.straight && !ms->states_given) {
        outcome = simulate_guess(ms, plan->other_way);
        outcome = outcome == OUTCOME_CONVERGED || is_fatal(outcome) ? outcome : lay_guess(ms, plan);
    }
    if (outcome != OUTCOME_CONVERGED) {
        return outcome;
    }
    memcpy(s->first_scale, s->h.scale, s->model->symbol_count * sizeof(double));
    memcpy(s->first_size, s->h.f->user->size, s->model->quantity_count * sizeof(double));
    outcome =
        s->model->marches ? mesh_solve_march(ms, 0) : optimize_from_guess(ms, plan->other_way);
    return outcome == OUTCOME_CONVERGED ? rescale_and_assess(ms, plan->other_way) : outcome;
}

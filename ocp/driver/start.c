#include "ocp/driver/start.h"

#include "bvp/growth.h"
#include "ocp/discrete/scaling.h"
#include "ocp/driver/derivative_check.h"
#include "ocp/estimate/refine.h"

#include <string.h>

enum {
    FIRST_NODES = 4
};

static const double first_accuracy = 1e-3;

/* E-folds of regrowth that a mesh for the mean error still follows well enough to start from. */
static const double shallow_trough = 7;

typedef struct attempt_plan {
    int elements, layers;
    bool given, other_way;
    double filler;
} attempt_plan;

static const attempt_plan attempts[START_ATTEMPTS] = {
    {8, 2, true, false, 0},   {8, 2, true, true, 0},      {24, 4, false, false, 1},
    {24, 4, false, true, 1},  {40, 5, true, false, 0},    {16, 3, false, false, 2},
    {16, 3, false, true, -1}, {16, 3, false, true, 0.01}, {160, 6, true, true, 0},
};

/* States with rates are simulated first; unknown functions start from a line between their ends. */
static guess_recipe recipe_for(const solver *s, const attempt_plan *plan)
{
    const bool simulates = callback_given(&s->problem->dynamics) || s->model->marches;
    return (guess_recipe){plan->given, simulates == plan->other_way, plan->filler};
}

static double largest_channel(const solver *s, const mesh_solve *l)
{
    double largest = 0;
    for (int i = 0; i < l->c.nodes; i++) {
        for (int j = 0; j < s->model->channel_count; j++) {
            largest = fmax(largest, fabs(l->path.x[trajectory_entry(&l->path, i, j)]));
        }
    }
    return largest;
}

/* Simulates the guessed controls, on a mesh that is refined until it roughly follows the states. */
static solver_outcome simulate_guess(solver *s, mesh_solve *l, const seed *from)
{
    double scale = 0;
    for (int j = 0; j < s->model->channel_count; j++) {
        scale = fmax(scale, s->h.scale[s->model->channels[j].y]);
    }
    double depth = 0;
    for (int round = 0;; round++) {
        solver_outcome outcome = mesh_solve_march(s, l, from, depth);
        const bool failed = outcome != OUTCOME_CONVERGED || largest_channel(s, l) > 1e4 * scale;
        if (failed && !is_fatal(outcome) && depth == 0) {
            /* A trough that was not resolved can come back with any size, and either sign. */
            depth = telling_growth;
            outcome = mesh_solve_prepare(s, l, first_accuracy, from);
            outcome = outcome == OUTCOME_CONVERGED ? mesh_solve_march(s, l, from, depth) : outcome;
        }
        if (outcome == OUTCOME_CONVERGED && largest_channel(s, l) > 1e4 * scale) {
            return OUTCOME_STALLED;
        }
        outcome = outcome == OUTCOME_CONVERGED
                      ? outcome_of(scales_infer(&s->h, &l->c, &l->path, NULL))
                      : outcome;
        if (outcome != OUTCOME_CONVERGED || round == 3) {
            return outcome;
        }
        double error = 0;
        if (!collocation_evaluate(&l->c, l->path.x, false)) {
            return OUTCOME_NOT_FINITE;
        }
        if (!assess_states(&l->report, &s->states, &l->path, &l->kept, &error)) {
            return OUTCOME_NO_MEMORY;
        }
        if (l->report.regrowth > depth + shallow_trough) {
            depth = 2 * l->report.regrowth + shallow_trough; /* the true trough is deeper */
            continue;
        }
        if (error < 0.03 || l->mesh.count > 200) {
            return outcome;
        }
        const bvp_mesh coarse = l->mesh;
        const refinement plan = {FIRST_NODES, 0.03, 0.03, false, false};
        outcome = mesh_refine(&l->mesh, &coarse, s->model, &l->report, &plan, &l->kept)
                      ? mesh_solve_prepare(s, l, first_accuracy, from)
                      : OUTCOME_NO_MEMORY;
        if (outcome != OUTCOME_CONVERGED) {
            return outcome;
        }
    }
}

static solver_outcome first_guess(solver *s, mesh_solve *l, const attempt_plan *plan,
                                  const seed *from)
{
    const ocp_model *m = s->model;
    /* A free span matters to the mesh only through breaks, and then it is anchored. */
    const double span = model_has_free_time(m) ? (model_is_anchored(m) ? m->held.span : 1)
                                               : m->symbols[m->span].value;
    s->h.unit_states = plan->other_way;
    for (int k = 0; k < m->symbol_count; k++) {
        s->h.scale[k] = 1;
    }
    solver_outcome outcome =
        mesh_first(&l->mesh, m, span, plan->elements, plan->layers, FIRST_NODES, &l->kept)
            ? mesh_solve_prepare(s, l, first_accuracy, from)
            : OUTCOME_NO_MEMORY;
    return outcome == OUTCOME_CONVERGED ? outcome_of(scales_infer(&s->h, &l->c, &l->path, NULL))
                                        : outcome;
}

/* A flat stationary point may be an inflection, as u^3 has, which no second derivative shows.
 * So start again from either side of it, and keep what is lower. */
static solver_outcome probe_flat_point(solver *s, mesh_solve *l, optimizer_plan plan)
{
    const size_t bytes = l->c.size * sizeof(double);
    double *flat = arena_copy(&l->work, l->path.x, l->c.size, sizeof(double));
    double *direction = arena_doubles(&l->work, l->o.k.size);
    if (!direction) {
        return OUTCOME_NO_MEMORY;
    }
    const double cost = l->c.total;
    kkt_softest_direction(&l->o.k, l->o.x, direction);
    plan.barrier = l->o.barrier;
    plan.warm = true;
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int i = 0; i < l->c.size; i++) {
            l->path.x[i] = flat[i] + 0.1 * sign * direction[i];
        }
        const solver_outcome outcome = mesh_solve_optimize(s, l, &plan);
        if (is_fatal(outcome) || outcome == OUTCOME_UNBOUNDED ||
            (outcome == OUTCOME_CONVERGED && l->c.total < cost - 10 * plan.cost_goal)) {
            return outcome;
        }
    }
    memcpy(l->path.x, flat, bytes);
    return mesh_solve_optimize(s, l, &plan);
}

static solver_outcome optimize_from_guess(solver *s, mesh_solve *l, bool trusted)
{
    const optimizer_plan plan = {trusted ? 1e-3 : 0.05, false, 1e-3, 1e-4 * s->h.system.cost_scale,
                                 150};
    solver_outcome outcome = mesh_solve_optimize(s, l, &plan);
    outcome = outcome == OUTCOME_STALLED ? mesh_solve_recover(s, l, &plan) : outcome;
    s->flat_start = outcome == OUTCOME_CONVERGED && l->o.flat && s->model->optimised;
    if (s->flat_start) {
        outcome = probe_flat_point(s, l, plan);
    }
    return outcome;
}

/* An equation that reads its unknown only through several integrals differentiates the errors of
 * the element before, so a shorter step is a worse one. It is refined as a whole instead. */
static solver_outcome choose_march(solver *s, const mesh_solve *l)
{
    bool determined = true;
    if (s->states.ivp.channels > 1 &&
        !state_equations_determine(&s->states, &l->path, &determined)) {
        return OUTCOME_NO_MEMORY;
    }
    s->marches = determined;
    return OUTCOME_CONVERGED;
}

solver_outcome solve_first_mesh(solver *s, mesh_solve *l, int attempt)
{
    const attempt_plan *plan = &attempts[attempt];
    const seed from = {.recipe = recipe_for(s, plan)};
    solver_outcome outcome = first_guess(s, l, plan, &from);
    outcome = outcome == OUTCOME_CONVERGED ? check_derivatives(s, l, true) : outcome;
    s->marches = false;
    if (outcome == OUTCOME_CONVERGED && s->model->marches) {
        outcome = choose_march(s, l);
    }
    if (s->marches) {
        return outcome;
    }
    if (outcome == OUTCOME_CONVERGED && !s->model->marches && !from.recipe.straight &&
        !l->states_given) {
        outcome = simulate_guess(s, l, &from);
        if (outcome != OUTCOME_CONVERGED && !is_fatal(outcome)) {
            outcome = first_guess(s, l, plan, &from);
        }
    }
    if (outcome == OUTCOME_CONVERGED) {
        memcpy(s->first_scale, s->h.scale, s->model->symbol_count * sizeof(double));
        memcpy(s->first_size, s->h.f.user.size, s->model->quantity_count * sizeof(double));
        outcome = s->model->marches
                      ? mesh_solve_march(s, l, &from, 0)
                      : optimize_from_guess(
                            s, l, plan->given && guess_is_given(s->problem, s->options->guess));
    }
    if (outcome == OUTCOME_CONVERGED) {
        const double *left =
            s->model->marches ? arena_doubles(&l->work, l->c.size) : l->o.uncertainty;
        outcome = left ? outcome_of(scales_infer(&s->h, &l->c, &l->path, left)) : OUTCOME_NO_MEMORY;
    }
    if (outcome == OUTCOME_CONVERGED && !collocation_evaluate(&l->c, l->path.x, false)) {
        outcome = OUTCOME_NOT_FINITE;
    }
    return outcome == OUTCOME_CONVERGED ? mesh_solve_assess(s, l, NULL) : outcome;
}

#include "ocp/driver/next_mesh.h"

#include "ocp/driver/arc_mesh.h"
#include "ocp/driver/restoration.h"
#include "ocp/driver/shoot.h"
#include "ocp/driver/start.h"
#include "ocp/estimate/refine.h"

/* The degree that is cheapest for a tolerance, on meshes that are graded toward singular points. */
static int graded_nodes_for(double tolerance)
{
    const double least = 5;
    const double at_no_digits = 4.6;
    const double per_digit = 0.55;
    return (int)fmax(least, round(at_no_digits - per_digit * log10(tolerance)));
}

/* One more node gains about this factor, so a mesh within it of the tolerance is worth checking. */
static const double gain_of_a_node = 10;

/* A table starts at this share of the tolerance. Any mesh of another degree may confirm the one
 * before, so it takes a better table than that, down to rounding. */
static const double first_table_share = 1;
static const double checking_table_share = 0.1;
static const double best_table_accuracy = 1e-15;

/* The first mesh is left by a leap, if the degree rises by this much and there is no junction. What
 * the new nodes gain is then foretold too warily, by about the second number. */
enum {
    LEAP_NODES = 4
};
static const double unforeseen_gain = 10;

/* A mesh with a larger indicator has not seen the solution, and Newton's method takes many steps
 * from it. They are cheaper on a scouting mesh, with only one more node. */
static const double blind_indicator = 1;

/* The degree rises to the usual one, and then only to check a mesh that is nearly fine enough. */
static refinement plan_refinement(const mesh_result *last, double tolerance, double *table_accuracy)
{
    const assessment *a = &last->report;
    const int nodes = last->mesh.rule.count;
    const bool may_leap =
        !a->arcs.first && nodes == FIRST_NODES && graded_nodes_for(tolerance) >= nodes + LEAP_NODES;
    const bool scouts = may_leap && a->indicator > blind_indicator;
    const bool leaps = may_leap && !scouts;
    const int usual = scouts ? nodes + 1 : graded_nodes_for(tolerance);
    const bool checks =
        nodes >= usual && a->indicator < gain_of_a_node * tolerance && !a->damps_a_mode;
    const int other_degree = nodes < RADAU_MAX_NODES ? nodes + 1 : nodes - 1;
    const int next = checks ? other_degree : (nodes > usual ? nodes : usual);
    *table_accuracy =
        fmax(best_table_accuracy, fmin(*table_accuracy * (next != nodes ? checking_table_share : 1),
                                       first_table_share * tolerance));
    return (refinement){.nodes = next,
                        .target = (leaps ? unforeseen_gain : 1) * target_factor * tolerance,
                        .tolerance = tolerance,
                        .deepen = checks,
                        .stagger = next != nodes,
                        .joins = leaps,
                        .scouts = scouts};
}

/* Newton's method gets this share of the tolerance; less at a flat minimum, where a step is only a
 * small part of the way. */
static const double newton_share = 0.2;
static const double flat_newton_share = 0.02;

/* No mesh is solved far beyond the accuracy that it can have: this share of its parent's error,
 * which counts up to the second number. */
static const double best_gain_of_a_mesh = 1e-4;
static const double largest_counted_error = 1e-2;

/* A warm start is off by its parent's error, and a barrier of this share of that absorbs it. */
static const double warm_barrier_share = 1e-3;
static const double largest_warm_barrier = 1e-4;

/* After a warm start has failed. */
static const double restart_barrier = 1e-2;

enum {
    WARM_START_STEPS = 100,
    RESTART_STEPS = 200
};

static optimizer_plan plan_optimizer(const solver *s, const assessment *a, const refinement *plan)
{
    const double reachable =
        plan->deepen ? 0 : best_gain_of_a_mesh * fmin(a->indicator, largest_counted_error);
    const double goal =
        (s->flat_start ? flat_newton_share : newton_share) * fmax(s->options->tolerance, reachable);
    return (optimizer_plan){
        .barrier = fmin(largest_warm_barrier, warm_barrier_share * a->indicator),
        .warm = true,
        .goal = goal * a->least_share,
        .cost_goal = goal * (s->model->optimised ? a->cost_size : s->h.system.cost_scale),
        .max_steps = WARM_START_STEPS,
        .unresolved = s->gives_up ? s->unresolved : NULL};
}

/* No polynomial foretells the costates on new layers beside an end term, where they are unbounded,
 * so there they are taken from their own equation. Returns false without memory. */
static bool sweep_new_layers(mesh_solve *ms)
{
    trajectory *path = &ms->result->path;
    const int channels = ms->c.system->channels;
    if (!pontryagin_has_end_terms(&ms->s->h)) {
        return true;
    }
    double *residual = arena_doubles(&ms->work, ms->c.size);
    if (!residual || !collocation_evaluate(&ms->c, path->x, false)) {
        return residual != NULL;
    }
    collocation_residual(&ms->c, path->x, residual);
    collocation_accumulate(&ms->c, residual);
    for (int node = 0; node < ms->c.nodes; node++) {
        const bvp_element *e = &path->mesh->elements[node / path->mesh->rule.count];
        for (int j = channels; e->parent == ms->from.parent->mesh.count - 1 && j < 2 * channels;
             j++) {
            const size_t entry = trajectory_entry(path, node, j);
            path->x[entry] -= path->model->symbols[j].is_multiplier ? residual[entry] : 0;
        }
    }
    return true;
}

static solver_outcome optimize_from_parent(mesh_solve *ms, optimizer_plan plan)
{
    if (!sweep_new_layers(ms)) {
        return OUTCOME_NO_MEMORY;
    }
    solver_outcome outcome = mesh_solve_optimize(ms, &plan);
    if (outcome == OUTCOME_STALLED || outcome == OUTCOME_NOT_FINITE) {
        trajectory_transfer(&ms->from.parent->path, &ms->result->path, true);
        plan.warm = false;
        plan.barrier = restart_barrier;
        plan.max_steps = RESTART_STEPS;
        outcome = mesh_solve_optimize(ms, &plan);
    }
    return outcome == OUTCOME_STALLED ? restore_and_optimize(ms, &plan) : outcome;
}

static void choose_table(mesh_solve *ms, double accuracy)
{
    const mesh_result *parent = ms->from.parent;
    ms->result->table_accuracy = accuracy;
    ms->result->table_for_layers = parent->table_for_layers || parent->report.cost_in_layers;
}

static solver_outcome next_on_arcs(mesh_solve *ms, const refinement *plan)
{
    const optimizer_plan goals = plan_optimizer(ms->s, &ms->from.parent->report, plan);
    const solver_outcome outcome = lay_arcs(ms, *plan);
    if (outcome != OUTCOME_CONVERGED) {
        return outcome;
    }
    return sweep_new_layers(ms) ? solve_on_arcs(ms, &goals) : OUTCOME_NO_MEMORY;
}

static solver_outcome next_without_arcs(mesh_solve *ms, const refinement *plan)
{
    const solver *s = ms->s;
    const mesh_result *parent = ms->from.parent;
    mesh_result *r = ms->result;
    solver_outcome outcome =
        mesh_refine(&r->mesh, &parent->mesh, s->model, &parent->report, plan, &r->memory)
            ? mesh_solve_prepare(ms)
            : OUTCOME_NO_MEMORY;
    if (outcome == OUTCOME_CONVERGED) {
        outcome = s->model->marches
                      ? mesh_solve_march(ms, 0)
                      : optimize_from_parent(ms, plan_optimizer(s, &parent->report, plan));
    }
    outcome = outcome == OUTCOME_CONVERGED ? mesh_solve_assess(ms) : outcome;
    return outcome == OUTCOME_CONVERGED && s->options->method == FO_SHOOTING ? shoot_if_accurate(ms)
                                                                             : outcome;
}

solver_outcome solve_next_mesh(mesh_solve *ms, double *table_accuracy)
{
    solver *s = ms->s;
    const mesh_result *parent = ms->from.parent;
    const refinement plan = plan_refinement(parent, s->options->tolerance, table_accuracy);
    if (arcs_are_worth_trying(s, parent)) {
        choose_table(ms, *table_accuracy);
        const solver_outcome outcome = next_on_arcs(ms, &plan);
        const assessment *a = &ms->result->report;
        s->arc_failures +=
            outcome != OUTCOME_CONVERGED || !(a->arcs_hold || a->adds_pulse || a->adds_needle);
        if (outcome != OUTCOME_STALLED) {
            return outcome;
        }
        mesh_result_free(mesh_solve_finish(ms));
        if (!mesh_solve_begin(ms, s, (seed){.parent = parent})) {
            return OUTCOME_NO_MEMORY;
        }
    }
    choose_table(ms, *table_accuracy);
    return next_without_arcs(ms, &plan);
}

#include "ocp/driver/restoration.h"

#include <string.h>

/* A violation whose minimum lies above the first is infeasible. One that the search only brought
 * below the second is near enough to optimise from. */
static const double infeasible_violation = 1e-5;
static const double restored_violation = 1e-2;

/* The cost is the violation's square, so it must be known well below the square of the first. */
static optimizer_plan search_plan(const pontryagin *h)
{
    const double well_below = 0.1 * infeasible_violation * infeasible_violation;
    return (optimizer_plan){.barrier = barrier_near_solution,
                            .goal = restored_violation,
                            .cost_goal = well_below * h->system.cost_scale,
                            .max_steps = COLD_START_STEPS};
}

static void clear_multipliers(const trajectory *path)
{
    for (int k = 0; k < model_width(path->model); k++) {
        for (int i = 0; path->model->symbols[k].is_multiplier && i < mesh_nodes(path->mesh); i++) {
            path->x[trajectory_entry(path, i, k)] = 0;
        }
    }
}

/* An elastic row's scaled multiplier is its scaled violation. The breach's value is the miss in
 * the user's units. */
static breach worst_elastic_row(const mesh_solve *ms, const double *x)
{
    const ocp_model *m = ms->s->model;
    breach worst = {.requirement = -1, .t = NAN};
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        double square = 0;
        for (int i = 0; r->requirement >= 0 && i < ms->c.nodes; i++) {
            const double amount = x[trajectory_entry(&ms->result->path, i, r->multiplier)] /
                                  ms->s->h.scale[r->multiplier];
            square += ms->c.weight[i] * amount * amount;
        }
        if (sqrt(square) > worst.amount) {
            worst.requirement = r->requirement;
            worst.amount = sqrt(square);
            worst.value = worst.amount * pontryagin_row_scale(&ms->s->h, r->multiplier);
        }
    }
    return worst;
}

/* Stores the point that it finds in the path. */
static solver_outcome minimise_violation(mesh_solve *ms, optimizer *o)
{
    trajectory *path = &ms->result->path;
    const optimizer_plan plan = search_plan(o->at.k.h);
    clear_multipliers(path);
    memcpy(o->at.x, path->x, ms->c.size * sizeof(double));
    const solver_outcome outcome = guess_slacks(&ms->s->h, &ms->c, path, o->at.x)
                                       ? optimizer_run(o, &plan, (projection){0})
                                       : OUTCOME_NOT_FINITE;
    if (outcome != OUTCOME_CONVERGED && outcome != OUTCOME_STALLED) {
        return outcome;
    }
    const breach found = worst_elastic_row(ms, o->at.x);
    if (outcome == OUTCOME_CONVERGED && found.amount > infeasible_violation) {
        ms->s->infeasibility = found;
        return OUTCOME_INFEASIBLE;
    }
    memcpy(path->x, o->at.x, ms->c.size * sizeof(double));
    clear_multipliers(path);
    return found.amount < restored_violation ? OUTCOME_CONVERGED : OUTCOME_STALLED;
}

solver_outcome restore_and_optimize(mesh_solve *ms, const optimizer_plan *plan)
{
    if (ms->s->model->row_count == 0) {
        return OUTCOME_STALLED;
    }
    arena memory = {0};
    pontryagin violation;
    optimizer o;
    pontryagin_derive(&violation, &ms->s->h, FOR_FEASIBILITY);
    bvp_collocation c = collocation_with_system(&ms->c, &violation.system);
    solver_outcome outcome = optimizer_init(&o, &violation, &c, ms->s->watch, &memory)
                                 ? minimise_violation(ms, &o)
                                 : OUTCOME_NO_MEMORY;
    outcome = memory.failed ? OUTCOME_NO_MEMORY : outcome;
    optimizer_free(&o);
    arena_free(&memory);
    return outcome == OUTCOME_CONVERGED ? mesh_solve_optimize(ms, plan) : outcome;
}

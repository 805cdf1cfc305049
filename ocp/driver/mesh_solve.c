#include "ocp/driver/mesh_solve.h"

#include "ocp/discrete/angles.h"
#include "ocp/discrete/indicator.h"
#include "ocp/estimate/amplification.h"
#include "ocp/estimate/jumps.h"
#include "ocp/estimate/junctions.h"
#include "ocp/estimate/refine.h"
#include "ocp/hamiltonian/kernel_tables.h"

#include <stdlib.h>
#include <string.h>

mesh_solve *mesh_solve_create(void)
{
    return calloc(1, sizeof(mesh_solve));
}

void mesh_solve_release(mesh_solve *l)
{
    optimizer_free(&l->o);
    arena_free(&l->work);
    l->o = (optimizer){0};
    l->before = NULL;
}

void mesh_solve_free(mesh_solve *l)
{
    if (l) {
        mesh_solve_release(l);
        arena_free(&l->kept);
        free(l);
    }
}

solver_outcome outcome_of(bvp_outcome outcome)
{
    switch (outcome) {
    case BVP_CONVERGED:
        return OUTCOME_CONVERGED;
    case BVP_NOT_FINITE:
        return OUTCOME_NOT_FINITE;
    case BVP_INTERRUPTED:
        return OUTCOME_CANCELLED;
    case BVP_NO_MEMORY:
        return OUTCOME_NO_MEMORY;
    default:
        return OUTCOME_STALLED;
    }
}

/* The Hessians, the transfers and a march's matrix. */
static double collocation_bytes(const solver *s, const mesh_solve *l)
{
    const double width = model_width(s->model);
    const double block = 0.5 * width * l->mesh.rule.count;
    const double filters = 2.0 * s->h.system.filter_count * (l->moments + l->mesh.rule.count);
    return sizeof(double) *
           (mesh_nodes(&l->mesh) * (width * (width + 8) + filters) + block * block);
}

static solver_outcome fill_guess(solver *s, mesh_solve *l, const seed *from)
{
    if (!from->parent) {
        return guess_fill(&s->h, &l->c, s->options->guess, &from->recipe, &l->path,
                          &l->states_given)
                   ? OUTCOME_CONVERGED
                   : OUTCOME_NO_MEMORY;
    }
    trajectory_transfer(&from->parent->path, &l->path, false);
    l->before = arena_copy(&l->work, l->path.x, l->c.size, sizeof(double));
    return l->before ? OUTCOME_CONVERGED : OUTCOME_NO_MEMORY;
}

/* The Newton matrices of the smallest mesh that could give an error estimate. */
bool mesh_solve_can_fit(const ocp_model *m)
{
    const double block = 5.0 * model_locals(m);
    return m->marches ||
           sizeof(double) * 20 * block * (block + 15.0 * m->channel_count) < max_bytes / 2;
}

solver_outcome mesh_solve_prepare(solver *s, mesh_solve *l, double accuracy, const seed *from)
{
    fo_progress *progress = &s->watch->progress;
    mesh_solve_release(l);
    l->accuracy = accuracy;
    if (l->mesh.count > MAX_ELEMENTS) {
        return OUTCOME_TOO_LARGE;
    }
    if (!pontryagin_set_tables(&s->h, &l->mesh, accuracy, &l->work)) {
        return l->work.failed ? OUTCOME_NO_MEMORY : OUTCOME_TOO_LARGE;
    }
    progress->elements = l->mesh.count;
    progress->nodes = l->mesh.rule.count;
    progress->moments = l->moments = pontryagin_moments(&s->h);
    if (collocation_bytes(s, l) > max_bytes) {
        return OUTCOME_TOO_LARGE;
    }
    if (!collocation_init(&l->c, &s->h.system, &l->mesh, &l->work) ||
        !trajectory_init(&l->path, s->model, &l->mesh, &l->kept)) {
        return OUTCOME_NO_MEMORY;
    }
    return monitor_report(s->watch, FO_EVENT_WORKING) ? OUTCOME_CANCELLED : fill_guess(s, l, from);
}

/* A guess that needs more splits than this blows up, or nearly. */
enum {
    MOST_GUESS_SPLITS = 500
};

/* Four nodes then carry a state over two e-folds with an error of 1e-4. */
static const double guess_tolerance = 0.01;

static solver_outcome march_guess(solver *s, mesh_solve *l, const seed *from, marcher *m)
{
    const march_record *record = march_so_far(m);
    const int most = l->mesh.count + MOST_GUESS_SPLITS;
    solver_outcome outcome = OUTCOME_CONVERGED;
    while (outcome == OUTCOME_CONVERGED && !record->complete) {
        outcome = monitor_poll(s->watch) ? OUTCOME_CANCELLED : outcome_of(march_attempt(m));
        outcome =
            outcome == OUTCOME_CONVERGED && record->mesh.count > most ? OUTCOME_STALLED : outcome;
    }
    if (outcome == OUTCOME_CONVERGED && record->mesh.count > l->mesh.count) {
        outcome = mesh_copy(&l->mesh, &record->mesh, &l->kept)
                      ? mesh_solve_prepare(s, l, l->accuracy, from)
                      : OUTCOME_NO_MEMORY;
    }
    if (outcome != OUTCOME_CONVERGED) {
        return outcome;
    }
    state_equations_store(&s->states, record->x, l->c.nodes, l->path.x);
    return collocation_evaluate(&l->c, l->path.x, false) ? outcome : OUTCOME_NOT_FINITE;
}

solver_outcome mesh_solve_march(solver *s, mesh_solve *l, const seed *from, double depth)
{
    if (ivp_unknowns(&s->states.ivp) == 0) {
        return OUTCOME_CONVERGED;
    }
    state_equations_bind(&s->states, &l->path);
    const march_settings settings = {l->mesh.rule.count, depth > 0 ? guess_tolerance : INFINITY,
                                     .least_share = exp(-depth)};
    marcher *m = march_create(&s->states.ivp, &l->mesh, &settings);
    const solver_outcome outcome = m ? march_guess(s, l, from, m) : OUTCOME_NO_MEMORY;
    march_free(m);
    return outcome;
}

static solver_outcome run_optimizer(solver *s, mesh_solve *l, const optimizer_plan *plan)
{
    if (!l->o.newton) {
        if (kkt_bytes(&s->h, &l->c) + collocation_bytes(s, l) > max_bytes) {
            return OUTCOME_TOO_LARGE;
        }
        if (!optimizer_init(&l->o, &s->h, &l->c, s->watch, &l->work) ||
            !mark_troughs(&l->c, &s->states, &l->path)) {
            return OUTCOME_NO_MEMORY;
        }
    }
    memcpy(l->o.x, l->path.x, l->c.size * sizeof(double));
    if (!plan->warm && !guess_slacks(&s->h, &l->c, &l->path, l->o.x)) {
        return OUTCOME_NOT_FINITE;
    }
    return optimizer_run(&l->o, plan);
}

/* A cost that falls along oscillations which the mesh cannot resolve may be bounded all the same,
 * unless H itself is concave in what oscillates. */
static bool diverges_on_mesh_scale(const mesh_solve *l)
{
    const ocp_model *m = l->path.model;
    for (int k = m->first[SYMBOL_ALGEBRAIC]; k < model_locals(m); k++) {
        const column values = {&l->mesh, l->o.x + k, l->c.locals};
        double curvature = 0;
        for (size_t i = 0; i < (size_t)l->c.nodes; i++) {
            curvature += l->c.hessian[(i * l->c.width + k) * l->c.width + k];
        }
        const double size = column_mean_size(&values);
        if (!m->symbols[k].dual && curvature == 0 && size > 100 * l->c.system->scale[k] &&
            column_mean_error(&values) > 0.3 * size) {
            return true;
        }
    }
    return false;
}

solver_outcome mesh_solve_optimize(solver *s, mesh_solve *l, const optimizer_plan *plan)
{
    const solver_outcome outcome = run_optimizer(s, l, plan);
    if (outcome == OUTCOME_UNBOUNDED && diverges_on_mesh_scale(l)) {
        return OUTCOME_STALLED;
    }
    if (outcome == OUTCOME_CONVERGED) {
        memcpy(l->path.x, l->o.x, l->c.size * sizeof(double));
        unwrap_angles(&s->h, &l->path, l->before, s->scratch);
    }
    return outcome;
}

static void clear_multipliers(const mesh_solve *l)
{
    for (int k = 0; k < l->c.width; k++) {
        for (int i = 0; l->path.model->symbols[k].dual && i < l->c.nodes; i++) {
            l->path.x[trajectory_entry(&l->path, i, k)] = 0;
        }
    }
}

/* An elastic row's scaled multiplier is its scaled violation. */
static breach worst_elastic_row(const solver *s, const mesh_solve *l)
{
    const ocp_model *m = s->model;
    breach worst = {.requirement = -1, .t = NAN};
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        double square = 0;
        for (int i = 0; r->requirement >= 0 && i < l->c.nodes; i++) {
            const double amount =
                l->o.x[trajectory_entry(&l->path, i, r->multiplier)] / s->h.scale[r->multiplier];
            square += l->c.weight[i] * amount * amount;
        }
        if (sqrt(square) > worst.amount) {
            worst.requirement = r->requirement;
            worst.amount = sqrt(square);
        }
    }
    return worst;
}

/* Seeks a point that meets the requirements, and stores it in l->path. */
static solver_outcome restore_feasibility(solver *s, mesh_solve *l)
{
    const optimizer_plan plan = {1e-3, false, 1e-2, 1e-11 * s->h.system.cost_scale, 150};
    clear_multipliers(l);
    s->h.seeks_feasibility = true;
    s->h.first_order = false;
    const solver_outcome outcome = run_optimizer(s, l, &plan);
    s->h.seeks_feasibility = false;
    s->h.first_order = !s->model->optimised;
    if (outcome != OUTCOME_CONVERGED && outcome != OUTCOME_STALLED) {
        return outcome;
    }
    const breach found = worst_elastic_row(s, l);
    if (outcome == OUTCOME_CONVERGED && found.amount > 1e-5) {
        s->infeasibility = found;
        return OUTCOME_INFEASIBLE;
    }
    memcpy(l->path.x, l->o.x, l->c.size * sizeof(double));
    clear_multipliers(l);
    return found.amount < 1e-2 ? OUTCOME_CONVERGED : OUTCOME_STALLED;
}

solver_outcome mesh_solve_recover(solver *s, mesh_solve *l, const optimizer_plan *plan)
{
    const solver_outcome outcome =
        s->model->row_count > 0 ? restore_feasibility(s, l) : OUTCOME_STALLED;
    return outcome == OUTCOME_CONVERGED ? mesh_solve_optimize(s, l, plan) : outcome;
}

static bool find_sensitivities(solver *s, mesh_solve *l)
{
    const ocp_model *m = s->model;
    l->sensitivity = arena_doubles(&l->kept, m->symbol_count);
    for (int i = 0; l->sensitivity && m->optimised && i < m->requirement_count; i++) {
        const requirement *r = &m->requirements[i];
        if (r->how == BY_SYMBOL && m->symbols[r->symbol].group == SYMBOL_KNOWN) {
            l->sensitivity[r->symbol] = pontryagin_sensitivity(&s->h, &l->c, l->path.x, r->symbol);
        }
    }
    return l->sensitivity != NULL;
}

static bool jumps(solver *s, const mesh_solve *l, jump_cause cause)
{
    s->stopped_at = find_jump(&s->h, &l->path, cause, s->scratch);
    return !isnan(s->stopped_at);
}

solver_outcome mesh_solve_assess(solver *s, mesh_solve *l, const mesh_solve *parent)
{
    const evidence from = {.h = &s->h,
                           .states = &s->states,
                           .c = &l->c,
                           .path = &l->path,
                           .before = l->before,
                           .earlier = parent ? &parent->report : NULL,
                           .uncertainty = l->o.uncertainty,
                           .cost_uncertainty = l->o.cost_uncertainty,
                           .unrest = l->o.unrest,
                           .table_accuracy =
                               model_has_kernel(s->model, kernel_is_approximated) ? l->accuracy : 0,
                           .tolerance = s->options->tolerance};
    if (model_has_free_time(s->model) && jumps(s, l, JUMP_IN_TIME)) {
        return OUTCOME_UNDECLARED_JUMP;
    }
    if (s->model->optimised && jumps(s, l, JUMP_IN_UNKNOWNS)) {
        return OUTCOME_DISCONTINUOUS;
    }
    trajectory_mark_rough(&l->path);
    const bool done =
        assess(&l->report, &from, &l->kept) &&
        (!l->o.newton || find_junctions(&l->report, &l->path, &l->o.k.bounds, l->o.x, &l->kept)) &&
        (!parent || find_sensitivities(s, l));
    return done ? OUTCOME_CONVERGED : OUTCOME_NO_MEMORY;
}

void mesh_solve_widen_estimates(mesh_solve *l, double relative)
{
    assessment *a = &l->report;
    const int variables = l->path.model->quantity_count;
    a->cost_error += relative * a->cost_size;
    for (fo_var var = 0; var < variables; var++) {
        a->error[var] += relative * a->size[var];
        for (size_t e = 0; e < (size_t)l->mesh.count; e++) {
            a->local_error[e * variables + var] += relative * a->size[var];
        }
    }
}

bool mesh_solve_report(solver *s, const mesh_solve *l)
{
    fo_progress *progress = &s->watch->progress;
    progress->elements = l->mesh.count;
    progress->nodes = l->mesh.rule.count;
    progress->moments = l->moments;
    progress->cost = s->model->sense * l->report.cost;
    progress->error = l->report.relative;
    const bool cancelled = monitor_report(s->watch, FO_EVENT_MESH_SOLVED);
    progress->mesh++;
    return cancelled;
}

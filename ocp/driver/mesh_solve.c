#include "ocp/driver/mesh_solve.h"

#include "bvp/shift.h"
#include "ocp/discrete/angles.h"
#include "ocp/estimate/amplification.h"
#include "ocp/estimate/arc_reading.h"
#include "ocp/estimate/chatter.h"
#include "ocp/estimate/echoes.h"
#include "ocp/estimate/jumps.h"
#include "ocp/estimate/junctions.h"
#include "ocp/estimate/mesh_assessment.h"
#include "ocp/estimate/needles.h"
#include "ocp/estimate/pulse_layers.h"
#include "ocp/estimate/unresolved.h"
#include "ocp/estimate/watch.h"
#include "ocp/hamiltonian/kernel_tables.h"

#include <string.h>

bool mesh_solve_begin(mesh_solve *ms, solver *s, seed from)
{
    *ms = (mesh_solve){.s = s,
                       .from = from,
                       .unresolved = from.parent && s->gives_up ? s->unresolved : NULL,
                       .result = mesh_result_create()};
    return ms->result != NULL;
}

static void drop_work(mesh_solve *ms)
{
    optimizer_free(&ms->o);
    arena_free(&ms->work);
    ms->o = (optimizer){0};
    ms->before = NULL;
}

mesh_result *mesh_solve_finish(mesh_solve *ms)
{
    drop_work(ms);
    return ms->result;
}

/* The smallest mesh that could give an error estimate, and its table. */
enum {
    LEAST_ELEMENTS = 20,
    LEAST_NODES = 5,
    LEAST_MOMENTS = 15
};

/* Its Newton matrices must leave room for the next mesh. */
bool mesh_solve_can_fit(const ocp_model *m)
{
    const double block = (double)LEAST_NODES * model_locals(m);
    const double states = (double)LEAST_MOMENTS * m->channel_count;
    return m->marches || sizeof(double) * LEAST_ELEMENTS * block * (block + states) < max_bytes / 2;
}

/* The Hessians, some vectors, the transfers and a march's matrix. */
static double collocation_bytes(const mesh_solve *ms)
{
    const double vectors = 8;
    const bvp_mesh *mesh = &ms->result->mesh;
    const double width = model_width(ms->s->model);
    const double block = width / 2 * mesh->rule.count;
    const double filters =
        2.0 * ms->s->h.system.filter_count * (ms->result->moments + mesh->rule.count);
    double delayed = 0;
    for (int f = 0; f < ms->s->h.system.filter_count; f++) {
        const bvp_filter *filter = &ms->s->h.system.filters[f];
        delayed +=
            filter->delay > 0 ? 2.0 * mesh->rule.count * shift_total_states(filter, mesh) : 0;
    }
    return sizeof(double) *
           (mesh_nodes(mesh) * (width * (width + vectors) + filters) + block * block + delayed);
}

static bool fill_guess(mesh_solve *ms)
{
    solver *s = ms->s;
    trajectory *path = &ms->result->path;
    if (ms->from.iterate) {
        trajectory_resample(ms->from.iterate, path);
        return true;
    }
    if (!ms->from.parent) {
        const guess_sources sources = {s->problem, s->options->guess, ms->from.recipe};
        return guess_fill(&s->h, &ms->c, &sources, path, &ms->states_given);
    }
    trajectory_transfer(&ms->from.parent->path, path, false);
    ms->before = arena_copy(&ms->work, path->x, ms->c.size, sizeof(double));
    return ms->before != NULL;
}

solver_outcome mesh_solve_prepare(mesh_solve *ms)
{
    solver *s = ms->s;
    mesh_result *r = ms->result;
    fo_progress *progress = &s->watch->progress;
    drop_work(ms);
    if (r->mesh.count > MAX_ELEMENTS) {
        return OUTCOME_TOO_LARGE;
    }
    if (!pontryagin_set_tables(&s->h, mesh_result_table_needs(r), &ms->work)) {
        return ms->work.failed ? OUTCOME_NO_MEMORY : OUTCOME_TOO_LARGE;
    }
    progress->elements = r->mesh.count;
    progress->nodes = r->mesh.rule.count;
    progress->moments = r->moments = pontryagin_moments(&s->h);
    if (collocation_bytes(ms) > max_bytes) {
        return OUTCOME_TOO_LARGE;
    }
    if (!collocation_init(&ms->c, &s->h.system, &r->mesh, &ms->work) ||
        !trajectory_init(&r->path, s->model, &r->mesh, &r->memory)) {
        return OUTCOME_NO_MEMORY;
    }
    if (monitor_report(s->watch, FO_EVENT_WORKING)) {
        return OUTCOME_CANCELLED;
    }
    return fill_guess(ms) ? OUTCOME_CONVERGED : OUTCOME_NO_MEMORY;
}

/* A path that needs more splits than this blows up, or nearly. */
enum {
    MOST_SPLITS = 500
};

/* Four nodes then carry a state over two e-folds with an error of 1e-4. */
static const double trough_tolerance = 0.01;

static solver_outcome march_to_the_end(mesh_solve *ms, marcher *m)
{
    solver *s = ms->s;
    mesh_result *r = ms->result;
    const march_record *record = march_so_far(m);
    const int most = r->mesh.count + MOST_SPLITS;
    solver_outcome outcome = OUTCOME_CONVERGED;
    while (outcome == OUTCOME_CONVERGED && !record->complete) {
        outcome = monitor_poll(s->watch) ? OUTCOME_CANCELLED : outcome_of(march_attempt(m));
        outcome =
            outcome == OUTCOME_CONVERGED && record->mesh.count > most ? OUTCOME_STALLED : outcome;
    }
    s->stopped_at = s->model->start + record->reached * trajectory_span(&r->path);
    if (outcome == OUTCOME_CONVERGED && record->mesh.count > r->mesh.count) {
        outcome = mesh_copy(&r->mesh, &record->mesh, &r->memory) ? mesh_solve_prepare(ms)
                                                                 : OUTCOME_NO_MEMORY;
    }
    if (outcome != OUTCOME_CONVERGED) {
        return outcome;
    }
    state_equations_store(&s->states, record->x, ms->c.nodes, r->path.x);
    return collocation_evaluate(&ms->c, r->path.x, false) ? outcome : OUTCOME_NOT_FINITE;
}

solver_outcome mesh_solve_march(mesh_solve *ms, double depth)
{
    state_equations *states = &ms->s->states;
    const bvp_mesh *mesh = &ms->result->mesh;
    if (ivp_unknowns(&states->ivp) == 0) {
        return OUTCOME_CONVERGED;
    }
    state_equations_bind(states, &ms->result->path);
    const march_settings settings = {mesh->rule.count, depth > 0 ? trough_tolerance : INFINITY,
                                     .least_share = exp(-depth)};
    marcher *m = march_create(&states->ivp, mesh, &settings);
    const solver_outcome outcome = m ? march_to_the_end(ms, m) : OUTCOME_NO_MEMORY;
    march_free(m);
    return outcome;
}

bool mesh_solve_fits(const mesh_solve *ms)
{
    return kkt_bytes(&ms->s->h, &ms->c) + collocation_bytes(ms) <= max_bytes;
}

solver_outcome mesh_solve_unless_short(const mesh_solve *ms, solver_outcome outcome)
{
    if (ms->work.failed) {
        return OUTCOME_NO_MEMORY;
    }
    return kkt_is_too_large(&ms->o.at.k) ? OUTCOME_TOO_LARGE : outcome;
}

bool mesh_solve_mark_troughs(mesh_solve *ms)
{
    const assessment *before = ms->from.parent ? &ms->from.parent->report : NULL;
    const bool has_none = before && before->indicator < resolved_error && before->regrowth == 0;
    return has_none || mark_troughs(&ms->c, &ms->s->states, &ms->result->path);
}

static solver_outcome create_optimizer(mesh_solve *ms)
{
    solver *s = ms->s;
    if (!mesh_solve_fits(ms)) {
        return OUTCOME_TOO_LARGE;
    }
    return optimizer_init(&ms->o, &s->h, &ms->c, s->watch, &ms->work) && mesh_solve_mark_troughs(ms)
               ? OUTCOME_CONVERGED
               : OUTCOME_NO_MEMORY;
}

/* An oscillation of the mesh has grown to this many times its scale, with this share unresolved. */
static const double grown_oscillation = 100;
static const double unresolved_share = 0.3;

/* A cost that falls along oscillations which the mesh cannot resolve may be bounded all the same,
 * unless H itself is concave in what oscillates. */
static bool diverges_on_mesh_scale(const mesh_solve *ms)
{
    const ocp_model *m = ms->s->model;
    for (int k = m->first[SYMBOL_ALGEBRAIC]; k < model_locals(m); k++) {
        const column values = {&ms->result->mesh, ms->o.at.x + k, ms->c.locals};
        double curvature = 0;
        for (size_t i = 0; i < (size_t)ms->c.nodes; i++) {
            curvature += ms->c.hessian[(i * ms->c.width + k) * ms->c.width + k];
        }
        const double size = column_mean_size(&values);
        if (!m->symbols[k].is_multiplier && curvature == 0 &&
            size > grown_oscillation * ms->c.system->scale[k] &&
            column_mean_error(&values) > unresolved_share * size) {
            return true;
        }
    }
    return false;
}

static solver_outcome watch_inequalities(mesh_solve *ms, const double *x)
{
    solver *s = ms->s;
    const int marked = watch_nodes(&s->h, &ms->result->path, x, s->options->tolerance, s->imposed);
    if (marked < 0) {
        return OUTCOME_NO_MEMORY;
    }
    return marked > 0 ? OUTCOME_BREACHED : OUTCOME_CONVERGED;
}

solver_outcome mesh_solve_optimize(mesh_solve *ms, const optimizer_plan *plan)
{
    solver *s = ms->s;
    trajectory *path = &ms->result->path;
    solver_outcome outcome = ms->o.at.newton ? OUTCOME_CONVERGED : create_optimizer(ms);
    if (outcome != OUTCOME_CONVERGED) {
        return outcome;
    }
    memcpy(ms->o.at.x, path->x, ms->c.size * sizeof(double));
    if (!plan->warm && !guess_slacks(&s->h, &ms->c, path, ms->o.at.x)) {
        return OUTCOME_NOT_FINITE;
    }
    const bool has_dynamics = s->model->optimised && s->states.ivp.channels > 0;
    outcome = optimizer_run(
        &ms->o, plan,
        (projection){has_dynamics ? &s->states : NULL, *path, .may_split = plan->may_outgrow});
    outcome = mesh_solve_unless_short(ms, outcome);
    if (outcome == OUTCOME_UNBOUNDED || outcome == OUTCOME_STALLED || outcome == OUTCOME_SADDLE) {
        const solver_outcome watched = watch_inequalities(ms, ms->o.at.x);
        outcome = watched == OUTCOME_CONVERGED ? outcome : watched;
    }
    if (outcome == OUTCOME_UNBOUNDED && diverges_on_mesh_scale(ms)) {
        return OUTCOME_STALLED;
    }
    if (outcome == OUTCOME_OUTGROWN) {
        memcpy(path->x, ms->o.at.x, ms->c.size * sizeof(double));
        trajectory_mark_rough(path);
    }
    if (outcome == OUTCOME_CONVERGED) {
        memcpy(path->x, ms->o.at.x, ms->c.size * sizeof(double));
        ms->uncertainty = ms->o.uncertainty;
        ms->cost_uncertainty = ms->o.cost_uncertainty;
        ms->noisy = ms->o.noisy;
        unwrap_angles(&s->h, path, ms->before, s->scratch);
    }
    return outcome;
}

static bool jumps(mesh_solve *ms, jump_cause cause)
{
    solver *s = ms->s;
    s->stopped_at = find_jump(&s->h, &ms->result->path, cause, s->scratch);
    return !isnan(s->stopped_at);
}

/* The arcs that the next mesh should try. Returns false without memory. */
static bool propose_arcs(assessment *a, const evidence *from, arena *memory)
{
    if (from->path->contacts && !add_pulses(a, from, memory)) {
        return false;
    }
    if (a->arcs_hold) {
        return arc_map_of_path(&a->arcs, from->path, memory);
    }
    if (a->arcs_lost) {
        return a->overheld ? release_before_end(a, from, memory) : add_needles(a, from, memory);
    }
    return a->adds_pulse || read_arcs(a, from, memory);
}

/* Returns false without memory. */
static bool assess_bounds(mesh_solve *ms, const evidence *from)
{
    mesh_result *r = ms->result;
    assessment *a = &r->report;
    if (!r->path.contacts && ms->o.at.k.bounds.count == 0) {
        return true;
    }
    const bool has_switches =
        r->path.contacts ? list_junctions(a, &r->path, ms->junction_errors, &r->memory)
                         : find_junctions(a, &r->path, &ms->o.at.k.bounds, ms->o.at.x, &r->memory);
    if (!has_switches || !propose_arcs(a, from, &r->memory) ||
        !find_singular_orders(a, from, &r->memory)) {
        return false;
    }
    mark_echoes(a, ms->s->model, &r->mesh);
    doubt_final_controls(a, from);
    return grade_toward_pulses(a, from, &r->memory);
}

/* Between the nodes, a violation is real once the solution is more accurate than that. */
static solver_outcome impose_if_broken_between(mesh_solve *ms)
{
    const solver *s = ms->s;
    const assessment *a = &ms->result->report;
    if (a->watched.amount <= fmax(s->options->tolerance, zero_errors * a->indicator)) {
        return OUTCOME_CONVERGED;
    }
    s->imposed[watch_index(s->model, &s->model->requirements[a->watched.requirement])] = true;
    return OUTCOME_BREACHED;
}

solver_outcome mesh_solve_assess(mesh_solve *ms)
{
    solver *s = ms->s;
    mesh_result *r = ms->result;
    const mesh_result *parent = ms->from.parent;
    const evidence from = {.h = &s->h,
                           .states = &s->states,
                           .c = &ms->c,
                           .path = &r->path,
                           .before = ms->before,
                           .earlier = parent ? &parent->report : NULL,
                           .uncertainty = ms->uncertainty,
                           .noise = ms->noise,
                           .time_rounding = ms->time_rounding,
                           .cost_uncertainty = ms->cost_uncertainty,
                           .unrest = ms->o.at.unrest,
                           .table_accuracy = model_has_kernel(s->model, kernel_is_approximated)
                                                 ? r->table_accuracy
                                                 : 0,
                           .tolerance = s->options->tolerance,
                           .unresolved = ms->unresolved};
    const solver_outcome watched = watch_inequalities(ms, r->path.x);
    if (watched != OUTCOME_CONVERGED) {
        return watched;
    }
    if (model_has_free_time(s->model) && jumps(ms, JUMP_IN_TIME)) {
        return OUTCOME_UNDECLARED_JUMP;
    }
    if (s->model->optimised && jumps(ms, JUMP_IN_UNKNOWNS)) {
        return OUTCOME_DISCONTINUOUS;
    }
    trajectory_mark_rough(&r->path);
    const bool done = assess(&r->report, &from, &r->memory) && assess_bounds(ms, &from);
    r->report.noisy = ms->noisy;
    /* A change of degree always comes with moved break points and another table. */
    r->independent =
        parent && r->mesh.rule.count != parent->mesh.rule.count && !r->report.damps_a_mode;
    return done ? impose_if_broken_between(ms) : OUTCOME_NO_MEMORY;
}

#include "ocp/driver/simulate.h"

#include "ocp/discrete/scaling.h"
#include "ocp/driver/derivative_check.h"
#include "ocp/driver/shoot.h"
#include "ocp/estimate/march_assessment.h"
#include "ocp/estimate/refine.h"
#include "ocp/hamiltonian/kernel_tables.h"

#include <float.h>

enum {
    MOST_ROUNDS = 4,
    MAX_MARCH_ELEMENTS = 2000000
};

/* The local tolerance of the check, as a share of the tolerance, and its range. Above the range,
 * elements are too long for their Legendre terms to tell; below it lies rounding. */
static const double first_share = 0.2;
static const double loosest_local_tolerance = 1e-5;
static const double tightest_local_tolerance = 1e-14;

/* The result is this much stricter than the check, so that their distance is the check's error. */
static const double result_share = 0.03;

/* A table's error has the same sign on every element, so it adds up as a step's does not. */
static const double table_share = 1e-3;
static const double result_table_share = 0.1; /* of the check's */

/* Where no first element is short enough, the two must still differ by about their error. */
static const double shortest_in_check = 1e-90;

/* A true singularity stops both marches within this share of the interval. */
static const double same_stop = 1e-3;

typedef struct pass {
    arena memory;
    bvp_ivp ivp;
    marcher *marcher;
    const march_record *record;
    solver_outcome outcome;
} pass;

static bool pass_begin(pass *p, solver *s, const mesh_solve *guess, const bvp_mesh *frame,
                       march_settings settings, double accuracy)
{
    if (!pontryagin_set_tables(&s->h, NULL, accuracy, &p->memory)) {
        return false;
    }
    state_equations_bind(&s->states, &guess->path);
    p->ivp = s->states.ivp;
    p->marcher = march_create(&p->ivp, frame, &settings);
    p->record = p->marcher ? march_so_far(p->marcher) : NULL;
    return p->marcher != NULL;
}

static void pass_free(pass *p)
{
    march_free(p->marcher);
    arena_free(&p->memory);
}

static bool pass_goes_on(const pass *p, const pass *other)
{
    const bool is_alone = other->outcome != OUTCOME_CONVERGED &&
                          p->record->reached > other->record->reached + same_stop;
    return p->outcome == OUTCOME_CONVERGED && !p->record->complete && !is_alone;
}

/* Both passes keep each value several times over: as they grow, as a path, and to be compared. */
static int most_elements(const solver *s, int nodes)
{
    const double per_node =
        8.0 * sizeof(double) * (model_locals(s->model) + s->model->quantity_count);
    return (int)fmin(MAX_MARCH_ELEMENTS, max_bytes / (per_node * nodes));
}

/* The pass that is behind goes first, so whenever they stop, what is done has its estimate. */
static solver_outcome march_side_by_side(solver *s, pass *fine, pass *check)
{
    const int most = most_elements(s, fine->record->mesh.rule.count);
    s->watch->progress.nodes = fine->record->mesh.rule.count;
    for (;;) {
        const bool fine_goes = pass_goes_on(fine, check);
        const bool check_goes = pass_goes_on(check, fine);
        if (!fine_goes && !check_goes) {
            return fine->outcome != OUTCOME_CONVERGED ? fine->outcome : check->outcome;
        }
        pass *next = !check_goes || (fine_goes && fine->record->reached < check->record->reached)
                         ? fine
                         : check;
        s->watch->progress.elements = fine->record->mesh.count;
        if (monitor_poll(s->watch)) {
            return OUTCOME_CANCELLED;
        }
        if (next->record->mesh.count == most) {
            return OUTCOME_TOO_LARGE;
        }
        next->outcome = outcome_of(march_attempt(next->marcher));
        if (next->outcome == OUTCOME_NO_MEMORY) {
            return OUTCOME_NO_MEMORY;
        }
    }
}

/* The first `count` elements of a pass, and the rest of the frame with no values. */
static bool store_pass(const solver *s, mesh_solve *l, const pass *p, const bvp_mesh *frame,
                       int count)
{
    const bvp_mesh *marched = &p->record->mesh;
    const bvp_element *last = &marched->elements[count - 1];
    for (int e = 0; e < count; e++) {
        mesh_append(&l->mesh, &l->kept, marched->elements[e]);
    }
    for (int e = last->parent; e < frame->count; e++) {
        bvp_element rest = frame->elements[e];
        rest.length = e == last->parent ? last->remaining - rest.remaining : rest.length;
        if (rest.length > 0) {
            mesh_append(&l->mesh, &l->kept, rest);
        }
    }
    mesh_finish(&l->mesh, marched->rule.count);
    if (l->kept.failed || !trajectory_init(&l->path, s->model, &l->mesh, &l->kept)) {
        return false;
    }
    const size_t per_element = (size_t)marched->rule.count * model_locals(s->model);
    for (size_t k = count * per_element; k < l->mesh.count * per_element; k++) {
        l->path.x[k] = NAN;
    }
    state_equations_store(&s->states, p->record->x, count * marched->rule.count, l->path.x);
    trajectory_mark_rough(&l->path);
    return true;
}

static int moments_felt(const pass *p)
{
    const bvp_element *finest = p->record->mesh.elements;
    int most = 0;
    for (const bvp_element *e = finest; e != p->record->mesh.elements + p->record->mesh.count;
         e++) {
        finest = e->start * finest->length > finest->start * e->length ? e : finest;
    }
    for (const bvp_filter *f = p->ivp.filters; f != p->ivp.filters + p->ivp.filter_count; f++) {
        const int felt = f->integrator ? 0 : transfer_states_felt(f, finest->start, finest->length);
        most = felt > most ? felt : most;
    }
    return most;
}

/* What is zero is judged against its scale. The guess knew nothing of growth, stiffness or singular
 * data, while the march has seen what went into each channel. */
static void take_scales(solver *s, const pass *p)
{
    for (int j = 0; j < p->ivp.channels; j++) {
        if (p->record->terms[j] > least_tracked_size) {
            scales_set_channel(&s->h, s->states.symbol[j], p->record->terms[j]);
        }
    }
}

/* The gap between the two methods joins the drift. */
static solver_outcome shoot_instead(solver *s, mesh_solve *l, march_evidence *from, double *drift)
{
    if (!collocation_init(&l->c, &s->h.system, &l->mesh, &l->work)) {
        return OUTCOME_NO_MEMORY;
    }
    const solver_outcome outcome = shoot_path(s, l);
    for (int k = 0; outcome == OUTCOME_CONVERGED && k < l->c.size; k++) {
        drift[k] = copysign(fabs(drift[k]) + fabs(l->o.uncertainty[k]), drift[k]);
    }
    return outcome == OUTCOME_CONVERGED && !assess_march(&l->report, from, &l->kept)
               ? OUTCOME_NO_MEMORY
               : outcome;
}

/* Fills `l` with as much of the fine pass as the check has covered too. */
static solver_outcome compare_passes(solver *s, mesh_solve *l, mesh_solve *other, const pass *fine,
                                     const pass *check, const bvp_mesh *frame)
{
    const bvp_mesh *marched = &fine->record->mesh;
    int count = marched->count;
    while (count > 0 && !check->record->complete &&
           mesh_time(marched, count - 1, 1).elapsed >= check->record->reached) {
        count--;
    }
    if (count == 0) {
        return OUTCOME_STALLED;
    }
    if (!store_pass(s, l, fine, frame, count) ||
        !store_pass(s, other, check, frame, check->record->mesh.count)) {
        return OUTCOME_NO_MEMORY;
    }
    double *drift = arena_doubles(&l->work, (size_t)mesh_nodes(&l->mesh) * model_locals(s->model));
    if (!drift) {
        return OUTCOME_NO_MEMORY;
    }
    state_equations_store(&s->states, fine->record->drift, count * marched->rule.count, drift);
    take_scales(s, fine);
    l->moments = moments_felt(fine);
    other->moments = moments_felt(check);
    other->report = (assessment){.cost = NAN, .relative = NAN};
    march_evidence from = {&s->h, &l->path, &other->path, drift, count, s->options->tolerance};
    if (!assess_march(&l->report, &from, &l->kept)) {
        return OUTCOME_NO_MEMORY;
    }
    l->report.noisy = check->record->noisy;
    const bool shoots = s->options->method == FO_SHOOTING && count == l->mesh.count &&
                        l->report.relative <= s->options->tolerance;
    return shoots ? shoot_instead(s, l, &from, drift) : OUTCOME_CONVERGED;
}

/* One pair of marches. `result` is NULL when there is nothing to show. */
typedef struct round_of_marches {
    solver_outcome outcome;
    mesh_solve *result;
} round_of_marches;

/* Passes that lose the tolerance and then stop at different times are stopped by their own errors.
 * Any other stop is the problem's, and leaves nothing to show. */
static round_of_marches conclude(solver *s, const pass *fine, const pass *check,
                                 const bvp_mesh *frame, solver_outcome outcome)
{
    const double reached = fmin(fine->record->reached, check->record->reached);
    const bool stopped = outcome == OUTCOME_STALLED || outcome == OUTCOME_NOT_FINITE;
    s->stopped_at = s->model->start + reached * (s->model->end - s->model->start);
    if (outcome == OUTCOME_NO_MEMORY ||
        (stopped && fabs(fine->record->reached - check->record->reached) <= same_stop)) {
        return (round_of_marches){outcome, NULL};
    }
    mesh_solve *l = mesh_solve_create();
    mesh_solve *other = mesh_solve_create();
    const solver_outcome compared =
        l && other ? compare_passes(s, l, other, fine, check, frame) : OUTCOME_NO_MEMORY;
    if (compared == OUTCOME_CONVERGED && outcome == OUTCOME_CONVERGED) {
        (void)mesh_solve_report(s, other);
        outcome = mesh_solve_report(s, l) ? OUTCOME_CANCELLED : outcome;
    }
    mesh_solve_free(other);
    if (compared != OUTCOME_CONVERGED || (stopped && !l->report.amplified)) {
        mesh_solve_free(l);
        return (round_of_marches){is_fatal(compared) ? compared : outcome, NULL};
    }
    mesh_solve_release(l);
    return (round_of_marches){outcome, l};
}

static round_of_marches march_pair(solver *s, const mesh_solve *guess, const bvp_mesh *frame,
                                   double tolerance)
{
    const int nodes = (int)round(4.6 - 0.5 * log10(tolerance));
    const double accuracy = fmax(table_share * tolerance, DBL_EPSILON);
    pass check = {0};
    pass fine = {0};
    round_of_marches done = {OUTCOME_NO_MEMORY, NULL};
    if (pass_begin(&check, s, guess, frame,
                   (march_settings){nodes, tolerance, .shift = 0.5, .shortest = shortest_in_check},
                   accuracy) &&
        pass_begin(&fine, s, guess, frame,
                   (march_settings){nodes + 2, result_share * tolerance, .with_drift = true},
                   result_table_share * accuracy)) {
        done = conclude(s, &fine, &check, frame, march_side_by_side(s, &fine, &check));
    }
    pass_free(&check);
    pass_free(&fine);
    return done;
}

/* By how much the result misses the tolerance. People quote final states, so these count too. */
static double miss_of(const solver *s, const mesh_solve *l)
{
    const assessment *a = &l->report;
    const location end = location_at(&l->mesh, &end_of_time);
    double relative = a->relative;
    for (fo_var var = 0; var < s->model->quantity_count; var++) {
        const quantity *q = &s->model->quantities[var];
        const double size = fmax(a->size[var], fabs(trajectory_form(&l->path, &end, q->value)));
        const double error = a->local_error[(size_t)end.element * s->model->quantity_count + var];
        relative = q->kind == FO_VAR_STATE ? fmax(relative, 0.3 * error / size) : relative;
    }
    return relative / s->options->tolerance;
}

/* Of two results that are both far off, the better one holds for longer. */
static bool is_better(const solver *s, round_of_marches next, const mesh_solve *best)
{
    if (!next.result || !best) {
        return next.result != NULL;
    }
    const bool far_off = best->report.relative > s->options->tolerance && best->report.amplified;
    return next.outcome == OUTCOME_CONVERGED &&
           (miss_of(s, next.result) < 0.5 * miss_of(s, best) || miss_of(s, next.result) <= 1 ||
            (far_off && next.result->report.accurate_until > best->report.accurate_until));
}

static adaptation march_in_rounds(solver *s, const mesh_solve *guess, const bvp_mesh *frame)
{
    adaptation result = {0};
    double tolerance = fmin(first_share * s->options->tolerance, loosest_local_tolerance);
    for (int count = 1; count <= MOST_ROUNDS; count++) {
        tolerance = fmax(tolerance, tightest_local_tolerance);
        const round_of_marches next = march_pair(s, guess, frame, tolerance);
        const bool better = is_better(s, next, result.best);
        mesh_solve_free(better ? result.best : next.result);
        result.best = better ? next.result : result.best;
        result.failure =
            better || !result.best || is_fatal(next.outcome) ? next.outcome : result.failure;
        const double miss =
            next.outcome == OUTCOME_CONVERGED && better ? miss_of(s, result.best) : INFINITY;
        const bool is_noise = better && result.best->report.noisy && !result.best->report.amplified;
        if (!better || is_fatal(next.outcome) || miss <= 1 || is_noise ||
            tolerance == tightest_local_tolerance) {
            break;
        }
        /* Errors that have saturated do not tell how much they grew. */
        tolerance *= result.best->report.relative < 0.01 ? 0.1 / miss : 0;
    }
    return result;
}

adaptation simulate(solver *s, mesh_solve *guess)
{
    bvp_mesh frame;
    adaptation result = mesh_of_segments(&frame, s->model, &guess->kept)
                            ? march_in_rounds(s, guess, &frame)
                            : (adaptation){.failure = OUTCOME_NO_MEMORY};
    mesh_solve_free(guess);
    if (result.best &&
        (result.failure == OUTCOME_STALLED || result.failure == OUTCOME_NOT_FINITE)) {
        result.ended = ENDING_STAGNANT; /* stopped by its own errors */
    } else if (result.best && result.failure == OUTCOME_CONVERGED) {
        const bool accurate = result.best->report.relative <= s->options->tolerance;
        result.failure = check_derivatives(s, result.best, false);
        result.ended = accurate ? ENDING_ACCURATE : ENDING_STAGNANT;
        result.ended = result.failure == OUTCOME_CONVERGED ? result.ended : ENDING_FAILED;
    }
    return result;
}

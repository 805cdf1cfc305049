#include "ocp/driver/simulate.h"

#include "ocp/driver/derivative_check.h"
#include "ocp/driver/march_pair.h"
#include "ocp/driver/sketch.h"
#include "ocp/estimate/first_mesh.h"

enum {
    MOST_ROUNDS = 4
};

/* The local tolerance of the check, as a share of the tolerance, and its range. Above the range,
 * elements are too long for their Legendre terms to tell; below it lies rounding. */
static const double first_share = 1;
static const double loosest_local_tolerance = 1e-5;
static const double tightest_local_tolerance = 1e-14;

/* A further round aims at this share of the tolerance. It is kept if it at least halves the miss.
 */
static const double aimed_share = 0.1;
static const double worthwhile_share = 0.5;

/* Errors above this have saturated, and do not tell how much they grew. */
static const double saturated_error = 0.01;

/* People quote final states, so their errors count too, with this weight. */
static const double final_state_weight = 0.3;

/* An equation that reads its unknown only through several integrals differentiates the errors of
 * the element before, so a shorter step is a worse one. It is refined as a whole instead. */
bool simulation_serves(solver *s, const trajectory *guess, bool *serves)
{
    *serves = s->model->marches;
    return !*serves || s->states.ivp.channels <= 1 ||
           state_equations_determine(&s->states, guess, serves);
}

/* By how much the result misses the tolerance. */
static double miss_of(const solver *s, const mesh_result *r)
{
    const assessment *a = &r->report;
    const location end = location_at(&r->mesh, &end_of_time);
    double relative = a->relative;
    for (fo_var var = 0; var < s->model->quantity_count; var++) {
        const quantity *q = &s->model->quantities[var];
        const double size = fmax(a->size[var], fabs(trajectory_form(&r->path, &end, q->value)));
        const double error = a->local_error[(size_t)end.element * s->model->quantity_count + var];
        relative =
            q->kind == FO_VAR_STATE ? fmax(relative, final_state_weight * error / size) : relative;
    }
    return relative / s->options->tolerance;
}

/* Of two results that are both far off, the better one holds for longer. */
static bool is_better(const solver *s, marched_pair next, const mesh_result *best)
{
    if (!next.result || !best) {
        return next.result != NULL;
    }
    const bool far_off = best->report.relative > s->options->tolerance && best->report.amplified;
    return next.outcome == OUTCOME_CONVERGED &&
           (miss_of(s, next.result) <= fmax(1, worthwhile_share * miss_of(s, best)) ||
            (far_off && next.result->report.accurate_until > best->report.accurate_until));
}

/* The local tolerance of a further round, or 0 if none would help. */
static double next_tolerance(const solver *s, marched_pair last, double tolerance)
{
    const assessment *a = &last.result->report;
    const double miss = last.outcome == OUTCOME_CONVERGED ? miss_of(s, last.result) : INFINITY;
    if (miss <= 1 || (a->noisy && !a->amplified) || tolerance <= tightest_local_tolerance) {
        return 0;
    }
    return fmax(a->relative < saturated_error ? tolerance * aimed_share / miss : 0,
                tightest_local_tolerance);
}

static attempt_result march_in_rounds(solver *s, const trajectory *guess, const bvp_mesh *frame)
{
    attempt_result result = {0};
    double tolerance = fmax(fmin(first_share * s->options->tolerance, loosest_local_tolerance),
                            tightest_local_tolerance);
    for (int round = 0; round < MOST_ROUNDS && tolerance > 0; round++) {
        const marched_pair next = march_pair(s, guess, frame, tolerance);
        const bool better = is_better(s, next, result.best);
        mesh_result_free(better ? result.best : next.result);
        result.best = better ? next.result : result.best;
        if (better || !result.best || is_fatal(next.outcome)) {
            result.outcome = next.outcome;
        }
        tolerance = better && !is_fatal(next.outcome) ? next_tolerance(s, next, tolerance) : 0;
    }
    return result;
}

attempt_result simulate(solver *s, mesh_result *guess)
{
    bvp_mesh frame;
    const bool sketches = s->options->sketched.most_elements > 0;
    attempt_result result =
        mesh_of_segments(&frame, s->model, &guess->memory)
            ? (sketches ? sketch_anew : march_in_rounds)(s, &guess->path, &frame)
            : (attempt_result){.outcome = OUTCOME_NO_MEMORY};
    mesh_result_free(guess);
    if (result.best &&
        (result.outcome == OUTCOME_STALLED || result.outcome == OUTCOME_NOT_FINITE)) {
        result.ended = ENDING_STAGNANT; /* stopped by its own errors */
    } else if (result.best && result.outcome == OUTCOME_CONVERGED && !sketches) {
        const bool accurate = result.best->report.relative <= s->options->tolerance;
        result.outcome = check_derivatives(s, &result.best->path, false);
        if (result.outcome == OUTCOME_CONVERGED) {
            result.ended = accurate ? ENDING_ACCURATE : ENDING_STAGNANT;
        }
    }
    return result;
}

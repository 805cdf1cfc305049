#include "ocp/driver/multistart.h"

#include "ocp/driver/adapt.h"
#include "ocp/driver/continuation.h"
#include "ocp/driver/fallback.h"
#include "ocp/driver/second_order.h"
#include "ocp/driver/simulate.h"
#include "ocp/driver/sketch.h"
#include "ocp/driver/start.h"

/* An attempt that has outgrown its mesh this often was improving all the way. Another start would
 * only repeat that long descent. */
enum {
    LONG_DESCENT = 20
};

static attempt_result failed_attempt(solver *s, solver_outcome outcome)
{
    attempt_result result = {.outcome = outcome};
    if (outcome == OUTCOME_STALLED && s->outgrown >= LONG_DESCENT) {
        result.best = s->fallback;
        s->fallback = NULL;
    }
    return result;
}

static attempt_result run_attempt(solver *s, int attempt)
{
    s->outgrown = 0;
    mesh_solve first;
    bool marches = false;
    solver_outcome outcome = mesh_solve_begin(&first, s, (seed){0})
                                 ? start_from_guess(&first, attempt)
                                 : OUTCOME_NO_MEMORY;
    if (outcome == OUTCOME_CONVERGED && !simulation_serves(s, &first.result->path, &marches)) {
        outcome = OUTCOME_NO_MEMORY;
    }
    if (outcome == OUTCOME_CONVERGED && marches) {
        return simulate(s, mesh_solve_finish(&first));
    }
    outcome = outcome == OUTCOME_CONVERGED ? solve_first_mesh(&first, attempt) : outcome;
    const fo_curvature curvature =
        outcome == OUTCOME_CONVERGED ? curvature_on_first_mesh(&first) : FO_CURVATURE_UNTESTED;
    outcome = mesh_solve_unless_short(&first, outcome);
    if (outcome != OUTCOME_CONVERGED) {
        mesh_result_free(mesh_solve_finish(&first));
        return failed_attempt(s, outcome);
    }
    return adapt(s, mesh_solve_finish(&first), curvature);
}

static attempt_result run_continuation(solver *s, solve_fn *solve_stage)
{
    const fo_options *own = s->options;
    fo_error error = {0};
    fo_options options = *own;
    fo_solution *reached = continue_toward(solve_stage, s->problem, own, s->watch, &error);
    attempt_result result = {.outcome = error.code == FO_OK ? OUTCOME_STALLED : OUTCOME_NO_MEMORY};
    if (reached && error.code == FO_OK && !s->watch->cancelled) {
        options.guess = reached;
        options.continues = true;
        s->options = &options;
        result = run_attempt(s, 0);
        s->options = own;
    }
    fo_solution_free(reached);
    return result;
}

/* After the likely attempts have stalled, a continuation is a better bet than the others. */
static bool is_worth_continuing(const solver *s, const attempt_result *kept)
{
    return kept->outcome == OUTCOME_STALLED && !s->model->marches && !s->options->continues &&
           !is_varied(&s->options->varied) && !model_is_anchored(s->model);
}

/* A failure on a mesh that was still far too coarse says little about the problem. */
static bool is_conclusive(const solver *s, const attempt_result *result)
{
    /* Without equations to solve, a march owes nothing to the guess. */
    const bool marched =
        s->model->marches && result->outcome == OUTCOME_STALLED && s->states.ivp.algebraic == 0;
    return marched || result->ended != ENDING_NONE || is_fatal(result->outcome) ||
           result->outcome == OUTCOME_WRONG_DERIVATIVE ||
           result->outcome == OUTCOME_DISCONTINUOUS ||
           (result->best &&
            (result->best->report.relative < resolved_error || is_fallback(result->best)));
}

/* Of several failures, the later in this list tells the user more. */
typedef enum failure_rank {
    RANK_OTHER,
    RANK_STALLED,
    RANK_INFEASIBLE_ON_A_FINER_MESH,
    RANK_INFEASIBLE,
    RANK_SADDLE_OR_ROUGH_RESULT,
    RANK_UNBOUNDED
} failure_rank;

static failure_rank rank_of(const attempt_result *result)
{
    switch (result->outcome) {
    case OUTCOME_UNBOUNDED:
        return RANK_UNBOUNDED;
    case OUTCOME_INFEASIBLE:
        return result->best ? RANK_INFEASIBLE_ON_A_FINER_MESH : RANK_INFEASIBLE;
    case OUTCOME_SADDLE:
        return RANK_SADDLE_OR_ROUGH_RESULT;
    case OUTCOME_STALLED:
        return result->best ? RANK_SADDLE_OR_ROUGH_RESULT : RANK_STALLED;
    default:
        return RANK_OTHER;
    }
}

enum {
    TELLING_STARTS = 4 /* the first four cover both kinds of guess, on two meshes */
};

/* A least violation that falls below this share of the last may yet reach zero. */
static const double same_violation = 0.5;

/* Whether a failure is likely to be the problem's own. */
static bool is_telling(const solver *s, const attempt_result *result, double violation_before)
{
    return result->outcome == OUTCOME_UNBOUNDED ||
           (s->model->marches && result->outcome == OUTCOME_STALLED) ||
           (result->outcome == OUTCOME_INFEASIBLE &&
            s->infeasibility.amount > same_violation * violation_before);
}

/* Up to this many, imposing the watched inequalities is a better bet than another start. */
enum {
    FEW_INEQUALITIES = 12
};

attempt_result search_starts(solver *s, solve_fn *solve_stage)
{
    attempt_result kept = {.outcome = OUTCOME_NOT_FINITE};
    const int watched = model_watches(s->model);
    const int attempts = watched > 0 && watched <= FEW_INEQUALITIES ? 1 : start_attempts(s);
    int telling = 0;
    if (s->options->sketched.frozen) {
        return sketch_on_frozen_mesh(s);
    }
    if (!mesh_solve_can_fit(s->model)) {
        return (attempt_result){.outcome = OUTCOME_TOO_LARGE};
    }
    bool may_continue = true;
    for (int attempt = 0; attempt < attempts && telling < TELLING_STARTS;) {
        const double violation = s->infeasibility.amount;
        const bool continues =
            may_continue && attempt >= LIKELY_ATTEMPTS && is_worth_continuing(s, &kept);
        attempt_result result =
            continues ? run_continuation(s, solve_stage) : run_attempt(s, attempt++);
        may_continue &= !continues;
        if (s->watch->cancelled && result.outcome != OUTCOME_NO_MEMORY) {
            /* An evaluation that is cut short fails like any other. */
            result.outcome = OUTCOME_CANCELLED;
        }
        if (result.outcome == OUTCOME_CANCELLED && !result.best) {
            result.best = kept.best;
            kept.best = NULL;
        }
        const bool conclusive = is_conclusive(s, &result);
        telling += is_telling(s, &result, violation);
        if (conclusive || rank_of(&result) >= rank_of(&kept)) {
            mesh_result_free(kept.best);
            kept = result;
        } else {
            mesh_result_free(result.best);
        }
        if (conclusive) {
            break;
        }
    }
    return kept;
}

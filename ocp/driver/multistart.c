#include "ocp/driver/multistart.h"

#include "lib/error.h"
#include "ocp/driver/adapt.h"
#include "ocp/driver/anchor_slope.h"
#include "ocp/driver/second_order.h"
#include "ocp/driver/shoot.h"
#include "ocp/driver/simulate.h"
#include "ocp/driver/start.h"
#include "ocp/driver/verdict.h"
#include "ocp/hamiltonian/callbacks.h"
#include "ocp/hamiltonian/expansion_closure.h"
#include "ocp/model/reduce.h"

#include <stdlib.h>

static attempt_result run_attempt(solver *s, int attempt)
{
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
    if (outcome != OUTCOME_CONVERGED) {
        mesh_result_free(mesh_solve_finish(&first));
        return (attempt_result){.outcome = outcome};
    }
    const fo_curvature curvature = curvature_on_first_mesh(&first);
    return adapt(s, mesh_solve_finish(&first), curvature);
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
           (result->best && result->best->report.relative < resolved_error);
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

static attempt_result search_starts(solver *s)
{
    attempt_result kept = {.outcome = OUTCOME_NOT_FINITE};
    int telling = 0;
    if (!mesh_solve_can_fit(s->model)) {
        return (attempt_result){.outcome = OUTCOME_TOO_LARGE};
    }
    for (int attempt = 0; attempt < start_attempts(s) && telling < TELLING_STARTS; attempt++) {
        const double violation = s->infeasibility.amount;
        attempt_result result = run_attempt(s, attempt);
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

/* How an expanded equation is closed depends on its callback, which the reduction cannot call. */
static fo_code reduce_and_close(fo_solution *solution, const fo_problem *p,
                                const expansion *expanded, fo_error *error)
{
    ocp_model *m = &solution->model;
    const fo_code code = reduce(m, &solution->memory, p, expanded, false, error);
    if (code != FO_OK || !m->closure.wanted) {
        return code;
    }
    arena memory = {0};
    const equation_view equation = {m, callback_evaluator(p, m, &memory),
                                    arena_alloc(&memory, input_count(m), sizeof(fo_num)),
                                    arena_alloc(&memory, output_count(m), sizeof(fo_num))};
    const bool failed = memory.failed;
    const bool decays = !failed && closure_mode_decays(&equation);
    arena_free(&memory);
    return failed ? error_no_memory(error)
                  : reduce(m, &solution->memory, p, expanded, decays, error);
}

/* The failures that are the call's fault, or the machine's, rather than an outcome. */
static fo_code refusal(const solver *s, solver_outcome failure, bool has_result, fo_error *error)
{
    if (failure == OUTCOME_UNSUITED) {
        return shoot_refuse(s->obstacle, error);
    }
    if (failure == OUTCOME_UNDECLARED_JUMP) {
        return error_set(error, FO_ERROR_PROBLEM,
                         "the data jump at t = %.10g; with a free final time, that must be "
                         "declared with fo_break",
                         s->stopped_at);
    }
    if (failure == OUTCOME_TOO_LARGE && !has_result) {
        return error_set(error, FO_ERROR_LIMIT,
                         "the problem is too large: its matrices would pass the limit of %g GB. "
                         "Use fewer states, controls, breaks or moments",
                         max_bytes / 1e9);
    }
    return failure == OUTCOME_NO_MEMORY ? error_no_memory(error) : FO_OK;
}

static fo_code run(fo_solution *solution, const fo_problem *p, const fo_options *options,
                   monitor *watch, fo_error *error)
{
    if (options->method == FO_SHOOTING && shoot_obstacle(&solution->model)) {
        return shoot_refuse(shoot_obstacle(&solution->model), error);
    }
    arena memory = {0};
    solver s = {.problem = p, .options = options, .model = &solution->model, .watch = watch};
    attempt_result result = solver_init(&s, &memory)
                                ? search_starts(&s)
                                : (attempt_result){.outcome = OUTCOME_NO_MEMORY};
    pronounce(solution, &s, &result);
    solution->cost_scale = s.h.system.cost_scale;
    if (solution->result && model_is_anchored(s.model) &&
        !measure_anchor_slope(&s, solution->result, &solution->anchor_slope)) {
        result.outcome = OUTCOME_NO_MEMORY;
    }
    arena_free(&memory);
    return refusal(&s, result.outcome, solution->result != NULL, error);
}

fo_solution *solve_once(const fo_problem *p, const fo_options *options, const anchor *held,
                        monitor *watch, fo_error *error)
{
    fo_solution *solution = calloc(1, sizeof *solution);
    fo_code code = solution ? reduce_and_close(solution, p, &options->expanded, error)
                            : error_no_memory(error);
    if (solution && code == FO_OK) {
        if (held) {
            model_set_anchor(&solution->model, *held);
        }
        code = run(solution, p, options, watch, error);
    }
    if (code != FO_OK) {
        fo_solution_free(solution);
        return NULL;
    }
    return solution;
}

#include "ocp/driver/multistart.h"

#include "lib/error.h"
#include "ocp/driver/moving_breaks.h"
#include "ocp/driver/shoot.h"
#include "ocp/driver/simulate.h"
#include "ocp/driver/start.h"
#include "ocp/driver/verdict.h"
#include "ocp/hamiltonian/expansion_closure.h"
#include "ocp/model/reduce.h"

#include <stdlib.h>

static bool solver_init(solver *s, arena *memory)
{
    const ocp_model *m = s->model;
    s->scratch = arena_doubles(memory, 4 * ((size_t)m->symbol_count + m->quantity_count));
    s->first_size = arena_doubles(memory, m->quantity_count);
    s->first_scale = arena_doubles(memory, m->symbol_count);
    if (!pontryagin_init(&s->h, s->problem, m, memory)) {
        return false;
    }
    s->h.interrupted = monitor_poll;
    s->h.watcher = s->watch;
    return state_equations_init(&s->states, &s->h, memory);
}

static adaptation run_attempt(solver *s, int attempt)
{
    mesh_solve *first = mesh_solve_create();
    const solver_outcome outcome = first ? solve_first_mesh(s, first, attempt) : OUTCOME_NO_MEMORY;
    if (outcome != OUTCOME_CONVERGED) {
        mesh_solve_free(first);
        return (adaptation){.failure = outcome};
    }
    return s->marches ? simulate(s, first) : adapt(s, first);
}

/* A failure on a mesh that was still far too coarse says little about the problem. */
static bool is_conclusive(const solver *s, const adaptation *result)
{
    /* Without equations to solve, a march owes nothing to the guess. */
    const bool marched =
        s->model->marches && result->failure == OUTCOME_STALLED && s->states.ivp.algebraic == 0;
    return marched || result->ended != ENDING_FAILED || is_fatal(result->failure) ||
           result->failure == OUTCOME_WRONG_DERIVATIVE ||
           result->failure == OUTCOME_DISCONTINUOUS ||
           (result->best && result->best->report.relative < 1e-3);
}

/* Of several failures, the one that tells the user most. */
static int weight_of(const adaptation *result)
{
    switch (result->failure) {
    case OUTCOME_UNBOUNDED:
        return 5;
    case OUTCOME_INFEASIBLE:
        return result->best ? 2 : 3;
    case OUTCOME_SADDLE:
        return 4;
    case OUTCOME_STALLED:
        return result->best ? 4 : 1;
    default:
        return 0;
    }
}

/* Stops early once four starts, on two meshes, tell the same story. */
static adaptation search_starts(solver *s)
{
    adaptation kept = {.failure = OUTCOME_NOT_FINITE};
    int agreeing = 0;
    if (!mesh_solve_can_fit(s->model)) {
        return (adaptation){.failure = OUTCOME_TOO_LARGE};
    }
    for (int attempt = 0; attempt < START_ATTEMPTS && agreeing < 4; attempt++) {
        const double violation = s->infeasibility.amount;
        adaptation result = run_attempt(s, attempt);
        result.failure = s->watch->cancelled && result.failure != OUTCOME_NO_MEMORY
                             ? OUTCOME_CANCELLED
                             : result.failure;
        const bool conclusive = is_conclusive(s, &result);
        const bool telling =
            result.failure == OUTCOME_UNBOUNDED ||
            (s->model->marches && result.failure == OUTCOME_STALLED) ||
            (result.failure == OUTCOME_INFEASIBLE && s->infeasibility.amount > 0.5 * violation);
        agreeing += telling;
        if (conclusive || weight_of(&result) >= weight_of(&kept)) {
            mesh_solve_free(kept.best);
            kept = result;
        } else {
            mesh_solve_free(result.best);
        }
        if (conclusive) {
            break;
        }
    }
    return kept;
}

/* How an expanded equation is closed depends on its callback, which the reduction cannot call. */
static fo_code reduce_and_close(fo_solution *solution, const fo_problem *p, expansion expanded,
                                fo_error *error)
{
    const fo_code code = reduce(&solution->model, &solution->memory, p, &expanded, false, error);
    if (code != FO_OK || !solution->model.closure.wanted) {
        return code;
    }
    model_functions f;
    if (!functions_init(&f, p, &solution->model, &solution->memory)) {
        return error_no_memory(error);
    }
    return reduce(&solution->model, &solution->memory, p, &expanded, closure_mode_decays(&f),
                  error);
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
    adaptation result =
        solver_init(&s, &memory) ? search_starts(&s) : (adaptation){.failure = OUTCOME_NO_MEMORY};
    pronounce(solution, &s, &result);
    solution->cost_scale = s.h.system.cost_scale;
    if (solution->result && model_is_anchored(s.model) &&
        !measure_anchor_slope(&s, solution->result, &solution->anchor_slope)) {
        result.failure = OUTCOME_NO_MEMORY;
    }
    arena_free(&memory);
    return refusal(&s, result.failure, solution->result != NULL, error);
}

fo_solution *solve_once(const fo_problem *p, const fo_options *options, const anchor *held,
                        monitor *watch, fo_error *error)
{
    fo_solution *solution = calloc(1, sizeof *solution);
    fo_code code =
        solution ? reduce_and_close(solution, p, options->expanded, error) : error_no_memory(error);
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

/* The driver: reduce, start on a coarse mesh, adapt, and pronounce. */
#include "lib/error.h"
#include "ocp/closing.h"
#include "ocp/reduce.h"
#include "ocp/shoot.h"
#include "ocp/start.h"
#include "ocp/verdict.h"

#include <stdlib.h>

static bool solver_init(solver *s, arena *memory)
{
    const ocp_model *m = s->model;
    s->scratch = arena_doubles(memory, 4 * ((size_t)m->symbol_count + m->quantity_count));
    if (!pontryagin_init(&s->h, s->problem, m, memory)) {
        return false;
    }
    s->h.interrupted = monitor_poll;
    s->h.watcher = s->watch;
    return guess_plan_march(m, &s->plan, memory);
}

static adaptation run_attempt(solver *s, int attempt)
{
    level *first = level_create();
    const descent outcome = first ? start_level(s, first, attempt) : DESCENT_NO_MEMORY;
    if (outcome != DESCENT_CONVERGED) {
        level_free(first);
        return (adaptation){.failure = outcome};
    }
    return adapt(s, first);
}

/* A failure on a mesh that was still far too coarse says little about the problem. */
static bool is_conclusive(const adaptation *result)
{
    return result->ended != ENDING_FAILED || is_fatal(result->failure) ||
           result->failure == DESCENT_WRONG_DERIVATIVE ||
           (result->best && result->best->report.relative < 1e-3);
}

/* Of several failures, the one that tells the user most. */
static int weight_of(const adaptation *result)
{
    switch (result->failure) {
    case DESCENT_UNBOUNDED:
        return 5;
    case DESCENT_INFEASIBLE:
        return result->best ? 2 : 3;
    case DESCENT_SADDLE:
        return 4;
    case DESCENT_STALLED:
        return result->best ? 4 : 1;
    default:
        return 0;
    }
}

/* Stops early once four starts, on two meshes, tell the same story. */
static adaptation search_starts(solver *s)
{
    adaptation kept = {.failure = DESCENT_NOT_FINITE};
    int agreeing = 0;
    if (!level_can_fit(s->model)) {
        return (adaptation){.failure = DESCENT_TOO_LARGE};
    }
    for (int attempt = 0; attempt < START_ATTEMPTS && agreeing < 4; attempt++) {
        const double violation = s->infeasibility.amount;
        adaptation result = run_attempt(s, attempt);
        const bool conclusive = is_conclusive(&result);
        const bool telling =
            result.failure == DESCENT_UNBOUNDED ||
            (s->model->marches && result.failure == DESCENT_STALLED) ||
            (result.failure == DESCENT_INFEASIBLE && s->infeasibility.amount > 0.5 * violation);
        agreeing += telling;
        if (conclusive || weight_of(&result) >= weight_of(&kept)) {
            level_free(kept.best);
            kept = result;
        } else {
            level_free(result.best);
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
    const fo_code code = reduce(&solution->model, &solution->memory, p, &expanded, error);
    if (code != FO_OK || !solution->model.closing.wanted) {
        return code;
    }
    classical f;
    if (!classical_init(&f, p, &solution->model, &solution->memory)) {
        return error_no_memory(error);
    }
    expanded.mode_decays = closing_mode_decays(&f);
    return reduce(&solution->model, &solution->memory, p, &expanded, error);
}

static fo_code run(fo_solution *solution, const fo_problem *p, const fo_options *options,
                   monitor *watch, fo_error *error)
{
    const fo_code code = reduce_and_close(solution, p, options->expanded, error);
    if (code != FO_OK) {
        return code;
    }
    if (model_has_free_time(&solution->model) && solution->model.break_count > 0) {
        return error_set(error, FO_ERROR_UNSUPPORTED,
                         "breaks cannot be combined with a free final time");
    }
    if (options->method == FO_SHOOTING && shoot_obstacle(&solution->model)) {
        return shoot_refuse(shoot_obstacle(&solution->model), error);
    }
    arena memory = {0};
    solver s = {.problem = p, .options = options, .model = &solution->model, .watch = watch};
    const adaptation result =
        solver_init(&s, &memory) ? search_starts(&s) : (adaptation){.failure = DESCENT_NO_MEMORY};
    pronounce(solution, &s, &result);
    arena_free(&memory);
    if (result.failure == DESCENT_UNSUITED) {
        return shoot_refuse(s.obstacle, error);
    }
    if (result.failure == DESCENT_TOO_LARGE && !solution->result) {
        return error_set(
            error, FO_ERROR_LIMIT,
            "the problem is too large: its matrices would pass the limit of %g GB. Use "
            "fewer states, controls, breaks or moments",
            max_bytes / 1e9);
    }
    return result.failure == DESCENT_NO_MEMORY ? error_no_memory(error) : FO_OK;
}

typedef struct other_solution {
    const fo_solution *truncated, *whole;
    fo_var var;
} other_solution;

static double value_in_whole(const void *context, double t)
{
    const other_solution *other = context;
    const double start = other->whole->model.start;
    const double stretched =
        start + (t - start) * (solution_span(other->whole) / solution_span(other->truncated));
    return fo_solution_value(other->whole, other->var,
                             fmin(stretched, fo_solution_final_time(other->whole)));
}

/* The truncation error is the distance from the solution with the compressed table. */
static fo_code measure_truncation(fo_solution *solution, const fo_problem *p, fo_options options,
                                  monitor *watch, fo_error *error)
{
    const fo_progress work = watch->progress;
    fo_solution *whole = calloc(1, sizeof *whole);
    options.expanded = (expansion){0};
    options.method = FO_COLLOCATION;
    options.tolerance = fmax(options.tolerance, 1e-8);
    const fo_code code = whole ? run(whole, p, &options, watch, NULL) : FO_ERROR_MEMORY;
    if (code == FO_OK && whole->status == FO_SOLVED) {
        solution->cost_truncation = fabs(fo_solution_cost(solution) - fo_solution_cost(whole));
        solution->truncation = arena_doubles(&solution->memory, p->variable_count);
        for (fo_var var = 0; solution->truncation && var < p->variable_count; var++) {
            solution->truncation[var] = solution_mean_distance(
                solution, var, value_in_whole, &(other_solution){solution, whole, var});
        }
    }
    fo_solution_free(whole);
    watch->progress = work;
    return code == FO_ERROR_MEMORY || solution->memory.failed ? error_no_memory(error) : FO_OK;
}

fo_solution *fo_solve(const fo_problem *p, const fo_options *options, fo_error *error)
{
    const fo_options chosen = options_or_defaults(options);
    if (options_validate(&chosen, error) != FO_OK) {
        return NULL;
    }
    monitor watch;
    monitor_start(&watch, &chosen);
    fo_solution *solution = calloc(1, sizeof *solution);
    if (!solution) {
        error_no_memory(error);
        return NULL;
    }
    fo_code code = run(solution, p, &chosen, &watch, error);
    if (code == FO_OK && chosen.expanded.kind != EXPANSION_COMPRESSED && solution->result) {
        code = measure_truncation(solution, p, chosen, &watch, error);
    }
    if (code != FO_OK) {
        fo_solution_free(solution);
        return NULL;
    }
    solution->work = watch.progress;
    solution->work.seconds = monitor_seconds(&watch);
    return solution;
}

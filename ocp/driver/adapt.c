#include "ocp/driver/adapt.h"

#include "ocp/driver/derivative_check.h"
#include "ocp/driver/hard_controls.h"
#include "ocp/driver/next_mesh.h"
#include "ocp/driver/second_order.h"
#include "ocp/driver/stopping.h"

/* An estimate that no independent mesh confirmed may hide this many times the accuracy of its
 * table. */
static const double hidden_table_error = 30;

static bool is_better(const mesh_result *next, const attempt_result *result)
{
    const mesh_result *best = result->best;
    return result->ended == ENDING_ACCURATE || !is_comparable(best, next) ||
           next->report.relative < best->report.relative;
}

/* Frees `last` unless it stays the best. The least of many estimates is likely to be too small, so
 * the best must also answer for its distance from the mesh after it. */
static void keep_best(attempt_result *result, mesh_result *next, mesh_result *last)
{
    if (last == result->best && !is_better(next, result)) {
        mesh_result_doubt(last, next);
    }
    mesh_result *former = result->best;
    result->best = is_better(next, result) ? next : former;
    if (former != result->best && former != last) {
        mesh_result_free(former);
    }
    if (last != result->best) {
        mesh_result_free(last);
    }
}

/* What only the mesh that ended the refinement can tell. */
static void examine_ending(mesh_solve *ms, fo_curvature first, attempt_result *result)
{
    result->outcome = check_derivatives(ms->s, &ms->result->path, false);
    if (result->outcome == OUTCOME_CONVERGED && result->ended == ENDING_ACCURATE) {
        result->curvature = curvature_on_last_mesh(ms, first);
        result->outcome = mesh_solve_unless_short(ms, result->outcome);
    }
    if (result->outcome != OUTCOME_CONVERGED) {
        result->ended = ENDING_NONE;
        result->curvature = FO_CURVATURE_UNTESTED;
    }
}

attempt_result adapt(solver *s, mesh_result *first, fo_curvature curvature)
{
    attempt_result result = {.outcome =
                                 solver_report(s, first) ? OUTCOME_CANCELLED : OUTCOME_CONVERGED};
    double table_accuracy = first->table_accuracy;
    refinement_record record = {.meshes = 1,
                                .degenerate = s->model->optimised && !is_strict(s, curvature)};
    mesh_result *last = first;
    control_record controls = {.error = INFINITY};
    s->arc_failures = 0;
    s->gives_up = false;
    while (result.outcome == OUTCOME_CONVERGED && result.ended == ENDING_NONE) {
        mesh_solve next;
        choose_unresolved(s, last, &controls);
        result.outcome = mesh_solve_begin(&next, s, (seed){.parent = last})
                             ? solve_next_mesh(&next, &table_accuracy)
                             : OUTCOME_NO_MEMORY;
        if (result.outcome != OUTCOME_CONVERGED) {
            mesh_result_free(mesh_solve_finish(&next));
            break;
        }
        record.meshes++;
        judge_refinement(s, next.result, last, &record, &result);
        if (result.ended == ENDING_STAGNANT && give_up_as_last_resort(s, &controls)) {
            result.ended = ENDING_NONE;
            record.idle = 0;
        }
        keep_best(&result, next.result, last);
        if (solver_report(s, next.result)) {
            result.outcome = OUTCOME_CANCELLED;
        } else if (result.ended != ENDING_NONE) {
            examine_ending(&next, curvature, &result);
        }
        last = mesh_solve_finish(&next);
    }
    if (result.best && !result.best->independent) {
        mesh_result_widen(result.best, hidden_table_error * result.best->table_accuracy);
    }
    if (last != result.best) {
        mesh_result_free(last);
    }
    return result;
}

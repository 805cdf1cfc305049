#include "ocp/driver/slip_verdict.h"

#include "lib/error.h"
#include "ocp/solution/solution.h"

#include <stdio.h>
#include <string.h>

static void name_zero_cost(const slips *found, fo_solution *solution)
{
    const bool running = found->running.evaluated && !found->running.nonzero;
    const bool terminal = found->terminal.evaluated && !found->terminal.nonzero;
    if (!running && !terminal) {
        return;
    }
    const bool whole = !found->running.nonzero && !found->terminal.nonzero;
    const size_t length = strlen(solution->message);
    (void)snprintf(solution->message + length, sizeof solution->message - length,
                   " Warning: the %scost is identically zero, at every point tried%s. If that is "
                   "not meant, look for a weight of 0 or a division of integers, such as 1/2.",
                   whole ? "" : (running ? "running " : "terminal "),
                   whole && solution->model.optimised ? ", so any feasible trajectory is optimal"
                                                      : "");
}

void slips_pronounce(const slips *found, fo_solution *solution, fo_error *error)
{
    if (*found->overrun && solution) {
        (void)snprintf(solution->message, sizeof solution->message, "%s", found->overrun);
        solution->status = FO_CALLBACK_FAILED;
        solution->curvature = FO_CURVATURE_UNTESTED;
        solution->truncation = NULL;
        solution_drop_optima(solution);
        mesh_result_free(solution->result);
        solution->result = NULL;
    } else if (*found->overrun) {
        error_set(error, FO_ERROR_PROBLEM, "%s", found->overrun);
    } else if (solution && solution->status != FO_CANCELLED &&
               solution->status != FO_CALLBACK_FAILED) {
        name_zero_cost(found, solution);
    }
}

/* Solves that each start from the one before. */
#include "analysis/family.h"
#include "lib/error.h"
#include "ocp/solution/solution.h"

#include <float.h>

/* A warm start may speed a solve up, but must not be why it fails. */
fo_solution *fo_solve_near(const fo_problem *p, const fo_solution *near, const fo_options *options,
                           fo_error *error)
{
    fo_options warm = options_or_defaults(options);
    fo_error first = {0};
    warm.guess = near;
    fo_solution *s = near ? fo_solve(p, &warm, &first) : NULL;
    if (s && (has_trusted_cost(s) || s->status == FO_CANCELLED)) {
        return s;
    }
    fo_options cold = options_or_defaults(options);
    cold.time_limit = s ? fmax(cold.time_limit - s->work.seconds, DBL_MIN) : cold.time_limit;
    fo_solution_free(s);
    if (first.code == FO_ERROR_MEMORY) {
        error_no_memory(error);
        return NULL;
    }
    return fo_solve(p, &cold, error);
}

fo_code fo_sweep(const fo_family *family, const char *parameter, int count, const double *values,
                 const fo_options *options, fo_solution **solutions, fo_error *error)
{
    if (!parameter || !values || !solutions) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "a sweep needs a parameter, its values and room for its solutions");
    }
    fo_code code = FO_OK;
    const fo_solution *near = NULL;
    for (int i = 0; i < count; i++) {
        double value = values[i];
        fo_error refusal = {0};
        fo_problem *p = family_problem_at(family, &(parameter_list){1, &parameter, &value});
        solutions[i] = fo_solve_near(p, near, options, &refusal);
        near = solutions[i] && has_trusted_cost(solutions[i]) ? solutions[i] : near;
        if (code == FO_OK && !solutions[i]) {
            code =
                error_set(error, refusal.code, "%.64s = %g: %s", parameter, value, refusal.message);
        }
        fo_problem_free(p);
    }
    return code;
}

#include "cli/result/comparisons.h"

#include <stdlib.h>

typedef struct gathering {
    const fo_problem *problem;
    double tolerance;
    json_t *rows;
} gathering;

double allowed_error(const fo_comparison *known, double tolerance)
{
    const double promised = tolerance * known->size;
    /* The tolerance bounds a mean over time, not a single value. */
    return known->accuracy +
           (known->kind == FO_REFERENCE_VALUE ? fmax(10 * promised, known->estimate) : promised);
}

static char *name_of(const fo_comparison *known, const fo_problem *p)
{
    if (known->kind == FO_REFERENCE_COST) {
        return text_format("cost");
    }
    const char *name = fo_problem_var_name(p, known->var);
    if (known->kind == FO_REFERENCE_COURSE) {
        return text_format("%s(t)", name);
    }
    return isnan(known->t) ? text_format("%s", name) : text_format("%s(%g)", name, known->t);
}

static void gather(const fo_comparison *known, void *data)
{
    gathering *all = data;
    char *name = name_of(known, all->problem);
    json_t *row = json_object();
    set_member(row, "name", text_to_json(name));
    set_member(row, "error", number_to_json(known->error));
    set_member(row, "estimate", number_to_json(known->estimate));
    set_member(row, "allowed", number_to_json(allowed_error(known, all->tolerance)));
    append(all->rows, row);
    free(name);
}

json_t *comparisons_of(const fo_problem *p, const fo_solution *s, double tolerance)
{
    gathering all = {p, tolerance, json_array()};
    fo_compare(p, s, gather, &all);
    return all.rows;
}

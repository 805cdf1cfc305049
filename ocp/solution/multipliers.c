/* Reading a solution's costates and multipliers. The classical problem minimises sense * cost in
 * scaled time, so each is multiplied by the sense and by a power of the span. */
#include "ocp/solution/solution.h"

static bool locate_optimised(const fo_solution *s, double t, location *at)
{
    return solution_locate(s, t, at) && s->model.optimised;
}

double fo_solution_costate(const fo_solution *s, fo_var var, double t)
{
    const quantity *q = solution_quantity(s, var);
    location at;
    if (!q || q->costate.count == 0 || !locate_optimised(s, t, &at)) {
        return NAN;
    }
    double sum = 0;
    for (const term *part = q->costate.terms; part != q->costate.terms + q->costate.count; part++) {
        sum += part->coefficient * pow(solution_span(s), part->power) *
               trajectory_symbol(&s->result->path, &at, part->symbol);
    }
    return s->model.sense * sum;
}

static int find_requirement(const fo_solution *s, origin from, int owner)
{
    for (int i = 0; s && i < s->model.requirement_count; i++) {
        if (s->model.requirements[i].from == from && s->model.requirements[i].owner == owner) {
            return i;
        }
    }
    return -1;
}

static double multiplier_of(const fo_solution *s, int index, double t)
{
    const requirement *r = index >= 0 ? &s->model.requirements[index] : NULL;
    location at;
    if (!r || !locate_optimised(s, r->where == ALONG_PATH ? t : s->model.start, &at) ||
        r->how == BY_LIMIT_CHECK) {
        return NAN;
    }
    double sum = 0;
    if (r->how == BY_SYMBOL && s->model.symbols[r->symbol].group == SYMBOL_KNOWN) {
        sum = -s->result->sensitivity[r->symbol];
    } else if (r->how == BY_SYMBOL) {
        sum = trajectory_bound_multiplier(&s->result->path, &at, r->symbol) / r->slope;
    }
    for (const row *side = s->model.rows; side != s->model.rows + s->model.row_count; side++) {
        if (side->requirement == index) {
            sum += side->sign * trajectory_symbol(&s->result->path, &at, side->multiplier);
        }
    }
    return s->model.sense * sum / (r->where == ALONG_PATH ? solution_span(s) : 1);
}

double fo_solution_initial_sensitivity(const fo_solution *s, fo_var var)
{
    return -multiplier_of(s, find_requirement(s, FROM_INITIAL, var), NAN);
}

double fo_solution_final_sensitivity(const fo_solution *s, fo_var var)
{
    return -multiplier_of(s, find_requirement(s, FROM_FINAL, var), NAN);
}

const char *fo_solution_constraint_name(const fo_solution *s, fo_constraint index)
{
    const int found = find_requirement(s, FROM_CONSTRAINT, index);
    return found >= 0 ? s->model.requirements[found].name : NULL;
}

double fo_solution_multiplier(const fo_solution *s, fo_constraint index, double t)
{
    return multiplier_of(s, find_requirement(s, FROM_CONSTRAINT, index), t);
}

double fo_solution_bound_multiplier(const fo_solution *s, fo_var var, double t)
{
    return multiplier_of(s, find_requirement(s, FROM_BOUNDS, var), t);
}

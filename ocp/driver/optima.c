#include "ocp/driver/optima.h"

/* A difference is real beyond this many times the sum of its two estimates. */
static const double telling_errors = 3;

/* A constraint that is missed by less than this share of its size is missed through the mesh. */
static const double rough_feasibility = 1e-3;

/* Controls that are whole turns apart, with the same states and cost, are one angle. */
static const double full_turn = 6.283185307179586;

bool is_optimum(const fo_solution *s, double tolerance)
{
    if (!s || !s->result || !s->model.optimised || s->status == FO_CANCELLED) {
        return false;
    }
    const assessment *a = &s->result->report;
    return has_trusted_cost(s) || fmax(fmax(a->imposed.amount, a->watched.amount),
                                       a->checked.amount) <= fmax(tolerance, rough_feasibility);
}

/* Each of two results may be off by the tolerance, whatever its estimate. */
static bool is_real(const optimum_list *list, double difference, double errors, double size)
{
    return difference > telling_errors * errors + 2 * list->tolerance * size;
}

/* Reports hold the minimised cost, so this serves a maximum too. */
static bool is_clearly_better(const optimum_list *list, const fo_solution *s,
                              const fo_solution *other)
{
    const assessment *a = &s->result->report;
    const assessment *b = &other->result->report;
    return is_real(list, b->cost - a->cost, a->cost_error + b->cost_error,
                   fmax(a->cost_size, b->cost_size));
}

/* Between costs that cannot be told apart, the status decides. In a tie, neither is better. */
static bool is_better(const optimum_list *list, const fo_solution *s, const fo_solution *other)
{
    if (is_clearly_better(list, s, other) || is_clearly_better(list, other, s)) {
        return s->result->report.cost < other->result->report.cost;
    }
    if (s->status == FO_SOLVED || other->status == FO_SOLVED) {
        return other->status != FO_SOLVED;
    }
    return has_trusted_cost(s) != has_trusted_cost(other)
               ? has_trusted_cost(s)
               : s->result->report.relative < other->result->report.relative;
}

typedef struct pair {
    const fo_solution *s, *other;
    fo_var var;
} pair;

static double other_value(const void *context, double t)
{
    const pair *both = context;
    const double value = solution_stretched_value(both->other, both->s, both->var, t);
    if (fo_solution_var_kind(both->s, both->var) != FO_VAR_CONTROL) {
        return value;
    }
    const double turns = (fo_solution_value(both->s, both->var, t) - value) / full_turn;
    return value + full_turn * round(turns);
}

/* Operators and expressions follow from the other variables. */
static bool trajectories_differ(const optimum_list *list, const fo_solution *s,
                                const fo_solution *other)
{
    for (fo_var var = 0; var < s->model.quantity_count; var++) {
        if (fo_solution_var_kind(s, var) != FO_VAR_OPERATOR &&
            is_real(list, solution_mean_distance(s, var, other_value, &(pair){s, other, var}),
                    fo_solution_mean_error(s, var) + fo_solution_mean_error(other, var),
                    fmax(fo_solution_size(s, var), fo_solution_size(other, var)))) {
            return true;
        }
    }
    return false;
}

/* Each start meets a flat family at another point, so only the cost identifies it. */
static bool may_share_a_family(const fo_solution *s, const fo_solution *other)
{
    return s->curvature != FO_CURVATURE_STRICT && other->curvature != FO_CURVATURE_STRICT &&
           (s->curvature == FO_CURVATURE_DEGENERATE || other->curvature == FO_CURVATURE_DEGENERATE);
}

int optima_find(const optimum_list *list, const fo_solution *s)
{
    for (int i = 0; i < list->count; i++) {
        const fo_solution *known = list->entries[i];
        if (!is_clearly_better(list, s, known) && !is_clearly_better(list, known, s) &&
            (may_share_a_family(s, known) || !trajectories_differ(list, s, known))) {
            return i;
        }
    }
    return -1;
}

void optima_add(optimum_list *list, fo_solution *s)
{
    int at = optima_find(list, s);
    if (at >= 0 && !is_better(list, s, list->entries[at])) {
        list->entries[at]->starts++;
        fo_solution_free(s);
        return;
    }
    s->starts = 1;
    if (at >= 0) {
        s->starts += list->entries[at]->starts;
        fo_solution_free(list->entries[at]);
        for (list->count--; at < list->count; at++) {
            list->entries[at] = list->entries[at + 1];
        }
    }
    at = 0;
    while (at < list->count && !is_better(list, s, list->entries[at])) {
        at++;
    }
    for (int i = list->count++; i > at; i--) {
        list->entries[i] = list->entries[i - 1];
    }
    list->entries[at] = s;
}

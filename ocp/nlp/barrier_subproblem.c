#include "ocp/nlp/barrier_subproblem.h"

#include <string.h>

enum {
    MOST_ESCAPES = 6,
    MOST_SHORT_STEPS = 8,
    MOST_IDLE_STEPS = 4
};

typedef struct iteration {
    barrier_subproblem *shared;
    optimizer *o;
    kkt *k;
    solver_outcome outcome;
    bool done;
    double norm, least_norm; /* of the last whole step, and of any so far */
    bool whole;              /* the last step was taken in full */
    int short_steps, idle_steps, small_steps;
} iteration;

static iteration begin_iteration(barrier_subproblem *s)
{
    return (iteration){.shared = s,
                       .o = s->o,
                       .k = &s->o->k,
                       .outcome = OUTCOME_STALLED,
                       .norm = 1,
                       .least_norm = INFINITY};
}

static bool residual_at(void *context, const double *x, double *residual)
{
    kkt *k = ((iteration *)context)->k;
    const bool finite = kkt_evaluate(k, x);
    memcpy(residual, k->residual, k->size * sizeof *residual);
    /* KINSOL would stop at an exact root before its curvature is known. */
    residual[0] += residual[0] == 0 ? 1e-150 : 0;
    return finite;
}

static double next_proximal(double tried, double last, double least)
{
    if (tried > 0) {
        return tried * (last > 0 && tried > 1e-7 ? 6 : 100);
    }
    return last > 0 ? fmax(last / (last > 1e-4 ? 4 : 30), 1e-13) : least;
}

/* Factors with the least proximal term, from `proximal` up, that gives the inertia of a minimum. */
static bool factor_downhill(iteration *it, const double *x, double proximal)
{
    optimizer *o = it->o;
    const double least = fmax(1e-13, fmin(1e-4, 1e-2 * it->norm));
    double dual = 0;
    while (proximal < 1e30 && !o->watch->cancelled) {
        const inertia found = kkt_factor(it->k, x, proximal, dual);
        if (found == INERTIA_OF_MINIMUM) {
            o->proximal = proximal;
            o->dual = dual;
            return true;
        }
        if (found == INERTIA_SINGULAR && dual < 1e-6 && (proximal > 0 || dual == 0)) {
            dual = dual > 0 ? 1000 * dual : 1e-12;
        } else {
            proximal = next_proximal(proximal, o->proximal, least);
        }
    }
    return false;
}

static double cost_change(iteration *it, const double *x, const double *step)
{
    return it->k->h->model->optimised ? fabs(pontryagin_cost_slope(it->k->h, it->k->c, x, step))
                                      : 0;
}

static bool is_feasible(const iteration *it, double leeway)
{
    return it->k->quality.violation <= leeway + it->shared->plan->goal + 1e-9;
}

static bool meets_goal(iteration *it, const double *x, const double *step, double error)
{
    return error <= it->shared->plan->goal &&
           barrier_unrest(&it->k->bounds, it->k->c, x, step) <= 0.02 * it->shared->plan->goal &&
           cost_change(it, x, step) <= it->shared->plan->cost_goal;
}

/* If the old matrix shrinks the step a hundredfold, it still holds and needs no successor. */
static bool old_matrix_confirms(iteration *it, const double *x, const double *residual,
                                double *step)
{
    if (!it->shared->last || !it->whole || it->o->proximal > 0 || !is_feasible(it, 0)) {
        return false;
    }
    kkt_solve(it->k, residual, step);
    const double norm = kkt_step_norm(it->k, x, step);
    if (!(norm <= 0.01 * it->norm && meets_goal(it, x, step, norm))) {
        return false;
    }
    it->shared->rate = it->o->unrest = 0;
    return true;
}

/* At a stationary point that needs a proximal term, leaves along `step`, the most negative
 * curvature. */
static bool escape_saddle(iteration *it, const double *x, double *step)
{
    kkt *k = it->k;
    const double slope =
        pontryagin_cost_slope(k->h, k->c, x, step) + barrier_slope(&k->bounds, x, step);
    double length = (slope > 0 ? -0.05 : 0.05) * ++it->shared->escapes;
    for (int trial = 0; trial < 10; trial++) {
        for (int i = 0; i < k->size; i++) {
            step[i] *= length;
        }
        barrier_clip(&k->bounds, x, step);
        for (int i = 0; i < k->size; i++) {
            it->o->search.trial[i] = x[i] + step[i];
        }
        if (kkt_evaluate(k, it->o->search.trial)) {
            search_restart(&it->o->search, k->quality);
            *it = begin_iteration(it->shared);
            return true;
        }
        length = 0.25;
    }
    return false;
}

/* Whether the iterate is stationary with negative curvature, whose direction then replaces the
 * step. If the curvature is only flat, the step is recomputed with a proximal term that small. */
static bool is_saddle(iteration *it, const double *x, const double *residual, double *step)
{
    optimizer *o = it->o;
    if (o->proximal <= flat_curvature || it->k->banded ||
        kkt_step_norm(it->k, x, step) * fmax(1, fmin(o->proximal, 1e3)) > 1e-4) {
        return false;
    }
    if (kkt_factor(it->k, x, flat_curvature, o->dual) == INERTIA_OF_MINIMUM) {
        o->proximal = flat_curvature;
    } else if (kkt_factor(it->k, x, o->proximal, o->dual) == INERTIA_OF_MINIMUM) {
        kkt_softest_direction(it->k, x, step);
        if (kkt_curves_down(it->k, step, o->proximal)) {
            return true;
        }
    }
    kkt_solve(it->k, residual, step);
    return false;
}

static void judge_convergence(iteration *it, const double *x, const double *step, double norm)
{
    barrier_subproblem *s = it->shared;
    s->rate = fmin(norm / it->norm, 0.95);
    it->small_steps = s->last && it->whole && meets_goal(it, x, step, norm / (1 - s->rate))
                          ? it->small_steps + 1
                          : 0;
    /* Rounding has the last word when small steps stop shrinking. */
    const double small = it->whole ? 1e-3 : 0.01 * s->plan->goal;
    it->idle_steps = norm > 0.9 * it->least_norm && norm < small ? it->idle_steps + 1 : 0;
    it->least_norm = fmin(it->least_norm, norm);
    it->o->unrest = barrier_unrest(&it->k->bounds, it->k->c, x, step);
    const bool settled = it->o->unrest <= s->plan->goal;
    s->noisy = it->idle_steps >= (settled ? MOST_IDLE_STEPS : 4 * MOST_IDLE_STEPS) &&
               (s->last || it->o->barrier < rounding_barrier);
    it->done = s->noisy || it->small_steps > (it->o->proximal > 0);
    s->rate = it->idle_steps > 0 ? 0.5 : s->rate;
}

static newton_verdict judge_step(iteration *it, const double *x, const double *step, double norm,
                                 double length)
{
    optimizer *o = it->o;
    it->whole = length == 1;
    judge_convergence(it, x, step, norm);
    if (!it->shared->last && !it->shared->noisy) {
        it->done = length > 0.6 && barrier_is_centred(&it->k->bounds, x, step) &&
                   norm < fmin(0.3, 3 * sqrt(o->barrier)) + it->shared->plan->goal;
    }
    it->norm = norm;
    /* Dependent rows, or bounds on nodes of no weight, can stop the steps short of feasibility. */
    const bool blocked = !is_feasible(
        it, it->shared->last || it->shared->noisy ? 0 : fmax(30 * norm, sqrt(o->barrier)));
    it->done &= !blocked;
    it->short_steps = ((blocked && o->dual > 0) || length < 1e-2) && length * norm < 1e-3
                          ? it->short_steps + 1
                          : 0;
    o->watch->progress.newton_steps++;
    o->watch->progress.step = norm * length;
    o->watch->progress.cost =
        it->k->h->model->sense ? it->k->h->model->sense * it->k->c->total : NAN;
    /* A fall from a wild start down to ordinary values is no sign of unboundedness. */
    if (it->k->quality.cost - fmin(it->shared->first_cost, 0) < (o->proximal > 0 ? -1e10 : -1e25)) {
        it->outcome = OUTCOME_UNBOUNDED;
        return NEWTON_FAIL;
    }
    return monitor_report(o->watch, FO_EVENT_NEWTON_STEP) || it->short_steps > MOST_SHORT_STEPS
               ? NEWTON_FAIL
               : NEWTON_GO_ON;
}

static newton_verdict take_step(void *context, const double *x, const double *residual,
                                double *step)
{
    iteration *it = context;
    optimizer *o = it->o;
    const merit start = it->k->quality;
    if (it->done || old_matrix_confirms(it, x, residual, step)) {
        return NEWTON_DONE;
    }
    if (it->shared->steps_left-- <= 0) {
        return NEWTON_FAIL;
    }
    if (!collocation_evaluate(it->k->c, x, true)) {
        it->outcome = OUTCOME_NOT_FINITE;
        return NEWTON_FAIL;
    }
    double proximal = it->k->h->seeks_feasibility ? o->barrier : 0;
    for (int attempt = 0; attempt < 3 && factor_downhill(it, x, proximal); attempt++) {
        kkt_solve(it->k, residual, step);
        if (attempt == 0 && !it->k->h->seeks_feasibility && is_saddle(it, x, residual, step)) {
            const bool escaped = it->shared->escapes < MOST_ESCAPES && escape_saddle(it, x, step);
            it->outcome = escaped ? OUTCOME_STALLED : OUTCOME_SADDLE;
            return escaped ? NEWTON_GO_ON : NEWTON_FAIL;
        }
        const double norm = kkt_step_norm(it->k, x, step);
        const double length = search_along(&o->search, x, residual, start, step);
        if (length > 0) {
            return judge_step(it, x, step, norm, length);
        }
        search_restart(&o->search, start);
        proximal = attempt == 0 ? o->proximal : fmax(1e-2, 100 * o->proximal);
    }
    /* Even the shortest step may have left the callbacks' domain. */
    it->outcome = it->k->h->last_fault.current ? OUTCOME_NOT_FINITE : it->outcome;
    return NEWTON_FAIL;
}

solver_outcome subproblem_solve(barrier_subproblem *s)
{
    optimizer *o = s->o;
    iteration it = begin_iteration(s);
    const newton_problem problem = {.size = o->k.size,
                                    .residual = residual_at,
                                    .step = take_step,
                                    .damped = true,
                                    .max_steps = s->steps_left + MOST_ESCAPES + 2,
                                    .context = &it};
    o->watch->progress.barrier = o->barrier;
    kkt_set_barrier(&o->k, o->barrier);
    if (!kkt_evaluate(&o->k, o->x)) {
        return OUTCOME_NOT_FINITE;
    }
    search_restart(&o->search, o->k.quality);
    s->first_cost = isnan(s->first_cost) ? o->k.quality.cost : s->first_cost;
    bvp_outcome outcome = BVP_STALLED;
    /* KINSOL also stops when a step is lost in rounding. */
    for (int left = s->steps_left + 1; outcome == BVP_STALLED && s->steps_left < left;) {
        left = s->steps_left;
        outcome = newton_solve(o->newton, &problem, o->x);
    }
    if (o->watch->cancelled) {
        return OUTCOME_CANCELLED;
    }
    return outcome == BVP_CONVERGED ? OUTCOME_CONVERGED : it.outcome;
}

#include "ocp/nlp/optimizer.h"

#include "ocp/nlp/barrier_subproblem.h"

#include <string.h>

static const double least_barrier = 1e-24;

bool optimizer_init(optimizer *o, pontryagin *h, bvp_collocation *c, monitor *watch, arena *memory)
{
    *o = (optimizer){.watch = watch};
    if (!kkt_init(&o->k, h, c, memory) || !search_init(&o->search, &o->k, memory)) {
        return false;
    }
    o->x = arena_doubles(memory, o->k.size);
    o->uncertainty = arena_doubles(memory, o->k.size);
    o->fallback = arena_doubles(memory, o->k.size);
    o->newton = memory->failed ? NULL : newton_create(o->k.size);
    return o->newton != NULL;
}

void optimizer_free(optimizer *o)
{
    newton_free(o->newton);
    o->newton = NULL;
}

static bool enter_bounds(optimizer *o, const optimizer_plan *plan)
{
    kkt *k = &o->k;
    kkt_set_barrier(k, o->barrier);
    barrier_enter(&k->bounds, o->x, plan->warm ? 1e-12 : fmin(0.05, sqrt(o->barrier)));
    if (!plan->warm || k->bounds.count == 0) {
        return true;
    }
    if (!collocation_evaluate(k->c, o->x, model_has_kernel(k->h->model, kernel_is_ordinary))) {
        return false;
    }
    kkt_set_damping(k);
    collocation_residual(k->c, o->x, k->residual);
    barrier_resume(&k->bounds, o->x, k->residual);
    return true;
}

/* One step toward a barrier of zero shows what the barrier and Newton's method have left. It
 * covers half the way at a weakly active bound, and 1 - rate of it at a flat minimum.
 * Returns the factor by which that misses the goal. */
static double measure_uncertainty(optimizer *o, const barrier_subproblem *s)
{
    kkt *k = &o->k;
    if (k->bounds.count > 0) {
        kkt_set_barrier(k, 0);
    }
    if (!kkt_evaluate(k, o->x)) {
        return NAN;
    }
    kkt_solve(k, k->residual, o->uncertainty);
    for (int i = 0; i < k->size; i++) {
        o->uncertainty[i] *= 2.5 / ((1 - s->rate) * (1 - s->rate));
    }
    o->cost_uncertainty = fabs(pontryagin_cost_slope(k->h, k->c, o->x, o->uncertainty));
    return fmax(kkt_step_norm(k, o->x, o->uncertainty) / s->plan->goal,
                o->cost_uncertainty / s->plan->cost_goal);
}

/* Two meshes round alike where a state settles on a value, so their distance misses what the
 * dynamics make of that. The last matrix shows it. */
static void add_rounding(optimizer *o)
{
    kkt_rounding_response(&o->k, o->x, o->fallback);
    o->cost_uncertainty += fabs(pontryagin_cost_slope(o->k.h, o->k.c, o->x, o->fallback));
    for (int i = 0; i < o->k.size; i++) {
        o->uncertainty[i] += copysign(o->fallback[i], o->uncertainty[i]);
    }
}

/* Rounding can stall a very small barrier. The subproblem before it is then the best there is. */
static solver_outcome retreat(optimizer *o, barrier_subproblem *s, double solved)
{
    memcpy(o->x, o->fallback, o->k.size * sizeof(double));
    o->barrier = solved;
    s->last = o->noisy = true;
    s->steps_left = 20;
    const solver_outcome outcome = subproblem_solve(s);
    return outcome == OUTCOME_CONVERGED && isnan(measure_uncertainty(o, s)) ? OUTCOME_NOT_FINITE
                                                                            : outcome;
}

static bool has_barrier(const optimizer *o)
{
    return o->k.bounds.count > 0 || o->k.h->seeks_feasibility;
}

/* Whether a smaller barrier is needless, or of no use, after a last subproblem. */
static bool is_finished(const optimizer *o, const barrier_subproblem *s, double miss)
{
    return miss <= 1 || (s->noisy && o->barrier < rounding_barrier) ||
           o->barrier <= least_barrier || o->k.h->seeks_feasibility;
}

static void lower_barrier(optimizer *o, double target)
{
    if (!o->k.h->seeks_feasibility) {
        kkt_set_damping(&o->k);
    }
    memcpy(o->fallback, o->x, o->k.size * sizeof(double));
    o->barrier *= o->barrier > 1e-3 ? 0.15 : 0.02;
    o->barrier = o->barrier < 2 * target ? target : o->barrier;
}

static solver_outcome follow_barrier(optimizer *o, const optimizer_plan *plan)
{
    barrier_subproblem s = {.o = o, .plan = plan, .steps_left = plan->max_steps, .first_cost = NAN};
    double target = 1e-4 * fmin(plan->goal, plan->cost_goal / o->k.h->system.cost_scale);
    double solved = INFINITY;
    o->barrier = has_barrier(o) ? fmax(plan->barrier, target) : 0;
    o->proximal = o->search.most_violation = 0;
    if (!enter_bounds(o, plan)) {
        return OUTCOME_NOT_FINITE;
    }
    for (;; lower_barrier(o, target)) {
        s.last = o->barrier <= target;
        const solver_outcome outcome = subproblem_solve(&s);
        if (outcome != OUTCOME_CONVERGED) {
            return outcome == OUTCOME_STALLED && solved < 1e-8 ? retreat(o, &s, solved) : outcome;
        }
        solved = o->barrier;
        if (!s.last && !s.noisy) {
            continue;
        }
        const double miss = measure_uncertainty(o, &s);
        if (isnan(miss) || is_finished(o, &s, miss)) {
            o->noisy = s.noisy;
            o->flat = o->proximal > 0 || (s.rate > 0.3 && !has_barrier(o));
            return isnan(miss) ? OUTCOME_NOT_FINITE : OUTCOME_CONVERGED;
        }
        /* At a weakly active bound the error is the barrier's square root. */
        target = fmax(least_barrier, target * fmax(1e-4, 0.2 / (miss * miss)));
    }
}

solver_outcome optimizer_run(optimizer *o, const optimizer_plan *plan)
{
    const solver_outcome outcome = follow_barrier(o, plan);
    if (outcome == OUTCOME_CONVERGED) {
        add_rounding(o);
    }
    return outcome;
}

fo_curvature optimizer_curvature(optimizer *o)
{
    kkt *k = &o->k;
    if (!k->h->model->optimised || !collocation_evaluate(k->c, o->x, true)) {
        return FO_CURVATURE_UNTESTED;
    }
    if (kkt_factor(k, o->x, -flat_curvature, o->dual) == INERTIA_OF_MINIMUM) {
        return FO_CURVATURE_STRICT;
    }
    double proximal = 4 * flat_curvature;
    while (kkt_factor(k, o->x, proximal, fmax(o->dual, 1e-14)) != INERTIA_OF_MINIMUM) {
        if (proximal > 10) {
            return FO_CURVATURE_NEGATIVE;
        }
        proximal *= 5;
    }
    if (proximal == 4 * flat_curvature) {
        return FO_CURVATURE_DEGENERATE;
    }
    kkt_softest_direction(k, o->x, o->fallback);
    return kkt_curves_down(k, o->fallback, proximal) ? FO_CURVATURE_NEGATIVE
                                                     : FO_CURVATURE_DEGENERATE;
}

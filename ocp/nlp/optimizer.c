#include "ocp/nlp/optimizer.h"

#include "ocp/nlp/barrier_subproblem.h"
#include "ocp/nlp/downhill.h"

bool optimizer_init(optimizer *o, pontryagin *h, bvp_collocation *c, monitor *watch, arena *memory)
{
    iterate *at = &o->at;
    *o = (optimizer){.at.watch = watch};
    if (!kkt_init(&at->k, h, c, NULL, memory) || !search_init(&at->search, &at->k, memory)) {
        return false;
    }
    at->x = arena_doubles(memory, at->k.size);
    at->best = arena_doubles(memory, c->size);
    at->best_cost = INFINITY;
    o->uncertainty = arena_doubles(memory, at->k.size);
    o->spare = arena_doubles(memory, at->k.size);
    at->newton = memory->failed ? NULL : newton_create(at->k.size);
    return at->newton != NULL;
}

void optimizer_free(optimizer *o)
{
    newton_free(o->at.newton);
    o->at.newton = NULL;
}

/* How far inside its bounds a variable starts, relative to its room. A cold start goes as far as
 * the central path lies from a weakly active bound, up to a limit. */
static const double warm_margin = 1e-12;
static const double widest_cold_margin = 0.05;

static bool enter_bounds(iterate *at, const optimizer_plan *plan)
{
    kkt *k = &at->k;
    kkt_set_barrier(k, at->barrier);
    const double cold_margin = plan->projects ? at->barrier : sqrt(at->barrier);
    barrier_enter(&k->bounds, at->x,
                  plan->warm ? warm_margin : fmin(widest_cold_margin, cold_margin));
    if (at->search.projects) { /* from a feasible start, steps are judged by their cost */
        projection on_this_mesh = at->search.onto_dynamics;
        on_this_mesh.may_split = false;
        project_states(&on_this_mesh, at->x);
        at->search.onto_dynamics.lacked_memory = on_this_mesh.lacked_memory;
    }
    if (!plan->warm || k->bounds.count == 0) {
        return true;
    }
    if (!collocation_evaluate(k->c, at->x, model_has_kernel(k->h->model, kernel_is_ordinary))) {
        return false;
    }
    kkt_set_damping(k);
    collocation_residual(k->c, at->x, k->residual);
    barrier_resume(&k->bounds, at->x, k->residual);
    return true;
}

/* A step covers only half the way at a weakly active bound. */
static const double remaining_steps = 2.5;

/* One step toward a barrier of zero shows what the barrier and Newton's method have left. At a flat
 * minimum it covers 1 - rate of the way. Returns the factor by which that misses the goal. */
static double measure_uncertainty(optimizer *o, const barrier_subproblem *s)
{
    kkt *k = &o->at.k;
    const double covered = 1 - s->progress.rate;
    if (k->bounds.count > 0) {
        kkt_set_barrier(k, 0);
    }
    if (!kkt_evaluate(k, o->at.x)) {
        return NAN;
    }
    kkt_solve(k, k->residual, o->uncertainty);
    for (int i = 0; i < k->size; i++) {
        o->uncertainty[i] *= remaining_steps / (covered * covered);
    }
    o->cost_uncertainty = fabs(collocation_total_slope(k->c, o->at.x, o->uncertainty));
    return fmax(kkt_judged_norm(k, o->at.x, o->uncertainty) / s->plan->goal,
                o->cost_uncertainty / s->plan->cost_goal);
}

/* Two meshes round alike where a state settles on a value, so their distance misses what the
 * dynamics make of that. The last matrix shows it. */
static void add_rounding(optimizer *o)
{
    kkt *k = &o->at.k;
    kkt_rounding_response(k, o->at.x, o->spare);
    o->cost_uncertainty += fabs(collocation_total_slope(k->c, o->at.x, o->spare));
    for (int i = 0; i < k->size; i++) {
        o->uncertainty[i] += copysign(o->spare[i], o->uncertainty[i]);
    }
}

static bool seeks_feasibility(const optimizer *o)
{
    return o->at.k.h->purpose == FOR_FEASIBILITY;
}

static bool has_barrier(const optimizer *o)
{
    return o->at.k.bounds.count > 0 || seeks_feasibility(o);
}

/* The barrier falls gently while it still shapes the solution, and then fast. */
static const double shaping_barrier = 1e-3;
static const double gentle_fall = 0.15;
static const double fast_fall = 0.02;
static const double near_target = 2; /* a barrier this close is not worth a solve of its own */

static void lower_barrier(optimizer *o, double target)
{
    iterate *at = &o->at;
    if (!seeks_feasibility(o)) {
        kkt_set_damping(&at->k);
    }
    at->barrier *= at->barrier > shaping_barrier ? gentle_fall : fast_fall;
    at->barrier = at->barrier < near_target * target ? target : at->barrier;
}

/* The first barrier to be solved exactly, relative to the goal. */
static const double first_target_share = 1e-4;

/* At a weakly active bound the error is the barrier's root, so this one serves a goal of 1e-12. */
static const double least_barrier = 1e-24;

static double next_target(double target, double miss)
{
    const double margin = 0.2;
    return fmax(least_barrier, target * fmax(first_target_share, margin / (miss * miss)));
}

/* Whether a smaller barrier is needless, or of no use. */
static bool is_finished(const optimizer *o, const barrier_subproblem *s, double miss)
{
    return miss <= 1 || (s->progress.noisy && o->at.barrier < rounding_barrier) ||
           o->at.barrier <= least_barrier || seeks_feasibility(o);
}

/* Newton's method converges at a rate of 1/2 or slower on a singular matrix. */
static const double linear_rate = 0.3;

/* The curvature may also be the barrier's alone, when even the least one moves the solution. */
static bool is_flat(const optimizer *o, const barrier_subproblem *s, double miss)
{
    return o->at.proximal > 0 || (has_barrier(o) ? miss > 1 && o->at.barrier <= least_barrier
                                                 : s->progress.rate > linear_rate);
}

static solver_outcome follow_barrier(optimizer *o, const optimizer_plan *plan)
{
    iterate *at = &o->at;
    barrier_subproblem s = {at, plan, .first_cost = NAN, .steps_left = plan->max_steps};
    double target =
        first_target_share * fmin(plan->goal, plan->cost_goal / at->k.h->system.cost_scale);
    at->barrier = has_barrier(o) ? fmax(plan->barrier, target) : 0;
    at->proximal = at->search.most_violation = 0;
    if (!enter_bounds(at, plan)) {
        return OUTCOME_NOT_FINITE;
    }
    for (bool drifted = false;; lower_barrier(o, target)) {
        const solver_outcome outcome = subproblem_solve(&s, at->barrier <= target);
        if (outcome != OUTCOME_CONVERGED) {
            return outcome;
        }
        drifted |= s.progress.drifts;
        if (!s.progress.exact && !s.progress.noisy) {
            continue;
        }
        const double miss = measure_uncertainty(o, &s);
        if (isnan(miss) || is_finished(o, &s, miss)) {
            o->noisy = s.progress.noisy;
            o->flat = drifted || is_flat(o, &s, miss);
            return isnan(miss) ? OUTCOME_NOT_FINITE : OUTCOME_CONVERGED;
        }
        target = next_target(target, miss);
    }
}

solver_outcome optimizer_run(optimizer *o, const optimizer_plan *plan, projection onto_dynamics)
{
    o->at.k.unresolved = o->at.k.bounds.unresolved = plan->unresolved;
    o->at.k.goal = plan->goal;
    o->at.search.onto_dynamics = onto_dynamics;
    o->at.search.projects = plan->projects && onto_dynamics.states;
    const solver_outcome outcome = follow_barrier(o, plan);
    if (outcome == OUTCOME_CONVERGED) {
        add_rounding(o);
    }
    kkt_set_barrier(&o->at.k, 0);
    return o->at.search.onto_dynamics.lacked_memory ? OUTCOME_NO_MEMORY : outcome;
}

/* Curvature is searched for from just below flat, by this factor, down to what no rounding gives.
 */
static const double nearly_flat = 4e-7;
static const double curvature_factor = 5;
static const double clearly_negative = 10;
static const double least_regularisation_in_test = 1e-14;

fo_curvature optimizer_curvature(optimizer *o)
{
    kkt *k = &o->at.k;
    const double *x = o->at.x;
    if (!k->h->model->optimised || !collocation_evaluate(k->c, x, true)) {
        return FO_CURVATURE_UNTESTED;
    }
    if (kkt_factor(k, x, -flat_curvature, o->at.regularisation) == INERTIA_OF_MINIMUM) {
        return FO_CURVATURE_STRICT;
    }
    double proximal = nearly_flat;
    const double regularisation = fmax(o->at.regularisation, least_regularisation_in_test);
    while (kkt_factor(k, x, proximal, regularisation) != INERTIA_OF_MINIMUM) {
        if (proximal > clearly_negative) {
            return FO_CURVATURE_NEGATIVE;
        }
        proximal *= curvature_factor;
    }
    if (proximal == nearly_flat) {
        return FO_CURVATURE_DEGENERATE;
    }
    return find_way_down(k, x, proximal, regularisation, o->spare) ? FO_CURVATURE_NEGATIVE
                                                                   : FO_CURVATURE_DEGENERATE;
}

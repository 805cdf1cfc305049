#include "ocp/nlp/barrier_subproblem.h"

#include "ocp/nlp/downhill.h"

#include <string.h>

enum {
    MOST_ESCAPES = 6,
    SEARCHES_PER_STEP = 3 /* as it is, with the filter emptied, and as a short gradient step */
};

/* A proximal term of at least this, and this many times the last, makes that gradient step. */
static const double gradient_proximal = 1e-2;
static const double gradient_proximal_raise = 100;

/* A cost is unbounded once it has fallen by this many times its scale: along negative curvature, or
 * at all. */
static const double unbounded_when_concave = 1e10;
static const double unbounded_in_any_case = 1e25;

static bool residual_at(void *context, const double *x, double *residual)
{
    kkt *k = &((barrier_subproblem *)context)->at->k;
    const bool finite = kkt_evaluate(k, x);
    memcpy(residual, k->residual, k->size * sizeof *residual);
    newton_hide_exact_root(residual);
    return finite;
}

/* A cost that falls like a logarithm never gets that far. It is unbounded if it falls as much while
 * an unknown grows from the second of these multiples of its scale to the third, as from the first
 * to the second. Beyond them, rounding stops the growth. */
static const double growth_marks[GROWTH_MARKS] = {1e8, 1e10, 1e12};
static const double steady_fall = 0.999;
static const double least_fall = 1e-9; /* of the cost's scale, for each factor e: above rounding */

static bool falls_steadily(barrier_subproblem *s, const double *x, const double *step)
{
    const kkt *k = &s->at->k;
    const double growth = kkt_growth(k, k->point);
    if (s->marks < GROWTH_MARKS && growth > growth_marks[s->marks]) {
        s->passed[s->marks++] = (growth_mark){log(growth), k->c->total};
    }
    s->nears_bound |= s->marks >= GROWTH_MARKS - 1 && barrier_lies_ahead(&k->bounds, x, step);
    if (s->marks < GROWTH_MARKS || s->nears_bound) {
        return false;
    }
    const growth_mark *m = s->passed;
    const double earlier = (m[0].cost - m[1].cost) / (m[1].log_growth - m[0].log_growth);
    const double later = (m[1].cost - m[2].cost) / (m[2].log_growth - m[1].log_growth);
    return m[2].cost < m[1].cost && earlier > least_fall * k->h->system.cost_scale &&
           later > steady_fall * earlier;
}

/* A fall from a wild start down to ordinary values is no sign of it. */
static bool is_unbounded(barrier_subproblem *s, const double *x, const double *step)
{
    const kkt *k = &s->at->k;
    const double fall = fmin(s->first_cost, 0) - k->quality.cost;
    return fall > (s->at->proximal > 0 ? unbounded_when_concave : unbounded_in_any_case) ||
           (k->h->purpose == FOR_SOLUTION && k->h->model->optimised && falls_steadily(s, x, step));
}

static newton_verdict after_step(barrier_subproblem *s, const double *x, const double *step,
                                 double norm, double length)
{
    const kkt *k = &s->at->k;
    fo_progress *progress = &s->at->watch->progress;
    convergence_note_step(&s->progress, x, step, norm, length);
    progress->newton_steps++;
    progress->step = norm * length;
    progress->cost = k->h->model->sense ? k->h->model->sense * k->c->total : NAN;
    if (is_unbounded(s, x, step)) {
        s->failure = OUTCOME_UNBOUNDED;
        return NEWTON_FAIL;
    }
    const bool cancelled = monitor_report(s->at->watch, FO_EVENT_NEWTON_STEP);
    return cancelled || convergence_is_stuck(&s->progress) ? NEWTON_FAIL : NEWTON_GO_ON;
}

static newton_verdict escape(barrier_subproblem *s, const double *x, double *step)
{
    if (s->escapes == MOST_ESCAPES || !leave_saddle(s->at, x, ++s->escapes, step)) {
        s->failure = OUTCOME_SADDLE;
        return NEWTON_FAIL;
    }
    s->progress = convergence_begin(s->at, s->plan, s->progress.exact);
    return NEWTON_GO_ON;
}

/* Steps onto the dynamics leave far less than this, and straight ones more until the end. */
static const double feasible_violation = 1e-5;

/* The collocation is evaluated at x. */
static void keep_if_best(iterate *at, const double *x)
{
    const kkt *k = &at->k;
    if (k->quality.violation <= feasible_violation && k->c->total < at->best_cost) {
        at->best_cost = k->c->total;
        memcpy(at->best, x, k->c->size * sizeof *x);
    }
}

static newton_verdict take_step(void *context, const double *x, const double *residual,
                                double *step)
{
    barrier_subproblem *s = context;
    iterate *at = s->at;
    const merit start = at->k.quality;
    if (at->search.onto_dynamics.split) {
        s->failure = OUTCOME_OUTGROWN;
        return NEWTON_FAIL;
    }
    keep_if_best(at, x);
    if (s->progress.done || convergence_is_confirmed(&s->progress, x, residual, step)) {
        return NEWTON_DONE;
    }
    if (s->steps_left-- <= 0 || at->search.onto_dynamics.lacked_memory) {
        return NEWTON_FAIL;
    }
    if (!kkt_evaluate_hessian(&at->k, x)) {
        s->failure = OUTCOME_NOT_FINITE;
        return NEWTON_FAIL;
    }
    /* The violation has whole families of minima, so it always gets a proximal term. */
    const bool seeks_feasibility = at->k.h->purpose == FOR_FEASIBILITY;
    double proximal = seeks_feasibility ? at->barrier : 0;
    for (int search = 0;
         search < SEARCHES_PER_STEP && factor_downhill(at, x, proximal, s->progress.norm);
         search++) {
        kkt_solve(&at->k, residual, step);
        if (search == 0 && !seeks_feasibility && is_saddle(at, x, residual, step)) {
            return escape(s, x, step);
        }
        const double norm = kkt_step_norm(&at->k, x, step);
        const double length = search_along(&at->search, x, residual, start, step);
        if (length > 0) {
            return after_step(s, x, step, norm, length);
        }
        search_restart(&at->search, start);
        proximal = search == 0 ? at->proximal
                               : fmax(gradient_proximal, gradient_proximal_raise * at->proximal);
    }
    /* Even the shortest step may have left the callbacks' domain. */
    s->failure = at->k.h->d->last_fault.current ? OUTCOME_NOT_FINITE : s->failure;
    return NEWTON_FAIL;
}

solver_outcome subproblem_solve(barrier_subproblem *s, bool exact)
{
    iterate *at = s->at;
    const newton_problem problem = {.size = at->k.size,
                                    .residual = residual_at,
                                    .step = take_step,
                                    .damped = true,
                                    .max_steps = s->steps_left + MOST_ESCAPES + 2,
                                    .context = s};
    s->progress = convergence_begin(at, s->plan, exact);
    s->failure = OUTCOME_STALLED;
    at->watch->progress.barrier = at->barrier;
    kkt_set_barrier(&at->k, at->barrier);
    if (!kkt_evaluate_hessian(&at->k, at->x)) {
        return OUTCOME_NOT_FINITE;
    }
    search_restart(&at->search, at->k.quality);
    s->first_cost = isnan(s->first_cost) ? at->k.quality.cost : s->first_cost;
    bvp_outcome outcome = BVP_STALLED;
    /* KINSOL also stops when a step is lost in rounding. */
    for (int left = s->steps_left + 1; outcome == BVP_STALLED && s->steps_left < left;) {
        left = s->steps_left;
        outcome = newton_solve(at->newton, &problem, at->x);
    }
    if (at->watch->cancelled) {
        return OUTCOME_CANCELLED;
    }
    return outcome == BVP_CONVERGED ? OUTCOME_CONVERGED : s->failure;
}

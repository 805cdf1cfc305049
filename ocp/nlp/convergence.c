#include "ocp/nlp/convergence.h"

convergence convergence_begin(iterate *at, const optimizer_plan *plan, bool exact)
{
    return (convergence){at, plan, exact, .norm = 1, .least_norm = INFINITY};
}

/* ---- Rule 1: an exact solve is done when what is left of the way is within the goal ---- */

/* Steps that shrink at a rate r leave r / (1 - r) of the last. A slower rate than this is noise. */
static const double slowest_rate = 0.95;

/* Bounds that may still let go can hide any error, so they get only this share of the goal. */
static const double unrest_share = 0.02;

static bool meets_goal(const convergence *c, const double *x, const double *step, double share)
{
    kkt *k = &c->at->k;
    return kkt_judged_norm(k, x, step) <= share * c->plan->goal &&
           barrier_unrest(&k->bounds, k->c, x, step) <= unrest_share * c->plan->goal &&
           (!k->h->model->optimised ||
            fabs(collocation_total_slope(k->c, x, step)) <= c->plan->cost_goal);
}

/* A proximal term shortens the step, so then one small step is not proof. */
static bool has_converged(convergence *c, const double *x, const double *step, double norm)
{
    c->rate = fmin(norm / c->norm, slowest_rate);
    const bool small = c->exact && c->whole && meets_goal(c, x, step, 1 - c->rate);
    c->small_steps = small ? c->small_steps + 1 : 0;
    return c->small_steps > (c->at->proximal > 0);
}

/* ---- Rule 2: rounding has the last word when small steps stop shrinking ---- */

static const double least_shrinking = 0.9;
static const double small_whole_step = 1e-3;
static const double small_searched_step = 0.01; /* of the goal */
static const double rate_of_noise = 0.5;        /* each step is then about the error itself */

enum {
    IDLE_STEPS = 4,
    IDLE_STEPS_IN_UNREST = 16 /* a bound takes that long to let go */
};

static bool is_at_rounding(convergence *c, double norm)
{
    const double small = c->whole ? small_whole_step : small_searched_step * c->plan->goal;
    c->idle_steps = norm > least_shrinking * c->least_norm && norm < small ? c->idle_steps + 1 : 0;
    c->least_norm = fmin(c->least_norm, norm);
    c->rate = c->idle_steps > 0 ? rate_of_noise : c->rate;
    return c->idle_steps >= (c->at->unrest <= c->plan->goal ? IDLE_STEPS : IDLE_STEPS_IN_UNREST) &&
           (c->exact || c->at->barrier < rounding_barrier);
}

/* Nor is more to be had from a first mesh that drifts along a valley of minimisers: in short steps,
 * each of which changes the scaled cost by less than this. Finer meshes take it from there. */
static const double drifting_change = 1e-8;
static const double drifting_step = 0.1;
static const double least_drifting_step = 1e-4; /* shorter ones are converging */

enum {
    DRIFTING_STEPS = 8
};

static bool is_drifting(convergence *c, double norm)
{
    const kkt *k = &c->at->k;
    const bool drifts = c->plan->is_first && k->h->model->optimised && norm < drifting_step &&
                        norm > least_drifting_step &&
                        fabs(k->quality.cost - c->cost) < drifting_change;
    c->drifting_steps = drifts ? c->drifting_steps + 1 : 0;
    c->cost = k->quality.cost;
    return c->drifting_steps >= DRIFTING_STEPS;
}

/* ---- Rule 3: a rough solve is done near the central path ---- */

/* The path itself moves by about the root of the barrier when that is lowered. */
static const double path_widths = 3;
static const double longest_rough_step = 0.3;
static const double nearly_whole = 0.6;

static bool is_near_path(const convergence *c, double norm, double length)
{
    return length > nearly_whole &&
           norm * fmax(1, c->at->proximal) <
               fmin(longest_rough_step, path_widths * sqrt(c->at->barrier)) + c->plan->goal;
}

/* ---- Rule 4: nothing is done while the constraints are violated ---- */

/* The violation sums many rows, each with its rounding. */
static const double rounded_violation = 1e-9;

/* A rough solve may leave this many times its last step. */
static const double rough_violation = 30;

/* Independent rows vanish far faster than the step, unless bounds keep them from it. A tiny
 * violation can then hide a large move, so it gets only this share of the goal. */
static const double vanishing_share = 1e-2;

static bool is_feasible(const convergence *c, double leeway)
{
    const bool can_vanish = c->exact && !c->noisy && c->at->regularisation == 0 &&
                            c->at->k.bounds.count > 0 && c->at->k.h->model->row_count > 0;
    return c->at->k.quality.violation <=
           leeway + (can_vanish ? vanishing_share : 1) * c->plan->goal + rounded_violation;
}

/* ---- Rule 5: it is stuck when step after step is cut to nothing ---- */

static const double short_length = 1e-2;
static const double short_move = 1e-3;

enum {
    MOST_SHORT_STEPS = 8
};

bool convergence_is_stuck(const convergence *c)
{
    return c->short_steps > MOST_SHORT_STEPS;
}

void convergence_note_step(convergence *c, const double *x, const double *step, double norm,
                           double length)
{
    iterate *at = c->at;
    c->whole = length == 1;
    at->unrest = barrier_unrest(&at->k.bounds, at->k.c, x, step);
    const bool converged = has_converged(c, x, step, norm);
    c->drifts = is_drifting(c, norm);
    c->noisy = is_at_rounding(c, norm) || c->drifts;
    const bool rough = !c->exact && !c->noisy;
    const bool feasible =
        is_feasible(c, rough ? fmax(rough_violation * norm, sqrt(at->barrier)) : 0);
    c->done = feasible && (rough ? is_near_path(c, norm, length) : c->noisy || converged);
    /* Dependent rows can stop even whole steps short of feasibility. */
    const bool is_short = ((!feasible && at->regularisation > 0) || length < short_length) &&
                          length * norm < short_move;
    c->short_steps = is_short ? c->short_steps + 1 : 0;
    c->norm = norm;
}

/* ---- Rule 6: a matrix that still shrinks the step this much needs no successor ---- */

static const double confirming_rate = 0.01;

bool convergence_is_confirmed(convergence *c, const double *x, const double *residual, double *step)
{
    if (!c->exact || !c->whole || c->at->proximal > 0 || !is_feasible(c, 0)) {
        return false;
    }
    kkt_solve(&c->at->k, residual, step);
    const double norm = kkt_step_norm(&c->at->k, x, step);
    if (!(norm <= confirming_rate * c->norm && meets_goal(c, x, step, 1))) {
        return false;
    }
    c->rate = c->at->unrest = 0;
    return true;
}

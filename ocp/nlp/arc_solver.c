#include "ocp/nlp/arc_solver.h"

#include <cblas.h>
#include <string.h>

bool arc_solver_init(arc_solver *s, pontryagin *h, bvp_collocation *c, trajectory *path,
                     bvp_mesh *mesh, monitor *watch, arena *memory)
{
    *s = (arc_solver){.watch = watch};
    if (!arc_kkt_init(&s->a, h, c, path, mesh, memory)) {
        return false;
    }
    s->x = arena_doubles(memory, c->size + s->a.count);
    s->uncertainty = arena_doubles(memory, c->size + s->a.count);
    s->newton = memory->failed ? NULL : newton_create(c->size + s->a.count);
    return s->newton != NULL;
}

void arc_solver_free(arc_solver *s)
{
    newton_free(s->newton);
    s->newton = NULL;
}

/* How far Newton's method may go, and how warily. */
typedef struct patience {
    int matrices;
    int blocks; /* further steps in a row that would turn one phase over, before it is given up */
    double kept_length; /* the share of its length that a phase keeps in one step */
} patience;

static const patience near_minimum = {9, 1, 0.2};

/* After a matrix has shown the switches to be far from a minimum. */
static const patience downhill = {40, 4, 0.5};

typedef struct arc_run {
    arc_solver *s;
    const optimizer_plan *plan;
    const patience *allowed;
    int matrices;
    int setbacks;         /* new matrices that did not shorten the step, or showed no minimum */
    double norm;          /* of the last step, before it was shortened */
    bool whole;           /* it was not */
    const phase *blocked; /* which that step would have turned over */
    int blocks;           /* steps before it that would have, too */
} arc_run;

enum {
    MOST_SETBACKS = 2,
    MOST_STEPS = 80
};

static bool residual_at(void *context, const double *x, double *residual)
{
    arc_kkt *a = &((arc_run *)context)->s->a;
    memset(residual + a->k.c->size, 0, a->count * sizeof *residual);
    const bool finite = arc_kkt_residual(a, x, residual);
    newton_hide_exact_root(residual);
    return finite;
}

static void copy_at_fixed_times(const arc_solver *s, const double *x, const double *step,
                                double *change)
{
    const int size = s->a.k.c->size;
    trajectory at = *s->a.path;
    at.x = memcpy(s->a.work, x, size * sizeof *x);
    memcpy(change, step, (size + s->a.count) * sizeof *step);
    stretch_change_at_fixed_times(&s->a.stretch, &at, step + size, change);
}

/* A junction without a jump may be known far less well than the solution, so a step is also judged
 * by what it changes at fixed times. That goes into s->uncertainty. */
static double solve_for_step(arc_solver *s, const double *x, const double *residual, double *step)
{
    const kkt *k = &s->a.k;
    arc_kkt_solve(&s->a, x, residual, step);
    for (int i = 0; i < k->c->size; i++) {
        s->a.path->bound_multipliers[i] = k->holding[i] * step[i];
        step[i] = k->holding[i] > 0 ? 0 : step[i];
    }
    copy_at_fixed_times(s, x, step, s->uncertainty);
    return fmin(kkt_judged_norm(k, x, s->uncertainty),
                kkt_judged_norm(k, x, step) + cblas_dasum(s->a.count, step + k->c->size, 1));
}

/* In one step no unknown changes by more than its size. */
static const double longest_step = 1;
static const double hopeless_step = 1e3;

/* Sets `blocked` to the phase that would be turned over first. */
static double trusted_length(const arc_run *run, const double *x, const double *step, double norm,
                             const phase **blocked)
{
    const arc_kkt *a = &run->s->a;
    const int size = a->k.c->size;
    double most_loss = 0;
    for (const phase *p = a->stretch.phases; p != a->stretch.phases + a->stretch.phase_count; p++) {
        const double loss = -phase_growth(p, step + size) / (p->length + phase_growth(p, x + size));
        *blocked = loss > fmax(1, most_loss) ? p : *blocked;
        most_loss = fmax(most_loss, loss);
    }
    const double allowed_loss = 1 - run->allowed->kept_length;
    return fmin(longest_step / norm, allowed_loss / fmax(most_loss, allowed_loss));
}

/* The largest change of a phase's length, as a share of it. */
static double strain_of(const arc_kkt *a, const double *x, const double *step)
{
    const int size = a->k.c->size;
    double strain = 0;
    for (const phase *p = a->stretch.phases; p != a->stretch.phases + a->stretch.phase_count; p++) {
        strain = fmax(strain,
                      fabs(phase_growth(p, step + size)) / (p->length + phase_growth(p, x + size)));
    }
    return strain;
}

/* On the way downhill, a step changes no phase by more than this share. */
static const double largest_strain = 0.4;

enum {
    MOST_RESTRAINTS = 12
};

/* Returns its norm. */
static double restrained_step(const arc_run *run, const double *x, const double *residual,
                              double *step)
{
    arc_kkt *a = &run->s->a;
    double norm = solve_for_step(run->s, x, residual, step);
    for (int tries = 0; run->allowed == &downhill && tries < MOST_RESTRAINTS &&
                        strain_of(a, x, step) > largest_strain && arc_kkt_restrain(a, x);
         tries++) {
        norm = solve_for_step(run->s, x, residual, step);
    }
    return norm;
}

/* Steps by an old matrix cost little, so they go on to this share of the goal. */
static const double goal_share = 0.05;

/* A matrix is kept while it shrinks the step by the first factor. A new one that does not reach the
 * second has met rounding, if the step is below the third number. */
static const double fast_rate = 0.1;
static const double slow_rate = 0.7;
static const double rounded_step = 1e-5;

static bool meets_goal(const arc_run *run, const double *x, double norm, double share)
{
    return run->whole && norm <= share * run->plan->goal &&
           fabs(collocation_total_slope(&run->s->a.trial, x, run->s->uncertainty)) <=
               share * run->plan->cost_goal;
}

static bool renew_matrix(arc_run *run, const double *x, const double *residual)
{
    arc_kkt *a = &run->s->a;
    if (run->matrices++ > 0) { /* the first Hessian is that of arc_kkt_begin() */
        if (!arc_kkt_move_mesh(a, x) || run->matrices > run->allowed->matrices ||
            !collocation_evaluate(a->k.c, x, true)) {
            return false;
        }
    }
    return arc_kkt_factor(a, x, residual);
}

static newton_verdict finish(const arc_run *run)
{
    return arc_kkt_is_minimum(&run->s->a) ? NEWTON_DONE : NEWTON_FAIL;
}

static newton_verdict advance(arc_run *run, const double *x, double *step, double norm)
{
    arc_solver *s = run->s;
    const kkt *k = &s->a.k;
    const phase *blocked = NULL;
    const double length = trusted_length(run, x, step, norm, &blocked);
    run->blocks = blocked && blocked == run->blocked ? run->blocks + 1 : 0;
    s->crossed = run->blocks >= run->allowed->blocks ? blocked : NULL;
    if (s->crossed || norm > hopeless_step || run->setbacks > MOST_SETBACKS || !isfinite(norm)) {
        return NEWTON_FAIL;
    }
    for (int i = 0; i < k->c->size + s->a.count; i++) {
        step[i] *= length;
    }
    run->blocked = blocked;
    run->norm = norm;
    run->whole = length == 1;
    fo_progress *progress = &s->watch->progress;
    progress->newton_steps++;
    progress->step = norm * length;
    progress->barrier = 0;
    progress->cost = k->h->model->sense * s->a.trial.total;
    return monitor_report(s->watch, FO_EVENT_NEWTON_STEP) ? NEWTON_FAIL : NEWTON_GO_ON;
}

static newton_verdict take_step(void *context, const double *x, const double *residual,
                                double *step)
{
    arc_run *run = context;
    arc_kkt *a = &run->s->a;
    if (run->whole && arc_kkt_is_minimum(a) && a->convexity == 0) {
        const double norm = solve_for_step(run->s, x, residual, step);
        const bool is_fast = norm <= fast_rate * run->norm;
        if (meets_goal(run, x, norm, is_fast ? goal_share : 1)) {
            return finish(run);
        }
        if (is_fast) {
            return advance(run, x, step, norm);
        }
    }
    if (!renew_matrix(run, x, residual)) {
        return NEWTON_FAIL;
    }
    run->allowed = a->convexity > 0 ? &downhill : run->allowed;
    const double norm = restrained_step(run, x, residual, step);
    const bool is_slow = norm > (run->whole ? slow_rate : 1) * run->norm;
    run->s->noisy = a->convexity == 0 && run->whole && is_slow && norm < rounded_step;
    if (run->s->noisy || (a->convexity == 0 && meets_goal(run, x, norm, goal_share))) {
        return finish(run);
    }
    run->setbacks += isnan(a->least_curvature) || (is_slow && run->allowed != &downhill);
    return advance(run, x, step, norm);
}

/* An old matrix may see only a part of the way that is left. */
static const double remaining_steps = 2.5;

/* The violation sums many rows, and may pass the goal of a step by this factor. */
static const double violation_leeway = 100;
static const double rounded_violation = 1e-9;

/* Held rows that contradict each other show in no step, but in the violation. */
static bool conclude(arc_solver *s, const optimizer_plan *plan)
{
    kkt *k = &s->a.k;
    double *rounding = s->a.work;
    kkt_rounding_response(k, s->x, rounding);
    for (int i = 0; i < k->c->size + s->a.count; i++) {
        s->uncertainty[i] *= s->noisy ? 1 : remaining_steps;
        s->uncertainty[i] += i < k->c->size ? copysign(rounding[i], s->uncertainty[i]) : 0;
    }
    if (!arc_kkt_move_mesh(&s->a, s->x) || !kkt_evaluate(k, s->x)) {
        return false;
    }
    s->cost_uncertainty = fabs(collocation_total_slope(k->c, s->x, s->uncertainty));
    return k->quality.violation <= violation_leeway * plan->goal + rounded_violation;
}

solver_outcome arc_solver_run(arc_solver *s, const optimizer_plan *plan)
{
    const int size = s->a.k.c->size;
    arc_run run = {s, plan, &near_minimum, .norm = INFINITY};
    const newton_problem problem = {.size = size + s->a.count,
                                    .residual = residual_at,
                                    .step = take_step,
                                    .damped = true,
                                    .max_steps = MOST_STEPS,
                                    .context = &run};
    s->a.k.unresolved = plan->unresolved;
    s->a.k.goal = plan->goal;
    memcpy(s->x, s->a.path->x, size * sizeof(double));
    if (arc_kkt_begin(&s->a, s->x) && newton_solve(s->newton, &problem, s->x) == BVP_CONVERGED &&
        conclude(s, plan)) {
        memcpy(s->a.path->x, s->x, size * sizeof(double));
        return OUTCOME_CONVERGED;
    }
    memset(s->x + size, 0, s->a.count * sizeof(double));
    (void)arc_kkt_move_mesh(&s->a, s->x);
    return s->watch->cancelled ? OUTCOME_CANCELLED : OUTCOME_STALLED;
}

#include "ocp/driver/shoot.h"

#include "bvp/shooting.h"
#include "lib/error.h"

#include <string.h>

/* Shooting must be well inside the tolerance to check the collocation. Rounding sets the floor. */
static const double tolerance_share = 0.01;
static const double finest_tolerance = 1e-11;

static const char open_gaps[] =
    "its segments could not be made to join, as happens where a control "
    "jumps, a state meets a bound or the problem is nearly degenerate";

/* Bounds need no barrier here. A bounded symbol v is replaced by a free w, with v = clip(w) and
 * dH/dv + stiffness (w - v) = 0, so that what is cut off w is the bound's multiplier.
 * The interval has length 1, so this serves the constants too. Shooting also sees each channel less
 * its start value. */
typedef struct clipped_system {
    bvp_system system;
    const pontryagin *h;
    double *point;
} clipped_system;

static double clip(const pontryagin *h, int index, double value)
{
    return range_clip(h->model->symbols[index].bounds, value);
}

static int first_bounded(const pontryagin *h)
{
    return 2 * h->system.channels;
}

static double start_of(const pontryagin *h, int index)
{
    return index < h->system.channels ? h->system.start[index] : 0;
}

/* From an unknown of the shooting to the symbol's value. */
static double restore(const pontryagin *h, int index, double value)
{
    return index < first_bounded(h) ? value + start_of(h, index) : clip(h, index, value);
}

static bool evaluate_clipped(void *context, bvp_term kind, const bvp_time *time,
                             const double *point, bvp_values *out)
{
    const clipped_system *clipped = context;
    const pontryagin *h = clipped->h;
    const int width = bvp_width(&h->system);
    for (int k = 0; k < width; k++) {
        clipped->point[k] = restore(h, k, point[k]);
    }
    if (!h->system.evaluate(h->system.context, kind, time, clipped->point, out)) {
        return false;
    }
    for (int k = first_bounded(h); k < width; k++) {
        const double excess = point[k] - clipped->point[k];
        const double pull = kind == BVP_RUNNING ? pontryagin_unit_curvature(h, k) : 0;
        out->gradient[k] += pull * excess;
        if (out->hessian && excess != 0) {
            memset(out->hessian + (size_t)k * width, 0, width * sizeof(double));
            out->hessian[k * width + k] = pull;
        }
    }
    return true;
}

static bool clipped_interrupted(void *context)
{
    return bvp_interrupted(&((const clipped_system *)context)->h->system);
}

/* Writes x with w in place of v. The residual of a bounded entry is its dH/dv. */
static void unclip(const pontryagin *h, bvp_collocation *c, const double *x, double *unclipped)
{
    collocation_residual(c, x, unclipped);
    for (int i = 0; i < c->size; i++) {
        const int k = collocation_entry_of(c, i);
        const double w = x[i] - unclipped[i] / pontryagin_unit_curvature(h, k);
        unclipped[i] = k >= first_bounded(h) && clip(h, k, w) != w ? w : x[i] - start_of(h, k);
    }
}

static solver_outcome run_shooting(mesh_solve *ms, double *x, double tolerance)
{
    solver *s = ms->s;
    clipped_system clipped = {s->h.system, &s->h, arena_doubles(&ms->work, ms->c.width)};
    bvp_collocation c = collocation_with_system(&ms->c, &clipped.system);
    shooting_report report;
    if (!clipped.point) {
        return OUTCOME_NO_MEMORY;
    }
    clipped.system.start = NULL;
    clipped.system.evaluate_nodes = NULL;
    clipped.system.evaluate = evaluate_clipped;
    clipped.system.interrupted = clipped_interrupted;
    clipped.system.context = &clipped;
    const solver_outcome outcome = outcome_of(shooting_solve(&c, x, tolerance, &report));
    s->watch->progress.newton_steps += report.newton_steps;
    if (outcome == OUTCOME_CONVERGED || is_fatal(outcome)) {
        return outcome;
    }
    s->obstacle = report.obstacle ? report.obstacle : open_gaps;
    return OUTCOME_UNSUITED;
}

solver_outcome shoot_path(mesh_solve *ms)
{
    solver *s = ms->s;
    const double tolerance =
        tolerance_share * s->options->tolerance * ms->result->report.least_share;
    double *x = arena_doubles(&ms->work, ms->c.size);
    if (!x) {
        return OUTCOME_NO_MEMORY;
    }
    if (!collocation_evaluate(&ms->c, ms->result->path.x, false)) {
        return OUTCOME_NOT_FINITE;
    }
    const double collocated_cost = ms->c.total;
    unclip(&s->h, &ms->c, ms->result->path.x, x);
    const solver_outcome outcome = run_shooting(ms, x, fmax(tolerance, finest_tolerance));
    if (outcome != OUTCOME_CONVERGED) {
        return outcome;
    }
    for (int i = 0; i < ms->c.size; i++) {
        const int k = collocation_entry_of(&ms->c, i);
        const double shot = restore(&s->h, k, x[i]);
        x[i] = ms->result->path.x[i] - shot;
        ms->result->path.x[i] = shot;
    }
    if (!collocation_evaluate(&ms->c, ms->result->path.x, false)) {
        return OUTCOME_NOT_FINITE;
    }
    ms->uncertainty = x;
    ms->cost_uncertainty = fabs(ms->c.total - collocated_cost);
    return OUTCOME_CONVERGED;
}

solver_outcome shoot_if_accurate(mesh_solve *ms)
{
    solver *s = ms->s;
    s->obstacle = shooting_obstacle(&ms->c, NULL, s->options->tolerance);
    if (s->obstacle) {
        return OUTCOME_UNSUITED;
    }
    if (!(ms->result->report.relative <= s->options->tolerance)) {
        return OUTCOME_CONVERGED;
    }
    const solver_outcome outcome = shoot_path(ms);
    memset(ms->result->path.bound_multipliers, 0,
           ms->c.size * sizeof(double)); /* an assessment adds to it */
    return outcome == OUTCOME_CONVERGED ? mesh_solve_assess(ms) : outcome;
}

const char *shoot_obstacle(const ocp_model *m)
{
    if (model_has_kernel(m, kernel_shifts)) {
        return "it has a delay, or a kernel that is not singular";
    }
    return model_has_kernel(m, kernel_is_approximated)
               ? "the default table of moments is too stiff to be integrated, unlike the "
                 "paper's (n, N) expansion"
               : NULL;
}

fo_code shoot_refuse(const char *obstacle, fo_error *error)
{
    return error_set(error, FO_ERROR_UNSUPPORTED,
                     "shooting cannot solve this problem: %s. Use collocation", obstacle);
}

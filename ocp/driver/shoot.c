#include "ocp/driver/shoot.h"

#include "bvp/shooting.h"
#include "lib/error.h"

#include <string.h>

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

static solver_outcome run_shooting(solver *s, mesh_solve *l, double *x, double tolerance)
{
    clipped_system clipped = {s->h.system, &s->h, arena_doubles(&l->work, l->c.width)};
    bvp_collocation c = l->c;
    shooting_report report;
    if (!clipped.point) {
        return OUTCOME_NO_MEMORY;
    }
    clipped.system.start = NULL;
    clipped.system.evaluate = evaluate_clipped;
    clipped.system.interrupted = clipped_interrupted;
    clipped.system.context = &clipped;
    c.system = &clipped.system;
    s->h.relaxation = 0;
    const solver_outcome outcome = outcome_of(shooting_solve(&c, x, tolerance, &report));
    s->watch->progress.newton_steps += report.newton_steps;
    if (outcome == OUTCOME_CONVERGED || is_fatal(outcome)) {
        return outcome;
    }
    s->obstacle = report.obstacle ? report.obstacle : open_gaps;
    return OUTCOME_UNSUITED;
}

solver_outcome shoot_path(solver *s, mesh_solve *l)
{
    const double tolerance = tolerance_share * s->options->tolerance * l->report.least_share;
    double *x = arena_doubles(&l->work, l->c.size);
    if (!x) {
        return OUTCOME_NO_MEMORY;
    }
    if (!collocation_evaluate(&l->c, l->path.x, false)) {
        return OUTCOME_NOT_FINITE;
    }
    const double collocated_cost = l->c.total;
    unclip(&s->h, &l->c, l->path.x, x);
    const solver_outcome outcome = run_shooting(s, l, x, fmax(tolerance, finest_tolerance));
    if (outcome != OUTCOME_CONVERGED) {
        return outcome;
    }
    for (int i = 0; i < l->c.size; i++) {
        const int k = collocation_entry_of(&l->c, i);
        const double shot = restore(&s->h, k, x[i]);
        x[i] = l->path.x[i] - shot;
        l->path.x[i] = shot;
    }
    if (!collocation_evaluate(&l->c, l->path.x, false)) {
        return OUTCOME_NOT_FINITE;
    }
    l->o.uncertainty = x;
    l->o.cost_uncertainty = fabs(l->c.total - collocated_cost);
    return OUTCOME_CONVERGED;
}

solver_outcome shoot_if_accurate(solver *s, mesh_solve *l, const mesh_solve *parent)
{
    s->obstacle = shooting_obstacle(&l->c, NULL, s->options->tolerance);
    if (s->obstacle) {
        return OUTCOME_UNSUITED;
    }
    if (!(l->report.relative <= s->options->tolerance)) {
        return OUTCOME_CONVERGED;
    }
    const solver_outcome outcome = shoot_path(s, l);
    memset(l->path.bound_multipliers, 0, l->c.size * sizeof(double)); /* an assessment adds to it */
    return outcome == OUTCOME_CONVERGED ? mesh_solve_assess(s, l, parent) : outcome;
}

const char *shoot_obstacle(const ocp_model *m)
{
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

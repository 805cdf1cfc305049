#include "ocp/driver/fallback.h"

#include "ocp/estimate/feasibility.h"
#include "ocp/estimate/mesh_assessment.h"

#include <string.h>

/* With a larger relative error, the states are not those of the controls. */
static const double roughest_states = 0.1;

/* Nothing tells how far it is from an optimum, so its errors are unknown. */
static bool describe(mesh_result *r, const solver *s, double cost)
{
    const ocp_model *m = s->model;
    assessment *a = &r->report;
    element_report *elements = a->elements;
    if (!assessment_init(a, m, &r->mesh, &r->memory)) {
        return false;
    }
    a->elements = elements;
    r->is_fallback = true;
    a->cost = cost;
    a->relative = INFINITY;
    for (fo_var var = 0; var < m->quantity_count; var++) {
        a->error[var] = NAN;
        a->size[var] = pontryagin_variable_size(&s->h, var);
    }
    for (size_t i = 0; i < (size_t)r->mesh.count * m->quantity_count; i++) {
        a->local_error[i] = NAN;
    }
    return true;
}

/* Well below the error of the polynomials that the states are stored in. */
static const double simulation_tolerance = 1e-3;

/* Of a constraint or an end condition, relative to its size: what a coarse mesh can do. */
static const double largest_violation = 1e-2;

/* An optimizer that has not converged may be feeding on the errors of its mesh. So the path gets
 * the true states of its controls, and their cost. Returns false if there are none. */
static bool simulate_controls(mesh_solve *ms, projection *march, double *cost)
{
    double *x = march->path.x;
    const bool is_finite = project_states(march, x) && collocation_evaluate(&ms->c, x, false);
    *cost = ms->c.total;
    ms->o.at.k.evaluated = false;
    return is_finite;
}

/* Sets whether the copy is worth keeping. */
static bool copy_best(mesh_result *r, mesh_solve *ms, bool simulates, bool *is_sound)
{
    solver *s = ms->s;
    double error = 0;
    double cost = ms->o.at.best_cost;
    if (!mesh_copy(&r->mesh, &ms->result->mesh, &r->memory) ||
        !trajectory_init(&r->path, s->model, &r->mesh, &r->memory)) {
        return false;
    }
    memcpy(r->path.x, ms->o.at.best, ms->c.size * sizeof(double));
    trajectory_mark_rough(&r->path);
    r->moments = ms->result->moments;
    projection march = {&s->states, r->path, .may_split = true, .tolerance = simulation_tolerance};
    if (simulates && !simulate_controls(ms, &march, &cost)) {
        return !march.lacked_memory;
    }
    if (!assess_states(&r->report, &s->states, &r->path, &r->memory, &error) ||
        !describe(r, s, cost)) {
        return false;
    }
    assessment checked = r->report;
    const evidence from = {.h = &s->h, .path = &r->path, .tolerance = s->options->tolerance};
    const bool done = check_requirements(&checked, &from);
    *is_sound = error < roughest_states &&
                fmax(checked.imposed.amount, checked.watched.amount) < largest_violation;
    return done;
}

static bool beats_fallback(const solver *s, double cost)
{
    return cost < (s->fallback ? s->fallback->report.cost : INFINITY);
}

bool keep_fallback(mesh_solve *ms, solver_outcome outcome)
{
    solver *s = ms->s;
    if (!s->model->optimised || !ms->o.at.newton) {
        return true;
    }
    if (outcome == OUTCOME_CONVERGED) {
        memcpy(ms->o.at.best, ms->result->path.x, ms->c.size * sizeof(double));
        ms->o.at.best_cost = ms->c.total;
    }
    const bool is_doubtful = outcome != OUTCOME_CONVERGED && s->states.ivp.channels > 0;
    const bool may_simulate = outcome != OUTCOME_CANCELLED;
    if (!beats_fallback(s, ms->o.at.best_cost) || (is_doubtful && !may_simulate && s->fallback)) {
        return true;
    }
    bool is_sound = false;
    mesh_result *r = mesh_result_create();
    const bool done = r && copy_best(r, ms, is_doubtful && may_simulate, &is_sound);
    const bool replaces = done && is_sound && beats_fallback(s, r->report.cost);
    mesh_result_free(replaces ? s->fallback : r);
    s->fallback = replaces ? r : s->fallback;
    ms->o.at.best_cost = INFINITY;
    return done;
}

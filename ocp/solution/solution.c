/* Reading a solution: its verdict, its times and its variables. */
#include "ocp/solution/solution.h"

#include <stdlib.h>
#include <string.h>

static void release(fo_solution *s)
{
    if (!s->is_view) {
        mesh_result_free(s->result);
        arena_free(&s->memory);
        free(s);
    }
}

void solution_drop_optima(fo_solution *s)
{
    for (int i = 0; i < s->optimum_count; i++) {
        release(s->optima[i]);
    }
    s->optimum_count = s->starts = 0;
}

void fo_solution_free(fo_solution *s)
{
    if (s) {
        solution_drop_optima(s);
        release(s);
    }
}

fo_status fo_solution_status(const fo_solution *s)
{
    return s ? s->status : FO_NOT_CONVERGED;
}

const char *fo_status_name(fo_status status)
{
    static const char *const names[] = {
        "solved",    "tolerance_not_reached", "not_converged", "infeasible",
        "unbounded", "not_a_minimum",         "no_minimizer",  "callback_failed",
        "cancelled", "control_unresolved"};
    return (size_t)status < sizeof names / sizeof *names ? names[status] : NULL;
}

const char *fo_solution_message(const fo_solution *s)
{
    return s ? s->message : NULL;
}

fo_curvature fo_solution_curvature(const fo_solution *s)
{
    return s ? s->curvature : FO_CURVATURE_UNTESTED;
}

const char *fo_curvature_name(fo_curvature curvature)
{
    static const char *const names[] = {"untested", "strict", "degenerate", "negative"};
    return (size_t)curvature < sizeof names / sizeof *names ? names[curvature] : NULL;
}

double fo_solution_cost(const fo_solution *s)
{
    return s && s->result ? s->model.sense * s->result->report.cost : NAN;
}

double fo_solution_cost_error(const fo_solution *s)
{
    return s && s->result ? s->result->report.cost_error : NAN;
}

double fo_solution_cost_truncation(const fo_solution *s)
{
    return s && s->truncation ? s->cost_truncation : NAN;
}

double fo_solution_seconds(const fo_solution *s)
{
    return s ? s->work.seconds : NAN;
}

int fo_solution_count(const fo_solution *s, fo_count what)
{
    if (!s) {
        return -1;
    }
    const mesh_result *r = s->result;
    const int counts[] = {[FO_COUNT_VARS] = s->model.quantity_count,
                          [FO_COUNT_CONSTRAINTS] = s->model.constraint_count,
                          [FO_COUNT_SWITCHES] = r ? r->report.switch_count : 0,
                          [FO_COUNT_ELEMENTS] = r ? r->mesh.count : 0,
                          [FO_COUNT_NODES] = r ? r->mesh.rule.count : 0,
                          [FO_COUNT_MOMENTS] = r ? r->moments : 0,
                          [FO_COUNT_MESHES] = s->work.mesh,
                          [FO_COUNT_NEWTON_STEPS] = s->work.newton_steps,
                          [FO_COUNT_OPTIMA] = s->optima ? s->optimum_count : s->starts > 0,
                          [FO_COUNT_STARTS] = s->starts};
    return (size_t)what < sizeof counts / sizeof *counts ? counts[what] : -1;
}

const fo_solution *fo_solution_optimum(const fo_solution *s, int index)
{
    if (index < 0 || index >= fo_solution_count(s, FO_COUNT_OPTIMA)) {
        return NULL;
    }
    return s->optima ? s->optima[index] : s;
}

double fo_solution_start_time(const fo_solution *s)
{
    return s ? s->model.start : NAN;
}

double fo_solution_final_time(const fo_solution *s)
{
    return s ? model_end(&s->model, solution_span(s)) : NAN;
}

double fo_solution_accurate_until(const fo_solution *s)
{
    if (!s || !s->result) {
        return NAN;
    }
    const double share = s->status == FO_SOLVED ? 1 : s->result->report.accurate_until;
    return share >= 1 ? fo_solution_final_time(s) : s->model.start + share * solution_span(s);
}

double solution_span(const fo_solution *s)
{
    return s->result ? trajectory_span(&s->result->path) : NAN;
}

double fo_solution_mesh_time(const fo_solution *s, int index)
{
    if (!s || !s->result || index < 0 || index > s->result->mesh.count) {
        return NAN;
    }
    const bvp_mesh *mesh = &s->result->mesh;
    if (index == 0 || index == mesh->count) {
        return index == 0 ? s->model.start : fo_solution_final_time(s);
    }
    const bvp_time time = mesh_time(mesh, index, 0);
    return time.segment > mesh->elements[index - 1].segment
               ? s->model.breaks[time.segment - 1]
               : user_time(&s->model, &time, solution_span(s));
}

const char *fo_solution_switch_name(const fo_solution *s, int index)
{
    const bool exists = index >= 0 && index < fo_solution_count(s, FO_COUNT_SWITCHES);
    return exists ? s->result->report.switches[index].name : NULL;
}

double fo_solution_switch_time(const fo_solution *s, int index)
{
    return fo_solution_switch_name(s, index)
               ? s->model.start + solution_span(s) * s->result->report.switches[index].t
               : NAN;
}

double fo_solution_switch_error(const fo_solution *s, int index)
{
    return fo_solution_switch_name(s, index)
               ? solution_span(s) * s->result->report.switches[index].error
               : NAN;
}

const quantity *solution_quantity(const fo_solution *s, fo_var var)
{
    return s && var >= 0 && var < s->model.quantity_count ? &s->model.quantities[var] : NULL;
}

fo_var fo_solution_find(const fo_solution *s, const char *name)
{
    for (fo_var var = 0; name && solution_quantity(s, var); var++) {
        if (strcmp(s->model.quantities[var].name, name) == 0) {
            return var;
        }
    }
    return -1;
}

const char *fo_solution_var_name(const fo_solution *s, fo_var var)
{
    return solution_quantity(s, var) ? s->model.quantities[var].name : NULL;
}

int fo_solution_var_kind(const fo_solution *s, fo_var var)
{
    return solution_quantity(s, var) ? (int)s->model.quantities[var].kind : -1;
}

double fo_solution_lower_bound(const fo_solution *s, fo_var var)
{
    return solution_quantity(s, var) ? s->model.quantities[var].bounds.lower : NAN;
}

double fo_solution_upper_bound(const fo_solution *s, fo_var var)
{
    return solution_quantity(s, var) ? s->model.quantities[var].bounds.upper : NAN;
}

bool solution_locate(const fo_solution *s, double t, location *at)
{
    if (!s || !s->result || !(t >= s->model.start && t <= fo_solution_final_time(s))) {
        return false;
    }
    const bvp_time time = scaled_time(&s->model, t, solution_span(s));
    *at = location_at(&s->result->mesh, &time);
    return true;
}

/* Constants have their value at any t. */
static bool locate_variable(const fo_solution *s, fo_var var, double t, location *at)
{
    const quantity *q = solution_quantity(s, var);
    return q && solution_locate(s, varies_with_time(q->kind) ? t : s->model.start, at);
}

/* The end value that the user gave for this place, if the solution meets it; else NaN. */
static double given_end_value(const fo_solution *s, fo_var var, const location *at)
{
    const origin end = at->time.elapsed == 0 ? FROM_INITIAL : FROM_FINAL;
    const bool at_end = at->time.elapsed == 0 || at->time.remaining == 0;
    for (int i = 0; at_end && has_trusted_cost(s) && i < s->model.requirement_count; i++) {
        const requirement *r = &s->model.requirements[i];
        if (r->from == end && r->owner == var && range_is_point(r->allowed)) {
            return r->allowed.lower;
        }
    }
    return NAN;
}

double fo_solution_initial_jump(const fo_solution *s, fo_var var)
{
    const quantity *q = solution_quantity(s, var);
    location at;
    if (!q || q->jumping < 0 || !solution_locate(s, s->model.start, &at)) {
        return NAN;
    }
    const channel *link = s->model.channels;
    while (link->y != q->jumping) {
        link++;
    }
    return trajectory_symbol(&s->result->path, &at, link->y) - link->before_start;
}

double fo_solution_initial_jump_error(const fo_solution *s, fo_var var)
{
    return isnan(fo_solution_initial_jump(s, var)) ? NAN : s->result->report.local_error[var];
}

double fo_solution_value(const fo_solution *s, fo_var var, double t)
{
    location at;
    if (!locate_variable(s, var, t, &at)) {
        return NAN;
    }
    const quantity *q = &s->model.quantities[var];
    const double given = given_end_value(s, var, &at);
    const double ahead =
        at.time.elapsed == 0 && q->jumping >= 0 ? fo_solution_initial_jump(s, var) : 0;
    const double value =
        isnan(given) ? trajectory_form(&s->result->path, &at, q->value) - ahead : given;
    /* Bounds hold to the tolerance; a reader should not see them crossed by that much. */
    return has_trusted_cost(s) && !s->result->sketch_scales ? range_clip(q->bounds, value) : value;
}

/* Within the error of a switch's time, a value may be that of the other side. */
static double jump_within_reach(const fo_solution *s, fo_var var, double t)
{
    double jump = 0;
    for (int i = 0; s->result->path.contacts && i < s->result->report.switch_count; i++) {
        const double time = fo_solution_switch_time(s, i);
        const double reach = fo_solution_switch_error(s, i);
        if (fabs(t - time) <= reach) {
            const double before = fmax(nextafter(time - reach, -INFINITY), s->model.start);
            const double after = fmin(nextafter(time + reach, INFINITY), fo_solution_final_time(s));
            jump = fmax(jump,
                        fabs(fo_solution_value(s, var, after) - fo_solution_value(s, var, before)));
        }
    }
    return jump;
}

double fo_solution_value_error(const fo_solution *s, fo_var var, double t)
{
    location at;
    if (!locate_variable(s, var, t, &at)) {
        return NAN;
    }
    const size_t entry = (size_t)at.element * s->model.quantity_count + var;
    return isnan(given_end_value(s, var, &at))
               ? s->result->report.local_error[entry] + jump_within_reach(s, var, t)
               : 0;
}

double fo_solution_mean_error(const fo_solution *s, fo_var var)
{
    return solution_quantity(s, var) && s->result ? s->result->report.error[var] : NAN;
}

double fo_solution_size(const fo_solution *s, fo_var var)
{
    return solution_quantity(s, var) && s->result ? s->result->report.size[var] : NAN;
}

static range unresolved_times(const fo_solution *s, fo_var var)
{
    if (!solution_quantity(s, var) || s->status != FO_CONTROL_UNRESOLVED) {
        return (range){NAN, NAN};
    }
    const range shares = s->result->report.unresolved[var];
    const double end = s->model.start + solution_span(s) * shares.upper;
    return (range){s->model.start + solution_span(s) * shares.lower,
                   shares.upper == 1 ? fo_solution_final_time(s) : end};
}

double fo_solution_unresolved_start(const fo_solution *s, fo_var var)
{
    return unresolved_times(s, var).lower;
}

double fo_solution_unresolved_end(const fo_solution *s, fo_var var)
{
    return unresolved_times(s, var).upper;
}

double fo_solution_truncation(const fo_solution *s, fo_var var)
{
    return solution_quantity(s, var) && s->truncation ? s->truncation[var] : NAN;
}

double solution_stretched_value(const fo_solution *s, const fo_solution *onto, fo_var var, double t)
{
    const double start = s->model.start;
    const double stretched = start + (t - start) * (solution_span(s) / solution_span(onto));
    return fo_solution_value(s, var, fmin(stretched, fo_solution_final_time(s)));
}

double solution_mean_distance(const fo_solution *s, fo_var var, curve_fn *other,
                              const void *context)
{
    enum {
        POINTS = 12
    };
    const double rounding_of_time = 1e-15;
    if (!s->result) {
        return NAN;
    }
    const bvp_mesh *mesh = &s->result->mesh;
    double node[POINTS];
    double weight[POINTS];
    double sum = 0;
    gauss_legendre(POINTS, node, weight);
    for (int e = 0; e < mesh->count; e++) {
        for (int i = 0; i < POINTS; i++) {
            const bvp_time time = mesh_time(mesh, e, node[i]);
            const double t = user_time(&s->model, &time, solution_span(s));
            const double distance = fabs(fo_solution_value(s, var, t) - other(context, t));
            /* Where t cannot tell the point from the end, a singular answer cannot be compared. */
            const bool resolved = fmin(t - s->model.start, fo_solution_final_time(s) - t) >
                                  rounding_of_time * fabs(t);
            sum += resolved ? mesh->elements[e].length * weight[i] * distance : 0;
        }
    }
    return sum;
}

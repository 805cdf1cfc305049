#include "ocp/estimate/mesh_assessment.h"

#include "ocp/discrete/indicator.h"
#include "ocp/estimate/amplification.h"
#include "ocp/estimate/arc_check.h"
#include "ocp/estimate/channel_errors.h"
#include "ocp/estimate/data_scan.h"
#include "ocp/estimate/feasibility.h"
#include "ocp/estimate/hidden_curvature.h"
#include "ocp/estimate/junctions.h"
#include "ocp/estimate/spike.h"
#include "ocp/estimate/unresolved.h"

#include <float.h>

/* A value this many times its estimated error is no accident of one mesh. */
static const double clear_of_error = 100;

typedef struct assessor {
    assessment *a;
    const evidence *from;
    const ocp_model *model;
    const bvp_mesh *mesh;
    double *values, *changes; /* [node][fo_var] */
    double *scratch;          /* for the nodes, a filter's states, or the symbols twice */
    double *scan_work;
} assessor;

/* Of a value that is summed from a form and interpolated. */
static const double rounding_of_value = 8 * DBL_EPSILON;

/* Across a junction a mesh gains little on the one before, so they share much of their error. */
static const double junction_margin = 2;

/* The variables at the nodes, and how far they are from the mesh before and from convergence. */
static void tabulate(const assessor *s)
{
    const ocp_model *m = s->model;
    const evidence *from = s->from;
    const double margin = from->earlier && from->earlier->switch_count > 0 && !from->path->contacts
                              ? junction_margin
                              : 1;
    fo_num *symbols = from->h->f->symbols;
    for (int node = 0; node < from->c->nodes; node++) {
        const bvp_time time = mesh_node_time(s->mesh, node);
        double *values = s->values + (size_t)node * m->quantity_count;
        double *changes = s->changes + (size_t)node * m->quantity_count;
        trajectory_load_node(from->path, from->path->x, node, symbols);
        for (int k = 0; from->uncertainty && k < model_width(m); k++) {
            symbols[k] += dual(0, from->uncertainty[trajectory_entry(from->path, node, k)]);
        }
        for (fo_var var = 0; var < m->quantity_count; var++) {
            const fo_num value = form_value(m, m->quantities[var].value, &time, symbols);
            values[var] = fo_real(value);
            changes[var] = fabs(dual_slope(value)) + rounding_of_value * fabs(values[var]);
        }
        if (from->before) {
            trajectory_load_node(from->path, from->before, node, symbols);
        }
        for (fo_var var = 0; from->before && var < m->quantity_count; var++) {
            changes[var] +=
                margin * fabs(values[var] - form_real(m, m->quantities[var].value, &time, symbols));
        }
    }
}

/* Below this share of its scale, anything is rounding. */
static const double rounded_share = 1e-14;

static bool vanishes(const assessor *s, double size, double error, double scale)
{
    return size <= rounded_share * scale ||
           cannot_be_told_from_zero(size, s->from->before ? error : INFINITY, scale);
}

static void assess_local_errors(const assessor *s, fo_var var, const column *values,
                                const column *changes)
{
    for (int e = 0; e < s->mesh->count; e++) {
        s->a->local_error[(size_t)e * s->model->quantity_count + var] = assessment_local_error(
            s->model, s->mesh, e, column_largest(changes, e), column_local_error(values, e));
    }
}

/* An end value may be this much less accurate than the mean. */
static const double end_value_weight = 0.1;

/* People quote final states, initial controls and initial jumps, so the mesh is graded for these
 * too. */
static void ask_for_end_value(const assessor *s, const column *values, double size, bool at_start)
{
    const int element = at_start ? 0 : s->mesh->count - 1;
    const double there = values->values[at_start ? 0 : (s->from->c->nodes - 1) * values->stride];
    raise_demand(&s->a->elements[element], DEMAND_END_VALUE,
                 end_value_weight * column_local_error(values, element) / fmax(size, fabs(there)),
                 fmin(2, 2 * (model_regular_rate(s->model) - 1)));
}

/* A variable that stands clear of its error anywhere is not zero, whatever its mean. */
static bool stands_out(const assessor *s, fo_var var, const column *values, double scale)
{
    for (int e = 0; s->from->before && e < s->mesh->count; e++) {
        const double error = s->a->local_error[(size_t)e * s->model->quantity_count + var];
        if (s->mesh->elements[e].length >= layer_length &&
            column_largest(values, e) > clear_of_error * (error + DBL_EPSILON * scale)) {
            return true;
        }
    }
    return false;
}

/* A variable with this share of its mass on elements this short is an impulse. */
static const double impulse_share = 0.6;
static const double impulse_length = 1e-7;

static bool is_judged(const assessor *s, fo_var var)
{
    return s->model->quantities[var].kind != FO_VAR_OPERATOR && !is_unresolved(s->from, var);
}

static void assess_variable(const assessor *s, fo_var var)
{
    assessment *a = s->a;
    const quantity *q = &s->model->quantities[var];
    const column values = {s->mesh, s->values + var, s->model->quantity_count};
    const column changes = {s->mesh, s->changes + var, s->model->quantity_count};
    const double scale = pontryagin_variable_size(s->from->h, var);
    const double size = column_mean_size(&values);
    const bool judged = is_judged(s, var);
    a->error[var] = a->distance[var] = column_mean_size(&changes);
    assess_local_errors(s, var, &values, &changes);
    const bool is_zero =
        vanishes(s, size, a->error[var], scale) && !stands_out(s, var, &values, scale);
    a->size[var] = is_zero ? scale : size;
    const double tails =
        is_unresolved(s->from, var)
            ? column_mean_error(&values)
            : column_raise_demands(&values, a->size[var], judged ? DEMAND_MEAN : DEMAND_SUPPORT,
                                   s->model, a->elements);
    a->response[var] = s->from->earlier
                           ? a->error[var] / fmax(s->from->earlier->indicator, s->from->tolerance)
                           : 0;
    a->error[var] = fmax(a->error[var], tails);
    if (s->model->optimised && a->size[var] == size &&
        column_mass_on_short(&values, impulse_length) > impulse_share * size) {
        a->impulse = q->name;
    }
    if (judged) {
        a->indicator = fmax(a->indicator, tails / a->size[var]);
        a->least_share = fmin(a->least_share, a->size[var] / scale);
    }
    if (!s->from->unresolved && (q->kind == FO_VAR_STATE || q->kind == FO_VAR_CONTROL)) {
        ask_for_end_value(s, &values, a->size[var], q->kind == FO_VAR_CONTROL);
    }
    if (!s->from->unresolved && q->jumping >= 0) {
        ask_for_end_value(s, &values, a->size[var], true);
    }
}

/* A control that is a derivative of the states has their rounding, more so on short elements. */
static void assess_rounding(const assessor *s)
{
    const ocp_model *m = s->model;
    for (int k = m->first[SYMBOL_ALGEBRAIC]; s->from->noise && k < model_locals(m); k++) {
        const column noise = {s->mesh, s->from->noise + k, model_locals(m)};
        for (int e = 0; !m->symbols[k].is_multiplier && e < s->mesh->count; e++) {
            s->a->elements[e].rounding = fmax(s->a->elements[e].rounding,
                                              s->mesh->elements[e].length *
                                                  column_largest(&noise, e) / s->from->h->scale[k]);
        }
    }
}

/* Within this distance of the end, a trajectory moves with the end and does not shift against it.
 */
static const double moves_with_end = 1e-3;

/* An error in a free final time shifts every trajectory along t. */
static double stretch_error(const assessor *s, fo_var var)
{
    const fo_var final_time = s->model->final_time;
    const size_t stride = s->model->quantity_count;
    double moved = 0;
    for (int node = 1; final_time >= 0 && node < s->from->c->nodes; node++) {
        const double change = s->values[node * stride + var] - s->values[(node - 1) * stride + var];
        const bvp_time time = mesh_node_time(s->mesh, node);
        moved += time.remaining > moves_with_end ? fabs(change) * time.elapsed : 0;
    }
    return final_time >= 0 ? moved * s->a->error[final_time] / trajectory_span(s->from->path) : 0;
}

/* A response is the ratio of an error to its indicator. It is remembered by this share from mesh to
 * mesh, and believed up to the second number. */
static const double response_memory = 0.7;
static const double largest_response = 300;

/* Two tables can agree by chance. They leave these shares of their accuracy in a cost and a value.
 */
static const double table_share_in_cost = 0.05;
static const double table_share_in_values = 0.002;

/* An error travels along the states and costates, and may leave two meshes alike somewhere. So no
 * value is believed more accurate than this share of the mean error; with troughs, for its size. */
static const double travelling_share = 0.5;

/* With a larger relative error a state may have left its trough at any time, or not at all. */
static const double lost_in_trough = 0.01;

static void raise_local_errors(const assessor *s, fo_var var, double least)
{
    const column values = {s->mesh, s->values + var, s->model->quantity_count};
    const double size = s->a->size[var];
    if (s->a->regrowth > 0 && fmax(s->a->relative, s->a->error[var] / size) > lost_in_trough) {
        least = fmax(least, size);
    }
    for (int e = 0; e < s->mesh->count; e++) {
        const double smallness =
            s->a->regrowth > 0 ? fmin(1, column_largest(&values, e) / size) : 1;
        const double share = travelling_share * smallness;
        double *local = &s->a->local_error[(size_t)e * s->model->quantity_count + var];
        *local = fmax(*local, fmax(least, share * s->a->error[var]));
    }
}

/* Two meshes can agree by chance, as when both put a switch at the same wrong time. So an error
 * is also at least the indicator times what it was to the indicator on the meshes before. */
static void settle_errors(const assessor *s)
{
    assessment *a = s->a;
    for (fo_var var = 0; var < s->model->quantity_count; var++) {
        a->response[var] =
            fmax(a->response[var],
                 s->from->earlier ? response_memory * s->from->earlier->response[var] : 0);
        const double share = fmax(a->carried, table_share_in_values * s->from->table_accuracy);
        const double least = fmax(share * a->size[var], stretch_error(s, var));
        a->error[var] =
            fmax(fmax(a->error[var], least),
                 fmin(a->response[var], largest_response * a->size[var]) * a->indicator);
        raise_local_errors(s, var, least);
        if (is_judged(s, var)) {
            assessment_note(a, a->error[var] / a->size[var], var);
        }
    }
    assessment_note(a, a->indicator, -1);
}

/* Elements below the first share of their time hold the second share of the cost, at the third
 * multiple of its mean density. */
static const double short_for_its_time = 1e-2;
static const double telling_cost_share = 0.01;
static const double telling_cost_density = 3;

static bool lies_in_layers(const column *f)
{
    double mass = 0;
    double length = 0;
    for (int e = 0; e < f->mesh->count; e++) {
        const bvp_element *element = &f->mesh->elements[e];
        if (element->length < short_for_its_time * element->start) {
            mass += element->length * column_largest(f, e);
            length += element->length;
        }
    }
    return mass > column_mean_size(f) * fmax(telling_cost_share, telling_cost_density * length);
}

/* What an unresolved control adds to the running cost, it takes from the rest of H. */
static column hamiltonian_at_nodes(const assessor *s)
{
    const bvp_collocation *c = s->from->c;
    for (size_t node = 0; node < (size_t)c->nodes; node++) {
        s->scratch[node] = c->integrand[node];
        for (const channel *link = s->model->channels;
             link != s->model->channels + s->model->channel_count; link++) {
            s->scratch[node] += s->from->path->x[node * c->locals + link->multiplier] *
                                c->gradient[node * c->width + link->multiplier] / c->weight[node];
        }
    }
    return (column){s->mesh, s->scratch, 1};
}

static void assess_cost(const assessor *s)
{
    assessment *a = s->a;
    const evidence *from = s->from;
    const column integrand = {s->mesh, from->c->integrand, 1};
    const double cost_scale = from->h->system.cost_scale;
    a->cost = from->c->total;
    a->cost_in_layers = lies_in_layers(&integrand);
    a->cost_change = from->earlier ? a->cost - from->earlier->cost : 0;
    a->cost_error = fabs(a->cost_change) + from->cost_uncertainty +
                    rounding_of_cost * (column_mean_size(&integrand) + fabs(a->cost));
    a->cost_size =
        vanishes(s, fabs(a->cost), a->cost_error, cost_scale) ? fmin(cost_scale, 1) : fabs(a->cost);
    const column judged = from->unresolved ? hamiltonian_at_nodes(s) : integrand;
    const double hidden =
        model_has_free_controls(s->model) ? ask_to_resolve_concave_end(a, from) : 0;
    const double tails =
        hidden * a->cost_size +
        column_raise_demands(&judged, a->cost_size, DEMAND_COST, s->model, a->elements);
    a->cost_error += tails + table_share_in_cost * from->table_accuracy * fabs(a->cost);
    a->indicator = fmax(a->indicator, tails / a->cost_size);
    assessment_note(a, a->cost_error / a->cost_size, -1);
}

/* The last examination of a mesh that seems accurate. Returns false without memory. */
static bool look_between_nodes(const assessor *s)
{
    assessment *a = s->a;
    double hidden = 0;
    if (model_has_free_controls(s->model) && !ask_to_resolve_resonance(a, s->from, &hidden)) {
        return false;
    }
    const double missed = hidden + scan_data(a, s->from, s->scan_work);
    a->is_scanned = true;
    a->carried += missed;
    a->indicator = fmax(a->indicator, a->carried);
    a->cost_error += missed * a->cost_size;
    settle_errors(s);
    return true;
}

static bool assess_all(const assessor *s)
{
    assessment *a = s->a;
    tabulate(s);
    for (fo_var var = 0; var < s->model->quantity_count; var++) {
        assess_variable(s, var);
    }
    if (s->model->sense != 0) {
        assess_cost(s);
    }
    assess_rounding(s);
    assess_channels(a, s->from, s->scratch);
    assess_spike(a, s->from, s->scratch);
    if (!check_requirements(a, s->from)) {
        return false;
    }
    if (s->from->path->contacts) {
        describe_junctions(a, s->from, s->scratch);
        check_arcs(a, s->from, s->scratch);
        a->carried += a->arc_miss;
        a->cost_error +=
            pow(junction_margin * a->arc_miss, 2) * a->cost_size; /* both meshes may share it */
    }
    a->indicator = fmax(fmax(a->indicator, a->carried), fmax(a->imposed.amount, s->from->unrest));
    settle_errors(s);
    assessment_note(a, a->watched.amount, -1);
    a->cost_error += pow(a->watched.amount, 2) * s->from->h->system.cost_scale; /* of meeting it */
    return !s->from->before || a->relative > s->from->tolerance || look_between_nodes(s);
}

static element_report *create_reports(const bvp_mesh *mesh, arena *memory)
{
    element_report *reports = arena_alloc(memory, mesh->count, sizeof *reports);
    for (int e = 0; reports && e < mesh->count; e++) {
        reports[e].junction = NAN;
        reports[e].at_start.chatters = -1;
    }
    return reports;
}

bool assess(assessment *a, const evidence *from, arena *memory)
{
    const ocp_model *m = from->h->model;
    const bvp_mesh *mesh = from->path->mesh;
    const size_t table = (size_t)from->c->nodes * m->quantity_count;
    arena scratch = {0};
    assessment_init(a, m, mesh, memory);
    a->elements = create_reports(mesh, memory);
    a->distance = arena_doubles(memory, m->quantity_count);
    a->response = arena_doubles(memory, m->quantity_count);
    const assessor s = {
        a,
        from,
        m,
        mesh,
        arena_doubles(&scratch, table),
        arena_doubles(&scratch, table),
        arena_doubles(&scratch, from->c->nodes + from->c->most_states + 2 * m->symbol_count),
        arena_doubles(&scratch, scan_work_size(from->h))};
    const bool ready = !memory->failed && !scratch.failed &&
                       assess_amplification(a, from->states, from->path) && assess_all(&s) &&
                       locate_unresolved(a, from, memory);
    arena_free(&scratch);
    return ready;
}

bool assess_states(assessment *a, state_equations *states, const trajectory *path, arena *memory,
                   double *error)
{
    const pontryagin *h = states->h;
    const ocp_model *m = h->model;
    *a = (assessment){.elements = create_reports(path->mesh, memory)};
    if (!a->elements || !assess_amplification(a, states, path)) {
        return false;
    }
    *error = 0;
    for (int j = 0; j < m->channel_count; j++) {
        const column y = {path->mesh, path->x + m->channels[j].y, model_locals(m)};
        const double size = h->scale[m->channels[j].y];
        *error = fmax(*error, column_raise_demands(&y, size, DEMAND_MEAN, m, a->elements) / size);
    }
    return true;
}

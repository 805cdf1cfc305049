#include "ocp/assessment.h"

#include "ocp/data_scan.h"
#include "ocp/indicator.h"
#include "ocp/requirements.h"
#include "ocp/spike.h"

#include <float.h>

/* Rates and costates enter the answer only through integrals, which smooth their errors. */
static const double support_weight = 0.05;

typedef struct assessor {
    assessment *a;
    const evidence *from;
    const ocp_model *model;
    const bvp_mesh *mesh;
    double *values, *changes; /* [node][fo_var] */
    double *scratch;          /* [node] */
} assessor;

/* The variables at the nodes, and how far they are from the mesh before and from convergence. */
static void tabulate(const assessor *s)
{
    const ocp_model *m = s->model;
    const evidence *from = s->from;
    fo_num *symbols = from->h->f.symbols;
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
            changes[var] = fabs(dual_slope(value)) + 8 * DBL_EPSILON * fabs(values[var]);
        }
        if (from->before) {
            trajectory_load_node(from->path, from->before, node, symbols);
        }
        for (fo_var var = 0; from->before && var < m->quantity_count; var++) {
            changes[var] +=
                fabs(values[var] - form_real(m, m->quantities[var].value, &time, symbols));
        }
    }
}

/* Something that cannot be told from zero is measured against the problem's scale instead. */
static bool vanishes(const assessor *s, double size, double error, double scale)
{
    return size <= 1e-14 * scale ||
           (size <= 1e-3 * scale && (!s->from->before || size <= 3 * error));
}

static void note_error(assessment *a, double relative, fo_var whose)
{
    if (!(relative <= a->relative)) {
        a->relative = relative;
        a->worst = whose;
    }
}

static void assess_local_errors(const assessor *s, fo_var var, const column *values)
{
    const int nodes = s->mesh->rule.count;
    const size_t stride = s->model->quantity_count;
    for (int e = 0; e < s->mesh->count; e++) {
        const bool at_end = e == 0 || e == s->mesh->count - 1;
        double largest = 0;
        for (int j = 0; j < nodes; j++) {
            largest = fmax(largest, s->changes[((size_t)e * nodes + j) * stride + var]);
        }
        const double rate = fmin(1, model_regular_rate(s->model) - 1);
        s->a->local_error[e * stride + var] =
            largest + column_local_error(values, e) * (at_end ? 3 / (rate * rate) : 1);
    }
}

/* People quote final states and initial controls, so the mesh is graded for these too. */
static void ask_for_end_value(const assessor *s, const column *values, double size, bool at_start)
{
    const int element = at_start ? 0 : s->mesh->count - 1;
    const double there = values->values[at_start ? 0 : (s->from->c->nodes - 1) * values->stride];
    raise_demand(&s->a->elements[element], DEMAND_END_VALUE,
                 0.1 * column_local_error(values, element) / fmax(size, fabs(there)),
                 fmin(2, 2 * (model_regular_rate(s->model) - 1)));
}

static void assess_variable(const assessor *s, fo_var var)
{
    assessment *a = s->a;
    const quantity *q = &s->model->quantities[var];
    const column values = {s->mesh, s->values + var, s->model->quantity_count};
    const column changes = {s->mesh, s->changes + var, s->model->quantity_count};
    const double scale = s->from->h->f.user.size[var];
    const double size = column_mean_size(&values);
    const bool judged = q->kind != FO_VAR_OPERATOR;
    double at_ends = 0;
    a->error[var] = column_mean_size(&changes);
    a->size[var] = vanishes(s, size, a->error[var], scale) ? scale : size;
    const double tails =
        column_raise_demands(&values, a->size[var], judged ? DEMAND_COURSE : DEMAND_SUPPORT,
                             s->model, a->elements, &at_ends);
    a->response[var] = s->from->earlier
                           ? a->error[var] / fmax(s->from->earlier->indicator, s->from->tolerance)
                           : 0;
    a->error[var] = fmax(a->error[var], tails);
    assess_local_errors(s, var, &values);
    if (s->model->optimised && a->size[var] == size &&
        column_mass_on_short(&values, 1e-7) > 0.6 * size) {
        a->impulse = q->name;
    }
    if (judged) {
        a->indicator = fmax(a->indicator, tails / a->size[var]);
        a->least_share = fmin(a->least_share, a->size[var] / scale);
    }
    if (q->kind == FO_VAR_STATE || q->kind == FO_VAR_CONTROL) {
        ask_for_end_value(s, &values, a->size[var], q->kind == FO_VAR_CONTROL);
    }
}

/* Two meshes can agree by chance, as when both put a switch at the same wrong time. So an error
 * is also at least the indicator times what it was to the indicator on the meshes before. */
static void settle_error(const assessor *s, fo_var var)
{
    assessment *a = s->a;
    a->response[var] =
        fmax(a->response[var], s->from->earlier ? 0.7 * s->from->earlier->response[var] : 0);
    a->error[var] = fmax(a->error[var], a->response[var] * a->indicator);
    if (s->model->quantities[var].kind != FO_VAR_OPERATOR) {
        note_error(a, a->error[var] / a->size[var], var);
    }
}

static void assess_cost(const assessor *s)
{
    assessment *a = s->a;
    const evidence *from = s->from;
    const column integrand = {s->mesh, from->c->integrand, 1};
    const double level = from->h->system.level;
    double at_ends = 0;
    a->cost = from->c->total;
    a->cost_change = from->earlier ? a->cost - from->earlier->cost : 0;
    a->cost_error = fabs(a->cost_change) + from->cost_uncertainty +
                    16 * DBL_EPSILON * (column_mean_size(&integrand) + fabs(a->cost));
    a->cost_size =
        vanishes(s, fabs(a->cost), a->cost_error, level) ? fmin(level, 1) : fabs(a->cost);
    const double tails = column_raise_demands(&integrand, a->cost_size, DEMAND_COST, s->model,
                                              a->elements, &at_ends);
    a->cost_error += at_ends + 0.1 * tails;
    a->indicator = fmax(a->indicator, (at_ends + 0.1 * tails) / a->cost_size);
    note_error(a, a->cost_error / a->cost_size, -1);
}

/* An error in a singular rate reaches every later time, so the ends count in full. */
static void assess_rate(const assessor *s, const channel *link)
{
    const evidence *from = s->from;
    const column rate = {s->mesh, s->scratch, 1};
    for (int i = 0; i < from->c->nodes; i++) {
        s->scratch[i] =
            from->c->gradient[(size_t)i * from->c->width + link->multiplier] / from->c->weight[i];
    }
    const double size = fmax(column_mean_size(&rate), from->h->scale[link->y]);
    const int own_end = link->right ? s->mesh->count - 1 : 0;
    element_report *report = &s->a->elements[own_end];
    const demand before = report->demands[DEMAND_SUPPORT];
    double at_ends = 0;
    report->demands[DEMAND_SUPPORT].error = 0;
    column_raise_demands(&rate, size / support_weight, DEMAND_SUPPORT, s->model, s->a->elements,
                         &at_ends);
    const demand own = report->demands[DEMAND_SUPPORT];
    raise_demand(report, DEMAND_SUPPORT, before.error, before.rate);
    if (own.rate < 1) {
        raise_demand(report, DEMAND_COURSE, own.error / support_weight, own.rate);
        s->a->indicator = fmax(s->a->indicator, own.error / support_weight);
    }
}

static void assess_channel(const assessor *s, const channel *link)
{
    const evidence *from = s->from;
    const column costate = {s->mesh, from->path->x + link->multiplier, from->c->locals};
    double at_ends = 0;
    /* An expansion that reads derivatives forgets an error at the start. */
    if (expansion_jets(&s->model->expanded) == 0 || link->order != 1) {
        assess_rate(s, link);
    }
    if (s->model->optimised) {
        const double size =
            fmax(column_mean_size(&costate), 0.1 * from->h->scale[link->multiplier]);
        column_raise_demands(&costate, size / support_weight, DEMAND_SUPPORT, s->model,
                             s->a->elements, &at_ends);
    }
    if (s->model->symbols[link->y].tie >= 0) {
        /* The first node stands in for the start. */
        const double *y = from->path->x + link->y;
        const double drift = fabs(y[0] - y[(size_t)(s->mesh->rule.count - 1) * from->c->locals]) /
                             (from->h->scale[link->y] * link->order);
        raise_demand(&s->a->elements[0], DEMAND_COURSE, drift, link->order);
        s->a->indicator = fmax(s->a->indicator, drift);
    }
}

static void assess_all(const assessor *s)
{
    assessment *a = s->a;
    tabulate(s);
    for (fo_var var = 0; var < s->model->quantity_count; var++) {
        assess_variable(s, var);
    }
    if (s->model->sense != 0) {
        assess_cost(s);
    }
    for (int j = 0; j < s->model->channel_count; j++) {
        assess_channel(s, &s->model->channels[j]);
    }
    assess_spike(a, s->from);
    check_requirements(a, s->from);
    a->indicator = fmax(a->indicator, fmax(a->imposed.amount, s->from->unrest));
    for (fo_var var = 0; var < s->model->quantity_count; var++) {
        settle_error(s, var);
    }
    note_error(a, a->indicator, -1);
    if (s->from->before && a->relative <= s->from->tolerance) {
        note_error(a, scan_data(a, s->from, s->values), -1);
    }
}

static element_report *create_reports(const bvp_mesh *mesh, arena *memory)
{
    element_report *reports = arena_alloc(memory, mesh->count, sizeof *reports);
    for (int e = 0; reports && e < mesh->count; e++) {
        reports[e].junction = NAN;
    }
    return reports;
}

bool assess(assessment *a, const evidence *from, arena *memory)
{
    const ocp_model *m = from->h->model;
    const bvp_mesh *mesh = from->path->mesh;
    const size_t table = (size_t)from->c->nodes * m->quantity_count;
    arena scratch = {0};
    *a =
        (assessment){.worst = -1, .least_share = 1, .cost = NAN, .cost_error = NAN, .cost_size = 1};
    a->elements = create_reports(mesh, memory);
    a->error = arena_doubles(memory, m->quantity_count);
    a->size = arena_doubles(memory, m->quantity_count);
    a->response = arena_doubles(memory, m->quantity_count);
    a->local_error = arena_doubles(memory, (size_t)mesh->count * m->quantity_count);
    const size_t for_scan = (size_t)(RADAU_MAX_NODES + 2) * from->h->f.terms[BVP_RUNNING].count;
    const assessor s = {a,
                        from,
                        m,
                        mesh,
                        arena_doubles(&scratch, table + for_scan),
                        arena_doubles(&scratch, table),
                        arena_doubles(&scratch, from->c->nodes)};
    const bool ready = !memory->failed && !scratch.failed;

    if (ready) {
        assess_all(&s);
    }
    arena_free(&scratch);
    return ready;
}

bool assess_states(assessment *a, const pontryagin *h, const trajectory *path, arena *memory,
                   double *error)
{
    const ocp_model *m = h->model;
    *a = (assessment){.elements = create_reports(path->mesh, memory)};
    *error = 0;
    for (int j = 0; a->elements && j < m->channel_count; j++) {
        const column y = {path->mesh, path->x + m->channels[j].y, model_locals(m)};
        const double size = h->scale[m->channels[j].y];
        double at_ends = 0;
        *error = fmax(
            *error, column_raise_demands(&y, size, DEMAND_COURSE, m, a->elements, &at_ends) / size);
    }
    return a->elements != NULL;
}

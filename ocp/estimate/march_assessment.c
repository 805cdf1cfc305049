#include "ocp/estimate/march_assessment.h"

#include "ocp/discrete/indicator.h"
#include "ocp/estimate/feasibility.h"
#include "ocp/estimate/lost_data.h"

#include <float.h>

/* Where rounding rules both marches, their distance is only about the error of either. */
static const double distance_margin = 2;

/* Marches this far apart, relative to the largest value, have nothing to do with each other. */
static const double lost_distance = 0.1;

/* Rounding that merely adds up stays below one unit an element. This much more has been grown. */
static const double telling_amplification = 100;

/* The cost of a simulation is one more column, after the variables. */
typedef struct comparison {
    assessment *a;
    const march_evidence *from;
    const ocp_model *model;
    bvp_mesh mesh; /* the part that has values */
    size_t columns;
    double *values;  /* [node][column] */
    double *doubts;  /* [node][column]: from the distance and the drift */
    double *peak;    /* [column]: the largest size in either march */
    double *drift;   /* [column]: the largest */
    double *running; /* [2 * column] */
    double *work;
} comparison;

static void load_with_drift(const comparison *c, int node)
{
    const trajectory *path = c->from->path;
    for (int k = 0; k < model_locals(c->model); k++) {
        const size_t entry = trajectory_entry(path, node, k);
        c->from->h->f->symbols[k] = dual(path->x[entry], c->from->drift[entry]);
    }
}

static fo_num cost_term(pontryagin *h, bvp_term kind, const bvp_time *time)
{
    return functions_evaluate(h->f, kind, time)[0];
}

static void tabulate_node(const comparison *c, int node)
{
    const ocp_model *m = c->model;
    pontryagin *h = c->from->h;
    const bvp_time time = mesh_node_time(&c->mesh, node);
    const location twin = location_at(c->from->check->mesh, &time);
    double *values = c->values + node * c->columns;
    double *doubts = c->doubts + node * c->columns;
    load_with_drift(c, node);
    for (fo_var var = 0; var < (int)c->columns; var++) {
        const fo_num value = var < m->quantity_count
                                 ? form_value(m, m->quantities[var].value, &time, h->f->symbols)
                                 : cost_term(h, BVP_RUNNING, &time);
        values[var] = fo_real(value);
        doubts[var] = fabs(dual_slope(value)) + 2 * DBL_EPSILON * fabs(values[var]);
        c->drift[var] = fmax(c->drift[var], fabs(dual_slope(value)));
    }
    trajectory_load(c->from->check, &twin, h->f->symbols);
    for (fo_var var = 0; var < m->quantity_count; var++) {
        const double other = form_real(m, m->quantities[var].value, &time, h->f->symbols);
        doubts[var] += distance_margin * fabs(values[var] - other);
        c->peak[var] = fmax(c->peak[var], fmax(fabs(values[var]), fabs(other)));
    }
}

static column column_of(const comparison *c, const double *table, int index)
{
    return (column){&c->mesh, table + index, c->columns};
}

static double largest_on(const comparison *c, const double *table, int element, int index)
{
    const column f = column_of(c, table, index);
    return column_largest(&f, element);
}

static double covered(const comparison *c)
{
    return mesh_time(&c->mesh, c->mesh.count - 1, 1).elapsed;
}

static bool is_judged(const comparison *c, fo_var var)
{
    return c->model->quantities[var].kind != FO_VAR_OPERATOR;
}

static bool is_noise(const comparison *c, fo_var var)
{
    const column values = column_of(c, c->values, var);
    const column doubts = column_of(c, c->doubts, var);
    return cannot_be_told_from_zero(column_mean_size(&values), column_mean_size(&doubts),
                                    pontryagin_variable_size(c->from->h, var) * covered(c));
}

static bool amplifies(const comparison *c)
{
    bool any = false;
    for (fo_var var = 0; var < c->model->quantity_count; var++) {
        const double size = fmax(c->peak[var], pontryagin_variable_size(c->from->h, var));
        any |= c->model->quantities[var].kind == FO_VAR_STATE &&
               c->drift[var] > telling_amplification * c->mesh.count * DBL_EPSILON * size;
    }
    return any;
}

/* The first element by which the marches have parted for longer than the tolerance could excuse. If
 * they meet again later, it is by chance, or because both fell off the true solution. */
static int first_lost_element(const comparison *c)
{
    int first = c->mesh.count;
    for (fo_var var = 0; var < c->model->quantity_count; var++) {
        double parted = 0;
        const bool counts = c->model->quantities[var].kind == FO_VAR_STATE && !is_noise(c, var);
        for (int e = 0; counts && e < first; e++) {
            const bool apart = !(largest_on(c, c->doubts, e, var) <= lost_distance * c->peak[var]);
            parted += apart ? c->mesh.elements[e].length : 0;
            first = parted > c->from->tolerance ? e : first;
        }
    }
    return first;
}

/* From then on, a value could be anywhere that the variable has been. */
static void widen_after(const comparison *c, int lost)
{
    for (size_t node = (size_t)lost * c->mesh.rule.count; node < (size_t)mesh_nodes(&c->mesh);
         node++) {
        for (fo_var var = 0; var < c->model->quantity_count; var++) {
            double *doubt = &c->doubts[node * c->columns + var];
            const bool is_given = c->model->quantities[var].kind != FO_VAR_STATE &&
                                  *doubt <= c->from->tolerance * c->peak[var];
            *doubt = is_given ? *doubt : 2 * c->peak[var];
        }
    }
}

/* Both marches damp an oscillation that is far below the tolerance, and then agree. So no value is
 * believed better than this share of the mean doubt before it, for its size. */
static const double lasting_share = 0.25;

static void assess_variable(const comparison *c, fo_var var, lost_data unreachable)
{
    assessment *a = c->a;
    const column values = column_of(c, c->values, var);
    const column doubts = column_of(c, c->doubts, var);
    const double scale = pontryagin_variable_size(c->from->h, var);
    const double everywhere = unreachable.before_end;
    double tails = 0;
    double doubt_so_far = 0;
    a->size[var] = is_noise(c, var) ? scale : column_mean_size(&values) / covered(c);
    for (int e = 0; e < c->from->path->mesh->count; e++) {
        double *local = &a->local_error[(size_t)e * c->model->quantity_count + var];
        *local = NAN;
        if (e < c->mesh.count) {
            const double tail = column_local_error(&values, e);
            const double length = c->mesh.elements[e].length;
            tails += e == 0 ? column_demand(&values, e, c->model).error : 0.5 * tail * length;
            const double doubt = largest_on(c, c->doubts, e, var);
            doubt_so_far += length * doubt;
            const double smallness = fmin(1, largest_on(c, c->values, e, var) / c->peak[var]);
            const double lasting =
                lasting_share * smallness * doubt_so_far / mesh_time(&c->mesh, e, 1).elapsed;
            *local = assessment_local_error(c->model, &c->mesh, e, fmax(doubt, lasting), tail) +
                     everywhere * a->size[var];
        }
    }
    a->local_error[(size_t)(c->mesh.count - 1) * c->model->quantity_count + var] +=
        unreachable.at_end * fmax(a->size[var], scale);
    a->error[var] = (column_mean_size(&doubts) + tails) / covered(c) + everywhere * a->size[var];
    if (is_judged(c, var)) {
        assessment_note(a, a->error[var] / a->size[var], var);
        a->least_share = fmin(a->least_share, a->size[var] / scale);
    }
}

static double cost_of(pontryagin *h, const trajectory *path)
{
    long double sum = 0;
    for (int node = 0; node < mesh_nodes(path->mesh); node++) {
        const bvp_time time = mesh_node_time(path->mesh, node);
        trajectory_load_node(path, path->x, node, h->f->symbols);
        sum += mesh_node_weight(path->mesh, node) * fo_real(cost_term(h, BVP_RUNNING, &time));
    }
    return (double)sum + fo_real(cost_term(h, BVP_END, &end_of_time));
}

static void assess_cost(const comparison *c, bool lost)
{
    assessment *a = c->a;
    pontryagin *h = c->from->h;
    const column integrand = column_of(c, c->values, c->model->quantity_count);
    const column drift = column_of(c, c->doubts, c->model->quantity_count);
    load_with_drift(c, mesh_nodes(&c->mesh) - 1);
    const fo_num terminal = cost_term(h, BVP_END, &end_of_time);
    const double parts = column_mean_size(&integrand) + fabs(fo_real(terminal));
    a->cost = cost_of(h, c->from->path);
    a->cost_error = distance_margin * fabs(a->cost - cost_of(h, c->from->check)) +
                    rounding_of_cost * parts + column_demand(&integrand, 0, c->model).error;
    /* The drift is linear, and means nothing once it passes the values themselves. */
    a->cost_error += lost ? 2 * parts : column_mean_size(&drift) + fabs(dual_slope(terminal));
    for (int e = 1; e < c->mesh.count; e++) {
        a->cost_error += column_integral_error(&integrand, e);
    }
    const bool vanishes =
        cannot_be_told_from_zero(fabs(a->cost), a->cost_error, h->system.cost_scale);
    a->cost_size = vanishes ? fmin(h->system.cost_scale, 1) : fabs(a->cost);
}

/* The last time up to which every value is within the tolerance of its mean size so far. */
static double accurate_until(const comparison *c)
{
    const assessment *a = c->a;
    const int count = c->model->quantity_count;
    double *mass = c->running;
    double *worst = mass + count;
    double until = 0;
    for (fo_var var = 0; var < count; var++) {
        mass[var] = is_noise(c, var) ? INFINITY : 0;
    }
    for (int e = 0; e < c->mesh.count; e++) {
        const double end = mesh_time(&c->mesh, e, 1).elapsed;
        const double weight = fmin(1, c->mesh.elements[e].length / (layer_length * covered(c)));
        bool holds = true;
        for (fo_var var = 0; var < count; var++) {
            for (int node = e * c->mesh.rule.count; node < (e + 1) * c->mesh.rule.count; node++) {
                mass[var] +=
                    mesh_node_weight(&c->mesh, node) * fabs(c->values[node * c->columns + var]);
            }
            worst[var] = fmax(worst[var], weight * a->local_error[(size_t)e * count + var]);
            const double size = isinf(mass[var]) ? a->size[var] : mass[var] / end;
            holds &= !is_judged(c, var) || worst[var] <= c->from->tolerance * size;
        }
        until = holds ? end : until;
    }
    return until;
}

static bool assess_all(const comparison *c)
{
    assessment *a = c->a;
    const evidence whole = {
        .h = c->from->h, .path = c->from->path, .tolerance = c->from->tolerance};
    const bool complete = c->mesh.count == c->from->path->mesh->count;
    for (int node = 0; node < mesh_nodes(&c->mesh); node++) {
        tabulate_node(c, node);
    }
    a->amplified = amplifies(c);
    const int lost = a->amplified ? first_lost_element(c) : c->mesh.count;
    widen_after(c, lost);
    if (complete && c->model->sense != 0) {
        assess_cost(c, lost < c->mesh.count);
    }
    const lost_data unreachable = complete ? find_lost_data(a, &whole, c->work) : (lost_data){0, 0};
    for (fo_var var = 0; var < c->model->quantity_count; var++) {
        assess_variable(c, var, unreachable);
    }
    a->accurate_until = accurate_until(c);
    if (complete && c->model->sense != 0) {
        a->cost_error += (unreachable.before_end + unreachable.at_end) * a->cost_size;
        assessment_note(a, a->cost_error / a->cost_size, -1);
    }
    return !complete || check_requirements(a, &whole);
}

bool assess_march(assessment *a, const march_evidence *from, arena *memory)
{
    const ocp_model *m = from->h->model;
    arena scratch = {0};
    comparison c = {a, from, m, *from->path->mesh, .columns = m->quantity_count + (m->sense != 0)};
    c.mesh.count = from->elements;
    c.values = arena_doubles(&scratch, mesh_nodes(&c.mesh) * c.columns);
    c.doubts = arena_doubles(&scratch, mesh_nodes(&c.mesh) * c.columns);
    c.peak = arena_doubles(&scratch, c.columns);
    c.drift = arena_doubles(&scratch, c.columns);
    c.running = arena_doubles(&scratch, 2 * c.columns);
    c.work = arena_doubles(&scratch, 2 * (size_t)from->h->f->terms[BVP_RUNNING].count);
    const bool ready =
        assessment_init(a, m, from->path->mesh, memory) && !scratch.failed && assess_all(&c);
    arena_free(&scratch);
    return ready;
}

#include "ocp/estimate/feasibility.h"

#include "ocp/discrete/indicator.h"
#include "ocp/discrete/scaling.h"

static double size_of(const evidence *from, int index, double value)
{
    const ocp_model *m = from->h->model;
    const requirement *r = &m->requirements[index];
    for (const row *imposed = m->rows; imposed != m->rows + m->row_count; imposed++) {
        if (imposed->requirement == index) {
            return pontryagin_row_scale(from->h, imposed->multiplier);
        }
    }
    const double limit = fabs(value < r->allowed.lower ? r->allowed.lower : r->allowed.upper);
    const double size = fmax(limit, form_scale(from->h, r->value));
    return size > 0 ? size : 1;
}

/* The violation relative to the requirement's size; infinite for NaN. */
static double violation(const evidence *from, int index, double value)
{
    const range allowed = from->h->model->requirements[index].allowed;
    if (value >= allowed.lower && value <= allowed.upper) {
        return 0;
    }
    const double excess = value < allowed.lower ? allowed.lower - value : value - allowed.upper;
    return isnan(value) ? INFINITY : excess / size_of(from, index, value);
}

static void record(assessment *a, const requirement *r, breach found)
{
    breach *worst = r->how == BY_ROWS ? &a->imposed : &a->checked;
    *worst = found.amount > worst->amount ? found : *worst;
}

/* Equations hold at the nodes, and between them only as well as the variables are known. */
static bool is_sampled(const requirement *r)
{
    return r->where == ALONG_PATH &&
           (r->how == BY_CHECK || (r->how == BY_ROWS && !range_is_point(r->allowed)));
}

/* A violation on an element shorter than the tolerance counts in proportion. */
static void check_location(assessment *a, const evidence *from, const location *at)
{
    const ocp_model *m = from->h->model;
    model_functions *f = &from->h->f;
    const double weight = fmin(1, from->path->mesh->elements[at->element].length / from->tolerance);
    trajectory_load(from->path, at, f->symbols);
    functions_set_variables(f, false, &at->time);
    functions_run_callbacks(f, false, &at->time);
    for (int i = 0; i < m->requirement_count; i++) {
        const requirement *r = &m->requirements[i];
        if (!is_sampled(r)) {
            continue;
        }
        const double value = form_real(m, r->value, &at->time, f->symbols);
        const double amount = fmin(1.5 * weight * violation(from, i, value), 1e3);
        record(a, r, (breach){i, amount, value, f->user.now_view.t});
        if (r->how == BY_ROWS) {
            /* A maximum, not a sum over the elements, is what must meet the tolerance. */
            raise_demand(&a->elements[at->element], DEMAND_MEAN,
                         3 * amount / from->path->mesh->count, model_regular_rate(m) - 0.5);
        }
    }
}

static void check_path(assessment *a, const evidence *from)
{
    const bvp_mesh *mesh = from->path->mesh;
    bool any = false;
    for (int i = 0; i < from->h->model->requirement_count; i++) {
        any |= is_sampled(&from->h->model->requirements[i]);
    }
    for (int e = 0; any && e < mesh->count; e++) {
        for (int j = 0; j < mesh->rule.count; j++) {
            const double previous = j > 0 ? mesh->rule.node[j - 1] : 0;
            for (int part = 1; part <= 3; part++) {
                const location at =
                    location_in(mesh, e, previous + (mesh->rule.node[j] - previous) * part / 3);
                check_location(a, from, &at);
            }
        }
    }
}

/* A value that tends to its limit like a small power of the distance is still far from it at the
 * last node, so three distances are extrapolated (Aitken). */
static double limit_at_end(const evidence *from, const requirement *r, double *doubt)
{
    const bvp_mesh *mesh = from->path->mesh;
    const bool at_start = r->where == AT_START;
    double distance = fmin(0.01, 5 * mesh->elements[at_start ? 0 : mesh->count - 1].length);
    double values[3];
    for (int k = 0; k < 3; k++) {
        const bvp_time time = at_start ? (bvp_time){distance, 1 - distance, 0}
                                       : (bvp_time){1 - distance, distance, MAX_BREAKS};
        double fraction = 0;
        const int element = mesh_locate(mesh, &time, &fraction);
        const location at = location_in(mesh, element, fraction);
        values[k] = trajectory_form(from->path, &at, r->value);
        distance *= 3;
    }
    const double near = values[1] - values[0];
    const double ratio = near / (values[2] - values[1]);
    const double rest = ratio > 0 && ratio < 1 ? near * ratio / (1 - ratio) : 0;
    /* So slow an approach, as of t^0.01, shows a direction and no more. */
    const bool approaches = (r->allowed.lower - values[0]) * near < 0 && ratio > 0.9 && ratio < 1.1;
    *doubt = approaches ? INFINITY : 0.3 * fabs(rest) + fmin(fabs(near), 0.1 * fabs(values[0]));
    return values[0] - rest;
}

static void check_ends(assessment *a, const evidence *from)
{
    const ocp_model *m = from->h->model;
    model_functions *f = &from->h->f;
    trajectory_load_node(from->path, from->path->x, mesh_nodes(from->path->mesh) - 1, f->symbols);
    functions_set_variables(f, true, &end_of_time);
    functions_run_callbacks(f, true, &end_of_time);
    for (int i = 0; i < m->requirement_count; i++) {
        const requirement *r = &m->requirements[i];
        if (r->where == ALONG_PATH || r->how == BY_SYMBOL) {
            continue;
        }
        double doubt = 0;
        const double value = r->how == BY_LIMIT_CHECK
                                 ? limit_at_end(from, r, &doubt)
                                 : fo_real(functions_form(f, r->value, r->where, NULL));
        if (r->how == BY_LIMIT_CHECK) {
            const size_t element = r->where == AT_START ? 0 : from->path->mesh->count - 1;
            doubt += fmin(a->local_error[element * m->quantity_count + r->owner],
                          0.01 * a->size[r->owner]);
        }
        const double allowed = fmin(fmax(value, r->allowed.lower), r->allowed.upper);
        const double nearest =
            fabs(value - allowed) <= doubt ? allowed : value + copysign(doubt, allowed - value);
        record(a, r, (breach){i, violation(from, i, nearest), value, NAN});
    }
}

void check_requirements(assessment *a, const evidence *from)
{
    check_path(a, from);
    check_ends(a, from);
}

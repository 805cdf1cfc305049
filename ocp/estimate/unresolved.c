#include "ocp/estimate/unresolved.h"

#include <string.h>

/* An element is rough with this share of the largest error of any, and rough ones belong together
 * across the second share of the interval. */
static const double rough_share = 0.01;
static const double widest_gap = 0.03;

/* The stretch of rough elements that has the most error. */
static range roughest_stretch(const assessment *a, const evidence *from, fo_var var)
{
    const bvp_mesh *mesh = from->path->mesh;
    const double *errors = a->local_error + var;
    const size_t stride = from->h->model->quantity_count;
    double largest = 0;
    for (int e = 0; e < mesh->count; e++) {
        largest =
            fmax(largest, errors[e * stride] * fmin(1, mesh->elements[e].length / layer_length));
    }
    range best = {0, 1};
    range now = {0, -INFINITY};
    double most = 0;
    double sum = 0;
    for (int e = 0; e < mesh->count; e++) {
        const bvp_element *element = &mesh->elements[e];
        if (errors[e * stride] >= rough_share * largest) {
            const bool is_apart = element->start - now.upper > widest_gap;
            now = (range){is_apart ? element->start : now.lower, 1 - element->remaining};
            sum = (is_apart ? 0 : sum) + errors[e * stride] * element->length;
            best = sum > most ? now : best;
            most = fmax(most, sum);
        }
    }
    return best;
}

bool locate_unresolved(assessment *a, const evidence *from, arena *memory)
{
    const ocp_model *m = from->h->model;
    if (!from->unresolved) {
        return true;
    }
    a->unresolved = arena_alloc(memory, m->quantity_count, sizeof(range));
    for (fo_var var = 0; a->unresolved && var < m->quantity_count; var++) {
        a->unresolved[var] = (range){NAN, NAN};
        if (is_unresolved(from, var)) {
            a->error[var] += a->chatter_miss * a->size[var];
            a->unresolved[var] = roughest_stretch(a, from, var);
            a->control_error = fmax(a->control_error, a->error[var] / a->size[var]);
        }
    }
    return a->unresolved != NULL;
}

static bool is_linear_throughout(const evidence *from, int index)
{
    bool linear = true;
    for (int node = 0; linear && node < from->c->nodes; node++) {
        linear = own_curvature_at(from->c, node, index) == 0;
    }
    return linear;
}

static int node_after(const bvp_mesh *mesh, bvp_time time)
{
    double fraction = 0;
    int node = mesh_locate(mesh, &time, &fraction) * mesh->rule.count;
    for (int j = 0; j + 1 < mesh->rule.count && mesh->rule.node[j] < fraction; j++) {
        node++;
    }
    return node;
}

/* Beside a jump, a control is off its bounds too, but not on this many elements' worth of nodes,
 * nor for this long. */
static const double clear_elements = 1.5;
static const double clear_length = 0.01;

/* Walks through the map, and looks at the middle of each phase. */
static void note_singular_arcs(assessment *a, const evidence *from, contact *now, double *work)
{
    const bvp_mesh *mesh = from->path->mesh;
    const arc_map *map = &a->arcs;
    memcpy(now, map->first, from->c->width * sizeof *now);
    for (int i = 0; map->count > 0 && i <= map->count; i++) {
        const bvp_time start = i > 0 ? map->changes[i - 1].time : start_of_time;
        const bvp_time end = i < map->count ? map->changes[i].time : end_of_time;
        const int first = node_after(mesh, start);
        const int last = node_after(mesh, end);
        const bool is_clear = last - first >= clear_elements * mesh->rule.count &&
                              time_between(start, end) >= clear_length;
        for (int k = 0; is_clear && k < from->c->locals; k++) {
            if (!isnan(a->singular_order[k]) && !contact_holds(now[k])) {
                const double order = order_of_singular_arc(from->h->model, from->c,
                                                           (first + last) / 2, now, k, work);
                a->singular_order[k] = fmax(a->singular_order[k], isfinite(order) ? order : 0);
            }
        }
        if (i < map->count) {
            now[map->changes[i].symbol] = map->changes[i].after;
        }
    }
}

bool find_singular_orders(assessment *a, const evidence *from, arena *memory)
{
    const ocp_model *m = from->h->model;
    arena scratch = {0};
    contact *now = arena_alloc(&scratch, from->c->width, sizeof *now);
    double *work = arena_doubles(&scratch, 2 * (size_t)from->c->width);
    a->singular_order = arena_doubles(memory, from->c->locals);
    const bool ready = a->singular_order && !scratch.failed;
    for (int k = 0; ready && k < from->c->locals; k++) {
        const range bounds = m->symbols[k].bounds;
        a->singular_order[k] =
            isfinite(bounds.upper - bounds.lower) && is_linear_throughout(from, k) ? 0 : NAN;
    }
    if (ready && a->arcs.first) {
        note_singular_arcs(a, from, now, work);
    }
    arena_free(&scratch);
    return ready;
}

/* The drift starts within this time of the end. */
static const double drift_zone = 0.01;

void doubt_final_controls(assessment *a, const evidence *from)
{
    const ocp_model *m = from->h->model;
    const bvp_mesh *mesh = from->path->mesh;
    if (from->path->contacts || pontryagin_has_end_terms(from->h)) {
        return;
    }
    const location before =
        location_at(mesh, &(bvp_time){1 - drift_zone, drift_zone, m->break_count});
    for (fo_var var = 0; var < m->quantity_count; var++) {
        const linear_form value = m->quantities[var].value;
        const int k = value.count == 1 ? value.terms[0].symbol : model_locals(m);
        for (int e = before.element;
             e < mesh->count && k < model_locals(m) && !isnan(a->singular_order[k]); e++) {
            const location end = location_in(mesh, e, 1);
            a->local_error[(size_t)e * m->quantity_count + var] +=
                fabs(trajectory_form(from->path, &end, value) -
                     trajectory_form(from->path, &before, value));
        }
    }
}

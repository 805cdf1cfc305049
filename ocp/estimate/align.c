#include "ocp/estimate/align.h"

#include <string.h>

/* Whether a constraint holds at a time, or a control is on a singular arc above some order. */
static bool has_implied_control(const ocp_model *m, const assessment *a, bvp_time time,
                                double order)
{
    bool found = false;
    for (int k = 0; k < model_locals(m); k++) {
        contact now = a->arcs.first[k];
        for (int i = 0; i < a->arcs.count && time_between(a->arcs.changes[i].time, time) > 0; i++) {
            now = a->arcs.changes[i].symbol == k ? a->arcs.changes[i].after : now;
        }
        found |= contact_holds(now) ? m->symbols[k].slack : a->singular_order[k] > order;
    }
    return found;
}

/* On a constrained arc, or a singular one of higher order, a control is a derivative of the states,
 * and shows mostly the barrier. */
static bool is_noisy(const trajectory *path, const assessment *a, int element)
{
    return !path->contacts &&
           has_implied_control(path->model, a, mesh_time(path->mesh, element, 0.5),
                               1 + order_rounding);
}

/* The error of an element with a junction in it says nothing of its parts. */
static bool refine_apart_from_junctions(bvp_mesh *fine, const trajectory *path, const assessment *a,
                                        const refinement *plan, arena *memory)
{
    const bvp_mesh *mesh = path->mesh;
    assessment calmed = *a;
    calmed.elements = arena_copy(memory, a->elements, mesh->count, sizeof *a->elements);
    for (int i = 0; calmed.elements && i < a->arcs.count; i++) {
        double fraction = 0;
        const int e = mesh_locate(mesh, &a->arcs.changes[i].time, &fraction);
        calmed.elements[e].junction = fraction;
    }
    for (int e = 0; calmed.elements && e < mesh->count; e++) {
        element_report *report = &calmed.elements[e];
        if ((!isnan(report->junction) && e > 0 && e < mesh->count - 1) || is_noisy(path, a, e)) {
            memset(report->demands, 0, sizeof report->demands);
        }
        report->junction = NAN;
    }
    return calmed.elements && mesh_refine(fine, mesh, path->model, &calmed, plan, memory);
}

/* For each element of `fine`: the largest share of a state's whole variation that lies on it. */
static void measure_variation(const trajectory *path, const bvp_mesh *fine, double *shares)
{
    const ocp_model *m = path->model;
    for (const channel *link = m->channels; link != m->channels + m->channel_count; link++) {
        double whole = 0;
        for (int node = 1; node < mesh_nodes(path->mesh); node++) {
            whole += fabs(path->x[trajectory_entry(path, node, link->y)] -
                          path->x[trajectory_entry(path, node - 1, link->y)]);
        }
        double before = link->start;
        for (int e = 0; e < fine->count; e++) {
            const bvp_time end = mesh_time(fine, e, 1);
            const location at = location_at(path->mesh, &end);
            const double value = trajectory_symbol(path, &at, link->y);
            shares[e] = fmax(shares[e], fabs(value - before) / whole);
            before = value;
        }
    }
}

typedef struct aligner {
    const ocp_model *model;
    const bvp_mesh *fine;
    const assessment *a;
    const double *variation;
    bvp_mesh *aligned;
    arena *memory;
    bvp_time cut;  /* the last */
    double varied; /* since then */
    bool cut_at_junction;
} aligner;

static double distance_to_junction(const arc_map *map, bvp_time time)
{
    double distance = INFINITY;
    for (const contact_change *c = map->changes; c != map->changes + map->count; c++) {
        distance = fmin(distance, fabs(time_between(time, c->time)));
    }
    return distance;
}

/* A boundary gives way to a junction within this share of its shorter neighbour. */
static const double sliver_share = 0.3;

/* This near a junction, elements are joined while the states vary by less than the second number,
 * and they stay shorter than the third share of their distance from the ends. */
static const double layer_zone = 0.05;
static const double quiet_variation = 0.03;
static const double graded_share = 0.5;

/* Whether the boundary after an element is worth keeping. */
static bool is_kept(const aligner *k, int e)
{
    const bvp_element *element = &k->fine->elements[e];
    if (e == k->fine->count - 1 || element[1].segment != element->segment) {
        return true;
    }
    const double distance = distance_to_junction(&k->a->arcs, mesh_time(k->fine, e, 1));
    const bvp_time next = mesh_time(k->fine, e + 1, 1);
    const bool is_quiet =
        distance < layer_zone && k->a->regrowth == 0 &&
        k->varied + k->variation[e + 1] < quiet_variation &&
        time_between(k->cut, next) < graded_share * fmin(k->cut.elapsed, next.remaining);
    return !is_quiet && distance > sliver_share * fmin(element->length, element[1].length);
}

static void cut_at(aligner *k, bvp_time time, const bvp_element *within)
{
    const bvp_time start = {within->start, within->remaining + within->length, 0};
    const bool is_whole = k->cut.elapsed == start.elapsed && time.remaining == within->remaining;
    mesh_append(k->aligned, k->memory,
                (bvp_element){.length = is_whole ? within->length : time_between(k->cut, time),
                              .segment = within->segment,
                              .parent = within->parent});
    k->cut = time;
    k->varied = 0;
    k->cut_at_junction = false;
}

/* Two times are one within this share of their distance from the ends. */
static const double rounding_of_time = 1e-12;

static bool are_apart(bvp_time earlier, bvp_time later)
{
    return time_between(earlier, later) > rounding_of_time * fmin(later.elapsed, later.remaining);
}

/* The others only ask for a boundary. */
static bool is_junction(const arc_map *map, const contact_change *change)
{
    contact before = map->first[change->symbol];
    for (const contact_change *c = map->changes; c != change; c++) {
        before = c->symbol == change->symbol ? c->after : before;
    }
    return change->after != before;
}

/* The two ends of a singular or constrained arc each take their condition from an element of their
 * own. */
static void cut_at_change(aligner *k, const contact_change *change, const bvp_element *within)
{
    const bvp_time middle = time_after(k->cut, time_between(k->cut, change->time) / 2);
    const bool at_junction = is_junction(&k->a->arcs, change);
    if (k->cut_at_junction && at_junction && has_implied_control(k->model, k->a, middle, -1)) {
        cut_at(k, middle, within);
    }
    cut_at(k, change->time, within);
    k->cut_at_junction = at_junction;
}

static void cut_all(aligner *k)
{
    const contact_change *next = k->a->arcs.changes;
    for (int e = 0, left = k->a->arcs.count; e < k->fine->count; e++) {
        const bvp_element *element = &k->fine->elements[e];
        const bvp_time end = mesh_time(k->fine, e, 1);
        for (; left > 0 && are_apart(next->time, end); next++, left--) {
            if (are_apart(k->cut, next->time)) {
                cut_at_change(k, next, element);
            }
        }
        k->varied += k->variation[e];
        if (is_kept(k, e)) {
            cut_at(k, end, element);
            k->cut.elapsed = e + 1 < k->fine->count ? element[1].start : 1;
        }
    }
}

bool mesh_align(bvp_mesh *aligned, const trajectory *path, const assessment *a,
                const refinement *plan, arena *memory)
{
    arena scratch = {0};
    bvp_mesh fine = {0};
    double *variation = refine_apart_from_junctions(&fine, path, a, plan, &scratch)
                            ? arena_doubles(&scratch, fine.count)
                            : NULL;
    if (variation) {
        *aligned = (bvp_mesh){0};
        measure_variation(path, &fine, variation);
        cut_all(
            &(aligner){path->model, &fine, a, variation, aligned, memory, .cut = start_of_time});
        mesh_finish(aligned, plan->nodes);
    }
    arena_free(&scratch);
    return variation && !memory->failed;
}

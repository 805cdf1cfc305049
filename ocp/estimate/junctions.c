#include "ocp/estimate/junctions.h"

#include <stdlib.h>

/* One side of one bound along the mesh. */
typedef struct side {
    const bvp_mesh *mesh;
    const double *gap, *multiplier;
    size_t stride;
    double balance; /* gap * balance and the multiplier are equal where the bound is just active */
    double room;    /* the size of a gap */
    double least_gap; /* that the solution can tell from none */
} side;

/* Activity is the multiplier over the scaled gap. A weakly active bound has both near the square
 * root of the barrier, and counts as active. Only far to either side is one of them free of the
 * barrier. */
static const double active_above = 0.03;
static const double clear_below = 1e-3;
static const double firm_above = 1e3;

static double activity(const side *s, int node)
{
    return s->multiplier[node * s->stride] / (s->balance * s->gap[node * s->stride]);
}

static bool is_active(const side *s, int node)
{
    return activity(s, node) > active_above;
}

static bool is_clear(const side *s, int node)
{
    return activity(s, node) < clear_below && s->gap[node * s->stride] > s->least_gap;
}

static double time_of(const side *s, int node)
{
    return mesh_node_time(s->mesh, node).elapsed;
}

/* Where the line through a node and the one beyond it reaches zero, or NaN. */
static double line_zero(const side *s, const double *values, int node, int direction)
{
    const int beyond = node + direction;
    if (beyond < 0 || beyond >= mesh_nodes(s->mesh)) {
        return NAN;
    }
    const double rise = values[beyond * s->stride] - values[node * s->stride];
    return rise > 0 ? time_of(s, node) -
                          values[node * s->stride] / rise * (time_of(s, beyond) - time_of(s, node))
                    : NAN;
}

/* The multiplier is smooth on the active side and vanishes at the junction. */
static void mark_elements(assessment *a, const side *s)
{
    const radau_rule *rule = &s->mesh->rule;
    for (int node = 1; node < mesh_nodes(s->mesh); node++) {
        if (is_active(s, node - 1) == is_active(s, node)) {
            continue;
        }
        const bvp_element *element = &s->mesh->elements[node / rule->count];
        const int j = node % rule->count;
        const double low = j > 0 ? rule->node[j - 1] : 0;
        const double zero = is_active(s, node) ? line_zero(s, s->multiplier, node, 1)
                                               : line_zero(s, s->multiplier, node - 1, -1);
        const double fraction = (zero - element->start) / element->length;
        a->elements[node / rule->count].junction =
            isnan(zero) ? (low + rule->node[j]) / 2 : fmin(fmax(fraction, low), rule->node[j]);
    }
}

/* A gap that opens to this share of its room, within this many node spacings of a layer, is a jump.
 */
static const double wide_gap = 0.1;
static const double jump_spacings = 30;

/* In scaled time: how far into an active arc to look for a firm multiplier. */
static const double longest_search = 0.01;

/* A zero fits the rounded stretch with this much play. Two that fit leave this share of it as
 * error. */
static const double fitting_play = 1.01;
static const double fitted_share = 0.03;

/* The barrier rounds the corner, so the gap and the multiplier are followed to zero from outside
 * it. Where only one of them is continuous, the rounded stretch is the error. In scaled time. */
static switch_point locate_switch(const side *s, int clear, int active)
{
    const int inward = active > clear ? 1 : -1;
    const double first_active = time_of(s, active);
    const double near = jump_spacings * fmin(fabs(first_active - time_of(s, clear)), layer_length);
    for (int node = clear;
         node >= 0 && node < mesh_nodes(s->mesh) && fabs(first_active - time_of(s, node)) <= near;
         node -= inward) {
        if (s->gap[node * s->stride] > wide_gap * s->room) {
            return (switch_point){(time_of(s, node) + time_of(s, node + inward)) / 2,
                                  fabs(time_of(s, node) - time_of(s, node + inward)), NULL};
        }
    }
    while (activity(s, active) < firm_above && active + inward >= 0 &&
           active + inward < mesh_nodes(s->mesh) && is_active(s, active + inward) &&
           fabs(time_of(s, active) - first_active) < longest_search) {
        active += inward;
    }
    const double middle = (time_of(s, clear) + time_of(s, active)) / 2;
    const double radius = fabs(time_of(s, active) - middle);
    const double by_gap = line_zero(s, s->gap, clear, -inward);
    const double by_multiplier = line_zero(s, s->multiplier, active, inward);
    const bool gap_fits = fabs(by_gap - middle) <= fitting_play * radius;
    const bool multiplier_fits =
        fabs(by_multiplier - middle) <= fitting_play * radius && activity(s, active) >= firm_above;
    if (gap_fits && multiplier_fits) {
        return (switch_point){(by_gap + by_multiplier) / 2,
                              fabs(by_gap - by_multiplier) + fitted_share * radius, NULL};
    }
    const double t = gap_fits ? by_gap : middle;
    return (switch_point){multiplier_fits ? by_multiplier : t, 2 * radius, NULL};
}

/* A departure that never gets clear of the bound is the barrier's flicker, not a switch. */
static bool list_switches(assessment *a, const side *s, const char *name, arena *memory)
{
    int last = -1; /* node that was active or clear */
    for (int node = 0; node < mesh_nodes(s->mesh); node++) {
        const bool active = is_active(s, node);
        if (!active && !is_clear(s, node)) {
            continue;
        }
        if (last >= 0 && is_active(s, last) != active) {
            a->switches = arena_grow(memory, a->switches, a->switch_count, sizeof *a->switches);
            if (!a->switches) {
                return false;
            }
            a->switches[a->switch_count] =
                active ? locate_switch(s, last, node) : locate_switch(s, node, last);
            a->switches[a->switch_count].error += a->relative;
            a->switches[a->switch_count++].name = name;
        }
        last = node;
    }
    return true;
}

static int earlier_first(const void *left, const void *right)
{
    const double a = ((const switch_point *)left)->t;
    const double b = ((const switch_point *)right)->t;
    return (a > b) - (a < b);
}

/* Leaving one bound for the other is one switch, and touching a bound at an end is none. */
static void merge_switches(assessment *a)
{
    int kept = 0;
    qsort(a->switches, a->switch_count, sizeof *a->switches, earlier_first);
    for (int i = 0; i < a->switch_count; i++) {
        const switch_point point = a->switches[i];
        int index = kept - 1;
        while (index >= 0 && a->switches[index].name != point.name) {
            index--;
        }
        switch_point *twin = index >= 0 ? &a->switches[index] : NULL;
        if (twin && point.t - twin->t <= point.error + twin->error) {
            *twin =
                (switch_point){(twin->t + point.t) / 2, fmax(twin->error, point.error), point.name};
        } else if (point.t > point.error && 1 - point.t > point.error) {
            a->switches[kept++] = point;
        }
    }
    a->switch_count = kept;
}

/* A bound is judged against the scale of the cost, but at most this many times the cost itself: a
 * state that varies little about a large value makes that scale far too large. */
static const double most_worth = 100;

double worth_of_cost(const assessment *a, const pontryagin *h)
{
    const double scale = h->system.cost_scale;
    return a->cost_size > 0 ? fmin(scale, most_worth * a->cost_size) : scale;
}

bool find_junctions(assessment *a, trajectory *path, const barrier *bounds, const double *x,
                    arena *memory)
{
    const ocp_model *m = path->model;
    const double *gap = x + bounds->first;
    const double worth = worth_of_cost(a, bounds->h);
    for (int p = 0; p < bounds->count; p++) {
        const bound_pair *pair = &bounds->pairs[p];
        path->bound_multipliers[pair->entry] -= pair->sign * gap[bounds->count + p];
        if (pair->entry != pair->symbol || pair->symbol >= model_locals(m)) {
            continue; /* a side is scanned from its first node */
        }
        const double room = barrier_room(bounds, pair);
        const side s = {path->mesh,
                        gap + p,
                        gap + bounds->count + p,
                        pair->pull > 0 ? 1 : 2,
                        worth / (room * room),
                        room,
                        room * fmin(a->relative, zero_share)};
        mark_elements(a, &s);
        if (!list_switches(a, &s, m->symbols[pair->symbol].name, memory)) {
            return false;
        }
    }
    if (a->switch_count > 0) {
        merge_switches(a);
    }
    return true;
}

bool list_junctions(assessment *a, const trajectory *path, const double *errors, arena *memory)
{
    const ocp_model *m = path->model;
    for (int e = 1; e < path->mesh->count; e++) {
        const bvp_element *element = &path->mesh->elements[e];
        const double error = element->at_junction ? *errors++ + a->relative : a->arc_miss;
        for (int k = 0; k < model_locals(m); k++) {
            if (!arc_changes_at(path, e, k)) {
                continue;
            }
            a->switches = arena_grow(memory, a->switches, a->switch_count, sizeof *a->switches);
            if (!a->switches) {
                return false;
            }
            a->switches[a->switch_count++] =
                (switch_point){element->start, error, m->symbols[k].name};
        }
    }
    if (a->switch_count > 0) {
        merge_switches(a);
    }
    return true;
}

/* A singular control is found by undoing channels, and so is a control on a constrained arc. */
static void describe_change(junction_report *junction, const evidence *from, int element, int index,
                            double *work)
{
    const trajectory *path = from->path;
    const bool held_before = contacts_on(path, element - 1)[index] != CONTACT_NONE;
    const int held = element - held_before;
    const int free = element - !held_before;
    const int nodes = path->mesh->rule.count;
    const constraint_order acting =
        order_of_bound(path->model, from->c, held * nodes, contacts_on(path, held), index, work);
    const bool is_linear = own_curvature_at(from->c, held * nodes, acting.control) == 0;
    junction->is_sharp |= is_linear || acting.order > 0;
    if (path->model->symbols[index].slack) { /* which comes after its control */
        junction->order = isfinite(acting.order) ? fmax(0, acting.order - is_linear) : 0;
    } else if (is_linear && !contact_holds(contacts_on(path, free)[index])) {
        const double order = order_of_singular_arc(path->model, from->c, free * nodes,
                                                   contacts_on(path, free), index, work);
        junction->order = isfinite(order) ? order : 0;
        junction->chatters = junction->order > 1 + order_rounding ? index : junction->chatters;
    }
}

void describe_junctions(assessment *a, const evidence *from, double *work)
{
    const double *rounding = from->time_rounding;
    for (int e = 1; e < from->path->mesh->count; e++) {
        junction_report *junction = &a->elements[e].at_start;
        for (int k = 0; from->path->mesh->elements[e].at_junction && k < from->c->locals; k++) {
            if (arc_changes_at(from->path, e, k)) {
                describe_change(junction, from, e, k, work);
            }
        }
        junction->rounding = from->path->mesh->elements[e].at_junction ? *rounding++ : 0;
    }
}

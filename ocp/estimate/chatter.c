#include "ocp/estimate/chatter.h"

#include <cblas.h>

/* The edge of a singular arc. */
typedef struct edge {
    int element; /* on the arc */
    int inward;  /* 1 where the arc begins, and -1 where it ends */
    int symbol;
    contact other; /* the bound that the control does not come from */
} edge;

static edge edge_at(const trajectory *path, int next, int index)
{
    const bool enters = contact_holds(contacts_on(path, next - 1)[index]);
    const contact held = contacts_on(path, next - enters)[index];
    return (edge){next - !enters, enters ? 1 : -1, index,
                  held == CONTACT_LOWER ? CONTACT_UPPER : CONTACT_LOWER};
}

/* The junction's condition takes this much off an impulse's Legendre term of half the degree. */
static const double kept_of_term = 0.7;

/* An impulse m at an end of an element of length h has the terms +/- (2k + 1) m / h. The length is
 * negative if the impulse points the wrong way. */
static double length_of_pulse(const trajectory *path, edge at)
{
    const radau_rule *rule = &path->mesh->rule;
    const int locals = model_locals(path->model);
    const double *values = path->x + trajectory_entry(path, at.element * rule->count, at.symbol);
    const int degree = rule->count / 2;
    const double coefficient = cblas_ddot(rule->count, rule->legendre[degree], 1, values, locals);
    const double impulse = (at.inward > 0 && degree % 2 ? -coefficient : coefficient) *
                           path->mesh->elements[at.element].length /
                           (kept_of_term * (2 * degree + 1));
    const location beyond = location_in(path->mesh, at.element + at.inward, 0.5);
    const double level = trajectory_symbol(path, &beyond, at.symbol);
    return impulse / (contact_limit(path->model, at.symbol, at.other) - level);
}

/* The change nearest to a time, of one symbol. */
static contact_change *change_near(const arc_map *map, int index, bvp_time time)
{
    contact_change *nearest = NULL;
    for (contact_change *c = map->changes; c != map->changes + map->count; c++) {
        if (c->symbol == index && (!nearest || fabs(time_between(time, c->time)) <
                                                   fabs(time_between(time, nearest->time)))) {
            nearest = c;
        }
    }
    return nearest;
}

/* The pulse lies on the singular arc's side of the old junction. */
static bool insert_pulse(arc_map *map, const trajectory *path, edge at, double length,
                         arena *memory)
{
    const bvp_time time = mesh_time(path->mesh, at.element, at.inward < 0);
    if (at.inward > 0) {
        change_near(map, at.symbol, time)->after = at.other;
    }
    return arc_map_add(map,
                       (contact_change){time_after(time, at.inward * length), at.symbol,
                                        at.inward > 0 ? CONTACT_NONE : at.other},
                       memory);
}

/* An edge may have this share of the tolerance. Its element is cut while it is longer than this
 * many pulses, since the states feel an impulse that is spread for longer. */
static const double edge_share = 0.2;
static const double pulses_per_element = 30;

/* A pulse takes at most this share of the element that it is made from. */
static const double longest_pulse = 0.5;

/* An impulse is never resolved better than this many lengths of its pulse. Nor, if only the states
 * must be accurate, than the second share of the tolerance's root. */
static const double least_pulses = 5;
static const double least_root_share = 0.03;

/* The length of the pulse that an edge needs, or 0. Its element is then cut no further. */
static double judge_edge(assessment *a, const evidence *from, junction_report *junction, edge at)
{
    const bvp_mesh *mesh = from->path->mesh;
    const int beyond = at.element + at.inward;
    const double room = mesh->elements[at.element].length;
    const double length = beyond >= 0 && beyond < mesh->count ? length_of_pulse(from->path, at) : 0;
    demand *demands = a->elements[at.element].demands;
    const double allowed = edge_share * from->tolerance;
    junction->is_sharp = false;
    junction->shortest = fmax(least_pulses * fabs(length),
                              from->unresolved ? least_root_share * sqrt(from->tolerance) : 0);
    if (pulses_per_element * length < room) {
        return length > 0 && junction->miss > allowed ? length : 0;
    }
    const bool matters = demands[DEMAND_MEAN].error + junction->miss > allowed;
    for (demand_kind kind = 0; kind < DEMAND_KINDS; kind++) {
        demands[kind].error = 0;
    }
    return matters ? fmin(length, longest_pulse * room) : 0;
}

/* A pulse of no length also meets its conditions, so Newton's method starts on the far side. */
static const double pulse_margin = 1.7;

bool add_pulses(assessment *a, const evidence *from, arena *memory)
{
    const trajectory *path = from->path;
    for (int e = 1; e < path->mesh->count; e++) {
        junction_report *junction = &a->elements[e].at_start;
        if (junction->chatters < 0) {
            continue;
        }
        const edge at = edge_at(path, e, junction->chatters);
        const double length = judge_edge(a, from, junction, at);
        if (length > 0 && (a->arcs_hold || a->adds_pulse)) {
            if ((!a->adds_pulse && !arc_map_of_path(&a->arcs, path, memory)) ||
                !insert_pulse(&a->arcs, path, at, pulse_margin * length, memory)) {
                return false;
            }
            a->adds_pulse = true;
            a->arcs_hold = false;
        }
    }
    arc_map_sort(&a->arcs);
    return true;
}

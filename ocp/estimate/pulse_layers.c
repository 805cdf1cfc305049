#include "ocp/estimate/pulse_layers.h"

/* The index of a symbol's next change on one side of a change, among the first `count`; or -1. */
static int neighbour_of(const arc_map *map, int count, int i, int direction)
{
    for (int j = i + direction; j >= 0 && j < count; j += direction) {
        if (map->changes[j].symbol == map->changes[i].symbol) {
            return j;
        }
    }
    return -1;
}

static double length_of_arc(const arc_map *map, int count, int i, int direction)
{
    const int j = neighbour_of(map, count, i, direction);
    const bvp_time end = direction > 0 ? end_of_time : start_of_time;
    return fabs(time_between(map->changes[i].time, j >= 0 ? map->changes[j].time : end));
}

static contact contact_beside(const arc_map *map, int count, int i, int direction)
{
    const int j = direction > 0 ? i : neighbour_of(map, count, i, -1);
    return j >= 0 ? map->changes[j].after : map->first[map->changes[i].symbol];
}

static void add_layer(arc_map *map, int count, int i, double offset, arena *memory)
{
    const contact_change change = map->changes[i];
    const contact same = contact_beside(map, count, i, offset > 0 ? 1 : -1);
    arc_map_add(map, (contact_change){time_after(change.time, offset), change.symbol, same},
                memory);
}

/* Layers grow by this factor, up to the second share of their arc. */
static const double layer_growth = 4;
static const double graded_share = 0.3;

/* On the arc to one side of a change, from the length of the arc on the other. */
static void add_outer_layers(arc_map *map, int count, int i, int direction, arena *memory)
{
    const double farthest = graded_share * length_of_arc(map, count, i, direction);
    double distance = length_of_arc(map, count, i, -direction);
    while (distance > 0 && distance < farthest) {
        add_layer(map, count, i, direction * distance, memory);
        distance *= layer_growth;
    }
}

/* The pulses of a train can slide at almost no cost. Without these layers, the error of the
 * switching function at its cusps pushes them into each other. They start within the longest
 * distance. */
static const double inner_ratio = 0.05;
static const double longest_inner_distance = 0.03;

enum {
    INNER_LAYERS = 4
};

static void add_inner_layers(arc_map *map, int count, int i, int direction, arena *memory)
{
    double distance = fmin(longest_inner_distance,
                           fmin(length_of_arc(map, count, i, -1), length_of_arc(map, count, i, 1)));
    for (int layer = 0; layer < INNER_LAYERS && distance > 0; layer++) {
        distance *= inner_ratio;
        add_layer(map, count, i, direction * distance, memory);
    }
}

/* A lone switch has nothing to slide into. */
static bool is_in_train(const assessment *a, const evidence *from, int count, int i)
{
    const contact_change *change = &a->arcs.changes[i];
    const bvp_mesh *mesh = from->path->mesh;
    const int node = location_at(mesh, &change->time).element * mesh->rule.count;
    const bool has_neighbour =
        neighbour_of(&a->arcs, count, i, -1) >= 0 || neighbour_of(&a->arcs, count, i, 1) >= 0;
    return has_neighbour && !isnan(a->singular_order[change->symbol]) &&
           prefers_pulses(from->h->model, from->c, node, change->symbol);
}

bool grade_toward_pulses(assessment *a, const evidence *from, arena *memory)
{
    arc_map *map = &a->arcs;
    const int count = map->count;
    for (int i = 0; i < count; i++) {
        const bool chatters = a->singular_order[map->changes[i].symbol] > 1 + order_rounding;
        const bool slides = is_in_train(a, from, count, i);
        for (int direction = -1; direction <= 1 && (chatters || slides); direction += 2) {
            (chatters ? add_outer_layers : add_inner_layers)(map, count, i, direction, memory);
        }
    }
    arc_map_sort(map);
    return !memory->failed;
}

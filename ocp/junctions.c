#include "ocp/junctions.h"

#include <stdlib.h>

/* One side of one bound along the mesh. */
typedef struct side {
    const bvp_mesh *mesh;
    const double *gap, *multiplier;
    size_t stride;
    double balance; /* gap * balance and the multiplier are equal where the bound is just active */
} side;

/* A weakly active bound has both near the square root of the barrier, and counts as active. */
static bool is_active(const side *s, int node)
{
    return s->multiplier[node * s->stride] > 0.03 * s->balance * s->gap[node * s->stride];
}

/* The distance from a node to the next. */
static double spacing(const bvp_mesh *mesh, int node)
{
    const int j = (node + 1) % mesh->rule.count;
    return mesh->elements[(node + 1) / mesh->rule.count].length *
           (mesh->rule.node[j] - (j > 0 ? mesh->rule.node[j - 1] : 0));
}

/* The multiplier is smooth on the active side and vanishes at the junction. Returns the share of
 * the way from `node` to the next at which its line does. */
static double crossing(const side *s, int node)
{
    const bool leaves = is_active(s, node);
    const int inner = leaves ? node : node + 1;
    const int outer = leaves ? node - 1 : node + 2;
    if (outer < 0 || outer >= mesh_nodes(s->mesh)) {
        return 0.5;
    }
    const double near = s->multiplier[inner * s->stride];
    const double fall = s->multiplier[outer * s->stride] - near;
    const double reach =
        near / fall * spacing(s->mesh, leaves ? outer : inner) / spacing(s->mesh, node);
    const double share = fall > 0 ? fmin(reach, 1) : 0.5;
    return leaves ? share : 1 - share;
}

static bool add_switch(assessment *a, switch_point point, arena *memory)
{
    switch_point *all = arena_grow(memory, a->switches, a->switch_count, sizeof point);
    if (all) {
        a->switches = all;
        all[a->switch_count++] = point;
    }
    return all != NULL;
}

static bool scan_side(assessment *a, const trajectory *path, const side *s, const char *name,
                      arena *memory)
{
    const radau_rule *rule = &s->mesh->rule;

    const double span = trajectory_span(path);
    for (int node = 0; node + 1 < mesh_nodes(s->mesh); node++) {
        if (is_active(s, node) == is_active(s, node + 1)) {
            continue;
        }
        const int element = (node + 1) / rule->count;
        const int j = (node + 1) % rule->count;
        const double low = j > 0 ? rule->node[j - 1] : 0;
        const double fraction = low + crossing(s, node) * (rule->node[j] - low);
        const bvp_time time = mesh_time(s->mesh, element, fraction);
        a->elements[element].junction = fraction;
        if (!add_switch(a, (switch_point){user_time(path->model, &time, span), name}, memory)) {
            return false;
        }
    }
    return true;
}

static int earlier_first(const void *left, const void *right)
{
    const double a = ((const switch_point *)left)->t;
    const double b = ((const switch_point *)right)->t;
    return (a > b) - (a < b);
}

/* Leaving one bound for the other is one switch, and the barrier's flicker beside it is none.
 * Neither is a change within `blur` of an end. */
static void merge_switches(assessment *a, double start, double end, double blur)
{
    int kept = 0;
    qsort(a->switches, a->switch_count, sizeof *a->switches, earlier_first);
    for (int i = 0; i < a->switch_count; i++) {
        const switch_point point = a->switches[i];
        int twin = kept - 1;
        while (twin >= 0 && a->switches[twin].name != point.name) {
            twin--;
        }
        if (twin >= 0 && point.t - a->switches[twin].t < blur) {
            a->switches[twin].t = (a->switches[twin].t + point.t) / 2;
        } else if (point.t - start > blur && end - point.t > blur) {
            a->switches[kept++] = point;
        }
    }
    a->switch_count = kept;
}

bool find_junctions(assessment *a, trajectory *path, const barrier *bounds, const double *x,
                    arena *memory)
{
    const ocp_model *m = path->model;
    const double *gap = x + bounds->first;
    for (int p = 0; p < bounds->count; p++) {
        const bound_pair *pair = &bounds->pairs[p];
        path->pressure[pair->entry] -= pair->sign * gap[bounds->count + p];
        if (pair->entry != pair->symbol || pair->symbol >= model_locals(m)) {
            continue; /* a side is scanned from its first node */
        }
        const symbol *bounded = &m->symbols[pair->symbol];
        const double room =
            fmin(bounds->h->scale[pair->symbol], bounded->bounds.upper - bounded->bounds.lower);
        const side s = {path->mesh, gap + p, gap + bounds->count + p, pair->pull > 0 ? 1 : 2,
                        bounds->h->system.level / (room * room)};
        if (!scan_side(a, path, &s, bounded->name, memory)) {
            return false;
        }
    }
    if (a->switch_count > 0) {
        const double span = trajectory_span(path);
        merge_switches(a, m->start, m->start + span,
                       span * fmin(1e-2, fmax(1e-9, 100 * a->relative)));
    }
    return true;
}

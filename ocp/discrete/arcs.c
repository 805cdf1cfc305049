#include "ocp/discrete/arcs.h"

#include <stdlib.h>
#include <string.h>

static contact along_arc(contact c)
{
    return c == CONTACT_TOUCH ? CONTACT_NONE : c;
}

bool arc_changes_at(const trajectory *path, int element, int index)
{
    return element > 0 &&
           contacts_on(path, element - 1)[index] != along_arc(contacts_on(path, element)[index]);
}

/* Arcs that meet at a declared break need no junction, since that time is given. */
static void mark_junctions(const trajectory *path, bvp_mesh *mesh)
{
    for (int e = 1; e < mesh->count; e++) {
        bvp_element *element = &mesh->elements[e];
        element->at_junction = false;
        for (int k = 0; element[-1].segment == element->segment && k < model_locals(path->model);
             k++) {
            element->at_junction |= arc_changes_at(path, e, k);
        }
    }
}

static bool allocate_contacts(trajectory *path, arena *memory)
{
    path->contacts =
        arena_alloc(memory, (size_t)path->mesh->count * model_width(path->model), sizeof(contact));
    return path->contacts != NULL;
}

bool arcs_from_map(trajectory *path, bvp_mesh *mesh, const arc_map *map, arena *memory)
{
    if (!allocate_contacts(path, memory)) {
        return false;
    }
    for (int e = 0; e < mesh->count; e++) {
        memcpy(contacts_on(path, e), map->first, model_width(path->model) * sizeof(contact));
    }
    for (const contact_change *c = map->changes; c != map->changes + map->count; c++) {
        double fraction = 0;
        const int element = mesh_locate(mesh, &c->time, &fraction);
        const int next = element + (fraction > 0.5);
        if (c->after == CONTACT_TOUCH && next > 0) {
            contacts_on(path, next - 1)[c->symbol] = CONTACT_TOUCH;
        }
        for (int e = next; e < mesh->count; e++) {
            contacts_on(path, e)[c->symbol] = along_arc(c->after);
        }
    }
    mark_junctions(path, mesh);
    return true;
}

bool arcs_from_parent(trajectory *path, bvp_mesh *mesh, const trajectory *parent, arena *memory)
{
    if (!allocate_contacts(path, memory)) {
        return false;
    }
    for (int e = 0; e < mesh->count; e++) {
        const int whole = mesh->elements[e].parent;
        const bool ends_it = e + 1 == mesh->count || mesh->elements[e + 1].parent != whole;
        for (int k = 0; k < model_width(path->model); k++) {
            const contact inherited = contacts_on(parent, whole)[k];
            contacts_on(path, e)[k] = ends_it ? inherited : along_arc(inherited);
        }
    }
    mark_junctions(path, mesh);
    return true;
}

bool arc_map_add(arc_map *map, contact_change change, arena *memory)
{
    contact_change *changes = arena_grow(memory, map->changes, map->count, sizeof *changes);
    if (changes) {
        map->changes = changes;
        changes[map->count++] = change;
    }
    return changes != NULL;
}

/* A touch comes before an arc that starts there. */
static int earlier_first(const void *left, const void *right)
{
    const contact_change *a = left;
    const contact_change *b = right;
    const double lead = time_between(b->time, a->time);
    return lead != 0 ? (lead > 0) - (lead < 0) : (int)b->after - (int)a->after;
}

/* Controls that a symmetry makes alike switch at one time, within this share of its distance from
 * the ends. */
static const double coincident_share = 1e-7;

void arc_map_sort(arc_map *map)
{
    if (map->count == 0) {
        return;
    }
    qsort(map->changes, map->count, sizeof *map->changes, earlier_first);
    for (contact_change *c = map->changes + 1; c != map->changes + map->count; c++) {
        if (time_between(c[-1].time, c->time) <
            coincident_share * fmin(c->time.elapsed, c->time.remaining)) {
            c->time = c[-1].time;
        }
    }
}

bool arc_map_of_path(arc_map *map, const trajectory *path, arena *memory)
{
    const int width = model_width(path->model);
    *map = (arc_map){.first = arena_alloc(memory, width, sizeof(contact))};
    for (int k = 0; map->first && k < width; k++) {
        contact now = map->first[k] = along_arc(contacts_on(path, 0)[k]);
        for (int e = 0; e < path->mesh->count; e++) {
            const contact own = contacts_on(path, e)[k];
            if (along_arc(own) != now) {
                now = along_arc(own);
                arc_map_add(map, (contact_change){mesh_time(path->mesh, e - 1, 1), k, now}, memory);
            }
            if (own == CONTACT_TOUCH) {
                arc_map_add(map, (contact_change){mesh_time(path->mesh, e, 1), k, own}, memory);
            }
        }
    }
    arc_map_sort(map);
    return !memory->failed;
}

/* A constraint that no free control acts on cannot be held, so it ends where the control does. */
static void drop_unheld_constraints(trajectory *path, const bvp_collocation *c, int element,
                                    double *work)
{
    contact *contacts = contacts_on(path, element);
    for (int k = 0; k < c->locals; k++) {
        const int node = element * path->mesh->rule.count;
        if (contact_holds(contacts[k]) &&
            isinf(order_of_bound(path->model, c, node, contacts, k, work).order)) {
            contacts[k] = CONTACT_NONE;
        }
    }
}

/* A phase whose length would turn negative, and which of its ends are junctions. */
typedef struct crossing {
    trajectory *path;
    const bvp_collocation *c;
    int first, last;
    bool moves_left, moves_right;
    double *work;
} crossing;

static contact *contact_of(const crossing *x, int element, int index)
{
    return contacts_on(x->path, element) + index;
}

/* A touch joins the arc or the touch that it runs into. It rests on the far end or on a break, and
 * is lost at the start, where the states are given. */
static void cross_touches(const crossing *x, int index)
{
    contact *before = x->moves_left ? contact_of(x, x->first - 1, index) : NULL;
    contact *own = contact_of(x, x->last, index);
    if (*own == CONTACT_TOUCH && x->moves_right && (!before || *before != CONTACT_NONE)) {
        *own = CONTACT_NONE;
    } else if (before && *before == CONTACT_TOUCH &&
               (!x->moves_right || contact_holds(*contact_of(x, x->last + 1, index)))) {
        *before = CONTACT_NONE;
        *own = x->moves_right ? *own : CONTACT_TOUCH;
    }
}

static bool shrinks_to_touch(const crossing *x, int index)
{
    const int node = x->last * x->path->mesh->rule.count;
    return x->moves_left && x->path->model->symbols[index].slack &&
           (!x->moves_right || order_of_bound(x->path->model, x->c, node,
                                              contacts_on(x->path, x->last), index, x->work)
                                       .order > touching_order);
}

static void cross_arcs(const crossing *x, int index)
{
    const contact own = along_arc(*contact_of(x, x->first, index));
    const contact left = x->moves_left ? along_arc(*contact_of(x, x->first - 1, index)) : own;
    const contact right = x->moves_right ? along_arc(*contact_of(x, x->last + 1, index)) : own;
    const contact taken = own == left ? right : left;
    if (taken == own) {
        return;
    }
    const bool vanishes = left == CONTACT_NONE && (!x->moves_right || right == CONTACT_NONE);
    const bool touches = contact_holds(own) && vanishes && shrinks_to_touch(x, index);
    if (!x->moves_left && x->first > 0 && own == CONTACT_NONE &&
        x->path->model->symbols[index].slack) {
        *contact_of(x, x->first - 1, index) = CONTACT_TOUCH; /* the arc starts on a break */
    }
    for (int e = x->first; e <= x->last; e++) {
        *contact_of(x, e, index) = touches && e == x->last ? CONTACT_TOUCH : taken;
    }
}

bool arcs_cross(trajectory *path, bvp_mesh *mesh, const bvp_collocation *c, int first, int last,
                double *work)
{
    crossing x = {path,
                  c,
                  first,
                  last,
                  mesh->elements[first].at_junction,
                  last + 1 < mesh->count && mesh->elements[last + 1].at_junction,
                  NULL};
    x.work = work;
    bool changed = false;
    for (int k = 0; k < c->locals; k++) {
        const contact before = *contact_of(&x, first - x.moves_left, k);
        const contact own = *contact_of(&x, last, k);
        cross_touches(&x, k);
        cross_arcs(&x, k);
        changed |=
            before != *contact_of(&x, first - x.moves_left, k) || own != *contact_of(&x, last, k);
    }
    for (int e = first; e <= last; e++) {
        drop_unheld_constraints(path, c, e, work);
    }
    mark_junctions(path, mesh);
    return changed;
}

static const double *hessian_line(const bvp_collocation *c, int node, int index)
{
    return c->hessian + ((size_t)node * c->width + index) * c->width;
}

/* Second derivatives are differences, good to about this share of a usual curvature. */
static const double rounded_curvature = 1e-10;

/* A state with a large offset inflates the cost's scale, so the cost counts, down to this. */
static const double least_cost_share = 1e-9;

static double curvature_at(const bvp_collocation *c, int node, int j, int k)
{
    const double curvature = hessian_line(c, node, j)[k] / c->weight[node];
    const double cost_scale = c->system->cost_scale;
    const double usual = fmin(cost_scale, fmax(fabs(c->total), least_cost_share * cost_scale)) /
                         (c->system->scale[j] * c->system->scale[k]);
    return fabs(curvature) > rounded_curvature * usual ? curvature : 0;
}

double own_curvature_at(const bvp_collocation *c, int node, int index)
{
    return curvature_at(c, node, index, index);
}

/* What comes through a delay comes too late to count. */
static double order_at(const ocp_model *m, const bvp_collocation *c, const channel *link, int node)
{
    return kernel_is_delay(&link->kernel)
               ? INFINITY
               : collocation_law(c, (int)(link - m->channels), node / c->mesh->rule.count).order;
}

/* An integral of order a answers a frequency w with (i w)^-a, so the lowest order decides. */
bool prefers_pulses(const ocp_model *m, const bvp_collocation *c, int node, int control)
{
    const double *slopes = hessian_line(c, node, control);
    double lowest = INFINITY;
    double curvature = 0;
    for (const channel *link = m->channels; link != m->channels + m->channel_count; link++) {
        const double order = order_at(m, c, link, node);
        const double coupling = curvature_at(c, node, control, link->y) * slopes[link->multiplier];
        if (coupling != 0 && !kernel_is_ordinary(&link->kernel) && order <= lowest &&
            isfinite(order)) {
            curvature = (order < lowest ? 0 : curvature) + coupling * (1 - order);
            lowest = order;
        }
    }
    return curvature < 0 && own_curvature_at(c, node, control) == 0;
}

/* Shortest paths from the free unknowns, along the dependences that the Hessian shows. */
typedef struct dependences {
    const ocp_model *model;
    const bvp_collocation *c;
    int node;
    double *order, *control; /* by symbol */
} dependences;

/* Lowers the order of `target`, which the equation of a multiplier sets through an integral. */
static bool follow_equation(const dependences *d, int multiplier, int target, double integral)
{
    const double *slopes = hessian_line(d->c, d->node, multiplier);
    bool lowered = false;
    for (int k = 0; k < d->c->locals; k++) {
        if (slopes[k] != 0 && d->order[k] + integral < d->order[target]) {
            d->order[target] = d->order[k] + integral;
            d->control[target] = d->control[k];
            lowered = true;
        }
    }
    return lowered;
}

static bool follow_equations(const dependences *d, int slack)
{
    const ocp_model *m = d->model;
    bool lowered = false;
    for (const channel *link = m->channels; link != m->channels + m->channel_count; link++) {
        lowered |= follow_equation(d, link->multiplier, link->y, order_at(m, d->c, link, d->node));
    }
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        if (r->defines >= 0 || (slack >= 0 && r->slack == slack)) {
            lowered |= follow_equation(d, r->multiplier, r->defines >= 0 ? r->defines : slack, 0);
        }
    }
    return lowered;
}

/* From one control, or with -1 from all that are free. */
static void trace_dependences(const dependences *d, const contact *contacts, int control, int slack)
{
    for (int k = 0; k < d->c->locals; k++) {
        const symbol *s = &d->model->symbols[k];
        const bool is_free = s->group == SYMBOL_ALGEBRAIC && !s->is_multiplier && !s->slack &&
                             !s->is_set_by_row && !contact_holds(contacts[k]);
        d->order[k] = (control < 0 ? is_free : k == control) ? 0 : INFINITY;
        d->control[k] = k;
    }
    for (bool lowered = true; lowered;) {
        lowered = follow_equations(d, slack);
    }
}

constraint_order order_of_bound(const ocp_model *m, const bvp_collocation *c, int node,
                                const contact *contacts, int index, double *work)
{
    if (!m->symbols[index].slack) {
        return (constraint_order){0, index};
    }
    dependences d = {m, c, node, .control = work + c->locals};
    d.order = work;
    trace_dependences(&d, contacts, -1, index);
    return (constraint_order){d.order[index], (int)d.control[index]};
}

double order_of_singular_arc(const ocp_model *m, const bvp_collocation *c, int node,
                             const contact *contacts, int control, double *work)
{
    double order = INFINITY;
    for (int k = 0; k < c->locals; k++) {
        if (m->symbols[k].slack && contact_holds(contacts[k])) {
            const constraint_order acting = order_of_bound(m, c, node, contacts, k, work);
            order = acting.control == control ? fmin(order, acting.order) : order;
        }
    }
    if (isfinite(order)) {
        return order;
    }
    trace_dependences(&(dependences){m, c, node, work, work + c->locals}, contacts, control, -1);
    for (int j = 0; j < c->locals; j++) {
        for (int k = 0; k <= j; k++) {
            order = curvature_at(c, node, j, k) != 0 ? fmin(order, (work[j] + work[k]) / 2) : order;
        }
    }
    return order;
}

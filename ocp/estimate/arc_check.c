#include "ocp/estimate/arc_check.h"

#include "ocp/estimate/margin.h"

#include <cblas.h>

typedef struct checker {
    assessment *a;
    const evidence *from;
    double *work;
    bool misses_an_end;
    double at_nodes;   /* the miss */
    double unreadable; /* the part of that for which no other arc suggests itself */
    double excused, excused_unreadable; /* the same two beside junctions, where they may vanish */
} checker;

/* The switches that a junction stands for lie within this time of it, or on its own elements. */
static const double chatter_zone = 3e-3;

/* That junction, or NULL. */
static junction_report *chatter_near(const checker *k, int element, int index)
{
    const bvp_mesh *mesh = k->from->path->mesh;
    for (int direction = -1; direction <= 1; direction += 2) {
        double distance = 0;
        for (int e = element + (direction > 0); e > 0 && e < mesh->count && distance < chatter_zone;
             e += direction) {
            if (k->a->elements[e].at_start.chatters == index) {
                return &k->a->elements[e].at_start;
            }
            distance += mesh->elements[e - (direction < 0)].length;
        }
    }
    return NULL;
}

/* Any variable may move there if a constraint is let go. */
static void note_release(checker *k, int element, double share)
{
    const int count = k->from->h->model->quantity_count;
    for (fo_var var = 0; var < count; var++) {
        k->a->local_error[(size_t)element * count + var] += share * k->a->size[var];
    }
}

/* Beside a junction, a miss up to this may be its time's error, and asks for more elements. */
static const double largest_junction_miss = 3e-3;

static void note_at_nodes(checker *k, const margin *m, double harm)
{
    if (m->compliance > 0) {
        note_release(k, m->element,
                     fmin(1, harm / k->from->path->mesh->elements[m->element].length));
    }
    const double unreadable = margin_is_switching_function(m) ? harm : 0;
    if (m->is_near_junction && harm < largest_junction_miss) {
        raise_demand(&k->a->elements[m->element], DEMAND_MEAN, harm, 1);
        k->excused += harm;
        k->excused_unreadable += unreadable;
        return;
    }
    k->at_nodes += harm;
    k->unreadable += unreadable;
}

/* Arcs that meet at a break stay there on every mesh, so no distance between meshes shows that they
 * should meet beside it. Only a margin of the wrong sign at the break does. */
static bool is_pinned_at_break(const checker *k, const margin *m, int end, double noise)
{
    const trajectory *path = k->from->path;
    const int next = m->element + end;
    const int index = m->of->symbol;
    if (next == path->mesh->count || !arc_changes_at(path, next, index) ||
        path->mesh->elements[next].at_junction || path->model->symbols[index].slack ||
        contact_holds(contacts_on(path, next - 1)[index]) ==
            contact_holds(contacts_on(path, next)[index])) {
        return false;
    }
    const double move = margin_move(m, -margin_at(&path->mesh->rule, m, end) - noise);
    return margin_curvature(m) > 0 && move > k->from->tolerance * k->from->h->scale[index];
}

/* A miss that is negligible in the mean still counts in the values there. */
static void note_moves(checker *k, const margin *m, double noise)
{
    const ocp_model *model = k->from->h->model;
    const bvp_mesh *mesh = k->from->path->mesh;
    double largest = 0;
    k->misses_an_end |= is_pinned_at_break(k, m, 0, noise) || is_pinned_at_break(k, m, 1, noise);
    for (int i = 0; i < mesh->rule.count; i++) {
        const double move = margin_move(m, -m->value[i] - noise);
        const int node = m->element * mesh->rule.count + i;
        largest = fmax(largest, move);
        k->misses_an_end |= is_near_an_end(mesh, node) && margin_curvature(m) > 0 &&
                            move > telling_end_move * k->from->h->scale[m->of->symbol];
    }
    for (fo_var var = 0; var < model->quantity_count; var++) {
        if (form_reads(model->quantities[var].value, m->of->symbol)) {
            k->a->local_error[(size_t)m->element * model->quantity_count + var] += largest;
        }
    }
}

/* Over a length h, such a function falls by at most this many times h^order of its mean size. */
static const double largest_fall = 30;

/* The last cells of the elements that end within one such cell of the end of `last`. */
static double doubt_of_cells(const checker *k, const margin *m, int last, double order,
                             double noise)
{
    const bvp_mesh *mesh = k->from->path->mesh;
    double doubt = 0;
    for (int e = last; e >= 0; e--) {
        const double cell = mesh_node_weight(mesh, (e + 1) * mesh->rule.count - 1);
        const bool is_near = mesh->elements[e].remaining - mesh->elements[last].remaining < cell;
        if (is_near && m->value[mesh->rule.count - 1] <
                           pow(cell, order) * largest_fall * m->of->load + noise) {
            raise_demand(&k->a->elements[e], DEMAND_MEAN, pow(cell, order), order);
            doubt = fmax(doubt, pow(cell, order));
        }
    }
    return doubt;
}

/* A delayed control stops acting one delay before the end, and its switching function falls there
 * like a power that no node follows, there or at the end. So it may switch within either last cell,
 * and a fractional state then moves by that length to its order. */
static double doubt_before_break(const checker *k, const margin *m, double noise)
{
    const trajectory *path = k->from->path;
    const int next = m->element + 1;
    const bvp_mesh *mesh = path->mesh;
    if (next == mesh->count || mesh->elements[next].at_junction ||
        !arc_changes_at(path, next, m->of->symbol) || !margin_is_switching_function(m) ||
        !model_has_kernel(path->model, kernel_is_delay) ||
        path->model->symbols[m->of->symbol].slack) {
        return 0;
    }
    const double order = fmin(1, model_regular_rate(path->model) - 1);
    return fmax(doubt_of_cells(k, m, m->element, order, noise),
                doubt_of_cells(k, m, mesh->count - 1, order, noise));
}

/* What lies within the element's own error is no miss. */
static void check_margin(checker *k, const margin *m)
{
    const radau_rule *rule = &k->from->path->mesh->rule;
    const double length = k->from->path->mesh->elements[m->element].length;
    const double noise = margin_noise(m);
    const double between = length * margin_harm_between_nodes(m, noise);
    double at_nodes = 0;
    for (int i = 0; i < rule->count; i++) {
        at_nodes += length * rule->weight[i] * margin_harm(m, -m->value[i] - noise);
    }
    junction_report *chatter = chatter_near(k, m->element, m->of->symbol);
    if (m->compliance > 0 && !m->is_near_junction) { /* a swing has no mean */
        at_nodes =
            fmax(at_nodes,
                 length * margin_harm(m, -cblas_ddot(rule->count, rule->weight, 1, m->value, 1)));
    }
    for (int end = 0; end < 2 && !chatter; end++) {
        const double share = m->switches[end] ? margin_wrong_crossing(m, end, noise) : 0;
        at_nodes = fmax(at_nodes, share * length * margin_harm(m, DBL_MIN));
    }
    note_moves(k, m, noise);
    if (chatter) {
        chatter->miss += fmax(at_nodes, between);
        return;
    }
    note_at_nodes(k, m, at_nodes);
    k->a->arc_miss += fmax(at_nodes, between) + doubt_before_break(k, m, noise);
    if (between > at_nodes) {
        raise_demand(&k->a->elements[m->element], DEMAND_MEAN, between, 1);
    }
}

/* A slack is held to its largest violation, which check_requirements() counts as an error. */
static void check_slack(checker *k, const margin *m)
{
    const bvp_mesh *mesh = k->from->path->mesh;
    const double weight = fmin(1, mesh->elements[m->element].length / k->from->tolerance);
    const double noise = margin_noise(m);
    double worst = 0;
    for (int i = 0; i < mesh->rule.count; i++) {
        worst = fmax(worst, -m->value[i] - noise);
    }
    worst *= weight / k->from->h->scale[m->of->symbol];
    k->at_nodes = fmax(k->at_nodes, worst);
    k->a->arc_miss = fmax(k->a->arc_miss, worst);
}

static void check_point_load(checker *k, const margin *m, double load, double noise)
{
    const bvp_mesh *mesh = k->from->path->mesh;
    const double weight = mesh_node_weight(mesh, (m->element + 1) * mesh->rule.count - 1);
    const double harm =
        weight * fmax(0, -load - noise) * k->from->h->scale[m->of->symbol] / k->a->cost_size;
    note_at_nodes(k, m, harm);
    k->a->arc_miss += harm;
}

/* The multiplier of a state constraint may end in a point load, which the last node carries. It is
 * the part that no polynomial of a lower degree explains, and is taken out of `m`. */
static void check_end_of_arc(checker *k, margin *m)
{
    const radau_rule *rule = &k->from->path->mesh->rule;
    const int last = rule->count - 1;
    const double whole = m->value[last];
    m->value[last] -=
        cblas_ddot(rule->count, rule->legendre[last], 1, m->value, 1) / rule->legendre[last][last];
    check_point_load(k, m, whole, margin_noise(m));
}

/* Above order 1, a constraint may be held up to an end or a break by a pair of opposite loads. No
 * junction rules that out there, and it swings too much to show as a margin. A node's load counts
 * as negative below this share of the mean. */
static const double telling_load = 0.05;

static void check_fixed_end_of_arc(checker *k, const margin *m, double order)
{
    const bvp_mesh *mesh = k->from->path->mesh;
    for (int i = 0; order > 1 + order_rounding && i + 1 < mesh->rule.count; i++) {
        const double harm = mesh_node_weight(mesh, m->element * mesh->rule.count + i) *
                            fmax(0, -m->value[i] / m->of->load - telling_load);
        note_at_nodes(k, m, harm);
        k->a->arc_miss += harm;
        if (harm > negligible_miss * k->from->tolerance && m->element == mesh->count - 1) {
            k->a->overheld = &k->from->h->model->symbols[m->of->symbol];
        }
    }
}

/* A wrong sign on one element frees a stretch about this many times as long. */
static const double released_lengths = 10;

static void check_constrained_element(checker *k, margin *m)
{
    const trajectory *path = k->from->path;
    const int next = m->element + 1;
    const int node = m->element * path->mesh->rule.count;
    const constraint_order acting = order_of_bound(
        path->model, k->from->c, node, contacts_on(path, m->element), m->of->symbol, k->work);
    const double *scale = k->from->h->scale;
    const double stiffness =
        own_curvature_at(k->from->c, node, acting.control) * pow(scale[acting.control], 2);
    /* Let go for a time d, the control feels the multiplier through an integral of that length. */
    const double let_go = fmin(1, released_lengths * path->mesh->elements[m->element].length);
    const double reach = fmax(pow(let_go, acting.order), DBL_EPSILON);
    m->compliance = stiffness > 0 ? scale[m->of->symbol] * reach / stiffness : 0;
    if (next < path->mesh->count && mesh_continues(path->mesh, next)) {
        return;
    }
    if (next == path->mesh->count || !path->mesh->elements[next].at_junction) {
        check_fixed_end_of_arc(k, m, acting.order);
    }
    check_end_of_arc(k, m);
}

static void check_element(checker *k, const margin_source *source, int element)
{
    const int index = source->symbol;
    const trajectory *path = k->from->path;
    const bool is_slack = path->model->symbols[index].slack;
    const contact own = contacts_on(path, element)[index];
    if (contact_holds(own)) {
        margin m = margin_of(source, element, own, true);
        if (is_slack) {
            check_constrained_element(k, &m);
        }
        check_margin(k, &m);
        return;
    }
    for (contact side = CONTACT_LOWER; side <= CONTACT_UPPER; side++) {
        if (isfinite(contact_limit(path->model, index, side))) {
            const margin m = margin_of(source, element, side, false);
            (is_slack ? check_slack : check_margin)(k, &m);
        }
    }
    if (is_slack) {
        const margin m = margin_of(source, element, CONTACT_LOWER, true);
        check_point_load(k, &m, m.value[path->mesh->rule.count - 1], 0);
    }
}

/* Nothing tells how far a constant would move, so any clear pull off its bound counts in full. */
static double miss_of_constant(const checker *k, int index)
{
    const trajectory *path = k->from->path;
    const size_t entry = trajectory_entry(path, 0, index);
    const double scale = k->from->h->scale[index];
    const contact own = contacts_on(path, 0)[index];
    const double pull = (own == CONTACT_UPPER ? -1 : 1) * path->bound_multipliers[entry];
    if (contact_holds(own)) {
        return pull * scale > margin_rounding * k->from->h->system.cost_scale;
    }
    return fabs(path->x[entry] - range_clip(path->model->symbols[index].bounds, path->x[entry])) /
           scale;
}

/* Near order 1, a non-singular kernel rounds the jump onto a singular arc within a layer that no
 * indicator sees. */
static void doubt_thin_layers(const checker *k)
{
    const ocp_model *m = k->from->h->model;
    const bvp_mesh *mesh = k->from->path->mesh;
    for (int e = 0; e < mesh->count; e++) {
        const junction_report *ends[] = {&k->a->elements[e].at_start,
                                         &k->a->elements[e + (e + 1 < mesh->count)].at_start};
        double widest = 0;
        for (const channel *c = m->channels;
             (ends[0]->is_sharp || ends[1]->is_sharp) && c != m->channels + m->channel_count; c++) {
            widest = mesh->elements[e].length > pow(mesh->rule.count, 2) * c->layer
                         ? fmax(widest, c->layer)
                         : widest;
        }
        raise_demand(&k->a->elements[e], DEMAND_MEAN, widest, 1);
        k->a->arc_miss += widest / 2;
    }
}

/* A miss beside the junctions that keeps this share on a finer mesh is no error of the mesh. */
static const double lasting_share = 0.7;

void check_arcs(assessment *a, const evidence *from, double *work)
{
    const ocp_model *m = from->h->model;
    checker k = {.a = a, .from = from};
    k.work = work;
    for (int index = 0; index < model_width(m); index++) {
        if (index >= model_locals(m)) {
            k.at_nodes += miss_of_constant(&k, index);
            a->arc_miss += miss_of_constant(&k, index);
        } else if (range_is_bounded(m->symbols[index].bounds)) {
            const column loads = {from->path->mesh, from->path->bound_multipliers + index,
                                  model_locals(m)};
            const margin_source source = {a, from, index, column_mean_size(&loads)};
            for (int e = 0; e < from->path->mesh->count; e++) {
                check_element(&k, &source, e);
            }
        }
    }
    for (int e = 0; e < from->path->mesh->count; e++) {
        junction_report *junction = &a->elements[e].at_start;
        a->chatter_miss += junction->miss;
        /* The switches that follow undo it, so the states feel it only for as long as it lasts. */
        junction->miss *= from->unresolved ? junction->miss : 1;
        a->arc_miss += junction->miss;
    }
    doubt_thin_layers(&k);
    a->junction_miss = k.excused;
    if (from->earlier && from->earlier->junction_miss > 0 &&
        k.excused > lasting_share * from->earlier->junction_miss) {
        k.at_nodes += k.excused;
        k.unreadable += k.excused_unreadable;
    }
    a->arcs_hold = !k.misses_an_end && k.at_nodes <= negligible_miss * from->tolerance;
    a->arcs_lost = k.unreadable > negligible_miss * from->tolerance;
}

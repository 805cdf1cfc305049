#include "ocp/estimate/arc_reading.h"

#include "ocp/estimate/linear_arcs.h"
#include "ocp/estimate/margin.h"
enum {
    FLICKER_NODES = 2 /* a coarse mesh leaves an arc for this many, and spreads a touch as far */
};

/* ---- A control in which H is convex is the clipped value of a smooth function ---- */

static double curvature_at(const profile *p, int node)
{
    return own_curvature_at(p->from->c, node, p->symbol);
}

static bool is_convex(const profile *p)
{
    bool convex = true;
    for (int node = 0; convex && node < p->nodes; node++) {
        convex = curvature_at(p, node) > 0;
    }
    return convex;
}

static double unclipped(const profile *p, int node)
{
    return value_at(p, node) + multiplier_at(p, node) / curvature_at(p, node);
}

/* The relative error of giving a run another contact. */
static double harm_of_ignoring(const profile *p, node_run run, contact instead)
{
    const range bounds = p->from->h->model->symbols[p->symbol].bounds;
    double harm = 0;
    for (int node = run.first; node <= run.last; node++) {
        const double free_value = unclipped(p, node);
        const double move = fabs(range_clip(bounds, free_value) -
                                 (contact_holds(instead) ? limit_of(p, instead) : free_value));
        if (is_near_an_end(p->from->path->mesh, node) &&
            move > telling_end_move * p->from->h->scale[p->symbol]) {
            return INFINITY;
        }
        harm += p->from->c->weight[node] *
                harm_of_move(p->a, p->from->h, p->symbol, move, move * curvature_at(p, node));
    }
    return harm;
}

/* Several such runs must be negligible together. */
static const double share_of_one_run = 0.1;

/* A solution with a barrier is not believed in a run that matters less than this share of its
 * error, nor in a flicker that matters less than that error. */
static const double unseen_share = 1e-4;

static double negligible_harm(const profile *p, node_run run)
{
    const bool flickers = run.first > 0 && run.last + 1 < p->nodes &&
                          run.last - run.first < FLICKER_NODES &&
                          *contact_at(p, run.first - 1) == *contact_at(p, run.last + 1);
    const double unseen = (flickers ? 1 : unseen_share) * fmin(p->a->indicator, 1);
    return share_of_one_run *
           fmax(negligible_miss * p->from->tolerance, p->from->path->contacts ? 0 : unseen);
}

static void ignore_negligible_runs(const profile *p)
{
    for (node_run run = run_from(p, 0); run.first < p->nodes; run = run_from(p, run.last + 1)) {
        const int beside = run.first > 0 ? run.first - 1 : run.last + 1;
        if (beside < p->nodes &&
            harm_of_ignoring(p, run, *contact_at(p, beside)) < negligible_harm(p, run)) {
            run_set(p, run, *contact_at(p, beside));
        }
    }
}

/* Where the line from the node before crosses a bound, within these shares of the way. */
static bvp_time crossing(const profile *p, int node, contact side, double earliest, double latest)
{
    const bvp_mesh *mesh = p->from->path->mesh;
    const bvp_time before = mesh_node_time(mesh, node - 1);
    const double share = (limit_of(p, side) - unclipped(p, node - 1)) /
                         (unclipped(p, node) - unclipped(p, node - 1));
    return time_after(before, fmin(fmax(share, earliest), latest) *
                                  time_between(before, mesh_node_time(mesh, node)));
}

/* An arc that lies between two nodes starts with at least twice this share of their distance. */
static const double least_share = 0.01;

static contact contact_of_value(const profile *p, double value)
{
    const contact above = value > limit_of(p, CONTACT_UPPER) ? CONTACT_UPPER : CONTACT_NONE;
    return value < limit_of(p, CONTACT_LOWER) ? CONTACT_LOWER : above;
}

/* A control need not jump at a break: it may cross its bound on the way to the first node. */
static bvp_time crossing_after_break(const profile *p, int node, contact before, contact after)
{
    const bvp_mesh *mesh = p->from->path->mesh;
    double basis[RADAU_MAX_NODES];
    double at_break = 0;
    radau_basis(&mesh->rule, 0, basis);
    for (int i = 0; i < mesh->rule.count; i++) {
        at_break += basis[i] * unclipped(p, node + i);
    }
    if (contact_of_value(p, at_break) != before || contact_holds(before) == contact_holds(after)) {
        return cell_start(p, node);
    }
    const double limit = limit_of(p, contact_holds(before) ? before : after);
    const double share = fmin((limit - at_break) / (unclipped(p, node) - at_break), 1);
    return fabs(limit - at_break) > p->from->tolerance * p->from->h->scale[p->symbol]
               ? mesh_time(mesh, node / mesh->rule.count,
                           fmax(share, least_share) * mesh->rule.node[0])
               : cell_start(p, node);
}

static void add_crossings(const profile *p, int node, contact before, contact after)
{
    if (follows_break(p, node)) {
        add_change(p, crossing_after_break(p, node, before, after), after);
    } else if (contact_holds(before) && contact_holds(after)) {
        const bvp_time leaves = crossing(p, node, before, least_share, 1 - 3 * least_share);
        const bvp_time from = mesh_node_time(p->from->path->mesh, node - 1);
        const double done = time_between(from, leaves) /
                            time_between(from, mesh_node_time(p->from->path->mesh, node));
        add_change(p, leaves, CONTACT_NONE);
        add_change(p, crossing(p, node, after, done + 2 * least_share, 1 - least_share), after);
    } else {
        add_change(
            p,
            crossing(p, node, contact_holds(before) ? before : after, least_share, 1 - least_share),
            after);
    }
}

static void read_convex_control(const profile *p)
{
    for (int node = 0; node < p->nodes; node++) {
        *contact_at(p, node) = contact_of_value(p, unclipped(p, node));
    }
    ignore_negligible_runs(p);
    p->map->first[p->symbol] = *contact_at(p, 0);
    for (int node = 1; node < p->nodes; node++) {
        if (*contact_at(p, node) != *contact_at(p, node - 1)) {
            add_crossings(p, node, *contact_at(p, node - 1), *contact_at(p, node));
        }
    }
}

/* ---- A constraint ---- */

/* A weakly active one has its gap and its multiplier both near the root of the barrier. */
static const double weak_activity = 0.03;

/* In the lengths of its element: how near a jump of the control must be to be the same junction. */
static const double same_junction = 1.5;

/* A control leaves its bound to take a constraint over, and the reverse: at the same time if H is
 * linear in it, or if both would else be held. */
static bvp_time time_of_junction(const profile *p, int node, int control, bool enters)
{
    const bvp_mesh *mesh = p->from->path->mesh;
    const bvp_time own = cell_start(p, node);
    bvp_time time = own;
    double nearest = same_junction * fmax(mesh->elements[(node - 1) / mesh->rule.count].length,
                                          mesh->elements[node / mesh->rule.count].length);
    const bool jumps = !(own_curvature_at(p->from->c, node, control) > 0);
    for (const contact_change *c = p->map->changes; c != p->map->changes + p->map->count; c++) {
        const double distance = fabs(time_between(own, c->time));
        const bool overlaps = (time_between(own, c->time) > 0) == enters;
        if ((jumps || overlaps) && c->symbol == control && contact_holds(c->after) != enters &&
            distance < nearest) {
            nearest = distance;
            time = c->time;
        }
    }
    return time;
}

static void add_touch(const profile *p, node_run run)
{
    const bvp_mesh *mesh = p->from->path->mesh;
    int strongest = run.first;
    for (int node = run.first; node <= run.last; node++) {
        const double *weight = p->from->c->weight;
        strongest =
            weight[node] * multiplier_at(p, node) < weight[strongest] * multiplier_at(p, strongest)
                ? node
                : strongest;
    }
    add_change(p, mesh_node_time(mesh, strongest), CONTACT_TOUCH);
}

/* A state leaves a constraint so slowly that the barrier holds it there for a while, but only
 * lightly: by less than the first share of the arc's mean. That may be the second share of it. */
static const double light_share = 0.05;
static const double most_trimmed_share = 0.2;

static node_run trim_light_ends(const profile *p, node_run run)
{
    const double *weight = p->from->c->weight;
    const double length = time_between(cell_start(p, run.first), cell_start(p, run.last + 1));
    double light = 0;
    for (int node = run.first; node <= run.last; node++) {
        light += light_share * weight[node] / length * fabs(multiplier_at(p, node));
    }
    for (int direction = 1; direction >= -1; direction -= 2) {
        int *end = direction > 0 ? &run.first : &run.last;
        const int outermost = *end;
        double trimmed = weight[*end];
        while (fabs(multiplier_at(p, *end)) < light && trimmed < most_trimmed_share * length) {
            *end += direction;
            trimmed += weight[*end];
        }
        *end = fabs(multiplier_at(p, *end)) < light ? outermost : *end;
    }
    return run;
}

/* A state meets a constraint of higher order so gently that a touch at an end spreads this far. */
static const double longest_touch = 0.01;

static void add_constrained_arc(const profile *p, node_run run)
{
    const int middle = (run.first + run.last) / 2;
    const constraint_order acting =
        order_of_bound(p->from->h->model, p->from->c, middle, contact_at(p, middle) - p->symbol,
                       p->symbol, p->work);
    run = acting.order > 0 ? trim_light_ends(p, run) : run;
    const int count = run.last - run.first + 1;
    const bool at_edge = run.last == p->nodes - 1 || follows_break(p, run.last + 1);
    const bool is_brief = count == 1 || (acting.order > 1 + order_rounding &&
                                         time_between(cell_start(p, run.first),
                                                      cell_start(p, run.last + 1)) < longest_touch);
    if (is_brief && at_edge && acting.order > 0) {
        add_change(p, mesh_node_time(p->from->path->mesh, run.last), CONTACT_TOUCH);
    } else if (isinf(acting.order) || cell_start(p, run.last + 1).elapsed < layer_length) {
        return; /* the bounds on the controls hold it already, or the initial values */
    } else if (count <= FLICKER_NODES && acting.order > touching_order) {
        add_touch(p, run);
    } else {
        if (follows_break(p, run.first + 1)) { /* no junction there would hold that node */
            add_change(p, cell_start(p, ++run.first), CONTACT_TOUCH);
        }
        if (run.first == 0) {
            p->map->first[p->symbol] = CONTACT_LOWER;
        } else {
            add_change(p, time_of_junction(p, run.first, acting.control, true), CONTACT_LOWER);
        }
        if (run.last < p->nodes - 1) {
            add_change(p, time_of_junction(p, run.last + 1, acting.control, false), CONTACT_NONE);
        }
    }
}

/* A slack that the solution cannot tell from zero has not left its arc. */
static bool is_flicker(const profile *p, node_run run)
{
    double widest = 0;
    for (int node = run.first; node <= run.last; node++) {
        widest = fmax(widest, value_at(p, node));
    }
    return run.last - run.first < FLICKER_NODES ||
           widest < p->from->h->scale[p->symbol] * fmin(p->a->relative, zero_share);
}

static void read_constraint(const profile *p)
{
    for (int node = 0; node < p->nodes; node++) {
        *contact_at(p, node) = contact_by_activity(p, node, weak_activity);
    }
    for (node_run run = run_from(p, 0); run.first < p->nodes; run = run_from(p, run.last + 1)) {
        if (run.first > 0 && run.last < p->nodes - 1 && is_flicker(p, run)) {
            run_set(p, run, CONTACT_LOWER);
        }
    }
    for (node_run run = run_from(p, 0); run.first < p->nodes; run = run_from(p, run.last + 1)) {
        if (contact_holds(run.shared)) {
            add_constrained_arc(p, run);
        }
    }
}

/* The first guess at the last free stretch, as a share of the arc. */
static const double released_share = 0.1;

bool release_before_end(assessment *a, const evidence *from, arena *memory)
{
    const trajectory *path = from->path;
    const int slack = (int)(a->overheld - path->model->symbols);
    int first = path->mesh->count - 1;
    while (first > 0 && contact_holds(contacts_on(path, first - 1)[slack])) {
        first--;
    }
    const bvp_time end = mesh_time(path->mesh, path->mesh->count - 1, 1);
    const bvp_time leaves =
        time_after(end, -released_share * mesh_time(path->mesh, first, 0).remaining);
    a->arcs_lost = false;
    const bool done =
        arc_map_of_path(&a->arcs, path, memory) &&
        arc_map_add(&a->arcs, (contact_change){leaves, slack, CONTACT_NONE}, memory) &&
        arc_map_add(&a->arcs, (contact_change){end, slack, CONTACT_TOUCH}, memory);
    arc_map_sort(&a->arcs);
    return done;
}

/* ---- All of them ---- */

/* Each junction costs a residual and a solve for each matrix. More than this are noise. */
enum {
    MOST_CHANGES = 150
};

static void read_symbol(const profile *p)
{
    if (p->symbol >= p->from->c->locals) {
        p->map->first[p->symbol] = contact_by_activity(p, 0, 1);
    } else if (p->from->h->model->symbols[p->symbol].slack) {
        read_constraint(p);
    } else if (is_convex(p)) {
        read_convex_control(p);
    } else {
        read_linear_control(p);
    }
}

/* Slacks come after the controls, whose arcs they read. */
bool read_arcs(assessment *a, const evidence *from, arena *memory)
{
    const ocp_model *m = from->h->model;
    const bvp_collocation *c = from->c;
    arena scratch = {0};
    arc_map map = {.first = arena_alloc(memory, c->width, sizeof(contact))};
    profile p = {from,
                 a,
                 0,
                 c->nodes,
                 arena_alloc(&scratch, c->size, sizeof(contact)),
                 &map,
                 memory,
                 arena_doubles(&scratch, 2 * (size_t)c->width)};
    for (; !memory->failed && !scratch.failed && p.symbol < c->width; p.symbol++) {
        if (range_is_bounded(m->symbols[p.symbol].bounds)) {
            read_symbol(&p);
        }
    }
    arc_map_sort(&map);
    a->arcs = map.count <= MOST_CHANGES ? map : (arc_map){0};
    const bool done = !memory->failed && !scratch.failed;
    arena_free(&scratch);
    return done;
}

#include "ocp/estimate/linear_arcs.h"

enum {
    LEAST_ARC_NODES = 3,  /* fewer are stray, unless they rest on a bound at an end */
    MOST_STRAY_NODES = 6, /* more in a row stand for a singular arc */
    REFERENCE_NODES = 4   /* of a singular arc, for its value beside a junction */
};

/* The multiplier is small beside a singular arc, so a node within this share of the room counts as
 * held with the second activity. */
static const double near_gap = 0.01;
static const double faint_activity = 1e-3;

static contact contact_of_node(const profile *p, int node)
{
    const double near = near_gap * symbol_room(p->from->h, p->symbol);
    const contact faint = contact_by_activity(p, node, faint_activity);
    for (contact side = CONTACT_LOWER; side <= CONTACT_UPPER; side++) {
        const double gap = fabs(value_at(p, node) - limit_of(p, side));
        if (gap == 0 || (faint == side && gap < near)) {
            return side;
        }
    }
    return contact_by_activity(p, node, 1);
}

/* Free nodes then stand for pulses, unless a constraint holds them. */
static bool cannot_be_singular(const profile *p, int node)
{
    const ocp_model *m = p->from->h->model;
    bool is_constrained = false;
    for (profile other = *p; other.symbol < model_locals(m); other.symbol++) {
        is_constrained |= m->symbols[other.symbol].slack &&
                          contact_holds(contact_by_activity(&other, node, faint_activity));
    }
    return !is_constrained && prefers_pulses(m, p->from->c, node, p->symbol);
}

static bool is_arc(const profile *p, node_run run)
{
    const bool at_edge = run.first == 0 || run.last == p->nodes - 1 ||
                         follows_break(p, run.first) || follows_break(p, run.last + 1);
    if (!contact_holds(run.shared) && cannot_be_singular(p, (run.first + run.last) / 2)) {
        return false;
    }
    return run.last - run.first + 1 >= LEAST_ARC_NODES || (at_edge && contact_holds(run.shared));
}

/* The first arc from a node on; an empty one at the end. */
static node_run next_arc(const profile *p, int node)
{
    node_run run = run_from(p, node);
    while (run.first < p->nodes && !is_arc(p, run)) {
        run = run_from(p, run.last + 1);
    }
    return run;
}

/* With no terminal cost the switching function may vanish at the end, and the barrier then takes
 * the control off its bound. That is assumed within this time, where the multiplier is below the
 * second share of its mean. */
static const double end_zone = 1e-3;
static const double faded_share = 3e-3;

static int first_faded_node(const profile *p, double zone)
{
    const column multipliers = {p->from->path->mesh, p->from->path->bound_multipliers + p->symbol,
                                p->from->c->locals};
    const double faded = faded_share * column_mean_size(&multipliers);
    int first = p->nodes;
    while (first > 1 && cell_start(p, first - 1).remaining < zone &&
           fabs(multiplier_at(p, first - 1)) < faded) {
        first--;
    }
    return first;
}

/* On a singular arc the multiplier is zero anyway, so only the last layers are meant. */
static void extend_to_the_end(const profile *p)
{
    if (pontryagin_has_end_terms(p->from->h)) {
        return;
    }
    int first = first_faded_node(p, end_zone);
    first = contact_holds(*contact_at(p, first - 1)) ? first : first_faded_node(p, layer_length);
    run_set(p, (node_run){first, p->nodes - 1, CONTACT_NONE}, *contact_at(p, first - 1));
}

static void free_long_strays(const profile *p)
{
    for (int node = 0; node < p->nodes;) {
        const node_run arc = next_arc(p, node);
        if (arc.first - node > MOST_STRAY_NODES) {
            run_set(p, (node_run){node, arc.first - 1, CONTACT_NONE}, CONTACT_NONE);
        }
        node = arc.last + 1;
    }
}

static double integral_over(const profile *p, int first, int last, double level)
{
    double sum = 0;
    for (int node = first; node <= last; node++) {
        sum += p->from->c->weight[node] * (value_at(p, node) - level);
    }
    return sum;
}

/* An arc's value on the side of its first node, or of its last. */
static double value_beside(const profile *p, node_run arc, bool at_first)
{
    if (contact_holds(arc.shared)) {
        return limit_of(p, arc.shared);
    }
    const int count = (int)fmin(REFERENCE_NODES, arc.last - arc.first);
    const int first = at_first ? arc.first + 1 : arc.last - count;
    return integral_over(p, first, first + count - 1, 0) /
           time_between(cell_start(p, first), cell_start(p, first + count));
}

/* No junction comes nearer than this share to the edge of its nodes, so no arc is empty. */
static const double least_share = 0.02;

/* The time at which a jump between two values has the integral of the nodes first .. last. */
static bvp_time time_of_jump(const profile *p, int first, int last, double before, double after)
{
    const double length = time_between(cell_start(p, first), cell_start(p, last + 1));
    const double share = integral_over(p, first, last, after) / ((before - after) * length);
    return time_after(cell_start(p, first),
                      length * fmin(fmax(share, least_share), 1 - least_share));
}

static void join_arcs(const profile *p, node_run left, node_run right)
{
    const int first = left.last + contact_holds(left.shared);
    const int last = right.first - contact_holds(right.shared);
    const bool is_sharp =
        right.first == left.last + 1 && (first > last || follows_break(p, right.first));
    add_change(p,
               is_sharp ? cell_start(p, right.first)
                        : time_of_jump(p, first, last, value_beside(p, left, false),
                                       value_beside(p, right, true)),
               right.shared);
}

/* Stray nodes within an arc on one bound are a short stay on the other. */
static void add_pulse(const profile *p, int first, int last, contact around)
{
    const contact other = around == CONTACT_LOWER ? CONTACT_UPPER : CONTACT_LOWER;
    const double length = time_between(cell_start(p, first), cell_start(p, last + 1));
    const double width = fmin(integral_over(p, first, last, limit_of(p, around)) /
                                  (limit_of(p, other) - limit_of(p, around)),
                              (1 - least_share) * length);
    if (!(width > least_share * least_share * length)) {
        return;
    }
    const double lead = last == p->nodes - 1 ? length - width : (length - width) / 2;
    const bvp_time start = time_after(cell_start(p, first), first == 0 ? 0 : lead);
    if (first == 0) {
        p->map->first[p->symbol] = other;
    } else {
        add_change(p, start, other);
    }
    if (last < p->nodes - 1) {
        add_change(p, time_after(start, width), around);
    }
}

void read_linear_control(const profile *p)
{
    for (int node = 0; node < p->nodes; node++) {
        *contact_at(p, node) = contact_of_node(p, node);
    }
    extend_to_the_end(p);
    free_long_strays(p);
    node_run left = {0, -1, next_arc(p, 0).shared};
    p->map->first[p->symbol] = left.shared;
    while (left.last < p->nodes - 1) {
        node_run right = next_arc(p, left.last + 1);
        right.shared = right.first < p->nodes ? right.shared : left.shared;
        if (right.shared != left.shared) {
            join_arcs(p, left, right);
        } else if (contact_holds(left.shared) && right.first > left.last + 1) {
            add_pulse(p, left.last + 1, right.first - 1, left.shared);
        }
        left = right;
    }
}

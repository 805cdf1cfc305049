#include "ocp/estimate/refine.h"

#include "ocp/estimate/cutter.h"

enum {
    MOST_PIECES = 4,
    MOST_GROWTH_PIECES = 16,
    EXPECTED_ELEMENTS = 20 /* a coarse mesh shares its target among at least this many */
};

/* With layers of a gentler ratio than this, halving is better. */
static const double gentlest_ratio = 0.6;

static const double shortest_inside = 1e-15; /* below this, t itself cannot tell nodes apart */

typedef struct refiner {
    const bvp_mesh *mesh;
    const ocp_model *model;
    const assessment *a;
    const refinement *plan;
    double threshold; /* for one element */
} refiner;

/* By how much one more node shrinks the error of an element this far from a singular point,
 * in its own lengths: the Bernstein ellipse through that point. */
static double convergence_factor(double distance)
{
    return 1 + 2 * distance + 2 * sqrt(distance * (1 + distance));
}

/* The ratio of the widest layer on which an error of `excess` thresholds falls to one. */
static double layer_ratio(double excess, int power)
{
    const double factor = pow(excess, 1.0 / power);
    const double root = (factor - 1) / (factor + 1);
    return fmin(fmax(root * root, steepest_ratio), gentlest_ratio);
}

/* Each of several layers gets only a part of the threshold. */
static const double layers_sharing = 3;

/* An error that is not judged gets no layers below the depth at which a usual power of t is well
 * within the tolerance. */
static double unjudged_depth(double tolerance)
{
    const double usual_power = 2.0 / 3;
    const double margin = 1e-3;
    return margin * pow(tolerance, 1 / usual_power);
}

/* An error that is not judged is not worth more rounding than this share of the threshold. */
static const double unjudged_rounding = 0.05;

/* Whether a part of an element this deep is worth cutting, though its rounding grows as it
 * shrinks. */
static bool outweighs_rounding(const refiner *r, int e, demand_kind kind, double error,
                               double depth)
{
    const double rounding = r->a->elements[e].rounding / depth;
    return kind < DEMAND_SUPPORT ? error > rounding : rounding <= unjudged_rounding * r->threshold;
}

/* Layers toward a singular point, until every demand is met on the last or `floor` is reached.
 * Depths are shares of a piece that is itself `share` of the element. */
static int plan_layers(const refiner *r, int e, double share, double floor, int most, double *depth)
{
    const demand *demands = r->a->elements[e].demands;
    const double length = r->mesh->elements[e].length * share;
    const double unjudged_floor = unjudged_depth(r->plan->tolerance);
    const int degree = r->plan->nodes - 1;
    int layers = 0;
    while (layers < most && length * depth[layers] * steepest_ratio > floor) {
        double ratio = 0;
        for (demand_kind kind = 0; kind < DEMAND_KINDS; kind++) {
            const double excess =
                demands[kind].error / r->threshold * pow(share * depth[layers], demands[kind].rate);
            if (excess > 1 &&
                outweighs_rounding(r, e, kind, excess * r->threshold, depth[layers]) &&
                (kind < DEMAND_SUPPORT || length * depth[layers] > unjudged_floor)) {
                const double pointwise = kind == DEMAND_END_VALUE ? 1 : layers_sharing * excess;
                ratio =
                    fmax(ratio, layer_ratio(pointwise, kind == DEMAND_COST ? 2 * degree : degree));
            }
        }
        if (ratio == 0) {
            break;
        }
        depth[layers + 1] = depth[layers] * (r->plan->scouts ? steepest_ratio : ratio);
        layers++;
    }
    return layers;
}

/* A rate that was misjudged must not cost too many layers. One mesh goes deeper by at most this
 * factor times the present depth, which counts down to the second number. */
static const double deepest_step = 1e-5;
static const double deepest_squaring = 1e-25;

/* How much deeper a check goes at a singular end, and a mesh that follows a spike. */
static const double checking_depth = 0.5;
static const double spike_depth = 1e-7;

static void grade_end(const refiner *r, cutter *k, int e, bool at_start)
{
    const double length = r->mesh->elements[e].length;
    const double floor =
        fmax(shortest_element, deepest_step * length * fmax(length, deepest_squaring));
    const bool spikes = r->a->spike.persists && r->a->spike.at_start == at_start;
    double depth[MOST_LAYERS + 1] = {1};
    int layers = plan_layers(r, e, 1, floor, spikes ? 0 : MOST_LAYERS, depth);
    double forced = r->plan->deepen && model_regular_rate(r->model) < 2 ? checking_depth : 1;
    forced = spikes ? spike_depth : forced;
    while (depth[layers] > forced && length * depth[layers] > shortest_element &&
           layers < MOST_LAYERS) {
        depth[layers + 1] = depth[layers] * steepest_ratio;
        layers++;
    }
    /* A short last element keeps the weights of the end value positive. */
    depth[layers] = layers > 0 ? depth[layers - 1] * steepest_ratio : 1;
    cut_layers(k, 1, depth, layers, at_start);
}

static void grade_inside(const refiner *r, cutter *k, int e, double share, int most,
                         bool toward_left)
{
    double depth[MOST_LAYERS + 1] = {1};
    cut_layers(k, share, depth, plan_layers(r, e, share, shortest_inside, most, depth),
               toward_left);
}

/* A side of a junction that is above the first share of its element is long. One above the second
 * gets two layers, and one below the third is no side at all. */
static const double long_side_share = 0.75;
static const double two_layer_share = 0.2;
static const double least_side_share = 0.02;

/* A long side is halved as well, in case its error is not the junction's. */
static void cut_beside_junction(cutter *k, double share, bool toward_left)
{
    static const double long_side[] = {1, 0.5, 0.15, 0.03};
    if (share > long_side_share) {
        cut_layers(k, share, long_side, sizeof long_side / sizeof *long_side - 1, toward_left);
    } else if (share > 0) {
        cut_geometric(k, share, 1 + (share > two_layer_share), toward_left);
    }
}

static void cut_at_junction(cutter *k, double fraction)
{
    fraction = fmin(fraction, 1 - fraction) < least_side_share ? round(fraction) : fraction;
    cut_beside_junction(k, fraction, false);
    cut_beside_junction(k, 1 - fraction, true);
}

/* In an element's own lengths: a singular point this far away no longer slows its convergence, and
 * one this near must be graded toward. */
static const double far_distance = 10;
static const double touching_distance = 0.03;

/* Without memory, each arc is smooth up to its ends. */
static bool is_singular_junction(const refiner *r, int next)
{
    return next < r->mesh->count && r->mesh->elements[next].at_junction &&
           model_regular_rate(r->model) < 2;
}

/* The distance from an element to the nearest end, break or junction on one side, in its own
 * lengths; far ones do not matter. */
static double singular_distance(const refiner *r, int e, int direction, bool *declared)
{
    const bvp_element *elements = r->mesh->elements;
    double distance = 0;
    *declared = false;
    for (int i = e + direction; distance < far_distance * elements[e].length; i += direction) {
        if (i < 0 || i == r->mesh->count || elements[i].segment != elements[e].segment ||
            is_singular_junction(r, direction > 0 ? i : i + 1)) {
            *declared = distance == 0;
            return i < r->mesh->count || model_looks_back(r->model) ? distance / elements[e].length
                                                                    : far_distance;
        }
        const double junction = r->a->elements[i].junction;
        if (!isnan(junction)) {
            distance += elements[i].length * (direction > 0 ? junction : 1 - junction);
            break;
        }
        distance += elements[i].length;
    }
    return distance / elements[e].length;
}

/* Pieces of equal length in the logarithm of the distance from the singular point. */
static void cut_evenly(cutter *k, int pieces, double distance, bool toward_left)
{
    double depth[MOST_PIECES] = {1};
    for (int i = 1; i < pieces; i++) {
        depth[i] = (1 + distance) * pow(distance / (1 + distance), (double)i / pieces) - distance;
    }
    cut_layers(k, 1, depth, pieces - 1, toward_left);
}

static double largest_demand(const refiner *r, int e)
{
    double error = 0;
    for (demand_kind kind = 0; kind < DEMAND_END_VALUE; kind++) {
        const double asked = r->a->elements[e].demands[kind].error;
        error = outweighs_rounding(r, e, kind, asked, 1) ? fmax(error, asked) : error;
    }
    return error;
}

/* An element that must resolve growth over more than the first share is cut as a whole, and no part
 * below the second is cut off. Pieces are made shorter than needed by the third. */
static const double most_of_element = 0.7;
static const double least_growing_share = 1e-3;
static const double growth_margin = 1.2;

/* Equal pieces over the share that must resolve a growing mode. Those that are still too long are
 * cut again on the next mesh. */
static void cut_for_growth(cutter *k, const element_report *report, double nodes_gained)
{
    const double share = report->growing_share < most_of_element
                             ? fmax(growth_margin * report->growing_share, least_growing_share)
                             : 1;
    const int pieces = (int)fmin(ceil(growth_margin * share * report->growth_excess / nodes_gained),
                                 MOST_GROWTH_PIECES);
    for (int i = 0; i < pieces; i++) {
        cut_off(k, share / pieces);
    }
    if (share < 1) {
        cut_off(k, 1 - share);
    }
}

/* Inside the interval, an element of a few of the shortest lengths cannot be cut again. Toward the
 * ends lengths are stored apart from t, and have no such limit. */
static bool is_too_short_to_cut(const bvp_element *e)
{
    const double few = 50;
    const double end_zone = 1e-6;
    return e->length < few * shortest_inside && fmin(e->start, e->remaining) > end_zone;
}

/* In one refinement: toward a declared break, and toward a junction, whose place is still
 * uncertain. */
enum {
    LAYERS_AT_BREAK = 12,
    LAYERS_AT_JUNCTION = 3
};

/* The rounding of a junction's time grows like length^-order as its elements shrink. They stay this
 * many times as long. */
static const double above_rounding = 100;

static double shortest_at_junction(const refiner *r, int next)
{
    const junction_report *junction = &r->a->elements[next].at_start;
    const double length = fmax(r->mesh->elements[next - 1].length, r->mesh->elements[next].length);
    return fmax(fmax(shortest_inside, junction->shortest),
                pow(above_rounding * junction->rounding * pow(length, junction->order),
                    1 / (junction->order + 1)));
}

/* A check goes deeper beside a sharp junction in any case, since that sets its time. */
static int plan_junction_layers(const refiner *r, int next, int e, double share, double *depth)
{
    const double floor = shortest_at_junction(r, next);
    const int layers = plan_layers(r, e, share, floor, LAYERS_AT_BREAK, depth);
    const bool has_room = share * r->mesh->elements[e].length * steepest_ratio > floor &&
                          outweighs_rounding(r, e, DEMAND_SUPPORT, 0, 1);
    if (layers == 0 && r->plan->deepen && has_room && r->a->elements[next].at_start.is_sharp) {
        depth[1] = steepest_ratio;
        return 1;
    }
    return layers;
}

/* Where a derivative is taken, each side sees the other's error, so they go equally deep. */
static void grade_junction(const refiner *r, cutter *k, int e, double share, bool toward_left)
{
    const int next = toward_left ? e : e + 1;
    const int other = toward_left ? e - 1 : e + 1;
    const double floor = shortest_at_junction(r, next);
    double depth[MOST_LAYERS + 1] = {1};
    int layers = plan_junction_layers(r, next, other, 1, depth);
    const double other_length = r->mesh->elements[other].length * depth[layers];
    layers = plan_junction_layers(r, next, e, share, depth);
    while (r->a->elements[next].at_start.order > 0 &&
           share * k->whole.length * depth[layers] * gentlest_ratio > fmax(other_length, floor)) {
        depth[layers + 1] = fmax(depth[layers] * steepest_ratio,
                                 fmax(other_length, floor) / (share * k->whole.length));
        layers++;
    }
    cut_layers(k, share, depth, layers, toward_left);
}

static void grade_junctions(const refiner *r, cutter *k, int e, bool at_left, bool at_right)
{
    const double share = at_left && at_right ? 0.5 : 1;
    if (at_left) {
        grade_junction(r, k, e, share, true);
    }
    if (at_right) {
        grade_junction(r, k, e, share, false);
    }
}

/* Of an element's Legendre terms, as far as they show it. */
static double fall_per_degree(const refiner *r, int e)
{
    return pow(r->mesh->elements[e].length / largest_demand(r, e), 1.0 / (r->mesh->rule.count - 1));
}

/* At the new degree, this far from a singular point. It may be less than one. */
static double pieces_needed(const refiner *r, int e, double distance)
{
    const double fall = fmax(1, fmin(fall_per_degree(r, e), convergence_factor(distance)));
    const double gain = pow(fall, r->plan->nodes - r->mesh->rule.count);
    return pow(largest_demand(r, e) / (gain * r->threshold), 1.0 / r->plan->nodes);
}

static void cut_element(const refiner *r, cutter *k, int e)
{
    const double error = largest_demand(r, e);
    bool declared[2];
    const double left = singular_distance(r, e, -1, &declared[0]);
    const double right = singular_distance(r, e, 1, &declared[1]);
    const double distance = fmin(left, right);
    const double nodes_gained = (double)r->plan->nodes / r->mesh->rule.count;
    const bool starts_arc = is_singular_junction(r, e);
    const bool ends_arc = is_singular_junction(r, e + 1);
    if (r->a->elements[e].growth_excess > nodes_gained) {
        cut_for_growth(k, &r->a->elements[e], nodes_gained);
    } else if ((e == 0 || e == r->mesh->count - 1) && distance == 0) {
        grade_end(r, k, e, e == 0);
    } else if (starts_arc || ends_arc) {
        grade_junctions(r, k, e, starts_arc, ends_arc);
    } else if (error <= r->threshold || is_too_short_to_cut(&k->whole)) {
        cut_off(k, 1);
    } else if (!isnan(r->a->elements[e].junction) && !declared[0] && !declared[1]) {
        cut_at_junction(k, r->a->elements[e].junction);
    } else if (distance < touching_distance) {
        grade_inside(r, k, e, 1, declared[right < left] ? LAYERS_AT_BREAK : LAYERS_AT_JUNCTION,
                     left < right);
    } else {
        const double pieces = ceil(pieces_needed(r, e, distance));
        const bool unsmooth = fall_per_degree(r, e) < smooth_fall;
        cut_evenly(k, unsmooth ? MOST_PIECES : (int)fmin(pieces, MOST_PIECES), distance,
                   left < right);
    }
}

static bool is_uncut(const bvp_element *piece)
{
    return piece->offset == 0 && piece->share == 1;
}

/* Whether a higher degree needs only one element for e and the one before, neither of them cut. */
static bool is_worth_joining(const refiner *r, const bvp_mesh *fine, int e)
{
    const bvp_element *last = fine->elements + fine->count - 1;
    if (!mesh_continues(r->mesh, e) || !is_uncut(last) || !is_uncut(last - 1) ||
        r->a->regrowth > 0 || r->a->damps_a_mode) {
        return false;
    }
    double pieces = 0;
    for (int i = e - 1; i <= e; i++) {
        bool declared = false;
        const double distance =
            fmin(singular_distance(r, i, -1, &declared), singular_distance(r, i, 1, &declared));
        pieces += distance < 1 ? INFINITY : pieces_needed(r, i, distance);
    }
    return pieces <= 1;
}

bool mesh_refine(bvp_mesh *fine, const bvp_mesh *coarse, const ocp_model *m, const assessment *a,
                 const refinement *plan, arena *memory)
{
    const refiner r = {coarse, m, a, plan, plan->target / fmax(coarse->count, EXPECTED_ELEMENTS)};
    *fine = (bvp_mesh){0};
    for (int e = 0; e < coarse->count; e++) {
        cutter k = {fine, memory, coarse->elements[e], 0};
        k.whole.at_junction &= plan->on_arcs;
        k.whole.parent = e;
        k.whole.offset = 0;
        k.whole.share = 1;
        cut_element(&r, &k, e);
        if (plan->joins && !memory->failed && is_worth_joining(&r, fine, e)) {
            join_last_two(fine, coarse);
        }
    }
    if (plan->stagger && !memory->failed) {
        stagger_boundaries(fine, coarse);
    }
    mesh_finish(fine, plan->nodes);
    return !memory->failed;
}

#include "ocp/estimate/feasibility.h"

#include "ocp/discrete/indicator.h"
#include "ocp/discrete/scaling.h"
#include "ocp/estimate/watch.h"

static double size_of(const assessment *a, const evidence *from, int index, double value)
{
    const ocp_model *m = from->h->model;
    const requirement *r = &m->requirements[index];
    if (r->how == BY_WATCH) {
        return a->watched_size[index];
    }
    for (const row *imposed = m->rows; imposed != m->rows + m->row_count; imposed++) {
        if (imposed->requirement == index) {
            return pontryagin_row_scale(from->h, imposed->multiplier);
        }
    }
    const double limit = fabs(value < r->allowed.lower ? r->allowed.lower : r->allowed.upper);
    const double size =
        fmax(limit, r->from == FROM_BOUNDS ? a->size[r->owner] : form_scale(from->h, r->value));
    return size > 0 ? size : 1;
}

/* The violation relative to the requirement's size; infinite for NaN. */
static double violation(const assessment *a, const evidence *from, int index, double value)
{
    const range allowed = from->h->model->requirements[index].allowed;
    if (value >= allowed.lower && value <= allowed.upper) {
        return 0;
    }
    const double excess = value < allowed.lower ? allowed.lower - value : value - allowed.upper;
    return isnan(value) ? INFINITY : excess / size_of(a, from, index, value);
}

static void record(assessment *a, const requirement *r, breach found)
{
    breach *left_out = r->how == BY_WATCH ? &a->watched : &a->checked;
    breach *worst = r->how == BY_ROWS ? &a->imposed : left_out;
    *worst = found.amount > worst->amount ? found : *worst;
}

/* Equations hold at the nodes, and between them only as well as the variables are known. */
static bool is_sampled(const requirement *r)
{
    return r->where == ALONG_PATH && (r->how == BY_CHECK || r->how == BY_WATCH ||
                                      (r->how == BY_ROWS && !range_is_point(r->allowed)));
}

enum {
    LEAST_SAMPLES_PER_NODE = 3,
    PEAK_SAMPLES = 3,
    PEAK_REFINEMENTS = 2 /* each parabola squares the relative distance from the peak */
};

/* The samples may all miss the very peak. */
static const double peak_margin = 1.5;
static const double largest_breach = 1e3; /* keeps the demands finite */

/* By how much a requirement is passed at a fraction of an element; negative while it holds. */
typedef struct sample {
    double fraction, excess;
} sample;

static location evaluate_at(const evidence *from, int element, double fraction)
{
    const location at = location_in(from->path->mesh, element, fraction);
    trajectory_load(from->path, &at, from->h->f->symbols);
    functions_set_watched(from->h->f, &at.time);
    return at;
}

/* After evaluate_at(). A violation on an element shorter than the tolerance counts in proportion.
 */
static sample check_requirement(assessment *a, const evidence *from, int index, const location *at)
{
    const ocp_model *m = from->h->model;
    const requirement *r = &m->requirements[index];
    const double weight = fmin(1, from->path->mesh->elements[at->element].length / from->tolerance);
    const double value = form_real(m, r->value, &at->time, from->h->f->symbols);
    const double amount =
        fmin(peak_margin * weight * violation(a, from, index, value), largest_breach);
    if (amount > 0) {
        record(
            a, r,
            (breach){index, amount, value, user_time(m, &at->time, trajectory_span(from->path))});
    }
    if (amount > 0 && r->how == BY_ROWS) {
        /* A maximum, not a sum over the elements, is what must meet the tolerance. */
        raise_demand(&a->elements[at->element], DEMAND_MEAN,
                     target_factor * amount / from->path->mesh->count, model_regular_rate(m) - 0.5);
    }
    return (sample){at->fraction, fmax(value - r->allowed.upper, r->allowed.lower - value)};
}

/* Follows a peak between three samples by parabolas, if it may pass the limit. Returns whether it
 * evaluated anything. */
static bool climb_peak(assessment *a, const evidence *from, int index, int element,
                       const sample *three)
{
    sample left = three[0];
    sample top = three[1];
    sample right = three[2];
    if (!(top.excess >= left.excess && top.excess > right.excess) ||
        2 * top.excess - fmin(left.excess, right.excess) <= 0) {
        return false;
    }
    for (int k = 0; k < PEAK_REFINEMENTS; k++) {
        const double before = (top.fraction - left.fraction) * (top.excess - right.excess);
        const double after = (right.fraction - top.fraction) * (top.excess - left.excess);
        const double shift =
            ((right.fraction - top.fraction) * after - (top.fraction - left.fraction) * before) /
            (2 * (before + after));
        const location at =
            evaluate_at(from, element, top.fraction + (isfinite(shift) ? shift : 0));
        const sample found = check_requirement(a, from, index, &at);
        const bool higher = found.excess > top.excess;
        *((shift > 0) == higher ? &left : &right) = higher ? top : found;
        top = higher ? found : top;
    }
    return true;
}

/* `recent` has PEAK_SAMPLES for each requirement. */
static void check_fraction(assessment *a, const evidence *from, int element, double fraction,
                           sample *recent)
{
    const ocp_model *m = from->h->model;
    location at = evaluate_at(from, element, fraction);
    for (int i = 0; i < m->requirement_count; i++, recent += PEAK_SAMPLES) {
        if (is_sampled(&m->requirements[i])) {
            recent[0] = recent[1];
            recent[1] = recent[2];
            recent[2] = check_requirement(a, from, i, &at);
            const bool within =
                recent[0].fraction < recent[1].fraction && recent[1].fraction < fraction;
            at = within && climb_peak(a, from, i, element, recent)
                     ? evaluate_at(from, element, fraction)
                     : at;
        }
    }
}

static void check_path(assessment *a, const evidence *from, sample *recent)
{
    const bvp_mesh *mesh = from->path->mesh;
    bool any = false;
    for (int i = 0; i < from->h->model->requirement_count; i++) {
        any |= is_sampled(&from->h->model->requirements[i]);
    }
    for (int node = 0; any && node < mesh_nodes(mesh); node++) {
        const int element = node / mesh->rule.count;
        const int j = node % mesh->rule.count;
        const double previous = j > 0 ? mesh->rule.node[j - 1] : 0;
        const double gap = mesh->rule.node[j] - previous;
        const int parts =
            (int)fmax(LEAST_SAMPLES_PER_NODE, gap * mesh->elements[element].length * DATA_SAMPLES);
        for (int part = 1; part <= parts; part++) {
            check_fraction(a, from, element, previous + gap * part / parts, recent);
        }
    }
}

/* The first distance is this many end elements, which keeps clear of their error, and at most the
 * second number. Each next one is the third times as far. */
static const double clear_of_end = 5;
static const double farthest_first_distance = 0.01;
static const double distance_ratio = 3;

/* Differences within this share of each other come from a power too small to extrapolate. */
static const double equal_differences = 0.1;

/* The doubt is this share of the extrapolation, plus the last difference up to this share of the
 * value. */
static const double extrapolation_doubt = 0.3;
static const double largest_value_doubt = 0.1;

/* What is left of the way to a limit, from values at three distances (Aitken). */
static double rest_of_approach(const double *values)
{
    const double near = values[1] - values[0];
    const double ratio = near / (values[2] - values[1]);
    return ratio > 0 && ratio < 1 ? near * ratio / (1 - ratio) : 0;
}

/* A value that tends to its limit like a small power of the distance is still far from it at the
 * last node, so it is extrapolated. That magnifies the errors of the values, which a second
 * extrapolation from farther off shows. */
static double limit_at_end(const evidence *from, const requirement *r, double *doubt)
{
    const bvp_mesh *mesh = from->path->mesh;
    const bool at_start = r->where == AT_START;
    double distance = fmin(farthest_first_distance,
                           clear_of_end * mesh->elements[at_start ? 0 : mesh->count - 1].length);
    double values[4];
    for (int k = 0; k < 4; k++) {
        const bvp_time time = at_start ? (bvp_time){distance, 1 - distance, 0}
                                       : (bvp_time){1 - distance, distance, end_of_time.segment};
        double fraction = 0;
        const int element = mesh_locate(mesh, &time, &fraction);
        const location at = location_in(mesh, element, fraction);
        values[k] = trajectory_form(from->path, &at, r->value);
        distance *= distance_ratio;
    }
    const double near = values[1] - values[0];
    const double ratio = near / (values[2] - values[1]);
    const double rest = rest_of_approach(values);
    const double disagreement = fabs(near + rest - rest_of_approach(values + 1));
    /* So slow an approach, as of t^0.01, shows a direction and no more. */
    const bool approaches =
        (r->allowed.lower - values[0]) * near < 0 && fabs(ratio - 1) < equal_differences;
    *doubt = approaches ? INFINITY
                        : extrapolation_doubt * fabs(rest) + disagreement +
                              fmin(fabs(near), largest_value_doubt * fabs(values[0]));
    return values[0] - rest;
}

/* An end element's error excuses a miss only up to this share of the variable's size. */
static const double largest_excuse = 0.01;

/* Nothing else grades the mesh for a limit, so it goes on until the doubt is this share of the
 * variable's size. The demand is that of a root of the distance. Below the second number, no
 * measure of error sees an element's values, and they are not to be trusted. */
static const double wanted_doubt = 1e-3;
static const double shortest_for_limit = 1e-8;

static void ask_to_see_limit(assessment *a, const evidence *from, size_t element, double share)
{
    if (a->elements && isfinite(share) &&
        from->path->mesh->elements[element].length > shortest_for_limit) {
        raise_demand(&a->elements[element], DEMAND_END_VALUE,
                     from->tolerance * pow(share / wanted_doubt, 2), 1);
    }
}

static void check_ends(assessment *a, const evidence *from)
{
    const ocp_model *m = from->h->model;
    model_functions *f = from->h->f;
    trajectory_load_node(from->path, from->path->x, mesh_nodes(from->path->mesh) - 1, f->symbols);
    functions_set_outputs(f, true, &end_of_time);
    for (int i = 0; i < m->requirement_count; i++) {
        const requirement *r = &m->requirements[i];
        if (r->where == ALONG_PATH || r->how == BY_SYMBOL) {
            continue;
        }
        double doubt = 0;
        const double value = r->how == BY_LIMIT_CHECK
                                 ? limit_at_end(from, r, &doubt)
                                 : fo_real(functions_form(f, r->value, r->where, NULL));
        if (r->how == BY_LIMIT_CHECK) {
            const size_t element = r->where == AT_START ? 0 : from->path->mesh->count - 1;
            ask_to_see_limit(a, from, element, doubt / a->size[r->owner]);
            doubt += fmin(a->local_error[element * m->quantity_count + r->owner],
                          largest_excuse * a->size[r->owner]);
        }
        const double allowed = fmin(fmax(value, r->allowed.lower), r->allowed.upper);
        const double nearest =
            fabs(value - allowed) <= doubt ? allowed : value + copysign(doubt, allowed - value);
        record(a, r, (breach){i, violation(a, from, i, nearest), value, NAN});
    }
}

bool check_requirements(assessment *a, const evidence *from)
{
    const size_t count = PEAK_SAMPLES * (size_t)from->h->model->requirement_count;
    arena memory = {0};
    sample *recent = arena_alloc(&memory, count, sizeof *recent);
    a->watched_size = watched_sizes(from->h, from->path, &memory);
    const bool ready = !memory.failed;
    for (size_t k = 0; ready && k < count; k++) {
        recent[k].fraction = NAN;
    }
    if (ready) {
        check_path(a, from, recent);
        check_ends(a, from);
    }
    a->watched_size = NULL;
    arena_free(&memory);
    return ready;
}

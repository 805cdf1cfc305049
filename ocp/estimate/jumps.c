#include "ocp/estimate/jumps.h"

#include "lib/sequence.h"
#include "ocp/model/linear_form.h"

#include <string.h>

/* Relative to the components' scales. A smaller jump changes no optimum by as much as a tolerance.
 */
static const double least_jump = 1e-9;

static const double rounding = 1e-13;

/* A jump within this share of the scales beside the trajectory is one that it rests on. A line so
 * short also shows the noise of a function, so only a plain jump counts on it. */
static const double resting_distance = 1e-6;
static const double least_resting_jump = 1e-4;

typedef enum line_kind {
    ALONG_TIME,      /* from one node's time to the next, with the unknowns of the first */
    ALONG_UNKNOWNS,  /* from its unknowns to the next, at the time of the first */
    ACROSS_UNKNOWNS, /* through its unknowns, and a little to either side */
    ACROSS_END,      /* likewise, for the terminal cost */
    ACROSS_CHOICES /* likewise, but the states stay: a guard of their domain may lie beside them */
} line_kind;

typedef struct stretch {
    pontryagin *h;
    const trajectory *path;
    line_kind kind;
    int node;
    bvp_time time; /* where the line begins */
} stretch;

static bvp_time time_along(const stretch *s, double share)
{
    if (s->kind != ALONG_TIME) {
        return s->time;
    }
    const double shift =
        share * (mesh_node_time(s->path->mesh, s->node + 1).elapsed - s->time.elapsed);
    return (bvp_time){s->time.elapsed + shift, s->time.remaining - shift, s->time.segment};
}

static void move_across(const stretch *s, double share)
{
    const ocp_model *m = s->h->model;
    for (int k = s->kind == ACROSS_CHOICES ? m->first[SYMBOL_ALGEBRAIC] : 0; k < model_width(m);
         k++) {
        fo_num *value = &s->h->f->symbols[k];
        if (!m->symbols[k].is_multiplier && k != m->span) {
            const double reach =
                resting_distance * (0.5 + unrelated_share(k)) * symbol_room(s->h, k);
            *value = range_clip(m->symbols[k].bounds, fo_real(*value) + (2 * share - 1) * reach);
        }
    }
}

static void components_along(const stretch *s, double share, double *values)
{
    const ocp_model *m = s->h->model;
    const bvp_time time = time_along(s, share);
    trajectory_load_node(s->path, s->path->x, s->node, s->h->f->symbols);
    for (int k = 0; s->kind == ALONG_UNKNOWNS && k < model_locals(m); k++) {
        const double *value = s->path->x + trajectory_entry(s->path, s->node, k);
        s->h->f->symbols[k] += share * (value[model_locals(m)] - *value);
    }
    if (s->kind >= ACROSS_UNKNOWNS) {
        move_across(s, share);
    }
    if (s->kind == ACROSS_END) {
        memset(values, 0, s->h->f->terms[BVP_RUNNING].count * sizeof *values);
        values[0] = fo_real(functions_evaluate(s->h->f, BVP_END, &end_of_time)[0]);
    } else {
        pontryagin_components(s->h, &time, values);
    }
}

static double distance_between(const pontryagin *h, const double *first, const double *second)
{
    double sum = 0;
    for (int o = 0; o < h->f->terms[BVP_RUNNING].count; o++) {
        sum += fmax(0, fabs(first[o] - second[o]) - rounding * fabs(first[o])) /
               pontryagin_component_scale(h, o);
    }
    return sum;
}

/* In all, 2^-30 of the stretch is left, which t can still resolve. */
enum {
    ROUNDS = 5,
    HALVINGS_PER_ROUND = 6
};

/* A smooth change keeps 1/64 over a round, which is below the first share. A power of the distance
 * keeps falling however small its exponent, so the last round must keep the second. */
static const double unsmooth_share = 0.03;
static const double jump_share = 0.99;

/* Halves the stretch toward its larger change, for as long as the change does not halve with it.
 * Returns the share at which a jump lies, or NaN. */
static double locate_jump(const stretch *s, double *work)
{
    const size_t count = s->h->f->terms[BVP_RUNNING].count;
    double *values[] = {work, work + count, work + 2 * count}; /* at both ends, and the middle */
    const double least = s->kind >= ACROSS_END ? least_resting_jump : least_jump;
    double ends[] = {0, 1};
    components_along(s, 0, values[0]);
    components_along(s, 1, values[1]);
    double change = distance_between(s->h, values[0], values[1]);
    for (int round = 0; round < ROUNDS && change > least; round++) {
        const double before = change;
        for (int halving = 0; halving < HALVINGS_PER_ROUND; halving++) {
            const double middle = (ends[0] + ends[1]) / 2;
            components_along(s, middle, values[2]);
            const int moved = distance_between(s->h, values[0], values[2]) >
                              distance_between(s->h, values[2], values[1]);
            double *spare = values[moved];
            values[moved] = values[2];
            values[2] = spare;
            ends[moved] = middle;
        }
        change = distance_between(s->h, values[0], values[1]);
        change = change > before * (round < ROUNDS - 1 ? unsmooth_share : jump_share) ? change : 0;
    }
    return change > least ? ends[0] : NAN;
}

/* Nearer to the end than this, t has too few digits to halve a stretch. */
static const double least_remaining = 1e-9;

/* An element is short if it is below this share of its distance from the ends, or of that share. */
static const double short_share = 0.1;

/* Refinement shortens the elements at a jump; those at the ends are short anyway. */
static bool is_refined(const stretch *s)
{
    const bvp_mesh *mesh = s->path->mesh;
    const double length = mesh->elements[(s->node + 1) / mesh->rule.count].length;
    return length < short_share * fmin(fmin(s->time.elapsed, s->time.remaining), short_share);
}

static bool has_jump(stretch *s, line_kind kind, double *work)
{
    s->kind = kind;
    return !isnan(locate_jump(s, work));
}

/* If there is one before the next node, the stretch then begins at it. */
static bool jumps_in_time(stretch *s, double *work)
{
    const bvp_time next = mesh_node_time(s->path->mesh, s->node + 1);
    s->kind = ALONG_TIME;
    const double share = next.segment == s->time.segment && next.remaining > least_remaining
                             ? locate_jump(s, work)
                             : NAN;
    s->time = isnan(share) ? s->time : time_along(s, share);
    return !isnan(share);
}

/* The path crosses one, or one in time moves with the unknowns, as that of t < s does. */
static bool crosses_jump(stretch *s, double *work)
{
    return is_refined(s) && (has_jump(s, ALONG_UNKNOWNS, work) ||
                             (jumps_in_time(s, work) && has_jump(s, ACROSS_UNKNOWNS, work)));
}

/* A control may rest on a jump for a whole arc, and a switching time on an end or a break. So the
 * end of each element is tried, and the start of each segment. */
static bool rests_on_jump(stretch *s, double *work)
{
    const bvp_mesh *mesh = s->path->mesh;
    const int element = s->node / mesh->rule.count;
    const int within = s->node % mesh->rule.count;
    if (within == 0 &&
        (element == 0 || mesh_node_time(mesh, s->node - 1).segment != s->time.segment)) {
        s->time = mesh_time(mesh, element, least_remaining);
    } else if (within + 1 < mesh->rule.count) {
        return false;
    }
    const bool ends = s->node + 1 == mesh_nodes(mesh) && s->h->f->user->has_end_outputs;
    return has_jump(s, ACROSS_CHOICES, work) || (ends && has_jump(s, ACROSS_END, work));
}

double find_jump(pontryagin *h, const trajectory *path, jump_cause cause, double *work)
{
    const int nodes = mesh_nodes(path->mesh);
    for (int node = 0; node < nodes; node++) {
        stretch s = {h, path, ALONG_TIME, node, mesh_node_time(path->mesh, node)};
        const bool between =
            node + 1 < nodes && (cause == JUMP_IN_TIME ? jumps_in_time : crosses_jump)(&s, work);
        if (between || (cause == JUMP_IN_UNKNOWNS && rests_on_jump(&s, work))) {
            const double span =
                model_is_anchored(h->model) ? h->model->held.span : trajectory_span(path);
            return h->model->start + span * s.time.elapsed;
        }
    }
    return NAN;
}

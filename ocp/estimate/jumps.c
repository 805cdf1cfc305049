#include "ocp/estimate/jumps.h"

/* Relative to the components' scales. A smaller jump changes no optimum by as much as a tolerance.
 */
static const double least_jump = 1e-9;

static const double rounding = 1e-13;

/* The line from one node to the next, in t or in the unknowns alone. */
typedef struct stretch {
    pontryagin *h;
    const trajectory *path;
    jump_cause cause;
    int node;
} stretch;

static bvp_time time_along(const stretch *s, double share)
{
    bvp_time time = mesh_node_time(s->path->mesh, s->node);
    const double shift =
        share * (mesh_node_time(s->path->mesh, s->node + 1).elapsed - time.elapsed);
    return (bvp_time){time.elapsed + shift, time.remaining - shift, time.segment};
}

static void components_along(const stretch *s, double share, double *values)
{
    const ocp_model *m = s->h->model;
    const bvp_time time = time_along(s, s->cause == JUMP_IN_TIME ? share : 0);
    trajectory_load_node(s->path, s->path->x, s->node, s->h->f->symbols);
    for (int k = 0; s->cause == JUMP_IN_UNKNOWNS && k < model_locals(m); k++) {
        const double *value = s->path->x + trajectory_entry(s->path, s->node, k);
        s->h->f->symbols[k] += share * (value[model_locals(m)] - *value);
    }
    pontryagin_components(s->h, &time, values);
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
    double ends[] = {0, 1};
    components_along(s, 0, values[0]);
    components_along(s, 1, values[1]);
    double change = distance_between(s->h, values[0], values[1]);
    for (int round = 0; round < ROUNDS && change > least_jump; round++) {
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
    return change > least_jump ? ends[0] : NAN;
}

/* Nearer to the end than this, t has too few digits to halve a stretch. */
static const double least_remaining = 1e-9;

/* An element is short if it is below this share of its distance from the ends, or of that share. */
static const double short_share = 0.1;

/* Refinement shortens the elements at a jump in the unknowns; those at the ends are short anyway.
 */
static bool is_suspect(const stretch *s)
{
    const bvp_mesh *mesh = s->path->mesh;
    const bvp_time here = time_along(s, 0);
    const bvp_time next = mesh_node_time(mesh, s->node + 1);
    const double length = mesh->elements[(s->node + 1) / mesh->rule.count].length;
    if (s->cause == JUMP_IN_TIME) {
        return next.segment == here.segment && next.remaining > least_remaining;
    }
    return length < short_share * fmin(fmin(here.elapsed, here.remaining), short_share);
}

double find_jump(pontryagin *h, const trajectory *path, jump_cause cause, double *work)
{
    for (stretch s = {h, path, cause, 0}; s.node + 1 < mesh_nodes(path->mesh); s.node++) {
        const double share = is_suspect(&s) ? locate_jump(&s, work) : NAN;
        if (!isnan(share)) {
            const double span =
                model_is_anchored(h->model) ? h->model->held.span : trajectory_span(path);
            return h->model->start + span * time_along(&s, share).elapsed;
        }
    }
    return NAN;
}

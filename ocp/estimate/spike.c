#include "ocp/estimate/spike.h"

#include "ocp/discrete/indicator.h"

enum {
    OUTER_ELEMENTS = 3
};

/* The nodes of a channel's outermost elements, counted inward from its far end. */
typedef struct outer_nodes {
    int count;
    int node[OUTER_ELEMENTS * RADAU_MAX_NODES];
    double weight[OUTER_ELEMENTS * RADAU_MAX_NODES]; /* in the end value */
    double rate[OUTER_ELEMENTS * RADAU_MAX_NODES];   /* over the channel's scale */
} outer_nodes;

static outer_nodes find_outer_nodes(const evidence *from, const channel *link, double *states)
{
    const bvp_collocation *c = from->c;
    const int s = c->mesh->rule.count;
    outer_nodes outer = {0};
    for (int k = 0; k < OUTER_ELEMENTS; k++) {
        const int e = link->right ? k : c->mesh->count - 1 - k;
        double impulse[RADAU_MAX_NODES] = {0};
        double response[RADAU_MAX_NODES];
        impulse[link->right ? 0 : s - 1] = k == 0;
        (link->right ? transfer_forward : transfer_backward)(
            collocation_transfer(c, (int)(link - from->h->model->channels), e), s, impulse, 1,
            response, 1, states);
        for (int i = 0; i < s; i++, outer.count++) {
            const int j = link->right ? i : s - 1 - i;
            const int node = outer.node[outer.count] = e * s + j;
            outer.weight[outer.count] =
                response[j] * (link->right ? c->weight[node] / c->weight[0] : 1);
            outer.rate[outer.count] = c->gradient[(size_t)node * c->width + link->multiplier] /
                                      (c->weight[node] * from->h->scale[link->y]);
        }
    }
    return outer;
}

/* The derivative in a channel's y of the end term at its outermost node. */
static double end_load(const evidence *from, const channel *link, int node)
{
    const bvp_term kind = link->right ? BVP_START : BVP_END;
    const bvp_time time = mesh_node_time(from->path->mesh, node);
    const component_list *list = &from->h->f->terms[kind];
    fo_num *symbols = from->h->f->symbols;
    trajectory_load_node(from->path, from->path->x, node, symbols);
    symbols[link->y] += dual(0, 1);
    const fo_num *values = functions_evaluate(from->h->f, kind, &time);
    double load = dual_slope(values[0]);
    for (int o = 1; o < list->count; o++) {
        load += fo_real(symbols[list->items[o].multiplier]) * dual_slope(values[o]);
    }
    return isfinite(load) ? load : 0;
}

/* What the outermost node adds to the end value, because of the end's pull alone. The rest of the
 * costate's step there belongs to an ordinary singularity. */
static double pulled_share(const evidence *from, const channel *link, const outer_nodes *outer)
{
    double pulled = 0;
    double costate_step = 0;
    for (int i = 0; i < 2; i++) {
        pulled += (1 - 2 * i) * outer->weight[i] / from->c->weight[outer->node[i]];
        costate_step +=
            (1 - 2 * i) *
            from->path->x[trajectory_entry(from->path, outer->node[i], link->multiplier)];
    }
    pulled *= end_load(from, link, outer->node[0]);
    const double share =
        fabs(pulled) < fabs(costate_step) ? fabs(pulled / costate_step) : pulled != 0;
    return fabs(outer->weight[0] * (outer->rate[0] - outer->rate[1])) * share;
}

/* At small orders a few weights are negative, and a bounded control gains falsely by turning the
 * wrong way there. Grading removes the gain like length^order. */
static double false_gain(const outer_nodes *outer)
{
    double gain = 0;
    for (int i = 1; i < outer->count; i++) {
        gain += fmax(0, -outer->weight[i]) * fabs(outer->rate[i] - outer->rate[i - 1]);
    }
    return gain;
}

static bool inputs_are_bounded(const ocp_model *m)
{
    for (int k = m->first[SYMBOL_ALGEBRAIC]; k < model_locals(m); k++) {
        const symbol *s = &m->symbols[k];
        if (!s->is_multiplier && !s->slack && !s->is_set_by_row &&
            !isfinite(s->bounds.upper - s->bounds.lower)) {
            return false;
        }
    }
    return true;
}

static void note_spike(assessment *a, const evidence *from, int index, bool at_start, double share,
                       double rate)
{
    const int end = at_start ? 0 : from->c->mesh->count - 1;
    raise_demand(&a->elements[end], DEMAND_MEAN, share, rate);
    if (share > a->spike.share) {
        a->spike = (spike){from->h->model->symbols[index].name, at_start, share,
                           from->c->mesh->elements[end].length, false};
    }
}

/* A spike fades like length^(2 order - 1). This floor keeps the depth that is asked for finite. */
static const double slowest_fading = 0.1;

static void assess_channel_end(assessment *a, const evidence *from, const channel *link,
                               double *states)
{
    const int read = link->right ? from->h->model->symbols[link->y].tie : link->y;
    if (kernel_is_ordinary(&link->kernel) || kernel_shifts(&link->kernel) ||
        kernel_reads_derivatives(&link->kernel) || read < 0 ||
        !pontryagin_end_reads(from->h, from->c, from->path->x, read)) {
        return;
    }
    const outer_nodes outer = find_outer_nodes(from, link, states);
    const double order =
        collocation_law(from->c, (int)(link - from->h->model->channels), from->c->mesh->count - 1)
            .order;
    if (inputs_are_bounded(from->h->model)) {
        const double worth =
            fabs(end_load(from, link, outer.node[0])) * from->h->scale[link->y] / a->cost_size;
        const double gain = false_gain(&outer) * fmin(1, worth);
        raise_demand(&a->elements[link->right ? 0 : from->c->mesh->count - 1], DEMAND_MEAN, gain,
                     order);
        a->carried = fmax(a->carried, gain);
    } else {
        note_spike(a, from, link->y, link->right, pulled_share(from, link, &outer),
                   fmax(2 * order - 1, slowest_fading));
    }
}

/* An end term that reads a control, or a state that follows one at once, moves the last node alone.
 */
static void assess_algebraic_end(assessment *a, const evidence *from, int index)
{
    const double *value = from->path->x + trajectory_entry(from->path, from->c->nodes - 1, index);
    if (pontryagin_end_reads(from->h, from->c, from->path->x, index)) {
        note_spike(a, from, index, false,
                   fabs(*value - *(value - from->c->locals)) / from->h->scale[index], 1);
    }
}

/* The test needs a mesh that is deeper by this factor, and allows for this much error in the
 * shares. */
static const double telling_depth = 0.01;
static const double share_play = 0.99;

/* At the threshold of existence the share falls like 1 / log(1 / length), and above it faster. */
static bool persists(const spike *now, const spike *before)
{
    return before->share > 0 && now->length < telling_depth * before->length &&
           now->share / before->share > share_play * log(before->length) / log(now->length);
}

void assess_spike(assessment *a, const evidence *from, double *states)
{
    const ocp_model *m = from->h->model;
    if (!m->optimised || !pontryagin_has_end_terms(from->h)) {
        return;
    }
    for (int k = 0; k < model_locals(m); k++) {
        if (symbol_may_jump(m, k)) {
            assess_algebraic_end(a, from, k);
        }
    }
    for (int j = 0; j < m->channel_count; j++) {
        assess_channel_end(a, from, &m->channels[j], states);
    }
    a->indicator = fmax(a->indicator, a->spike.share);
    a->spike.persists = from->earlier && a->spike.share > from->tolerance &&
                        persists(&a->spike, &from->earlier->spike);
}

#include "ocp/spike.h"

#include "ocp/indicator.h"

static bool inputs_are_bounded(const ocp_model *m)
{
    for (int k = m->first[SYMBOL_ALGEBRAIC]; k < model_locals(m); k++) {
        const symbol *s = &m->symbols[k];
        if (!s->dual && !s->slack && !s->is_set_by_row &&
            !isfinite(s->bounds.upper - s->bounds.lower)) {
            return false;
        }
    }
    return true;
}

/* The derivative in a symbol of the start term at node 0, or of the end term at another. */
static double end_load(const evidence *from, int index, int node)
{
    bvp_collocation *c = from->c;
    const bvp_time time = mesh_node_time(c->mesh, node);
    bvp_values values = {.gradient = c->end_values.gradient};
    collocation_point(c, from->path->x, node, c->point);
    const bool finite = c->system->evaluate(c->system->context, node == 0 ? BVP_START : BVP_END,
                                            &time, c->point, &values);
    return finite ? values.gradient[index] : 0;
}

/* What the outermost node adds to the end value, because of the end's pull alone. The rest of the
 * costate's step there belongs to an ordinary singularity. */
static double outermost_share(const evidence *from, int j)
{
    const bvp_collocation *c = from->c;
    const channel *link = &from->h->model->channels[j];
    const int s = c->mesh->rule.count;
    const double *D = collocation_transfer(c, j, link->right ? 0 : c->mesh->count - 1)->D;
    const size_t outer = link->right ? 0 : c->nodes - 1;
    const size_t inner = link->right ? 1 : c->nodes - 2;
    const double own = D[link->right ? 0 : s * s - 1];
    const double next = link->right ? D[s] / c->weight[outer] : D[s * s - 2] / c->weight[inner];
    const double pulled = end_load(from, link->y, (int)outer) * (own / c->weight[outer] - next);
    const double *costate = from->path->x + link->multiplier;
    const double *rate = c->gradient + link->multiplier;
    const double costate_step = costate[outer * c->locals] - costate[inner * c->locals];
    const double rate_step =
        rate[outer * c->width] / c->weight[outer] - rate[inner * c->width] / c->weight[inner];
    const double share =
        fabs(pulled) < fabs(costate_step) ? fabs(pulled / costate_step) : pulled != 0;
    return fabs(own * rate_step) * share / from->h->scale[link->y];
}

/* An end term that reads a control moves the last node alone. Its pull is taken at the node
 * before, where it has not been given in to. */
static void find_lone_node(assessment *a, const evidence *from)
{
    const ocp_model *m = from->h->model;
    const bvp_mesh *mesh = from->path->mesh;
    const int last = from->c->nodes - 1;
    for (int k = m->first[SYMBOL_ALGEBRAIC]; k < model_locals(m); k++) {
        const double *value = from->path->x + trajectory_entry(from->path, last, k);
        const double share = fabs(*value - *(value - model_locals(m))) / from->h->scale[k];
        if (!m->symbols[k].dual && share > a->spike.share && end_load(from, k, last - 1) != 0) {
            a->spike = (spike){m->symbols[k].name, false, share,
                               mesh->elements[mesh->count - 1].length, false};
        }
    }
}

/* At the threshold of existence the share falls like 1 / log(1 / length), and above it faster. */
static bool persists(const spike *now, const spike *before)
{
    return before->share > 0 && now->length < 0.01 * before->length &&
           now->share / before->share > 0.99 * log(before->length) / log(now->length);
}

void assess_spike(assessment *a, const evidence *from)
{
    const ocp_model *m = from->h->model;
    const bvp_mesh *mesh = from->path->mesh;
    double order = 1;
    if (!m->optimised || !pontryagin_has_end_terms(from->h)) {
        return;
    }
    find_lone_node(a, from);
    for (int j = 0; j < m->channel_count && !inputs_are_bounded(m); j++) {
        const channel *link = &m->channels[j];
        const double share = link->order == 1 || link->jets > 0 ? 0 : outermost_share(from, j);
        if (share > a->spike.share) {
            const double length = mesh->elements[link->right ? 0 : mesh->count - 1].length;
            a->spike = (spike){m->symbols[link->y].name, link->right, share, length, false};
            order = link->order;
        }
    }
    raise_demand(&a->elements[a->spike.at_start ? 0 : mesh->count - 1], DEMAND_COURSE,
                 a->spike.share, fmax(2 * order - 1, 0.1));
    a->indicator = fmax(a->indicator, a->spike.share);
    a->spike.persists = from->earlier && a->spike.share > from->tolerance &&
                        persists(&a->spike, &from->earlier->spike);
}

/* A nodal guess holds no filter states, so each is found by filtering the guess's gradient. */
#include "bvp/bank.h"
#include "bvp/shooting_plan.h"

#include <math.h>

typedef struct guesser {
    shooting_plan *plan;
    const bvp_collocation *c;
    double *y;
    double *gradient; /* [nodes][width], not weighted */
    double *input, *nodal;
} guesser;

static bool evaluate_guess(const guesser *g)
{
    const bvp_collocation *c = g->c;
    double *point = g->plan->flow.point;
    for (int i = 0; i < c->nodes; i++) {
        const bvp_time time = mesh_node_time(c->mesh, i);
        bvp_values values = {.gradient = g->gradient + (size_t)i * c->width};
        collocation_point(c, g->plan->guess, i, point);
        if (!c->system->evaluate(c->system->context, BVP_RUNNING, &time, point, &values)) {
            return false;
        }
    }
    return true;
}

static double interpolate(const bvp_mesh *mesh, const double *nodal, const bvp_time *time)
{
    double fraction = 0;
    double basis[RADAU_MAX_NODES];
    double value = 0;
    const int first = mesh_locate(mesh, time, &fraction) * mesh->rule.count;
    radau_basis(&mesh->rule, fraction, basis);
    for (int j = 0; j < mesh->rule.count; j++) {
        value += basis[j] * nodal[first + j];
    }
    return value;
}

/* Writes g->nodal as an entry of y. Before the first node, it shrinks as its scale does. */
static void spread(const guesser *g, int entry)
{
    const shooting_plan *plan = g->plan;
    const size_t size = plan->flow.size;
    const double first = flow_tau(mesh_node_time(g->c->mesh, 0));
    for (int k = plan->segments; k >= 0; k--) {
        const shooting_joint *joint = &plan->joints[k];
        const bvp_time time = plan_time(plan, k, joint->tau);
        double *value = g->y + k * size + entry;
        *value = joint->tau >= first
                     ? interpolate(g->c->mesh, g->nodal, &time)
                     : value[size] * fmin(1, joint->scale[entry] / joint[1].scale[entry]);
    }
}

static void spread_unknown(const guesser *g, int first, int stride, int entry)
{
    for (int i = 0; i < g->c->nodes; i++) {
        g->nodal[i] = g->plan->guess[first + i * stride];
    }
    spread(g, entry);
}

static void filter_forward(const guesser *g, const bvp_transfer *transfers, int gradient_entry)
{
    const size_t s = g->c->mesh->rule.count;
    double state = 0;
    for (int e = 0; e < g->c->mesh->count; e++) {
        transfer_forward(&transfers[e], (int)s, g->gradient + e * s * g->c->width + gradient_entry,
                         g->c->width, g->nodal + e * s, 1, &state);
    }
}

/* W and V are the outputs of a bank with this state alone, and of its adjoint. */
static void spread_relaxation(const guesser *g, const bvp_transfer *transfers, int k)
{
    const bvp_collocation *c = g->c;
    const flow_state *state = &g->plan->flow.states[k];
    const size_t s = c->mesh->rule.count;
    filter_forward(g, transfers, c->system->channels + state->channel);
    spread(g, k);
    for (int i = 0; i < c->nodes; i++) {
        g->input[i] = c->weight[i] * g->gradient[(size_t)i * c->width + state->channel] *
                      pow(mesh_node_time(c->mesh, i).elapsed, state->filter->power);
    }
    double adjoint = 0;
    for (int e = c->mesh->count - 1; e >= 0; e--) {
        transfer_backward(&transfers[e], (int)s, g->input + e * s, 1, g->nodal + e * s, 1,
                          &adjoint);
    }
    for (int i = 0; i < c->nodes; i++) {
        g->nodal[i] *= state->filter->weight[state->index] / c->weight[i];
    }
    spread(g, g->plan->flow.half + k);
}

static void spread_state(const guesser *g, int k, arena *memory)
{
    const shooting_flow *flow = &g->plan->flow;
    const flow_state *state = &flow->states[k];
    if (state->filter->integrator) {
        spread_unknown(g, state->channel, g->c->locals, k);
        spread_unknown(g, flow->system->channels + state->channel, g->c->locals, flow->half + k);
        return;
    }
    const double one = 1;
    const bvp_filter alone = filter_bank(1, &state->decay, &one, 0, 0, INFINITY);
    const bvp_transfer *transfers = transfer_build(&alone, g->c->mesh, memory);
    if (transfers) {
        spread_relaxation(g, transfers, k);
    }
}

bool plan_guess(shooting_plan *plan, double *y, arena *memory)
{
    const bvp_collocation *c = plan->c;
    const shooting_flow *flow = &plan->flow;
    const bvp_transfer *integral =
        transfer_build((bvp_filter[]){filter_integrator()}, c->mesh, memory);
    guesser g = {.plan = plan, .c = c};
    g.y = y;
    g.gradient = arena_doubles(memory, (size_t)c->nodes * c->width);
    g.input = arena_doubles(memory, c->nodes);
    g.nodal = arena_doubles(memory, c->nodes);
    if (memory->failed || !evaluate_guess(&g)) {
        return false;
    }
    for (int k = 0; k < flow->count; k++) {
        spread_state(&g, k, memory);
    }
    for (int k = 0; k < c->system->constants; k++) {
        const int entry = flow->half + flow->count + k;
        filter_forward(&g, integral, c->locals + k);
        spread(&g, flow->count + k);
        for (size_t joint = 0; joint <= (size_t)plan->segments; joint++) {
            y[joint * flow->size + entry] = plan->guess[c->nodes * c->locals + k];
        }
    }
    return !memory->failed;
}

/* Each element owns a block of unknowns, and one equation for each. With G the weighted gradient
 * that the step adds at a node, w the node's weight, and ' and " the elements before and after:
 *
 *   adjoint states at its start   L = (phi - F^T B) L" + C^T G_a
 *   sums from here to the end     q = q" + sum G_z
 *   nodes                         a = C W' + D G_b / w,   b = (B L" + D^T G_a) / w,   G_v / w = 0
 *   a copy of the constants       z = z', or q = 0 on the first element
 *   states at its end             W = phi W' + B^T (G_b / w - F W')
 *
 * The residual is the right-hand side of the nodes' equations and of q = 0. */
#include "bvp/banded.h"

#include "bvp/band_matrix.h"
#include "bvp/scale.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Where each part of a block starts. */
typedef struct block {
    int adjoints, sums, nodes, constants, states;
} block;

struct bvp_banded {
    bvp_collocation *c;
    block *blocks; /* [elements] */
    band_matrix band;
    double *vector;
    double *matrices; /* [nodes of one element][width][width] */
};

/* States of all channels on one element. `drift` bounds how far a channel's place among them
 * moves from the element's start to its end. */
typedef struct state_count {
    int in, out, drift;
} state_count;

static state_count count_states(const bvp_collocation *c, int e)
{
    state_count count = {0};
    for (int channel = 0; channel < c->system->channels; channel++) {
        const bvp_transfer *transfer = collocation_transfer(c, channel, e);
        count.in += transfer->in;
        count.out += transfer->out;
        count.drift += transfer->in && transfer->out ? abs(transfer->out - transfer->in) : 0;
        count.drift += transfer->F ? transfer->in : 0;
    }
    return count;
}

typedef struct band_shape {
    double size, reach;
} band_shape;

static band_shape shape_of(const bvp_collocation *c)
{
    const double fixed = (double)c->mesh->rule.count * c->locals + 2 * c->system->constants;
    band_shape shape = {0};
    for (int e = 0; e < c->mesh->count; e++) {
        const state_count count = count_states(c, e);
        shape.size += count.in + fixed + count.out;
        shape.reach = fmax(shape.reach, fixed + 2 * fmax(count.in, count.out) + count.drift);
    }
    return shape;
}

static size_t element_matrix_entries(const bvp_collocation *c)
{
    return (size_t)c->mesh->rule.count * c->width * c->width;
}

double banded_bytes(const bvp_collocation *c)
{
    const band_shape shape = shape_of(c);
    return band_bytes(shape.size, shape.reach) + (double)c->mesh->count * sizeof(block) +
           (shape.size + (double)element_matrix_entries(c)) * sizeof(double);
}

static void place_blocks(bvp_banded *banded)
{
    const bvp_collocation *c = banded->c;
    for (int e = 0, next = 0; e < c->mesh->count; e++) {
        const state_count count = count_states(c, e);
        block *here = &banded->blocks[e];
        here->adjoints = next;
        here->sums = here->adjoints + count.in;
        here->nodes = here->sums + c->system->constants;
        here->constants = here->nodes + c->mesh->rule.count * c->locals;
        here->states = here->constants + c->system->constants;
        next = here->states + count.out;
    }
}

bvp_banded *banded_create(bvp_collocation *c, arena *memory)
{
    const band_shape shape = shape_of(c);
    memory->failed |= shape.size + 3 * shape.reach >= INT_MAX;
    bvp_banded *banded = arena_alloc(memory, 1, sizeof *banded);
    if (!banded) {
        return NULL;
    }
    banded->c = c;
    banded->blocks = arena_alloc(memory, c->mesh->count, sizeof(block));
    banded->vector = arena_doubles(memory, (size_t)shape.size);
    banded->matrices = arena_doubles(memory, element_matrix_entries(c));
    if (!band_init(&banded->band, memory, (int)shape.size, (int)shape.reach)) {
        return NULL;
    }
    place_blocks(banded);
    return banded;
}

static void add(bvp_banded *banded, int row, int column, double value)
{
    *band_entry(&banded->band, row, column) += value;
}

/* Adds factor G_entry, at node i of element e, to an equation. */
static void add_gradient(bvp_banded *banded, int row, double factor, int e, int i, int entry)
{
    const bvp_collocation *c = banded->c;
    const block *here = &banded->blocks[e];
    const double *second = banded->matrices + ((size_t)i * c->width + entry) * c->width;
    for (int k = 0; k < c->locals; k++) {
        add(banded, row, here->nodes + i * c->locals + k, factor * second[k]);
    }
    for (int k = c->locals; k < c->width; k++) {
        add(banded, row, here->constants + k - c->locals, factor * second[k]);
    }
}

/* One channel on one element, and where its states and their adjoints are at either end. */
typedef struct passage {
    int e, channel;
    const bvp_transfer *transfer;
    const double *weight;
    int state_in, state_out, adjoint_in, adjoint_out;
} passage;

static void add_outputs(bvp_banded *banded, const passage *l)
{
    const bvp_collocation *c = banded->c;
    const bvp_transfer *t = l->transfer;
    const int s = c->mesh->rule.count;
    const int n = c->system->channels;
    for (int i = 0; i < s; i++) {
        const int a = banded->blocks[l->e].nodes + i * c->locals + l->channel;
        const int b = a + n;
        add(banded, a, a, 1);
        add(banded, b, b, 1);
        for (int j = 0; j < s; j++) {
            add_gradient(banded, a, -t->D[i * s + j] / l->weight[j], l->e, j, n + l->channel);
            add_gradient(banded, b, -t->D[j * s + i] / l->weight[i], l->e, j, l->channel);
        }
        for (int k = 0; k < t->in; k++) {
            add(banded, a, l->state_in + k, -t->C[i * t->in + k]);
        }
        for (int k = 0; k < t->out; k++) {
            add(banded, b, l->adjoint_out + k, -t->B[i * t->out + k] / l->weight[i]);
        }
    }
}

static void add_states(bvp_banded *banded, const passage *l)
{
    const bvp_collocation *c = banded->c;
    const bvp_transfer *t = l->transfer;
    const int b = c->system->channels + l->channel;
    for (int k = 0; k < t->out; k++) {
        double inflow = 0;
        add(banded, l->state_out + k, l->state_out + k, 1);
        for (int j = 0; j < c->mesh->rule.count; j++) {
            const double gain = t->B[j * t->out + k];
            add_gradient(banded, l->state_out + k, -gain / l->weight[j], l->e, j, b);
            inflow += fabs(gain);
            for (int m = 0; t->F && m < t->in; m++) {
                add(banded, l->state_out + k, l->state_in + m, gain * t->F[j * t->in + m]);
                add(banded, l->adjoint_in + m, l->adjoint_out + k, gain * t->F[j * t->in + m]);
            }
        }
        if (k < t->in) {
            add(banded, l->state_out + k, l->state_in + k, -t->phi[k]);
            add(banded, l->adjoint_in + k, l->adjoint_out + k, -t->phi[k]);
        }
        banded->band.typical[l->state_out + k] = c->system->scale[l->channel];
        banded->band.typical[l->adjoint_out + k] =
            c->system->scale[b] * c->mesh->elements[l->e].length / (inflow > 0 ? inflow : 1);
    }
}

static void add_adjoints(bvp_banded *banded, const passage *l)
{
    const bvp_transfer *t = l->transfer;
    for (int k = 0; k < t->in; k++) {
        add(banded, l->adjoint_in + k, l->adjoint_in + k, 1);
        for (int i = 0; i < banded->c->mesh->rule.count; i++) {
            add_gradient(banded, l->adjoint_in + k, -t->C[i * t->in + k], l->e, i, l->channel);
        }
    }
}

static void add_channels(bvp_banded *banded, int e)
{
    const bvp_collocation *c = banded->c;
    const block *here = &banded->blocks[e];
    passage l = {.e = e,
                 .weight = c->weight + (size_t)e * c->mesh->rule.count,
                 .state_in = e > 0 ? here[-1].states : 0,
                 .state_out = here->states,
                 .adjoint_in = here->adjoints,
                 .adjoint_out = e + 1 < c->mesh->count ? here[1].adjoints : 0};
    for (; l.channel < c->system->channels; l.channel++) {
        l.transfer = collocation_transfer(c, l.channel, e);
        add_outputs(banded, &l);
        add_states(banded, &l);
        add_adjoints(banded, &l);
        l.state_in += l.transfer->in;
        l.adjoint_in += l.transfer->in;
        l.state_out += l.transfer->out;
        l.adjoint_out += l.transfer->out;
    }
}

static void add_nodes(bvp_banded *banded, int e)
{
    const bvp_collocation *c = banded->c;
    const int s = c->mesh->rule.count;
    for (int i = 0; i < s; i++) {
        const int first = banded->blocks[e].nodes + i * c->locals;
        collocation_node_matrix(c, e * s + i, banded->matrices + (size_t)i * c->width * c->width);
        memcpy(banded->band.typical + first, c->system->scale, c->locals * sizeof(double));
        for (int k = 2 * c->system->channels; k < c->locals; k++) {
            add_gradient(banded, first + k, 1 / c->weight[e * s + i], e, i, k);
            for (int j = 0; j < s; j++) {
                add(banded, first + k, banded->blocks[e].nodes + j * c->locals + k,
                    collocation_damping_entry(c, e, k, i, j) / c->weight[e * s + i]);
            }
        }
    }
}

static void add_constants(bvp_banded *banded, int e)
{
    const bvp_collocation *c = banded->c;
    const block *here = &banded->blocks[e];
    for (int k = 0; k < c->system->constants; k++) {
        const int sum = here->sums + k;
        const int copy = here->constants + k;
        add(banded, sum, sum, 1);
        if (e + 1 < c->mesh->count) {
            add(banded, sum, here[1].sums + k, -1);
        }
        for (int i = 0; i < c->mesh->rule.count; i++) {
            add_gradient(banded, sum, -1, e, i, c->locals + k);
        }
        if (e > 0) {
            add(banded, copy, copy, 1);
            add(banded, copy, here[-1].constants + k, -1);
        } else {
            add(banded, copy, sum, 1);
        }
        banded->band.typical[copy] = c->system->scale[c->locals + k];
        banded->band.typical[sum] = scale_of_gradient(c->system, c->locals + k);
    }
}

bool banded_factor(bvp_banded *banded)
{
    band_clear(&banded->band);
    for (int e = 0; e < banded->c->mesh->count; e++) {
        if (bvp_interrupted(banded->c->system)) {
            return false;
        }
        add_nodes(banded, e);
        add_channels(banded, e);
        add_constants(banded, e);
    }
    return band_factor(&banded->band);
}

void banded_solve(bvp_banded *banded, const double *residual, double *step)
{
    const bvp_collocation *c = banded->c;
    const size_t each = (size_t)c->mesh->rule.count * c->locals;
    const size_t all = each * c->mesh->count;
    double *constants = banded->vector + banded->blocks[0].constants;
    memset(banded->vector, 0, banded->band.size * sizeof *step);
    memmove(step, residual, c->size * sizeof *step);
    collocation_accumulate(c, step);
    for (int e = 0; e < c->mesh->count; e++) {
        memcpy(banded->vector + banded->blocks[e].nodes, step + e * each, each * sizeof *step);
    }
    memcpy(constants, step + all, c->system->constants * sizeof *step);
    band_solve(&banded->band, banded->vector);
    for (int e = 0; e < c->mesh->count; e++) {
        memcpy(step + e * each, banded->vector + banded->blocks[e].nodes, each * sizeof *step);
    }
    memcpy(step + all, constants, c->system->constants * sizeof *step);
    for (int k = 0; k < c->size; k++) {
        step[k] = -step[k];
    }
}

/* A filter on one element, by Radau collocation. With W the filter's states at the element's
 * start and g its input at the nodes:
 *
 *   a = C W + D g at the nodes,   W_next = phi .* W + B (g - F W). */
#ifndef BVP_TRANSFER_H
#define BVP_TRANSFER_H

#include "bvp/mesh.h"
#include "lib/dense.h"

/* An element keeps only the states that it can feel, so `in` and `out` vary along the mesh.
 * `in` is 0 on the first element and `out` is 0 on the last. */
typedef struct bvp_transfer {
    int in, out;
    int felt;             /* the same as `in`, but on the first element too */
    double start, length; /* of the element */
    double *C;            /* [nodes][in] */
    double *D;            /* [nodes][nodes] */
    double *phi;          /* [out]; 0 from index `in` on */
    double *B;            /* [nodes][out] */
    double *F;            /* [nodes][in]; NULL for zeros, as in all but an inverse */
    size_t room;          /* for all five */
} bvp_transfer;

bvp_filter filter_integrator(void);

/* How many of the filter's states an element feels. The others equal g. */
int transfer_states_felt(const bvp_filter *filter, const bvp_element *place);

/* Room for at most this many states, unless the transfer has that. It starts zeroed. Returns false
 * without memory. */
bool transfer_allocate(bvp_transfer *transfer, const bvp_filter *filter, int nodes, int in, int out,
                       arena *memory);

/* Places its matrices in that room. */
void transfer_lay_out(bvp_transfer *transfer, const bvp_filter *filter, int nodes, int in, int out);

/* Computes the transfer of that element, with `out` states at its end. */
void transfer_fill(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                   const bvp_element *place, int out);

/* The same for an element that has moved a little. It keeps its states, and so changes smoothly. */
void transfer_move(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                   const bvp_element *place);

/* One transfer for each element, or NULL without memory. A delay needs shift_transfers(). */
bvp_transfer *transfer_build(const bvp_filter *filter, const bvp_mesh *mesh, arena *memory);

/* Gives a (stride a_stride) from g (stride g_stride), and moves `state` to the element's end. */
void transfer_forward(const bvp_transfer *transfer, int nodes, const double *g, int g_stride,
                      double *a, int a_stride, double *state);

/* The two halves of that: C W at the nodes, and the move to the element's end. */
void transfer_unforced(const bvp_transfer *transfer, int nodes, const double *state, double *a);
void transfer_advance(const bvp_transfer *transfer, int nodes, const double *g, int g_stride,
                      double *state);

/* state = phi .* state, growing or shrinking from `had` entries to `count`. */
DENSE_INLINE void transfer_fade(const bvp_transfer *transfer, int had, int count, double *state)
{
    const int kept = had < count ? had : count;
    int k = 0;
    for (; k + QUAD <= kept; k += QUAD) {
        *(quad *)(state + k) *= *(const quad *)(transfer->phi + k);
    }
    for (; k < count; k++) {
        state[k] = k < kept ? transfer->phi[k] * state[k] : 0;
    }
}

/* Moves `state` to the element's end, under an input at its nodes. */
DENSE_INLINE void transfer_proceed(const bvp_transfer *transfer, int nodes, const double *g,
                                   double *state)
{
    double net[RADAU_MAX_NODES];
    for (int i = 0; transfer->F && i < nodes; i++) {
        net[i] = g[i] - dense_dot(transfer->F + (size_t)i * transfer->in, state, transfer->in);
    }
    transfer_fade(transfer, transfer->in, transfer->out, state);
    dense_add_lines(state, transfer->B, nodes, transfer->out, transfer->F ? net : g);
}

/* Moves the adjoint `state` to the element's start, under a load at its nodes. */
DENSE_INLINE void transfer_retreat(const bvp_transfer *transfer, int nodes, const double *load,
                                   double *state)
{
    double fed[RADAU_MAX_NODES];
    for (int i = 0; transfer->F && i < nodes; i++) {
        fed[i] = -dense_dot(transfer->B + (size_t)i * transfer->out, state, transfer->out);
    }
    transfer_fade(transfer, transfer->out, transfer->in, state);
    dense_add_lines(state, transfer->C, nodes, transfer->in, load);
    if (transfer->F) {
        dense_add_lines(state, transfer->F, nodes, transfer->in, fed);
    }
}

/* The transpose: gives b from `load`, and moves the adjoint `state` to the element's start. */
void transfer_backward(const bvp_transfer *transfer, int nodes, const double *load, int load_stride,
                       double *b, int b_stride, double *state);

#endif

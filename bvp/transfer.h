/* A filter on one element, by Radau collocation. With W the filter's states at the element's
 * start and g its input at the nodes:
 *
 *   a = C W + D g at the nodes,   W_next = phi .* W + B g. */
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
} bvp_transfer;

bvp_filter filter_integrator(void);

/* The arrays must outlive the filter. */
bvp_filter filter_bank(int count, const double *rate, const double *weight, double power,
                       double direct, double reach);

/* How many of the filter's states an element [start, start + length] feels. The others equal g. */
int transfer_states_felt(const bvp_filter *filter, double start, double length);

/* Room for a transfer with at most this many states. Returns false without memory. */
bool transfer_allocate(bvp_transfer *transfer, int nodes, int in, int out, arena *memory);

/* Computes the transfer of that element, with `out` states at its end. */
void transfer_fill(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                   double start, double length, int out);

/* The same for an element that has moved a little. It keeps its states, and so changes smoothly. */
void transfer_move(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                   double start, double length);

/* One transfer for each element, or NULL without memory. */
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

/* The transpose: gives b from `load`, and moves the adjoint `state` to the element's start. */
void transfer_backward(const bvp_transfer *transfer, int nodes, const double *load, int load_stride,
                       double *b, int b_stride, double *state);

#endif

#include "bvp/transfer.h"

#include <string.h>

int transfer_states_felt(const bvp_filter *filter, double start, double length)
{
    if (filter->integrator) {
        return 1;
    }
    const double limit = filter->reach * (start + length) / length;
    int count = filter->count;
    while (count > 0 && filter->rate[count - 1] > limit) {
        count--;
    }
    return count;
}

static void build_integrator(bvp_transfer *transfer, const bvp_filter *filter,
                             const radau_rule *rule, double start, double length)
{
    (void)filter, (void)start;
    for (int i = 0; i < rule->count; i++) {
        for (int j = 0; j < rule->count; j++) {
            transfer->D[i * rule->count + j] = length * rule->integral[i][j];
        }
        if (transfer->in > 0) {
            transfer->C[i] = 1;
        }
        if (transfer->out > 0) {
            transfer->B[i] = length * rule->weight[i];
            transfer->phi[0] = transfer->in;
        }
    }
}

bvp_filter filter_integrator(void)
{
    return (bvp_filter){.fill = build_integrator, .integrator = true, .power = 1};
}

bool transfer_allocate(bvp_transfer *transfer, int nodes, int in, int out, arena *memory)
{
    const size_t n = nodes;
    *transfer = (bvp_transfer){.C = arena_doubles(memory, n * (in + n + out) + out)};
    return transfer->C != NULL;
}

void transfer_fill(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                   double start, double length, int out)
{
    const size_t n = rule->count;
    transfer->felt = transfer_states_felt(filter, start, length);
    transfer->in = start > 0 ? transfer->felt : 0;
    transfer->out = out;
    transfer->D = transfer->C + n * transfer->in;
    transfer->B = transfer->D + n * n;
    transfer->phi = transfer->B + n * out;
    transfer_move(transfer, filter, rule, start, length);
}

void transfer_move(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                   double start, double length)
{
    const size_t n = rule->count;
    transfer->start = start;
    transfer->length = length;
    memset(transfer->D, 0, (n * (n + transfer->out) + transfer->out) * sizeof(double));
    filter->fill(transfer, filter, rule, start, length);
}

bvp_transfer *transfer_build(const bvp_filter *filter, const bvp_mesh *mesh, arena *memory)
{
    bvp_transfer *transfers = arena_alloc(memory, mesh->count, sizeof *transfers);
    for (int e = 0, in = 0; transfers && e < mesh->count; e++) {
        const bvp_element *element = &mesh->elements[e];
        const int out = e + 1 < mesh->count
                            ? transfer_states_felt(filter, element[1].start, element[1].length)
                            : 0;
        if (!transfer_allocate(&transfers[e], mesh->rule.count, in, out, memory)) {
            return NULL;
        }
        transfer_fill(&transfers[e], filter, &mesh->rule, element->start, element->length, out);
        in = out;
    }
    return transfers;
}

WIDE_VECTORS void transfer_unforced(const bvp_transfer *transfer, int nodes, const double *state,
                                    double *a)
{
    memset(a, 0, nodes * sizeof *a);
    dense_add_dots(a, transfer->C, nodes, transfer->in, state);
}

DENSE_INLINE void copy_nodes(const double *from, size_t from_stride, int nodes, double *to,
                             size_t to_stride)
{
    for (int i = 0; i < nodes; i++, from += from_stride, to += to_stride) {
        *to = *from;
    }
}

WIDE_VECTORS void transfer_advance(const bvp_transfer *transfer, int nodes, const double *g,
                                   int g_stride, double *state)
{
    double input[RADAU_MAX_NODES] = {0};
    copy_nodes(g, g_stride, nodes, input, 1);
    transfer_fade(transfer, transfer->in, transfer->out, state);
    dense_add_lines(state, transfer->B, nodes, transfer->out, input);
}

WIDE_VECTORS void transfer_forward(const bvp_transfer *transfer, int nodes, const double *g,
                                   int g_stride, double *a, int a_stride, double *state)
{
    double input[RADAU_MAX_NODES] = {0};
    double output[RADAU_MAX_NODES] = {0};
    copy_nodes(g, g_stride, nodes, input, 1);
    dense_add_dots(output, transfer->C, nodes, transfer->in, state);
    dense_add_dots(output, transfer->D, nodes, nodes, input);
    copy_nodes(output, 1, nodes, a, a_stride);
    transfer_fade(transfer, transfer->in, transfer->out, state);
    dense_add_lines(state, transfer->B, nodes, transfer->out, input);
}

WIDE_VECTORS void transfer_backward(const bvp_transfer *transfer, int nodes, const double *load,
                                    int load_stride, double *b, int b_stride, double *state)
{
    double input[RADAU_MAX_NODES] = {0};
    double output[RADAU_MAX_NODES] = {0};
    copy_nodes(load, load_stride, nodes, input, 1);
    dense_add_dots(output, transfer->B, nodes, transfer->out, state);
    dense_add_lines(output, transfer->D, nodes, nodes, input);
    copy_nodes(output, 1, nodes, b, b_stride);
    transfer_fade(transfer, transfer->out, transfer->in, state);
    dense_add_lines(state, transfer->C, nodes, transfer->in, input);
}

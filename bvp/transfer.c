#include "bvp/transfer.h"

#include "bvp/timing.h"

#include <string.h>

int transfer_states_felt(const bvp_filter *filter, const bvp_element *place)
{
    if (filter->integrator) {
        return 1;
    }
    const double limit = filter->reach * timing_pace_limit(filter->timing, place);
    int count = filter->count;
    while (count > 0 && filter->rate[count - 1] > limit) {
        count--;
    }
    return count;
}

static void build_integrator(bvp_transfer *transfer, const bvp_filter *filter,
                             const radau_rule *rule, const bvp_element *place)
{
    const double length = place->length;
    (void)filter;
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

bool transfer_allocate(bvp_transfer *transfer, const bvp_filter *filter, int nodes, int in, int out,
                       arena *memory)
{
    const size_t n = nodes;
    const size_t size = n * (in + n + out) + out + (filter->feeds_back ? n * in : 0);
    if (size > transfer->room) {
        *transfer = (bvp_transfer){.C = arena_doubles(memory, size), .room = size};
    }
    return transfer->C != NULL;
}

void transfer_lay_out(bvp_transfer *transfer, const bvp_filter *filter, int nodes, int in, int out)
{
    const size_t n = nodes;
    transfer->in = in;
    transfer->out = out;
    transfer->D = transfer->C + n * in;
    transfer->B = transfer->D + n * n;
    transfer->phi = transfer->B + n * out;
    transfer->F = filter->feeds_back ? transfer->phi + out : NULL;
}

void transfer_fill(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                   const bvp_element *place, int out)
{
    transfer->felt = transfer_states_felt(filter, place);
    transfer_lay_out(transfer, filter, rule->count, place->start > 0 ? transfer->felt : 0, out);
    transfer_move(transfer, filter, rule, place);
}

void transfer_move(bvp_transfer *transfer, const bvp_filter *filter, const radau_rule *rule,
                   const bvp_element *place)
{
    const size_t n = rule->count;
    transfer->start = place->start;
    transfer->length = place->length;
    memset(transfer->D, 0, (n * (n + transfer->out) + transfer->out) * sizeof(double));
    filter->fill(transfer, filter, rule, place);
}

bvp_transfer *transfer_build(const bvp_filter *filter, const bvp_mesh *mesh, arena *memory)
{
    bvp_transfer *transfers = arena_alloc(memory, mesh->count, sizeof *transfers);
    for (int e = 0, in = 0; transfers && e < mesh->count; e++) {
        const bvp_element *element = &mesh->elements[e];
        const int out = e + 1 < mesh->count ? transfer_states_felt(filter, element + 1) : 0;
        if (!transfer_allocate(&transfers[e], filter, mesh->rule.count, in, out, memory)) {
            return NULL;
        }
        transfer_fill(&transfers[e], filter, &mesh->rule, element, out);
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
    transfer_proceed(transfer, nodes, input, state);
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
    transfer_proceed(transfer, nodes, input, state);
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
    transfer_retreat(transfer, nodes, input, state);
}

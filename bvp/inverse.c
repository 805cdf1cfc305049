#include "bvp/inverse.h"

#include "bvp/bank.h"
#include "bvp/dense_lu.h"

#include <math.h>
#include <string.h>

typedef struct derivative_table {
    moment_family family;
    double *of_orders; /* [order][count + 1]: the weights of I^(1 - order), and then `direct` */
    double *at_nodes;  /* [node][count + 1]: scratch for their sum */
    double *parts;     /* [order]: likewise, for its coefficients */
} derivative_table;

static void weigh_order(const derivative_table *table, int j, double order)
{
    double *weight = table->of_orders + (size_t)j * (table->family.count + 1);
    weight[table->family.count] = moment_family_weights(&table->family, 1 - order, weight);
}

WIDE_VECTORS static void weigh_node(const bank_timing *timing, const bvp_time *time, double *weight)
{
    const derivative_table *table = timing->table;
    const double log_age = log(time->elapsed * timing->span);
    for (int j = 0; j < timing->order_count; j++) {
        const double order = timing_order(timing, j, time);
        table->parts[j] = timing->shares[j] * time->elapsed * exp(-order * log_age) / timing->gain;
        if (timing->order_at) {
            weigh_order(table, j, order);
        }
    }
    memset(weight, 0, (table->family.count + 1) * sizeof *weight);
    dense_add_lines(weight, table->of_orders, timing->order_count, table->family.count + 1,
                    table->parts);
}

/* Leaves F in place of C, E in place of D, and B for the input a'. */
static void fill_derivative(bvp_transfer *transfer, const bvp_filter *filter,
                            const radau_rule *rule, const bvp_element *place)
{
    const size_t n = rule->count;
    double of_a[RADAU_MAX_NODES];
    bank_terms terms = {.weight = filter->timing->table->at_nodes, .stride = filter->count + 1};
    for (size_t i = 0; i < n; i++) {
        const bvp_time time = time_within(place, rule->node[i]);
        double *weight = filter->timing->table->at_nodes + i * terms.stride;
        weigh_node(filter->timing, &time, weight);
        of_a[i] = weight[0] / time.elapsed;
        weight[0] = 0;
        terms.pace[i] = place->length / time.elapsed;
        terms.factor[i] = 1;
        terms.direct[i] = weight[filter->count];
    }
    bank_fill(transfer, filter, rule, &terms);
    for (size_t i = 0; i < n; i++) {
        dense_add_multiple(transfer->D + i * n, of_a[i] * place->length, rule->integral[i], (int)n);
        if (transfer->in > 0) {
            transfer->C[i * transfer->in] = of_a[i];
        }
        if (transfer->out > 0) {
            transfer->B[i * transfer->out] = place->length * rule->weight[i];
            transfer->phi[0] = transfer->in > 0;
        }
    }
}

/* Multiplies n numbers, `stride` apart, by inv(E) from the right. */
static void divide_line(const double *factors, const lapack_int *pivots, size_t n, double *line,
                        size_t stride)
{
    double x[RADAU_MAX_NODES];
    for (size_t i = 0; i < n; i++) {
        x[i] = line[i * stride];
    }
    lu_solve((int)n, factors, pivots, x);
    for (size_t i = 0; i < n; i++) {
        line[i * stride] = x[i];
    }
}

WIDE_VECTORS static void build_inverse(bvp_transfer *transfer, const bvp_filter *filter,
                                       const radau_rule *rule, const bvp_element *place)
{
    const size_t n = rule->count;
    double factors[RADAU_MAX_NODES * RADAU_MAX_NODES];
    lapack_int pivots[RADAU_MAX_NODES];
    fill_derivative(transfer, filter, rule, place);
    memcpy(transfer->F, transfer->C, n * transfer->in * sizeof(double));
    memcpy(factors, transfer->D, n * n * sizeof(double)); /* read by columns, it is E' */
    if (!lu_factor((int)n, factors, pivots)) {
        transfer->D[0] = NAN;
        return;
    }
    for (int k = 0; k < transfer->out; k++) {
        divide_line(factors, pivots, n, transfer->B + k, transfer->out);
    }
    for (size_t i = 0; i < n; i++) {
        double *D = transfer->D + i * n;
        double *C = transfer->C + i * transfer->in;
        for (size_t j = 0; j < n; j++) {
            D[j] = place->length * rule->integral[i][j];
        }
        divide_line(factors, pivots, n, D, 1);
        memset(C, 0, transfer->in * sizeof *C);
        dense_add_lines(C, transfer->F, (int)n, transfer->in, D);
        for (int k = 0; k < transfer->in; k++) {
            C[k] = (k == 0) - C[k];
        }
    }
}

bool filter_inverse(bvp_filter *filter, bank_timing *timing, const moment_table *table,
                    double reach, arena *memory)
{
    const size_t line = table->count + 1;
    derivative_table *made = timing->table = arena_alloc(memory, 1, sizeof *made);
    if (!made || !moment_family_init(&made->family, table, memory)) {
        return false;
    }
    made->of_orders = arena_doubles(memory, timing->order_count * line);
    made->at_nodes = arena_doubles(memory, RADAU_MAX_NODES * line);
    made->parts = arena_doubles(memory, timing->order_count);
    for (int j = 0; !memory->failed && !timing->order_at && j < timing->order_count; j++) {
        weigh_order(made, j, timing->orders[j]);
    }
    *filter =
        (bvp_filter){build_inverse,      false,           table->count, table->rate, .reach = reach,
                     .feeds_back = true, .timing = timing};
    return !memory->failed;
}

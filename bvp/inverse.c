#include "bvp/inverse.h"

#include "bvp/bank.h"
#include "bvp/dense_lu.h"

#include <math.h>
#include <string.h>

typedef struct derivative_table {
    moment_table moments;
    moment_family family;
    int terms;         /* that `of_orders` has */
    double *of_orders; /* [order][terms + 1]: the weights of I^(1 - order), and then `direct` */
    double *at_nodes;  /* [node][terms + 1]: scratch for their sum */
    double *parts;     /* [order]: likewise, for its coefficients */
} derivative_table;

static void weigh_order(derivative_table *table, int j, double order)
{
    double *weight = table->of_orders + (size_t)j * (table->terms + 1);
    weight[table->terms] = moment_family_weights(&table->family, 1 - order, table->terms, weight);
}

WIDE_VECTORS static void weigh_node(const bank_timing *timing, const bvp_time *time, double *weight)
{
    derivative_table *table = timing->table;
    const double log_age = log(time->elapsed * timing->span);
    for (int j = 0; j < timing->order_count; j++) {
        const double order = timing_order(timing, j, time);
        table->parts[j] = timing->shares[j] * time->elapsed * exp(-order * log_age) / timing->gain;
        if (timing->order_at) {
            weigh_order(table, j, order);
        }
    }
    memset(weight, 0, (table->terms + 1) * sizeof *weight);
    dense_add_lines(weight, table->of_orders, timing->order_count, table->terms + 1, table->parts);
}

/* A march's table reaches far beyond what most elements feel. Returns how many terms are weighed.
 */
static int cover_terms(const bank_timing *timing, int felt)
{
    derivative_table *table = timing->table;
    if (felt > table->terms || timing->order_at) {
        table->terms = moment_family_terms(&table->family, felt);
        for (int j = 0; !timing->order_at && j < timing->order_count; j++) {
            weigh_order(table, j, timing->orders[j]);
        }
    }
    return table->terms;
}

/* Leaves F in place of C, E in place of D, and B for the input a'. */
static void fill_derivative(bvp_transfer *transfer, const bvp_filter *filter,
                            const radau_rule *rule, const bvp_element *place)
{
    const size_t n = rule->count;
    double of_a[RADAU_MAX_NODES];
    derivative_table *table = filter->timing->table;
    bvp_filter cut = *filter;
    cut.count = cover_terms(filter->timing, transfer->felt);
    bank_terms terms = {.weight = table->at_nodes, .stride = table->terms + 1};
    for (size_t i = 0; i < n; i++) {
        const bvp_time time = time_within(place, rule->node[i]);
        double *weight = table->at_nodes + i * terms.stride;
        weigh_node(filter->timing, &time, weight);
        of_a[i] = weight[0] / time.elapsed;
        weight[0] = 0;
        terms.pace[i] = place->length / time.elapsed;
        terms.factor[i] = 1;
        terms.direct[i] = weight[table->terms];
    }
    bank_fill(transfer, &cut, rule, &terms);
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

/* Writes inv(E) column by column, for E given row by row. */
static bool invert(const double *E, size_t n, double *columns)
{
    double factors[RADAU_MAX_NODES * RADAU_MAX_NODES];
    lapack_int pivots[RADAU_MAX_NODES];
    for (size_t k = 0; k < n * n; k++) {
        factors[k] = E[k % n * n + k / n];
        columns[k] = k % n == k / n;
    }
    const bool is_regular = lu_factor((int)n, factors, pivots);
    for (size_t j = 0; is_regular && j < n; j++) {
        lu_solve((int)n, factors, pivots, columns + j * n);
    }
    return is_regular;
}

WIDE_VECTORS static void build_inverse(bvp_transfer *transfer, const bvp_filter *filter,
                                       const radau_rule *rule, const bvp_element *place)
{
    const size_t n = rule->count;
    double inverse[RADAU_MAX_NODES * RADAU_MAX_NODES];
    fill_derivative(transfer, filter, rule, place);
    if (!invert(transfer->D, n, inverse)) {
        transfer->D[0] = NAN;
        return;
    }
    double *of_slope =
        memcpy(filter->timing->table->at_nodes, transfer->B, n * transfer->out * sizeof(double));
    memcpy(transfer->F, transfer->C, n * transfer->in * sizeof(double));
    memset(transfer->C, 0, n * (transfer->in + n + transfer->out) * sizeof(double));
    for (size_t i = 0; i < n; i++) {
        double *C = transfer->C + i * transfer->in;
        double *D = transfer->D + i * n;
        dense_add_lines(transfer->B + i * transfer->out, of_slope, (int)n, transfer->out,
                        inverse + i * n);
        dense_add_dots(D, inverse, (int)n, (int)n, rule->integral[i]);
        dense_scale(D, place->length, (int)n);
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
    if (!made) {
        return false;
    }
    made->moments = *table;
    (void)moment_family_init(&made->family, &made->moments, memory);
    made->of_orders = arena_doubles(memory, timing->order_count * line);
    made->at_nodes = arena_doubles(memory, RADAU_MAX_NODES * line);
    made->parts = arena_doubles(memory, timing->order_count);

    *filter =
        (bvp_filter){build_inverse,      false,           table->count, table->rate, .reach = reach,
                     .feeds_back = true, .timing = timing};
    return !memory->failed;
}

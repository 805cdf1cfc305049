#include "ocp/model/kernel.h"

#include "bvp/bank.h"
#include "bvp/shift.h"
#include "ocp/model/table_fit.h"

#include <math.h>

static double its_order(const kernel *k)
{
    return k->order;
}

static bool build_ordinary(const kernel *k, const table_needs *needs, bvp_filter *filter,
                           arena *memory)
{
    (void)k, (void)needs, (void)memory;
    *filter = filter_integrator();
    return true;
}

static bool build_shift(const kernel *k, const table_needs *needs, bvp_filter *filter,
                        arena *memory)
{
    (void)memory;
    *filter = filter_shift(k->delay > 0 ? k->delay / needs->span : 0);
    return true;
}

static bvp_filter bank_of(const moment_table *table, double reach)
{
    return filter_bank(table->count, table->rate, table->weight, table->order, table->direct,
                       reach);
}

/* ---- The power law, by the compressed table ---- */

static bool build_power_law(const kernel *k, const table_needs *needs, bvp_filter *filter,
                            arena *memory)
{
    fitted_table fit = {0};
    const bool built = fit_table(
        &fit,
        &(table_use){k->order, k->order, NULL, needs->accuracy, needs->mesh, needs->cost_in_layers},
        memory);
    *filter = bank_of(&fit.table, fit.reach);
    return built;
}

/* ---- The paper's truncated expansions, which are kernels of their own ---- */

static bool build_paper(const kernel *k, const table_needs *needs, bvp_filter *filter,
                        arena *memory)
{
    (void)needs;
    moment_table table = {0};
    const bool built =
        moments_paper(&table, memory, k->order, k->derivatives + 1, k->derivatives + k->moments);
    *filter = bank_of(&table, INFINITY);
    return built;
}

static bool build_taylor(const kernel *k, const table_needs *needs, bvp_filter *filter,
                         arena *memory)
{
    (void)needs;
    moment_table table = {0};
    const bool built = moments_taylor(&table, memory, k->order, k->derivatives);
    *filter = bank_of(&table, INFINITY);
    return built;
}

static const kernel_family ordinary = {build_ordinary, its_order, its_order, .ordinary = true};
static const kernel_family shift = {build_shift, its_order, its_order, .shifts = true};
static const kernel_family by_expansion[] = {
    [EXPANSION_COMPRESSED] = {build_power_law, its_order, its_order, .approximated = true},
    [EXPANSION_PAPER] = {build_paper, its_order, its_order, .approximated = false},
    [EXPANSION_TAYLOR] = {build_taylor, its_order, its_order, .approximated = false}};

kernel kernel_of_integral(const expansion *e, double order, int derivatives)
{
    if (order > 1 - order_rounding && order < 1 + order_rounding && derivatives == 0) {
        return (kernel){.family = &ordinary, .order = 1};
    }
    return (kernel){&by_expansion[e->kind], order, derivatives, .moments = e->last - e->n + 1};
}

kernel kernel_of_shift(double delay)
{
    return (kernel){&shift, .delay = delay};
}

bool kernel_equals(const kernel *a, const kernel *b)
{
    return a->family == b->family && fabs(a->order - b->order) < order_rounding &&
           a->derivatives == b->derivatives && a->delay == b->delay && a->timed == b->timed;
}

bool kernel_is_ordinary(const kernel *k)
{
    return k->family->ordinary;
}

bool kernel_is_approximated(const kernel *k)
{
    return k->family->approximated;
}

double kernel_start_power(const kernel *k)
{
    return k->family->start_power(k);
}

double kernel_lowest_power(const kernel *k)
{
    return k->family->lowest_power(k);
}

bool kernel_build_filter(const kernel *k, const table_needs *needs, bvp_filter *filter,
                         arena *memory)
{
    return k->family->build_filter(k, needs, filter, memory);
}

#include "ocp/model/kernel.h"

#include "bvp/step_ladder.h"
#include "lib/moments.h"

#include <math.h>

typedef struct kernel_family {
    bool (*build_filter)(const kernel *k, const table_needs *needs, bvp_filter *filter,
                         arena *memory);
    double (*start_power)(const kernel *k);
    double (*span_power)(const kernel *k);
    bool ordinary, approximated;
} kernel_family;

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

static bvp_filter bank_of(const moment_table *table, double reach)
{
    return filter_bank(table->count, table->rate, table->weight, table->order, table->direct,
                       reach);
}

/* ---- The power law, by the compressed table ---- */

/* The Gauss rule needs this much room beyond the whole rates that it sums one by one. */
static const double least_max_rate = 100;

/* A moment this much faster than an element is as good as instantaneous there. */
static const double instant_ratio = 10;

enum {
    LEAST_MOMENTS = 4
};

/* A number of moments, as a line in the digits asked for. These were fitted to inputs that jump or
 * oscillate, which are the hardest. */
typedef struct moment_fit {
    double at_no_digits, per_digit;
} moment_fit;

static const moment_fit for_long_scales = {-0.5, 1.1};
static const moment_fit for_short_scales = {0.46, 0.02};
static const moment_fit for_short_scales_with_cost = {0.1, 0.2};

static double fitted(moment_fit fit, double digits)
{
    return fit.at_no_digits + fit.per_digit * digits;
}

/* A Gauss rule crowds toward the slow end, so the root of its range in log p serves the long time
 * scales. On a deeply graded mesh the short ones need a number of nodes for each unit of that
 * range. */
static int moments_needed(double log_range, double digits, bool cost_in_layers)
{
    const moment_fit per_unit = cost_in_layers ? for_short_scales_with_cost : for_short_scales;
    return (int)ceil(fmax(fmax(sqrt(log_range) * fitted(for_long_scales, digits),
                               log_range * fitted(per_unit, digits)),
                          LEAST_MOMENTS));
}

/* An input varies by about its size over every two elements. Those fits hold for up to ten elements
 * that share the interval, and each tenfold beyond costs this many digits. */
static const double variation_per_element = 0.5;
static const double fitted_elements = 10;
static const double digits_per_decade = 1.5;

/* Cutting the sum at p_max costs p_max^(-1 - order) of the input's total variation, which grows
 * with the number of elements that share the interval. Short elements need faster moments only to
 * stay fractional, unless much of the cost lies on them. */
static bool fit_to_mesh(moment_table *table, double order, const table_needs *needs, double margin,
                        arena *memory)
{
    const bvp_mesh *mesh = needs->mesh;
    double finest = 1; /* the largest t/h */
    double squares = 0;
    for (const bvp_element *e = mesh->elements; e != mesh->elements + mesh->count; e++) {
        finest = fmax(finest, 1 + e->start / e->length);
        squares += e->length * e->length;
    }
    const double sharing = 1 / squares;
    const double max_rate = fmax(fmax(least_max_rate, variation_per_element * sharing * margin),
                                 finest * (needs->cost_in_layers ? margin : instant_ratio));
    const double digits =
        -log10(needs->accuracy) + digits_per_decade * log10(fmax(1, sharing / fitted_elements));
    return moments_compressed(table, memory, order,
                              moments_needed(log(max_rate), digits, needs->cost_in_layers),
                              max_rate);
}

static bool build_power_law(const kernel *k, const table_needs *needs, bvp_filter *filter,
                            arena *memory)
{
    moment_table table = {0};
    const double margin = pow(needs->accuracy, -1 / (1 + k->order));
    const double reach = instant_ratio * margin;
    const bool built = needs->mesh ? fit_to_mesh(&table, k->order, needs, margin, memory)
                                   : moments_panelled(&table, memory, k->order, needs->accuracy,
                                                      reach / least_step_ratio);
    *filter = bank_of(&table, reach);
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
static const kernel_family by_expansion[] = {
    [EXPANSION_COMPRESSED] = {build_power_law, its_order, its_order, .approximated = true},
    [EXPANSION_PAPER] = {build_paper, its_order, its_order, .approximated = false},
    [EXPANSION_TAYLOR] = {build_taylor, its_order, its_order, .approximated = false}};

kernel kernel_of_integral(const expansion *e, double order, int derivatives)
{
    if (order > 1 - order_rounding && order < 1 + order_rounding && derivatives == 0) {
        return (kernel){.family = &ordinary, .order = 1};
    }
    return (kernel){&by_expansion[e->kind], order, derivatives, e->last - e->n + 1};
}

bool kernel_equals(const kernel *a, const kernel *b)
{
    return a->family == b->family && fabs(a->order - b->order) < order_rounding &&
           a->derivatives == b->derivatives;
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

double kernel_span_power(const kernel *k)
{
    return k->family->span_power(k);
}

bool kernel_build_filter(const kernel *k, const table_needs *needs, bvp_filter *filter,
                         arena *memory)
{
    return k->family->build_filter(k, needs, filter, memory);
}

#include "ocp/model/table_fit.h"

#include "bvp/step_ladder.h"

#include <math.h>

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

/* A tempered kernel sees its input times exp(decay t), which varies as much as on this many
 * elements for each e-fold. */
static const double elements_per_decay = 2;

/* Cutting the sum at p_max costs p_max^(-1 - order) of the input's total variation, which grows
 * with the number of elements that share the interval. Short elements need faster moments only to
 * stay fractional, unless much of the cost lies on them. */
static bool fit_to_mesh(moment_table *table, const table_use *use, double margin, arena *memory)
{
    const bvp_mesh *mesh = use->mesh;
    double finest = 1; /* the largest t/h */
    double squares = 0;
    for (const bvp_element *e = mesh->elements; e != mesh->elements + mesh->count; e++) {
        finest = fmax(finest, timing_pace_limit(use->timing, e));
        squares += e->length * e->length;
    }
    const double sharing =
        1 / squares + (use->timing ? elements_per_decay * use->timing->decay : 0);
    const double max_rate = fmax(fmax(least_max_rate, variation_per_element * sharing * margin),
                                 finest * (use->cost_in_layers ? margin : instant_ratio));
    const double digits =
        -log10(use->accuracy) + digits_per_decade * log10(fmax(1, sharing / fitted_elements));
    return moments_compressed(table, memory, use->order,
                              moments_needed(log(max_rate), digits, use->cost_in_layers), max_rate);
}

bool fit_table(fitted_table *fit, const table_use *use, arena *memory)
{
    const double margin = pow(use->accuracy, -1 / (1 + use->lowest_order));
    fit->reach = instant_ratio * margin;
    return use->mesh ? fit_to_mesh(&fit->table, use, margin, memory)
                     : moments_panelled(&fit->table, memory, use->order, use->accuracy,
                                        fit->reach / least_step_ratio);
}

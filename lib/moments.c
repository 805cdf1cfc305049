#include "lib/moments.h"

#include "lib/dense.h"
#include "lib/measure.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const double pi = 3.14159265358979323846;

enum {
    WHOLE_RATES = 36, /* beyond these, the sum over p is an integral to rounding */
    PANEL_NODES = 16
};

double reciprocal_gamma(double x)
{
    return x <= 0 && x == floor(x) ? 0 : 1 / tgamma(x);
}

/* sin(pi order) / pi, accurate near order 1 too. */
static double reflection(double order)
{
    return sin(pi * fmin(order, 1 - order)) / pi;
}

/* Stirling's series: lgamma(z) - (z - 1/2) log z + z - log(2 pi) / 2, for z >= 19. */
static double stirling(double z)
{
    const double r = 1 / (z * z);
    return (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r / 1188)))) / z;
}

/* p^(1 + order) Gamma(p - order) / Gamma(p + 1), which tends to 1. */
static double scaled_weight(double p, double order)
{
    const double far = 1e9; /* the next term is below rounding */
    if (p > far) {
        return 1 + order * (1 + order) / (2 * p);
    }
    double factor = 1;
    double z = p;
    while (z < 20) {
        factor *= (z + 1) / (z - order);
        z += 1;
    }
    if (z != p) {
        factor *= pow(p / z, 1 + order);
    }
    const double exponent = (z - order - 0.5) * log1p(-order / z) + order;
    return factor * exp(exponent + stirling(z - order) - stirling(z));
}

/* Hands the sum over whole p smoothly to an integral around p = 20. */
static double integral_share(double p)
{
    return p < 2 * WHOLE_RATES ? erfc((20 - p) / 2.2) / 2 : 1;
}

/* The measure c_p p^order from p = 2 on: nearly uniform in log p, so all its Gauss weights are of
 * one size. */
static measure fine_measure(arena *memory, double order, int count, double max_rate)
{
    static const double near_edges[] = {4, 10, 15, 20, 26, WHOLE_RATES};
    const int near_panels = sizeof near_edges / sizeof *near_edges - 1;
    const double span = log(max_rate / WHOLE_RATES);
    const int far_panels = 2 + count / 3;
    const size_t size = WHOLE_RATES + (size_t)(near_panels + far_panels) * PANEL_NODES;
    measure fine = {0, arena_doubles(memory, size), arena_doubles(memory, size)};
    if (memory->failed) {
        return fine;
    }
    for (int p = 2; p <= WHOLE_RATES; p++) {
        fine.point[fine.count] = log(p);
        fine.mass[fine.count++] = scaled_weight(p, order) / p * erfc((p - 20) / 2.2) / 2;
    }
    double node[PANEL_NODES];
    double weight[PANEL_NODES];
    gauss_legendre(PANEL_NODES, node, weight);
    double low = log(near_edges[0]);
    for (int panel = 1; panel <= near_panels + far_panels; panel++) {
        /* Chebyshev spacing, because the Gauss nodes crowd toward both ends. */
        const double share = (1 - cos(pi * (panel - near_panels) / far_panels)) / 2;
        const double high =
            panel <= near_panels ? log(near_edges[panel]) : log(WHOLE_RATES) + span * share;
        for (int i = 0; i < PANEL_NODES; i++) {
            const double x = low + (high - low) * node[i];
            const double p = exp(x);
            fine.point[fine.count] = x;
            fine.mass[fine.count++] =
                (high - low) * weight[i] * scaled_weight(p, order) * integral_share(p);
        }
        low = high;
    }
    return fine;
}

static bool allocate_table(moment_table *table, arena *memory, double order, int count, int jets)
{
    *table = (moment_table){.order = order, .count = count, .jets = jets};
    table->rate = arena_doubles(memory, count);
    table->weight = arena_doubles(memory, count);
    table->jet = arena_doubles(memory, jets);
    return !memory->failed;
}

static bool gauss_moments(double *rate, double *weight, arena *scratch, double order, int count,
                          double max_rate)
{
    const measure fine = fine_measure(scratch, order, count, max_rate);
    if (scratch->failed || !measure_gauss_rule(&fine, &(measure){count, rate, weight}, scratch)) {
        return false;
    }
    for (int k = 0; k < count; k++) {
        weight[k] *= reflection(order) * exp(-order * rate[k]);
        rate[k] = exp(rate[k]);
    }
    return true;
}

/* Fills the first `count` terms for the sum up to `max_rate`. */
static bool fill_compressed(moment_table *table, arena *memory, int count, double max_rate)
{
    /* The first moment alone carries what happened near t = 0, so it is kept exactly. */
    table->rate[0] = 1;
    table->weight[0] = reciprocal_gamma(table->order);
    arena scratch = {0};
    const bool built = gauss_moments(table->rate + 1, table->weight + 1, &scratch, table->order,
                                     count - 1, max_rate);
    memory->failed |= scratch.failed;
    arena_free(&scratch);
    return built;
}

/* The tail's own integral: 1/Gamma(1 + order) minus the weights would cancel. */
static double tail_weight(double order, double max_rate)
{
    return order == 0
               ? 1
               : reflection(order) * pow(max_rate, -order) * (1 / order + order / (2 * max_rate));
}

bool moments_compressed(moment_table *table, arena *memory, double order, int count,
                        double max_rate)
{
    if (!allocate_table(table, memory, order, count, 0)) {
        return false;
    }
    table->max_rate = max_rate;
    table->direct = tail_weight(order, max_rate);
    return fill_compressed(table, memory, count, max_rate);
}

/* A moment is analytic within pi/2 of the real axis of log p. On a panel this wide, each further
 * Gauss node then gains a factor of 4.2. */
static const double panel_width = 4;
static const double gain_per_node = 4.2;
static const double first_panel_end = 100;

bool moments_panelled(moment_table *table, arena *memory, double order, double accuracy,
                      double max_rate)
{
    const int nodes = (int)ceil(-log(accuracy) / log(gain_per_node));
    const int panels = (int)ceil(log(max_rate / first_panel_end) / panel_width);
    double *node = arena_doubles(memory, 2 * (size_t)nodes);
    if (!allocate_table(table, memory, order, 1 + nodes * (1 + panels), 0)) {
        return false;
    }
    gauss_legendre(nodes, node, node + nodes);
    for (int panel = 0, k = 1 + nodes; panel < panels; panel++) {
        for (int i = 0; i < nodes; i++, k++) {
            const double p = first_panel_end * exp(panel_width * (panel + node[i]));
            table->rate[k] = p;
            table->weight[k] = reflection(order) * panel_width * node[nodes + i] *
                               scaled_weight(p, order) * pow(p, -order);
        }
    }
    table->panel_nodes = nodes;
    table->max_rate = first_panel_end * exp(panel_width * panels);
    table->direct = tail_weight(order, table->max_rate);
    return fill_compressed(table, memory, 1 + nodes, first_panel_end);
}

/* The scaled weights are analytic in the order up to 2, so 16 orders give them to 1e-12. */
bool moment_family_init(moment_family *family, const moment_table *table, arena *memory)
{
    const size_t count = table->count;
    *family = (moment_family){table, .log_rate = arena_doubles(memory, count + QUAD)};

    family->near_powers = arena_doubles(memory, count + QUAD);
    family->scaled = arena_doubles(memory, RADAU_MAX_NODES * (count + QUAD));
    radau_init(&family->orders, RADAU_MAX_NODES);
    for (size_t k = 1; !memory->failed && k < count; k++) {
        const double p = table->rate[k];
        const double mass = table->weight[k] * pow(p, table->order) /
                            (reflection(table->order) * scaled_weight(p, table->order));
        family->log_rate[k] = log(p);
        for (size_t j = 0; j < RADAU_MAX_NODES; j++) {
            family->scaled[j * (count + QUAD) + k] =
                mass * scaled_weight(p, family->orders.node[j]);
        }
    }
    return !memory->failed;
}

/* Up to this exponent, that many terms give exp to rounding, at a fraction of its cost. */
static const double series_reach = 0.5;
enum {
    SERIES_TERMS = 14
};

int moment_family_terms(const moment_family *family, int least)
{
    const int nodes = family->table->panel_nodes;
    return nodes > 0 ? 1 + nodes * (int)fmax(1, ceil((least - 1.0) / nodes)) : family->table->count;
}

/* Writes the series in log p of reflection(order) p^(near_order - order), and returns its length.
 */
static int series_about_near_order(moment_family *family, double order, int terms, double *series)
{
    const double largest = family->log_rate[terms - 1];
    if (terms > family->near_terms || fabs(order - family->near_order) * largest > series_reach) {
        family->near_order = order;
        family->near_terms = terms;
        for (int k = 0; k < terms; k++) {
            family->near_powers[k] = exp(-order * family->log_rate[k]);
        }
    }
    int length = 1;
    series[0] = reflection(order);
    for (double size = 1; length < SERIES_TERMS && size > DBL_EPSILON; length++) {
        series[length] = series[length - 1] * (family->near_order - order) / length;
        size *= fabs(family->near_order - order) * largest / length;
    }
    return length;
}

WIDE_VECTORS double moment_family_weights(moment_family *family, double order, int terms,
                                          double *weight)
{
    const moment_table *table = family->table;
    double basis[RADAU_MAX_NODES];
    double series[SERIES_TERMS];
    const int length = series_about_near_order(family, order, terms, series);
    radau_basis(&family->orders, order, basis);
    for (int k = 0; k < terms; k += QUAD) {
        quad scaled = {0};
        quad factor = {0};
        for (size_t j = 0; j < RADAU_MAX_NODES; j++) {
            scaled += basis[j] * *(const quad *)(family->scaled + j * (table->count + QUAD) + k);
        }
        for (int m = length - 1; m >= 0; m--) {
            factor = factor * *(const quad *)(family->log_rate + k) + series[m];
        }
        factor *= scaled * *(const quad *)(family->near_powers + k);
        for (int l = 0; l < QUAD && k + l < terms; l++) {
            weight[k + l] = factor[l];
        }
    }
    weight[0] = reciprocal_gamma(order);
    const int panels_left = terms < table->count ? (table->count - terms) / table->panel_nodes : 0;
    return tail_weight(order, table->max_rate * exp(-panel_width * panels_left));
}

/* The partial sum in A_i is a product: sum_(p=0..m) (-s)_p / p! = prod_(p=1..m) (1 - s/p). */
static double paper_coefficient(double order, int i, int terms)
{
    double product = reciprocal_gamma(order + i + 1);
    for (int p = 1; p <= terms + i; p++) {
        product *= (p - i - order) / p;
    }
    return product;
}

bool moments_paper(moment_table *table, arena *memory, double order, int n, int last)
{
    const int count = last - n + 1;
    if (!allocate_table(table, memory, order, count, n - 1)) {
        return false;
    }
    double weight = reciprocal_gamma(order);
    for (int p = 1; p <= count; p++) {
        table->rate[p - 1] = p;
        table->weight[p - 1] = weight;
        weight *= (p - order) / (p + 1);
    }
    table->direct = paper_coefficient(order, 0, count);
    for (int i = 1; i < n; i++) {
        table->jet[i - 1] = paper_coefficient(order, i, count);
    }
    return true;
}

bool moments_taylor(moment_table *table, arena *memory, double order, int last)
{
    if (!allocate_table(table, memory, order, 0, last)) {
        return false;
    }
    table->direct = reciprocal_gamma(order + 1);
    double factor = reciprocal_gamma(order);
    for (int k = 1; k <= last; k++) {
        factor /= -k;
        table->jet[k - 1] = factor / (k + order);
    }
    return true;
}

#include "lib/order_rule.h"

#include "lib/error.h"
#include "lib/quadrature.h"

enum {
    FIRST_PANELS = 32,
    SURVEYED_PANELS = 192, /* whose nodes lie less than 1/2000 of the range apart */
    MOST_PANELS = 2000,    /* a jump or a singular point takes up to a hundred */
    PANEL_NODES = RADAU_MAX_NODES
};

/* A panel may leave this share of the whole weight, and be this short for its order. */
static const double negligible_share = 1e-14;
static const double shortest_share = 1e-14;

/* The weight may not be integrable where panels of that length leave this much. */
static const double unsettled_share = 1e-10;

typedef struct panel {
    double low, high;
    double mass[PANEL_NODES];
    double error;
} panel;

typedef struct weighing {
    const fo_kernel *k;
    double node[PANEL_NODES], weight[PANEL_NODES];
    int count;
    panel *panels;
    double total;
    double bad_order, bad_weight; /* the first that is negative or not finite */
} weighing;

static double weigh(weighing *w, double from, double to, double *mass)
{
    double sum = 0;
    for (int i = 0; i < PANEL_NODES; i++) {
        const double order = from + (to - from) * w->node[i];
        const double weight = kernel_value(w->k, order);
        if (!(weight >= 0 && weight < INFINITY) && isnan(w->bad_order)) {
            w->bad_order = order;
            w->bad_weight = weight;
        }
        sum += mass[i] = (to - from) * w->weight[i] * weight;
    }
    return sum;
}

/* Its error shows against two unequal parts. They reach a little beyond it, where its nodes would
 * miss a jump. */
static void set_panel(weighing *w, panel *p, double low, double high)
{
    const double reach = (high - low) / 16;
    const double before = fmax(low - reach, w->k->parameter);
    const double after = fmin(high + reach, w->k->order);
    double spare[PANEL_NODES];
    *p = (panel){.low = low, .high = high};
    const double own = weigh(w, low, high, p->mass);
    const double cut = low + 0.4 * (high - low);
    const double parts = weigh(w, before, cut, spare) + weigh(w, cut, after, spare);
    const double beyond = (before < low ? weigh(w, before, low, spare) : 0) +
                          (after > high ? weigh(w, high, after, spare) : 0);
    const int pieces = (int)round(SURVEYED_PANELS * (high - low) / (w->k->order - w->k->parameter));
    double surveyed = pieces > 1 ? 0 : own;
    for (int i = 0; pieces > 1 && i < pieces; i++) {
        surveyed +=
            weigh(w, low + (high - low) * i / pieces, low + (high - low) * (i + 1) / pieces, spare);
    }
    p->error = fmax(fabs(parts - beyond - own), fabs(surveyed - own));
    w->total += own;
}

/* Halves each panel until it is settled. Returns the error that is left. */
static double settle(weighing *w)
{
    double left = 0;
    for (panel *p = w->panels; p != w->panels + w->count; p++) {
        while (p->error > negligible_share * w->total && w->count < MOST_PANELS &&
               p->high - p->low > shortest_share * p->high && isnan(w->bad_order)) {
            const double middle = (p->low + p->high) / 2;
            for (int i = 0; i < PANEL_NODES; i++) {
                w->total -= p->mass[i];
            }
            set_panel(w, &w->panels[w->count++], middle, p->high);
            set_panel(w, p, p->low, middle);
        }
        left += p->error;
    }
    return left;
}

/* The error of Gauss's rule for exp(-L a) on a width w falls like exp(-4 n^2 / (w L)). */
static int orders_needed(double width)
{
    return 5 + (int)ceil(20 * sqrt(width));
}

/* Orders are measured from below the lowest that has any weight, so a narrow peak loses no digits.
 */
static bool find_rule(const weighing *w, measure *rule, arena *scratch, arena *memory)
{
    const size_t most = (size_t)w->count * PANEL_NODES;
    measure fine = {0, arena_doubles(scratch, most), arena_doubles(scratch, most)};
    double lowest = 1;
    double highest = 0;
    for (size_t k = 0; w->panels && !scratch->failed && k < most; k++) {
        const panel *p = &w->panels[k / PANEL_NODES];
        fine.point[fine.count] = p->low + (p->high - p->low) * w->node[k % PANEL_NODES];
        fine.mass[fine.count] = p->mass[k % PANEL_NODES];
        if (fine.mass[fine.count] > negligible_share * w->total / MOST_PANELS) {
            lowest = fmin(lowest, p->low);
            highest = fmax(highest, p->high);
            fine.count++;
        }
    }
    const double origin = lowest - (highest - lowest);
    for (int k = 0; k < fine.count; k++) {
        fine.point[k] -= origin;
    }
    const int count = (int)fmin(orders_needed(fabs(highest - lowest)), fine.count - 1);
    *rule = (measure){count, arena_doubles(memory, count + 1), arena_doubles(memory, count + 1)};
    const bool found = count > 0 && !memory->failed && measure_gauss_rule(&fine, rule, scratch);
    for (int j = 0; found && j < count; j++) {
        rule->point[j] = fmin(fmax(rule->point[j] + origin, lowest), fmin(highest, 1));
    }
    return found;
}

fo_code order_rule_of(const fo_kernel *k, measure *rule, arena *memory, fo_error *error)
{
    arena scratch = {0};
    weighing w = {k, .panels = arena_alloc(&scratch, MOST_PANELS, sizeof(panel)), .bad_order = NAN};
    const double width = (k->order - k->parameter) / FIRST_PANELS;
    gauss_legendre(PANEL_NODES, w.node, w.weight);
    for (; w.panels && w.count < FIRST_PANELS; w.count++) {
        const double high =
            w.count + 1 < FIRST_PANELS ? k->parameter + (w.count + 1) * width : k->order;
        set_panel(&w, &w.panels[w.count], k->parameter + w.count * width, high);
    }
    const double left = settle(&w);
    const bool found = isnan(w.bad_order) && w.total > 0 && left <= unsettled_share * w.total &&
                       find_rule(&w, rule, &scratch, memory);
    memory->failed |= scratch.failed;
    arena_free(&scratch);
    if (found || memory->failed) {
        return found ? FO_OK : error_no_memory(error);
    }
    if (!isnan(w.bad_order)) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "the weight of the order %g is %g; it must be finite, and 0 or above",
                         w.bad_order, w.bad_weight);
    }
    return error_set(error, FO_ERROR_ARGUMENT, "the weight of the orders from %g to %g %s",
                     k->parameter, k->order,
                     w.total > 0
                         ? "is too singular or too noisy to be integrated"
                         : "is 0 wherever it was sampled; narrow the range to where it is not");
}

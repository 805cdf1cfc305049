#include "ocp/discrete/indicator.h"

double column_mean_size(const column *f)
{
    return column_mass_on_short(f, INFINITY);
}

double column_mass_on_short(const column *f, double length)
{
    const radau_rule *rule = &f->mesh->rule;
    double sum = 0;
    for (int e = 0; e < f->mesh->count; e++) {
        const double *value = f->values + (size_t)e * rule->count * f->stride;
        for (int j = 0; f->mesh->elements[e].length < length && j < rule->count;
             j++, value += f->stride) {
            sum += f->mesh->elements[e].length * rule->weight[j] * fabs(*value);
        }
    }
    return sum;
}

static const double *values_on(const column *f, int element)
{
    return f->values + (size_t)element * f->mesh->rule.count * f->stride;
}

double column_largest(const column *f, int element)
{
    double largest = 0;
    for (int j = 0; j < f->mesh->rule.count && !isnan(largest); j++) {
        const double value = fabs(values_on(f, element)[j * f->stride]);
        largest = value <= largest ? largest : value;
    }
    return largest;
}

/* How far the element's polynomial starts from where the one before ended, but at a break or a
 * junction. */
static double jump_into(const column *f, int element)
{
    const bvp_mesh *mesh = f->mesh;
    const double *values = values_on(f, element);
    if (!mesh_continues(mesh, element)) {
        return 0;
    }
    return fabs(radau_interpolate(&mesh->rule, mesh->rule.at_start, values, f->stride) -
                *(values - f->stride));
}

double column_local_error(const column *f, int element)
{
    const radau_rule *rule = &f->mesh->rule;
    return fmax(polynomial_tail(rule, values_on(f, element), f->stride),
                rule->node[0] * jump_into(f, element));
}

/* A rough function's integral is off by this share of its last term. A jump at the element's start
 * is real when it is this many times that term. */
static const double rough_share = 0.3;
static const double real_jump = 10;

double column_integral_error(const column *f, int element)
{
    const radau_rule *rule = &f->mesh->rule;
    const double *values = values_on(f, element);
    const double tail = polynomial_tail(rule, values, f->stride);
    const double jump = jump_into(f, element);
    const bool at_end = element == f->mesh->count - 1;
    const bool rough = !at_end && tail * pow(smooth_fall, rule->count - 2) >
                                      nodal_variation(rule, values, f->stride);
    return f->mesh->elements[element].length *
           ((rough ? rough_share * tail : 0) +
            (jump > real_jump * tail ? rule->node[0] * jump : 0));
}

double column_mean_error(const column *f)
{
    double sum = 0;
    for (int e = 0; e < f->mesh->count; e++) {
        sum += f->mesh->elements[e].length * column_local_error(f, e);
    }
    return sum;
}

/* Beyond this distance a function's shape says nothing of its end. */
static const double end_zone = 0.2;

/* Layers lie at exact powers of their ratio, which rounding must not skip. */
static const double layer_rounding = 1e-9;

/* The first element whose right end lies at least this far from one end of the mesh. */
static int element_beyond(const bvp_mesh *mesh, bool at_start, double least, double *distance)
{
    int e = at_start ? 0 : mesh->count - 1;
    for (;; e += at_start ? 1 : -1) {
        const bvp_time time = mesh_time(mesh, e, 1);
        *distance = at_start ? time.elapsed : time.remaining;
        if (*distance >= fmin(least, end_zone) * (1 - layer_rounding) ||
            e == (at_start ? mesh->count - 1 : 0)) {
            return e;
        }
    }
}

/* The exponent of f ~ distance^exponent toward an end, between the nodes nearest beyond `near`
 * and `far` lengths of the end element; 0 when f does not grow there. `distance` takes the nearer
 * node's distance from the end. */
static double column_growth(const column *f, bool at_start, double near, double far,
                            double *distance)
{
    const bvp_mesh *mesh = f->mesh;
    const size_t nodes = mesh->rule.count;
    const double length = mesh->elements[at_start ? 0 : mesh->count - 1].length;
    double outer_distance = 0;
    const int inner = element_beyond(mesh, at_start, near * length, distance);
    const int outer = element_beyond(mesh, at_start, far * length, &outer_distance);
    const double outer_size = fabs(f->values[((outer + 1) * nodes - 1) * f->stride]);
    const double size = fabs(f->values[((inner + 1) * nodes - 1) * f->stride]);
    if (inner == outer || !(size > outer_size) || outer_size == 0) {
        return 0;
    }
    return log(size / outer_size) / log(*distance / outer_distance);
}

/* With no kernel that is singular, the worst that is usual is a kink in a rate. */
static const double rate_at_a_kink = 3;

double model_regular_rate(const ocp_model *m)
{
    double rate = rate_at_a_kink;
    for (int j = 0; j < m->channel_count; j++) {
        const kernel *k = &m->channels[j].kernel;
        rate = kernel_is_ordinary(k) || kernel_shifts(k) ? rate
                                                         : fmin(rate, 1 + kernel_lowest_power(k));
    }
    return rate;
}

void raise_demand(element_report *report, demand_kind kind, double error, double rate)
{
    if (!(error <= report->demands[kind].error)) {
        report->demands[kind] = (demand){error, rate};
    }
}

/* Exponents are measured over two layers, and on a deep mesh over the next three, which the end
 * element does not disturb. */
static const double two_layers = 25;
static const double five_layers = 3125;

/* An exponent above the first is no growth. On a mesh that is not yet deep, one below the second is
 * not believed. The rate stays above the third, so that a depth can be found from it. */
static const double least_growth = -0.1;
static const double steepest_shallow_growth = -0.8;
static const double slowest_rate = 0.01;

/* The rate at which the end element's error falls: 1 + the exponent of a function that grows. */
static double end_rate(const column *f, bool at_start, double regular)
{
    double distance = 0;
    const double exponent = column_growth(f, at_start, 1, two_layers, &distance);
    const double deeper = column_growth(f, at_start, two_layers, five_layers, &distance);
    const bool deep = distance < layer_length;
    return exponent < least_growth
               ? fmax(slowest_rate, 1 + (deep ? deeper : fmax(exponent, steepest_shallow_growth)))
               : regular;
}

/* Even on an element that is not resolved, signs cancel this much of the error. */
static const double largest_quadrature_share = 0.1;

/* Away from singular points the cost sees only the quadrature error, the square of the rest. */
static double quadrature_share(const column *f, int element)
{
    const double largest = column_largest(f, element);
    return largest > 0 ? fmin(largest_quadrature_share, column_local_error(f, element) / largest)
                       : 0;
}

demand column_demand(const column *f, int element, const ocp_model *m)
{
    const bool at_end = element == 0 || element == f->mesh->count - 1;
    const double regular = model_regular_rate(m);
    const double rate = at_end ? end_rate(f, element == 0, regular) : regular;
    /* The mean error is at most half the last term. What the nodes miss of distance^(rate - 1) is
     * larger by 1 / rate than what they show. */
    return (demand){0.5 * column_local_error(f, element) * f->mesh->elements[element].length /
                        fmin(rate, 1),
                    rate};
}

double column_raise_demands(const column *f, double size, demand_kind kind, const ocp_model *m,
                            element_report *reports)
{
    double sum = 0;
    for (int e = 0; e < f->mesh->count; e++) {
        demand asked = column_demand(f, e, m);
        if (kind == DEMAND_COST && e > 0) {
            asked.error *= e < f->mesh->count - 1 ? quadrature_share(f, e) : 1;
            asked.error += column_integral_error(f, e);
        }
        raise_demand(&reports[e], kind, asked.error / size, asked.rate);
        sum += asked.error;
    }
    return sum;
}

#include "bvp/collocation.h"

#include "bvp/shift.h"

#include <string.h>

static int most_states_of(const bvp_collocation *c, int f)
{
    int most = 0;
    for (int e = 0; e < c->mesh->count; e++) {
        most = c->transfers[f][e].out > most ? c->transfers[f][e].out : most;
    }
    return most;
}

/* The states of a delay change as junctions move, so it gets room for twice as many, and these
 * blocks. */
enum {
    SPARE_BLOCKS = 4
};

static void build_transfers(bvp_collocation *c, arena *memory)
{
    const bvp_system *system = c->system;
    c->transfers = arena_alloc(memory, system->filter_count, sizeof(bvp_transfer *));
    c->most_states = 1;
    for (int f = 0; !memory->failed && f < system->filter_count; f++) {
        const bvp_filter *filter = &system->filters[f];
        int most = filter->count;
        if (filter->delay > 0) {
            c->transfers[f] = arena_alloc(memory, c->mesh->count, sizeof(bvp_transfer));
            most = shift_transfers(c->transfers[f], filter, c->mesh, memory)
                       ? 2 * most_states_of(c, f) + SPARE_BLOCKS * c->mesh->rule.count
                       : 0;
        } else {
            c->transfers[f] = transfer_build(filter, c->mesh, memory);
        }
        c->most_states = most > c->most_states ? most : c->most_states;
    }
}

bool collocation_init(bvp_collocation *c, const bvp_system *system, const bvp_mesh *mesh,
                      arena *memory)
{
    *c = (bvp_collocation){.system = system,
                           .memory = memory,
                           .mesh = mesh,
                           .nodes = mesh_nodes(mesh),
                           .locals = bvp_locals(system),
                           .width = bvp_width(system)};
    const size_t nodes = c->nodes;
    const size_t width = c->width;
    c->size = c->nodes * c->locals + system->constants;
    build_transfers(c, memory);
    c->weight = arena_doubles(memory, nodes);
    c->gradient = arena_doubles(memory, nodes * width);
    c->hessian = arena_doubles(memory, nodes * width * width);
    c->total_gradient = arena_doubles(memory, nodes * width);
    c->integrand = arena_doubles(memory, nodes);
    c->shift = arena_doubles(memory, c->size);
    c->damping = arena_doubles(memory, (size_t)mesh->count * c->locals);
    c->trough = arena_doubles(memory, (size_t)mesh->count * system->channels);
    c->point = arena_doubles(memory, RADAU_MAX_NODES * width);
    c->state = arena_doubles(memory, c->most_states);
    c->end_values.gradient = arena_doubles(memory, width);
    c->end_values.integrand_gradient = arena_doubles(memory, width);
    c->end_values.hessian = arena_doubles(memory, width * width);
    if (memory->failed) {
        return false;
    }
    for (int i = 0; i < c->nodes; i++) {
        c->weight[i] = mesh_node_weight(mesh, i);
    }
    for (int k = 0; k < mesh->count * system->channels; k++) {
        c->trough[k] = 1;
    }
    return true;
}

bool collocation_follow_mesh(bvp_collocation *c)
{
    for (int f = 0; f < c->system->filter_count; f++) {
        const bool is_delay = c->system->filters[f].delay > 0;
        if (is_delay &&
            (!shift_transfers(c->transfers[f], &c->system->filters[f], c->mesh, c->memory) ||
             most_states_of(c, f) > c->most_states)) {
            return false;
        }
        for (int e = 0; !is_delay && e < c->mesh->count; e++) {
            const bvp_element *element = &c->mesh->elements[e];
            bvp_transfer *transfer = &c->transfers[f][e];
            if (transfer->start != element->start || transfer->length != element->length) {
                transfer_move(transfer, &c->system->filters[f], &c->mesh->rule, element);
            }
        }
    }
    for (int i = 0; i < c->nodes; i++) {
        c->weight[i] = mesh_node_weight(c->mesh, i);
    }
    return true;
}

void collocation_point(const bvp_collocation *c, const double *x, int node, double *point)
{
    memcpy(point, x + (size_t)node * c->locals, c->locals * sizeof *x);
    memcpy(point + c->locals, x + (size_t)c->nodes * c->locals, c->system->constants * sizeof *x);
}

static bvp_values node_values(const bvp_collocation *c, int node, bool with_hessian)
{
    const size_t offset = (size_t)node * c->width;
    return (bvp_values){0, c->gradient + offset,
                        with_hessian ? c->hessian + offset * c->width : NULL,
                        c->total_gradient + offset};
}

static bool evaluate_term(bvp_collocation *c, bvp_term term, const double *x, int node,
                          bvp_values *values)
{
    const bvp_time time = mesh_node_time(c->mesh, node);
    collocation_point(c, x, node, c->point);
    return c->system->evaluate(c->system->context, term, &time, c->point, values);
}

static bool add_end_term(bvp_collocation *c, bvp_term term, const double *x, int node,
                         bool with_hessian)
{
    bvp_values end = {0, c->end_values.gradient, with_hessian ? c->end_values.hessian : NULL,
                      c->end_values.integrand_gradient};
    if (!evaluate_term(c, term, x, node, &end)) {
        return false;
    }
    const bvp_values sum = node_values(c, node, with_hessian);
    c->total += end.integrand;
    for (int k = 0; k < c->width; k++) {
        sum.gradient[k] += end.gradient[k];
        sum.integrand_gradient[k] += end.integrand_gradient[k];
    }
    for (int k = 0; with_hessian && k < c->width * c->width; k++) {
        sum.hessian[k] += end.hessian[k];
    }
    return true;
}

double collocation_damp(const bvp_collocation *c, const double *x, const double *y,
                        double *gradient)
{
    const size_t s = c->mesh->rule.count;
    const double *top = c->mesh->rule.legendre[s - 1];
    double sum = 0;
    for (size_t e = 0; e < (size_t)c->mesh->count; e++) {
        for (int k = 2 * c->system->channels; k < c->locals; k++) {
            const double damping = c->damping[e * c->locals + k];
            double force = 0;
            for (size_t i = 0; damping != 0 && i < s; i++) {
                force += damping * top[i] * x[(e * s + i) * c->locals + k];
            }
            for (size_t i = 0; damping != 0 && i < s; i++) {
                sum += force * top[i] * y[(e * s + i) * c->locals + k];
                if (gradient) {
                    gradient[(e * s + i) * c->width + k] += force * top[i];
                }
            }
        }
    }
    return sum;
}

static bool evaluate_running(bvp_collocation *c, const double *x, int first, int count,
                             bool with_hessian)
{
    const bvp_system *system = c->system;
    bvp_time times[RADAU_MAX_NODES];
    bvp_values values[RADAU_MAX_NODES];
    for (int i = 0; i < count; i++) {
        times[i] = mesh_node_time(c->mesh, first + i);
        values[i] = node_values(c, first + i, with_hessian);
        collocation_point(c, x, first + i, c->point + (size_t)i * c->width);
    }
    if (!(system->evaluate_nodes
              ? system->evaluate_nodes(system->context, count, times, c->point, values)
              : system->evaluate(system->context, BVP_RUNNING, times, c->point, values))) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        const double weight = c->weight[first + i];
        c->integrand[first + i] = values[i].integrand;
        for (int k = 0; k < c->width; k++) {
            values[i].gradient[k] *= weight;
            values[i].integrand_gradient[k] *= weight;
        }
        for (int k = 0; with_hessian && k < c->width * c->width; k++) {
            values[i].hessian[k] *= weight;
        }
    }
    return true;
}

bool collocation_evaluate(bvp_collocation *c, const double *x, bool with_hessian)
{
    const int most = c->system->evaluate_nodes ? c->system->most_nodes : 1;
    long double total = 0;
    for (int first = 0; first < c->nodes; first += most) {
        if (bvp_interrupted(c->system) ||
            !evaluate_running(c, x, first, c->nodes - first < most ? c->nodes - first : most,
                              with_hessian)) {
            return false;
        }
    }
    for (int i = 0; i < c->nodes; i++) {
        total += c->weight[i] * c->integrand[i];
    }
    c->total = (double)total + collocation_damp(c, x, x, c->gradient) / 2;
    return add_end_term(c, BVP_START, x, 0, with_hessian) &&
           add_end_term(c, BVP_END, x, c->nodes - 1, with_hessian);
}

/* Writes start + K dH/db into a_j of `out`. An integrator restarts from x unless that is NULL. */
static void filter_forward(bvp_collocation *c, int j, const double *gradient, const double *weight,
                           double start, const double *x, double *out)
{
    const int s = c->mesh->rule.count;
    const int n = c->system->channels;
    double rates[RADAU_MAX_NODES];
    for (int e = 0; e < c->mesh->count; e++) {
        const size_t first = (size_t)e * s;
        double *a = out + first * c->locals + j;
        for (int i = 0; i < s; i++) {
            rates[i] = gradient[(first + i) * c->width + n + j] / weight[first + i];
        }
        transfer_forward(collocation_transfer(c, j, e), s, rates, 1, a, c->locals, c->state);
        for (size_t i = 0; start != 0 && i < (size_t)s; i++) {
            a[i * c->locals] +=
                start * filter_start_share(collocation_filter(c, j),
                                           mesh_time(c->mesh, e, c->mesh->rule.node[i]).elapsed);
        }
        if (collocation_integrates(c, j)) {
            c->state[0] = x && collocation_restarts(c, j, e) ? x[(first + s - 1) * c->locals + j]
                                                             : c->state[0] + start;
            start = 0;
        }
    }
}

void collocation_filter_rates_of(bvp_collocation *c, const bvp_collocation *other, int j, double *x)
{
    filter_forward(c, j, other->gradient, other->weight, bvp_start(c->system, j), NULL, x);
}

/* An integrator's adjoint state is the polynomial b at the element's start. */
static double b_at_start(const bvp_collocation *c, const double *x, int j, int element)
{
    const radau_rule *rule = &c->mesh->rule;
    const double *b = x + (size_t)element * rule->count * c->locals + c->system->channels + j;
    return radau_interpolate(rule, rule->at_start, b, c->locals);
}

static void filter_backward(bvp_collocation *c, int j, const double *gradient, const double *x,
                            double *out)
{
    const int s = c->mesh->rule.count;
    const int n = c->system->channels;
    for (int e = c->mesh->count - 1; e >= 0; e--) {
        const size_t first = (size_t)e * s;
        transfer_backward(collocation_transfer(c, j, e), s, gradient + first * c->width + j,
                          c->width, out + first * c->locals + n + j, c->locals, c->state);
        c->state[0] = collocation_restarts(c, j, e) ? b_at_start(c, x, j, e) : c->state[0];
    }
}

void collocation_accumulate(const bvp_collocation *c, double *residual)
{
    const size_t s = c->mesh->rule.count;
    for (int j = 0; j < c->system->channels; j++) {
        double carried[2] = {0, 0};
        for (int e = 0; collocation_integrates(c, j) && e < c->mesh->count; e++) {
            const int mirror = c->mesh->count - 1 - e;
            double *a = residual + e * s * c->locals + j;
            double *b = residual + mirror * s * c->locals + c->system->channels + j;
            for (size_t i = 0; i < s; i++) {
                a[i * c->locals] += carried[0];
                b[i * c->locals] += carried[1];
            }
            carried[0] = collocation_restarts(c, j, e) ? a[(s - 1) * c->locals] : carried[0];
            carried[1] = collocation_restarts(c, j, mirror) ? b_at_start(c, residual, j, mirror)
                                                            : carried[1];
        }
    }
}

/* Without the start values, the residual is linear in x and in the weighted gradient. */
static void assemble(bvp_collocation *c, const double *x, const double *gradient, bool linear,
                     double *out)
{
    const int n = c->system->channels;
    double *constants = out + (size_t)c->nodes * c->locals;
    for (int channel = 0; channel < n; channel++) {
        filter_forward(c, channel, gradient, c->weight, linear ? 0 : bvp_start(c->system, channel),
                       x, out);
        filter_backward(c, channel, gradient, x, out);
    }
    memset(constants, 0, c->system->constants * sizeof *out);
    for (int i = 0; i < c->nodes; i++, x += c->locals, out += c->locals, gradient += c->width) {
        const double per_weight = 1 / c->weight[i];
        for (int k = 0; k < n; k++) {
            out[k] = x[k] - out[k];
            out[n + k] = x[n + k] - out[n + k] * per_weight;
        }
        for (int k = 2 * n; k < c->locals; k++) {
            out[k] = gradient[k] * per_weight;
        }
        for (int k = c->locals; k < c->width; k++) {
            constants[k - c->locals] += gradient[k];
        }
    }
}

void collocation_residual(bvp_collocation *c, const double *x, double *residual)
{
    assemble(c, x, c->gradient, false, residual);
}

void collocation_residual_change(bvp_collocation *c, const double *step, const double *gradient,
                                 double *change)
{
    assemble(c, step, gradient, true, change);
}

void collocation_node_matrix(const bvp_collocation *c, int node, double *hessian)
{
    const size_t area = (size_t)c->width * c->width;
    const double *shift = c->shift + (size_t)node * c->locals;
    memcpy(hessian, c->hessian + node * area, area * sizeof *hessian);
    for (int k = 0; k < c->locals; k++) {
        hessian[k * c->width + k] += c->weight[node] * shift[k];
    }
    for (int k = c->locals; node == c->nodes - 1 && k < c->width; k++) {
        hessian[k * c->width + k] += shift[k];
    }
}

void collocation_multiply(bvp_collocation *c, const double *step, double *product, double *work)
{
    double *matrix = c->end_values.hessian;
    for (int i = 0; i < c->nodes; i++) {
        collocation_point(c, step, i, c->point);
        collocation_node_matrix(c, i, matrix);
        for (int row = 0; row < c->width; row++) {
            double sum = 0;
            for (int k = 0; k < c->width; k++) {
                sum += matrix[row * c->width + k] * c->point[k];
            }
            work[(size_t)i * c->width + row] = sum;
        }
    }
    collocation_damp(c, step, step, work);
    collocation_residual_change(c, step, work, product);
}

double collocation_total_slope(const bvp_collocation *c, const double *x, const double *step)
{
    const double *constants = step + (size_t)c->nodes * c->locals;
    const double *gradient = c->total_gradient;
    double sum = collocation_damp(c, x, step, NULL);
    for (; step != constants; step += c->locals, gradient += c->width) {
        for (int k = 0; k < c->width; k++) {
            sum += gradient[k] * (k < c->locals ? step[k] : constants[k - c->locals]);
        }
    }
    return sum;
}

double collocation_curvature(bvp_collocation *c, const double *step)
{
    double *matrix = c->end_values.hessian;
    double sum = collocation_damp(c, step, step, NULL);
    for (int i = 0; i < c->nodes; i++) {
        collocation_point(c, step, i, c->point);
        collocation_node_matrix(c, i, matrix);
        for (int k = 0; k < c->width * c->width; k++) {
            sum += c->point[k / c->width] * matrix[k] * c->point[k % c->width];
        }
    }
    return sum;
}

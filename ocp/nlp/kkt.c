#include "ocp/nlp/kkt.h"

#include "bvp/reduced_first.h"
#include "lib/sequence.h"

#include <float.h>
#include <string.h>

/* Beyond this the banded LU is too slow to be worth its stability. */
static const double most_banded_bytes = 5e8;

/* On a very long mesh, the reduced step's directions could outgrow both this and the sweep. */
static const double most_reduced_bytes = 1e9;

/* Inequality rows are relaxed by this share of the barrier parameter, so that one which the
 * equations hold exactly on its bound still has an interior. */
static const double relaxation_share = 0.01;

/* End rows and terminal costs read the last node alone, so it counts this much beside the mean. */
static const double last_node_weight = 0.1;

enum {
    INVERSE_ITERATIONS = 12 /* the direction need only curve down, not be an eigenvector */
};

/* With no control to steady it, the forward half of the sweep may be unstable. */
static const step_method *choose_method(const pontryagin *h, const bvp_collocation *c)
{
    if (h->model->optimised) {
        const double room = fmax(most_reduced_bytes, step_by_riccati()->bytes(c));
        return model_has_free_controls(h->model) && step_by_reduced_first()->bytes(c) < room
                   ? step_by_reduced_first()
                   : step_by_riccati();
    }
    return step_by_banded_lu()->bytes(c) < most_banded_bytes ? step_by_banded_lu()
                                                             : step_by_riccati();
}

double kkt_bytes(const pontryagin *h, const bvp_collocation *c)
{
    return choose_method(h, c)->bytes(c);
}

bool kkt_is_too_large(const kkt *k)
{
    return k->method == step_by_reduced_first() && k->step_solver &&
           reduced_first_is_too_large(k->step_solver);
}

bool kkt_init(kkt *k, pontryagin *h, bvp_collocation *c, const double *holding, arena *memory)
{
    *k = (kkt){h, c, {.h = h, .first = c->size}, holding, .method = choose_method(h, c)};
    if (!holding && !barrier_init(&k->bounds, h, c, memory)) {
        return false;
    }
    k->size = c->size + 2 * k->bounds.count;
    k->step_solver = k->method->create(c, memory);
    k->pull = arena_doubles(memory, (size_t)c->nodes * c->width);
    k->condensed = arena_doubles(memory, c->size);
    k->last_right = arena_doubles(memory, c->size);
    k->last_step = arena_doubles(memory, c->size);
    k->spare = arena_doubles(memory, k->size);
    k->point = arena_doubles(memory, k->size);
    k->residual = arena_doubles(memory, k->size);
    for (int s = 0; s < c->width; s++) {
        k->expected_negative +=
            h->model->symbols[s].is_multiplier ? (s < c->locals ? c->nodes : 1) : 0;
    }
    return !memory->failed;
}

void kkt_set_barrier(kkt *k, double parameter)
{
    k->bounds.mu = parameter * k->h->system.cost_scale;
    k->h->relaxation = relaxation_share * parameter;
    k->evaluated = false;
}

void kkt_set_damping(kkt *k)
{
    const ocp_model *m = k->h->model;
    bvp_collocation *c = k->c;
    const int s = c->mesh->rule.count;
    for (int e = 0; e < c->mesh->count; e++) {
        for (int u = m->first[SYMBOL_ALGEBRAIC]; u < c->locals; u++) {
            double coupling = 0;
            for (int i = e * s; i < (e + 1) * s && !m->symbols[u].is_multiplier; i++) {
                const double *line = c->hessian + ((size_t)i * c->width + u) * c->width;
                for (const channel *link = m->channels; link != m->channels + m->channel_count;
                     link++) {
                    coupling += kernel_is_ordinary(&link->kernel)
                                    ? line[link->y] * line[link->multiplier] / c->weight[i]
                                    : 0;
                }
            }
            c->damping[(size_t)e * c->locals + u] =
                2 * fmax(0, -coupling) * c->mesh->elements[e].length / ((2 * s - 1) * (2 * s - 1));
        }
    }
    k->evaluated = false;
}

/* The mean absolute value of one symbol's entries. */
static double mean_size(const bvp_collocation *c, const double *x, int index)
{
    if (index >= c->locals) {
        return fabs(x[(size_t)(c->nodes - 1) * c->locals + index]);
    }
    double sum = 0;
    for (int i = 0; i < c->nodes; i++) {
        sum += c->weight[i] * fabs(x[(size_t)i * c->locals + index]);
    }
    return sum;
}

static double violation_of(const kkt *k)
{
    const ocp_model *m = k->h->model;
    double *whole = memcpy(k->condensed, k->residual, k->c->size * sizeof(double));
    const double *last = whole + (size_t)(k->c->nodes - 1) * k->c->locals;
    double sum = 0;
    collocation_accumulate(k->c, whole);
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        sum += (mean_size(k->c, whole, c->y) + last_node_weight * fabs(last[c->y])) /
               k->h->scale[c->y];
    }
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        if (!pontryagin_is_elastic(k->h, r)) {
            sum += mean_size(k->c, k->residual, r->multiplier) /
                   pontryagin_row_scale(k->h, r->multiplier);
        }
    }
    return sum;
}

static bool evaluate(kkt *k, const double *x, bool with_hessian)
{
    const size_t bytes = k->size * sizeof *x;
    if (k->evaluated && (k->has_hessian || !with_hessian) && memcmp(k->point, x, bytes) == 0) {
        return true;
    }
    memcpy(k->point, x, bytes);
    k->has_hessian = with_hessian;
    k->evaluated = collocation_evaluate(k->c, x, with_hessian);
    if (k->evaluated) {
        const double cost =
            (pontryagin_has_cost(k->h) ? k->c->total : 0) + barrier_cost(&k->bounds, x);
        collocation_residual(k->c, x, k->residual);
        barrier_residual(&k->bounds, x, k->residual);
        k->quality = (merit){cost / k->h->system.cost_scale, violation_of(k)};
        k->evaluated = isfinite(k->quality.cost + k->quality.violation);
    }
    return k->evaluated;
}

bool kkt_evaluate(kkt *k, const double *x)
{
    return evaluate(k, x, false);
}

bool kkt_evaluate_hessian(kkt *k, const double *x)
{
    return evaluate(k, x, true);
}

static void set_shift(kkt *k, double proximal, double regularisation)
{
    bvp_collocation *c = k->c;
    for (int s = 0; s < c->width; s++) {
        const symbol *unknown = &k->h->model->symbols[s];
        const double unit = pontryagin_unit_curvature(k->h, s);
        const double of_multiplier = unknown->group >= SYMBOL_ALGEBRAIC ? -regularisation : 0;
        for (int i = s < c->locals ? 0 : c->nodes - 1; i < c->nodes; i++) {
            c->shift[(size_t)i * c->locals + s] =
                unit * (unknown->is_multiplier ? of_multiplier : proximal);
        }
    }
}

inertia kkt_factor(kkt *k, const double *x, double proximal, double regularisation)
{
    set_shift(k, proximal, regularisation);
    barrier_add_shift(&k->bounds, x, k->c->shift);
    for (int i = 0; k->holding && i < k->c->size; i++) {
        k->c->shift[i] += k->holding[i];
    }
    k->solved = false;
    const int negative = k->method->factor(k->step_solver);
    if (!k->method->tells_inertia) {
        return negative < 0 ? INERTIA_SINGULAR : INERTIA_OF_MINIMUM;
    }
    if (negative < k->expected_negative) {
        return INERTIA_SINGULAR;
    }
    return negative == k->expected_negative ? INERTIA_OF_MINIMUM : INERTIA_NEGATIVE_CURVATURE;
}

/* A step may be off by this share of the goal, which then rarely costs a further one. */
static const double negligible_share = 1e-2;

void kkt_solve(kkt *k, const double *residual, double *step)
{
    const size_t bytes = k->c->size * sizeof *step;
    barrier_condense(&k->bounds, residual, k->condensed);
    if (!k->solved || memcmp(k->last_right, k->condensed, bytes) != 0) {
        k->method->solve(k->step_solver, k->condensed, negligible_share * k->goal, k->last_step);
        memcpy(k->last_right, k->condensed, bytes);
        k->solved = true;
    }
    memcpy(step, k->last_step, bytes);
    barrier_expand(&k->bounds, residual, step);
}

void kkt_rounding_response(kkt *k, const double *x, double *step)
{
    const ocp_model *m = k->h->model;
    memset(k->spare, 0, k->size * sizeof(double));
    for (size_t i = 0; i < (size_t)k->c->nodes; i++) {
        const bool is_layer =
            k->c->mesh->elements[i / k->c->mesh->rule.count].length < layer_length;
        for (int j = 0; !is_layer && j < m->channel_count; j++) {
            const size_t entry = i * k->c->locals + m->channels[j].y;
            k->spare[entry] = DBL_EPSILON * (0.5 + 0.5 * unrelated_share(j)) * fabs(x[entry]);
        }
    }
    kkt_solve(k, k->spare, step);
}

/* A residual is a sum of several terms. */
static const double rounding_of_residual = 2 * DBL_EPSILON;

void kkt_noise(const kkt *k, const double *x, double *residual)
{
    const int channels = k->c->system->channels;
    for (int i = 0; i < k->c->size; i++) {
        const int index = collocation_entry_of(k->c, i);
        const double of_row =
            k->h->model->symbols[index].is_multiplier ? pontryagin_row_scale(k->h, index) : 0;
        residual[i] = copysign(rounding_of_residual * (index < 2 * channels ? x[i] : of_row),
                               unrelated_share(i / k->c->locals + index) - 0.5);
    }
}

/* Beside an unresolved control, not even a state is known well at the last instant. */
static double norm_without(const kkt *k, const bool *unresolved, const double *x,
                           const double *step)
{
    const bvp_collocation *c = k->c;
    const size_t last = (size_t)(c->nodes - 1) * c->locals;
    double norm = 0;
    for (int s = 0; s < c->width; s++) {
        const symbol *unknown = &k->h->model->symbols[s];
        if (unknown->is_multiplier || (unresolved && unresolved[s])) {
            continue;
        }
        const double size = fmax(k->h->scale[s], mean_size(c, x, s));
        const double change = mean_size(c, step, s) / size;
        norm = change > norm || isnan(change) ? change : norm;
        if (unknown->group == SYMBOL_FORWARD && !isnan(norm) && !unresolved) {
            norm =
                fmax(norm, last_node_weight * fabs(step[last + s]) / fmax(size, fabs(x[last + s])));
        }
    }
    return norm;
}

double kkt_growth(const kkt *k, const double *x)
{
    double growth = 0;
    for (int s = 0; s < k->c->width; s++) {
        if (!k->h->model->symbols[s].is_multiplier) {
            growth = fmax(growth, mean_size(k->c, x, s) / k->h->scale[s]);
        }
    }
    return growth;
}

double kkt_step_norm(const kkt *k, const double *x, const double *step)
{
    return norm_without(k, NULL, x, step);
}

double kkt_judged_norm(const kkt *k, const double *x, const double *step)
{
    return norm_without(k, k->unresolved, x, step);
}

/* Writes the residual of a linear cost that pulls along `direction` into k->spare. */
static void pull_along(kkt *k, const double *direction)
{
    bvp_collocation *c = k->c;
    for (int i = 0; i < c->nodes; i++) {
        double *gradient = k->pull + (size_t)i * c->width;
        collocation_point(c, direction, i, gradient);
        for (int s = 0; s < c->width; s++) {
            const double unit = pontryagin_unit_curvature(k->h, s);
            gradient[s] *= k->h->model->symbols[s].is_multiplier ? 0 : -unit * c->weight[i];
        }
    }
    memset(k->condensed, 0, c->size * sizeof(double));
    memset(k->spare, 0, k->size * sizeof(double));
    collocation_residual_change(c, k->condensed, k->pull, k->spare);
}

/* Inverse iteration, from a start with no symmetry between the unknowns or in time, and with
 * some of every frequency. */
void kkt_softest_direction(kkt *k, const double *x, double *step)
{
    const double noise_share = 0.1;
    uint32_t seed = 1;
    const bvp_collocation *c = k->c;
    for (int i = 0; i < c->nodes; i++) {
        const double t = mesh_node_time(c->mesh, i).elapsed;
        for (int s = 0; s < (i == c->nodes - 1 ? c->width : c->locals); s++) {
            step[(size_t)i * c->locals + s] =
                k->h->scale[s] *
                (1 + unrelated_share(s) * (1 + t) - t / 2 + noise_share * next_noise(&seed));
        }
    }
    for (int iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
        pull_along(k, step);
        kkt_solve(k, k->spare, step);
        const double norm = kkt_step_norm(k, x, step);
        for (int i = 0; norm > 0 && i < k->size; i++) {
            step[i] /= norm;
        }
    }
}

bool kkt_curves_down(kkt *k, const double *step, double proximal)
{
    bvp_collocation *c = k->c;
    double of_proximal = 0;
    for (int i = 0; i < c->size; i++) {
        const int s = collocation_entry_of(c, i);
        const double weight = s < c->locals ? c->weight[i / c->locals] : 1;
        k->spare[i] = k->h->model->symbols[s].is_multiplier ? 0 : step[i];
        of_proximal +=
            proximal * weight * pontryagin_unit_curvature(k->h, s) * k->spare[i] * k->spare[i];
    }
    return collocation_curvature(c, k->spare) < of_proximal;
}

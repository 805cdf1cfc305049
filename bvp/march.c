#include "bvp/march.h"

#include "bvp/newton.h"
#include "bvp/scale.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* A step this small is the last one: Newton's method squares it. */
static const double last_step = 1e-8;

/* An element's unknowns are ordered by node, and in a node as `unknown` lists them. */
typedef struct marcher {
    bvp_collocation *c;
    int element, per_node, size;
    int *unknown, *equation; /* [per_node] entries of a point */
    double *x;
    double *states;           /* [channels][most_states] at the element's start */
    double *gradients;        /* [nodes][width] */
    double *matrix, *closing; /* the Jacobian, and the step left to take */
    double *values;
    double *scale, *value_scale; /* of the residuals and of the unknowns */
    int *pivots;
} marcher;

static bool evaluate_node(marcher *m, const double *values, int i, double *hessian)
{
    bvp_collocation *c = m->c;
    const int node = m->element * c->mesh->rule.count + i;
    const bvp_time time = mesh_node_time(c->mesh, node);
    bvp_values result = {0, m->gradients + (size_t)i * c->width, NULL};
    result.hessian = hessian;
    collocation_point(c, m->x, node, c->point);
    for (int k = 0; k < m->per_node; k++) {
        c->point[m->unknown[k]] = values[i * m->per_node + k];
    }
    return c->system->evaluate(c->system->context, BVP_RUNNING, &time, c->point, &result);
}

static void filter_channel(marcher *m, int channel, double *a, double *state)
{
    const bvp_collocation *c = m->c;
    transfer_forward(collocation_transfer(c, channel, m->element), c->mesh->rule.count,
                     m->gradients + m->equation[channel], c->width, a + channel, m->per_node,
                     state);
}

static bool element_residual(void *context, const double *values, double *residual)
{
    marcher *m = context;
    bvp_collocation *c = m->c;
    const int channels = c->system->channels;
    for (int i = 0; i < c->mesh->rule.count; i++) {
        if (!evaluate_node(m, values, i, NULL)) {
            return false;
        }
    }
    for (int j = 0; j < channels; j++) {
        memcpy(c->state, m->states + (size_t)j * c->most_states, c->most_states * sizeof(double));
        filter_channel(m, j, residual, c->state);
    }
    for (int row = 0; row < m->size; row++) {
        const int k = row % m->per_node;
        residual[row] = k < channels ? values[row] - residual[row]
                                     : m->gradients[row / m->per_node * c->width + m->equation[k]];
    }
    return true;
}

/* The Jacobian's columns for node i, with its rows scaled. */
static void fill_columns(marcher *m, int i, const double *hessian)
{
    const bvp_collocation *c = m->c;
    const int s = c->mesh->rule.count;
    for (int k = 0; k < m->per_node; k++) {
        double *column = m->matrix + (size_t)(i * m->per_node + k) * m->size;
        for (int j = 0; j < m->per_node; j++) {
            const double slope = hessian[m->equation[j] * c->width + m->unknown[k]] / m->scale[j];
            if (j >= c->system->channels) {
                column[i * m->per_node + j] = slope;
                continue;
            }
            const double *D = collocation_transfer(c, j, m->element)->D;
            for (int row = 0; row < s; row++) {
                column[row * m->per_node + j] = -D[row * s + i] * slope;
            }
            column[i * m->per_node + j] += j == k ? 1 / m->scale[j] : 0;
        }
    }
}

static bool is_last_step(const marcher *m, const double *values, const double *step)
{
    for (int k = 0; k < m->per_node; k++) {
        double size = 1e-4 * m->value_scale[k];
        double change = 0;
        for (int row = k; row < m->size; row += m->per_node) {
            size = fmax(size, fabs(values[row]));
            change += fabs(step[row]);
        }
        if (!(change <= last_step * size)) {
            return false;
        }
    }
    return true;
}

static newton_verdict element_step(void *context, const double *values, const double *residual,
                                   double *step)
{
    marcher *m = context;
    double *hessian = m->c->end_values.hessian;
    memset(m->matrix, 0, (size_t)m->size * m->size * sizeof(double));
    for (int i = 0; i < m->c->mesh->rule.count; i++) {
        if (!evaluate_node(m, values, i, hessian)) {
            return NEWTON_FAIL;
        }
        fill_columns(m, i, hessian);
    }
    for (int row = 0; row < m->size; row++) {
        step[row] = -residual[row] / m->scale[row];
    }
    if (LAPACKE_dgesv_work(LAPACK_COL_MAJOR, m->size, 1, m->matrix, m->size, m->pivots, step,
                           m->size) != 0) {
        return NEWTON_FAIL;
    }
    if (!is_last_step(m, values, step)) {
        return NEWTON_GO_ON;
    }
    memcpy(m->closing, step, m->size * sizeof *step);
    return NEWTON_DONE;
}

static double *entry_of(const marcher *m, int node, int k)
{
    return m->x + (size_t)node * m->c->locals + m->unknown[k];
}

static bvp_outcome solve_from(marcher *m, newton_solver *solver, bool previous_end)
{
    const int first = m->element * m->c->mesh->rule.count;
    const newton_problem problem = {.size = m->size,
                                    .residual = element_residual,
                                    .step = element_step,
                                    .x_scale = m->value_scale,
                                    .residual_scale = m->scale,
                                    .max_steps = 30,
                                    .context = m};
    for (int row = 0; row < m->size; row++) {
        const int node = previous_end ? first - 1 : first + row / m->per_node;
        m->values[row] = *entry_of(m, node, row % m->per_node);
        m->closing[row] = 0;
    }
    return newton_solve(solver, &problem, m->values);
}

static bvp_outcome solve_element(marcher *m, newton_solver *solver)
{
    const int s = m->c->mesh->rule.count;
    bvp_outcome outcome = m->element > 0 ? solve_from(m, solver, true) : BVP_STALLED;
    if (outcome != BVP_CONVERGED) {
        outcome = solve_from(m, solver, false);
    }
    if (outcome != BVP_CONVERGED) {
        return outcome;
    }
    for (int row = 0; row < m->size; row++) {
        m->values[row] += m->closing[row];
        *entry_of(m, m->element * s + row / m->per_node, row % m->per_node) = m->values[row];
    }
    if (!element_residual(m, m->values, m->closing)) {
        return BVP_NOT_FINITE;
    }
    for (int j = 0; j < m->c->system->channels; j++) {
        filter_channel(m, j, m->closing, m->states + (size_t)j * m->c->most_states);
    }
    return BVP_CONVERGED;
}

static bool marcher_init(marcher *m, bvp_collocation *c, const march_plan *plan, arena *memory)
{
    const int channels = c->system->channels;
    *m = (marcher){.c = c, .per_node = channels + plan->count};
    m->size = m->per_node * c->mesh->rule.count;
    m->unknown = arena_ints(memory, m->per_node);
    m->equation = arena_ints(memory, m->per_node);
    m->states = arena_doubles(memory, (size_t)channels * c->most_states);
    m->gradients = arena_doubles(memory, (size_t)c->mesh->rule.count * c->width);
    m->matrix = arena_doubles(memory, (size_t)m->size * m->size);
    m->closing = arena_doubles(memory, m->size);
    m->values = arena_doubles(memory, m->size);
    m->scale = arena_doubles(memory, m->size);
    m->value_scale = arena_doubles(memory, m->size);
    m->pivots = arena_ints(memory, m->size);
    for (int row = 0; !memory->failed && row < m->size; row++) {
        const int k = row % m->per_node;
        m->unknown[k] = k < channels ? k : plan->unknowns[k - channels];
        m->equation[k] = k < channels ? channels + k : plan->equations[k - channels];
        m->value_scale[row] = c->system->scale[m->unknown[k]];
        m->scale[row] =
            k < channels ? c->system->scale[k] : scale_of_gradient(c->system, m->equation[k]);
    }
    return !memory->failed;
}

bvp_outcome bvp_march(bvp_collocation *c, const march_plan *plan, double *x, int *reached)
{
    if (c->system->channels + plan->count == 0) {
        *reached = c->mesh->count;
        return BVP_CONVERGED;
    }
    arena memory = {0};
    marcher m;
    newton_solver *solver = marcher_init(&m, c, plan, &memory) ? newton_create(m.size) : NULL;
    bvp_outcome outcome = solver ? BVP_CONVERGED : BVP_NO_MEMORY;
    m.x = x;
    while (outcome == BVP_CONVERGED && m.element < c->mesh->count) {
        outcome = bvp_interrupted(c->system) ? BVP_INTERRUPTED : solve_element(&m, solver);
        m.element += outcome == BVP_CONVERGED;
    }
    *reached = m.element;
    newton_free(solver);
    arena_free(&memory);
    return outcome;
}

/* With r the residual, the step has da = K dg - r_a, and (dg, db, dv, dz) make stationary the
 * quadratic form of S plus the linear terms -H r_a, -w r_b dg, w r_v dv and r_z dz.
 *
 * Where an integrator restarts, its residuals stand for K inv(D) r_a and its adjoint. They go into
 * dg and da instead, as the linear terms -w inv(D) r_a db and -inv(D') w r_b da. Nothing that an
 * earlier element left then has to cancel in a later one. */
#include "bvp/riccati.h"
#include "bvp/riccati_stage.h"

#include <cblas.h>
#include <string.h>

/* The part of r_a or r_b that does not go into a restart. */
static double direct_part(const bvp_collocation *c, int j, int element, double residual)
{
    return collocation_restarts(c, j, element) ? 0 : residual;
}

static void load_node(const bvp_collocation *c, int node, const double *residual, double *load)
{
    const int channels = c->system->channels;
    const double *r = residual + (size_t)node * c->locals;
    const double *shift = c->shift + (size_t)node * c->locals;
    const double *hessian = c->hessian + (size_t)node * c->width * c->width;
    for (int k = 0; k < c->width; k++) {
        load[k] = k >= 2 * channels && k < c->locals ? c->weight[node] * r[k] : 0;
    }
    for (int j = 0; j < channels; j++, hessian += c->width) {
        const double r_a = direct_part(c, j, node / c->mesh->rule.count, r[j]);
        load[j] -= c->weight[node] * shift[j] * r_a;
        for (int k = 0; r_a != 0 && k < c->width; k++) {
            load[k] -= hessian[k] * r_a;
        }
    }
}

/* D is the element's length times the inverse of the rule's `slope`. */
static void load_restart(const bvp_collocation *c, int j, const double *residual, double *load)
{
    const radau_rule *rule = &c->mesh->rule;
    const size_t s = rule->count;
    const int b = c->system->channels + j;
    for (size_t i = 0; i < s; i++) {
        for (size_t k = 0; k < s; k++) {
            load[i * c->width + b] -=
                rule->weight[i] * rule->slope[i][k] * residual[k * c->locals + j];
            load[i * c->width + j] -=
                rule->slope[k][i] * rule->weight[k] * residual[k * c->locals + b];
        }
    }
}

static double *filter_state(const bvp_riccati *sweep, int channel)
{
    return sweep->filter_states + (size_t)channel * sweep->c->most_states;
}

/* `border` gathers the linear term of the constants. */
static void sweep_back(bvp_riccati *sweep, int element, const double *residual, double *border)
{
    const bvp_collocation *c = sweep->c;
    const riccati_stage *stage = &sweep->stages[element];
    const int channels = c->system->channels;
    const int s = c->mesh->rule.count;
    const int first = element * s;
    for (int i = 0; i < s; i++) {
        load_node(c, first + i, residual, sweep->load + (size_t)i * c->width);
    }
    for (int j = 0; j < channels; j++) {
        if (collocation_restarts(c, j, element)) {
            load_restart(c, j, residual + (size_t)first * c->locals, sweep->load);
        }
        transfer_backward(collocation_transfer(c, j, element), s, sweep->load + j, c->width,
                          sweep->block + (size_t)j * s, 1, filter_state(sweep, j));
    }
    for (int i = 0; i < s; i++) {
        const double *load = sweep->load + (size_t)i * c->width;
        const double *r_b = residual + (size_t)(first + i) * c->locals + channels;
        for (int j = 0; j < channels; j++) {
            sweep->block[j * s + i] -= c->weight[first + i] * direct_part(c, j, element, r_b[j]);
        }
        for (int k = channels; k < c->locals; k++) {
            sweep->block[k * s + i] = load[k];
        }
        for (int k = c->locals; k < c->width; k++) {
            border[k - c->locals] += load[k];
        }
    }
    symmetric_reduce(&stage->M, sweep->block, 1);
    symmetric_divide(&stage->M, sweep->block, stage->partial, 1);
    if (stage->states == 0) {
        return;
    }
    memset(sweep->X, 0, stage->states * sizeof(double));
    cblas_dgemv(CblasColMajor, CblasNoTrans, stage->states, stage->M.size, 1, stage->Y,
                stage->states, stage->partial, 1, 1, sweep->X, 1);
    for (int j = 0; j <= channels; j++) {
        double *part = j < channels ? filter_state(sweep, j) : border;
        const int end = j < channels ? stage->offset[j + 1] : stage->states;
        for (int k = stage->offset[j]; k < end; k++) {
            *part++ -= sweep->X[k];
        }
    }
}

/* The element's (dg, db, dv), given the filters' states and the constants, into sweep->block. */
static void solve_block(bvp_riccati *sweep, const riccati_stage *stage, const double *constants)
{
    const int channels = sweep->c->system->channels;
    for (int j = 0; j <= channels; j++) {
        const int end = j < channels ? stage->offset[j + 1] : stage->states;
        memcpy(sweep->X + stage->offset[j], j < channels ? filter_state(sweep, j) : constants,
               (end - stage->offset[j]) * sizeof(double));
    }
    memset(sweep->work, 0, stage->M.size * sizeof(double));
    if (stage->states > 0) {
        cblas_dgemv(CblasColMajor, CblasTrans, stage->states, stage->M.size, 1, stage->Y,
                    stage->states, sweep->X, 1, 1, sweep->work, 1);
    }
    symmetric_divide(&stage->M, sweep->work, sweep->block, 1);
    for (int k = 0; k < stage->M.size; k++) {
        sweep->block[k] = -(sweep->block[k] + stage->partial[k]);
    }
    symmetric_restore(&stage->M, sweep->block);
}

static void sweep_forward(bvp_riccati *sweep, int element, const double *residual, double *step)
{
    const bvp_collocation *c = sweep->c;
    const int channels = c->system->channels;
    const int s = c->mesh->rule.count;
    solve_block(sweep, &sweep->stages[element], step + (size_t)c->nodes * c->locals);
    step += (size_t)element * s * c->locals;
    residual += (size_t)element * s * c->locals;
    for (int j = 0; j < channels; j++) {
        transfer_forward(collocation_transfer(c, j, element), s, sweep->block + (size_t)j * s, 1,
                         step + j, c->locals, filter_state(sweep, j));
    }
    for (int i = 0; i < s; i++, step += c->locals, residual += c->locals) {
        for (int k = 0; k < c->locals; k++) {
            step[k] = k < channels ? step[k] - direct_part(c, k, element, residual[k])
                                   : sweep->block[k * s + i];
        }
    }
}

void riccati_solve(bvp_riccati *sweep, const double *residual, double *step)
{
    const bvp_collocation *c = sweep->c;
    const size_t first_constant = (size_t)c->nodes * c->locals;
    double *constants = step + first_constant;
    memcpy(constants, residual + first_constant, c->system->constants * sizeof(double));
    for (int e = c->mesh->count - 1; e >= 0; e--) {
        sweep_back(sweep, e, residual, constants);
    }
    symmetric_reduce(&sweep->border, constants, 1);
    symmetric_divide(&sweep->border, constants, sweep->X, 1);
    for (int k = 0; k < c->system->constants; k++) {
        constants[k] = -sweep->X[k];
    }
    symmetric_restore(&sweep->border, constants);
    for (int e = 0; e < c->mesh->count; e++) {
        sweep_forward(sweep, e, residual, step);
    }
}

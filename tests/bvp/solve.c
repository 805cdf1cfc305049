#include "tests/bvp/solve.h"

#include "bvp/banded.h"
#include "bvp/newton.h"
#include "bvp/scale.h"

#include <cblas.h>

enum {
    MAX_NEWTON_STEPS = 100
};

typedef struct iteration {
    bvp_collocation *c;
    bvp_banded *banded;
    double *x_scale, *residual_scale;
    double *last_step; /* too small for the line search to judge, so taken without it */
    double tolerance;
} iteration;

static bool find_residual(void *context, const double *x, double *residual)
{
    const iteration *it = context;
    if (!collocation_evaluate(it->c, x, false)) {
        return false;
    }
    collocation_residual(it->c, x, residual);
    return true;
}

static newton_verdict find_step(void *context, const double *x, const double *residual,
                                double *step)
{
    const iteration *it = context;
    if (!collocation_evaluate(it->c, x, true) || !banded_factor(it->banded)) {
        return NEWTON_FAIL;
    }
    banded_solve(it->banded, residual, step);
    if (scale_relative(it->c->size, step, x, it->x_scale) > it->tolerance) {
        return NEWTON_GO_ON;
    }
    cblas_dcopy(it->c->size, step, 1, it->last_step, 1);
    return NEWTON_DONE;
}

static void fill_scales(const iteration *it)
{
    const bvp_collocation *c = it->c;
    for (int k = 0; k < c->size; k++) {
        const int entry = collocation_entry_of(c, k);
        it->x_scale[k] = c->system->scale[entry];
        it->residual_scale[k] =
            entry < 2 * c->system->channels ? it->x_scale[k] : scale_of_gradient(c->system, entry);
    }
}

bvp_outcome bvp_solve(bvp_collocation *c, double *x, double tolerance)
{
    arena memory = {0};
    iteration it = {.c = c, .banded = banded_create(c, &memory), .tolerance = tolerance};
    it.x_scale = arena_doubles(&memory, c->size);
    it.residual_scale = arena_doubles(&memory, c->size);
    it.last_step = arena_doubles(&memory, c->size);
    newton_solver *newton = newton_create(c->size);
    bvp_outcome outcome = BVP_NO_MEMORY;
    if (newton && !memory.failed) {
        const newton_problem problem = {.size = c->size,
                                        .residual = find_residual,
                                        .step = find_step,
                                        .x_scale = it.x_scale,
                                        .residual_scale = it.residual_scale,
                                        .max_steps = MAX_NEWTON_STEPS,
                                        .context = &it};
        fill_scales(&it);
        outcome = newton_solve(newton, &problem, x);
        cblas_daxpy(c->size, 1, it.last_step, 1, x, 1);
    }
    newton_free(newton);
    arena_free(&memory);
    return outcome != BVP_CONVERGED && bvp_interrupted(c->system) ? BVP_INTERRUPTED : outcome;
}

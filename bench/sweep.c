#include "bench/sweep.h"

#include "bench/measure.h"
#include "bvp/bank.h"
#include "bvp/riccati.h"
#include "lib/moments.h"

#include <cblas.h>

typedef struct heat_step {
    bvp_filter filter;
    bvp_system system;
    bvp_mesh mesh;
    bvp_collocation collocation;
    bvp_riccati *sweep;
    double *hessian; /* of H, which is quadratic */
    double *x, *residual, *step;
    bool failed;
} heat_step;

/* H = h sum a_i^2 + v^2 / 2 + sum b_i ((a_(i-1) - 2 a_i + a_(i+1)) / h^2 + sin(pi i h) v) */
static void write_hessian(int n, double *hessian)
{
    const int width = 2 * n + 1;
    const double h = 1.0 / (n + 1);
    for (int i = 0; i < n; i++) {
        const int b = n + i;
        hessian[i * width + i] = 2 * h;
        for (int j = i > 0 ? i - 1 : 0; j <= i + 1 && j < n; j++) {
            hessian[b * width + j] = hessian[j * width + b] = (j == i ? -2 : 1) / (h * h);
        }
        hessian[b * width + 2 * n] = hessian[2 * n * width + b] = sin(FO_PI * (i + 1) * h);
    }
    hessian[width * width - 1] = 1;
}

static bool evaluate(void *context, bvp_term term, const bvp_time *time, const double *point,
                     bvp_values *values)
{
    const heat_step *s = context;
    const int width = bvp_width(&s->system);
    const double factor = term == BVP_RUNNING ? 1 : 0;
    (void)time;
    values->integrand = 0;
    cblas_dgemv(CblasRowMajor, CblasNoTrans, width, width, factor, s->hessian, width, point, 1, 0,
                values->gradient, 1);
    for (int k = 0; values->hessian && k < width * width; k++) {
        values->hessian[k] = factor * s->hessian[k];
    }
    return true;
}

/* Every element keeps every moment, so that all elements cost the same. */
static bool create_system(heat_step *s, int states, arena *memory)
{
    const size_t width = 2 * states + 1;
    double *scale = arena_doubles(memory, width);
    const int *filter_of = arena_ints(memory, states);
    s->hessian = arena_doubles(memory, width * width);
    moment_table table;
    if (memory->failed || !moments_compressed(&table, memory, 0.5, SWEEP_MOMENTS, 1e7)) {
        return false;
    }
    for (size_t k = 0; k < width; k++) {
        scale[k] = 1;
    }
    write_hessian(states, s->hessian);
    s->filter =
        filter_bank(table.count, table.rate, table.weight, table.order, table.direct, INFINITY);
    s->system = (bvp_system){.channels = states,
                             .algebraic = 1,
                             .filter_count = 1,
                             .filters = &s->filter,
                             .filter_of = filter_of,
                             .scale = scale,
                             .cost_scale = 1,
                             .evaluate = evaluate,
                             .context = s};
    return true;
}

static bool create_step(heat_step *s, int elements, arena *memory)
{
    if (!mesh_uniform(&s->mesh, memory, elements, SWEEP_NODES) ||
        !collocation_init(&s->collocation, &s->system, &s->mesh, memory)) {
        return false;
    }
    s->sweep = riccati_create(&s->collocation, memory);
    s->x = arena_doubles(memory, s->collocation.size);
    s->residual = arena_doubles(memory, s->collocation.size);
    s->step = arena_doubles(memory, s->collocation.size);
    for (int k = 0; s->x && k < s->collocation.size; k++) {
        s->x[k] = 1;
    }
    return !memory->failed;
}

static void factor(void *context)
{
    heat_step *s = context;
    s->failed |= riccati_factor(s->sweep) < 0;
}

static void newton_step(void *context)
{
    heat_step *s = context;
    s->failed |= !collocation_evaluate(&s->collocation, s->x, true);
    collocation_residual(&s->collocation, s->x, s->residual);
    factor(s);
    riccati_solve(s->sweep, s->residual, s->step);
}

/* The leading terms of riccati_factor(), with symmetric products counted by their lower half. */
static double count_flops(const bvp_collocation *c)
{
    const double channels = c->system->channels;
    const double block = c->locals * SWEEP_NODES;
    double flops = 0;
    for (int e = 0; e < c->mesh->count; e++) {
        const double in = channels * collocation_transfer(c, 0, e)->in;
        const double out = channels * collocation_transfer(c, 0, e)->out;
        flops += 2 * out * out * SWEEP_NODES;                /* P B */
        flops += channels * out * SWEEP_NODES * SWEEP_NODES; /* B' P B */
        flops += block * block * block / 3;                  /* M = L D L' */
        flops += in * block * block;                         /* Y = N' inv(L') */
        flops += in * in * block;                            /* Y inv(D) Y' */
    }
    return flops;
}

sweep_cost sweep_measure(int states, int elements)
{
    const sweep_cost failure = {NAN, NAN, NAN, NAN};
    const double heap_before = heap_bytes();
    arena memory = {0};
    heat_step s = {0};
    sweep_cost cost = failure;
    if (create_system(&s, states, &memory) && create_step(&s, elements, &memory)) {
        cost.bytes = heap_bytes() - heap_before;
        cost.step_seconds = least_seconds(newton_step, &s, 1);
        cost.factor_seconds = least_seconds(factor, &s, 1);
        cost.factor_flops = count_flops(&s.collocation);
    }
    arena_free(&memory);
    return s.failed ? failure : cost;
}

enum {
    ORDER = 1000,
    ENTRIES = ORDER * ORDER
};

static void multiply(void *context)
{
    double *a = context;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, ORDER, ORDER, ORDER, 1, a, ORDER,
                a + ENTRIES, ORDER, 0, a + 2 * ENTRIES, ORDER);
}

double dgemm_speed(void)
{
    arena memory = {0};
    double *matrices = arena_doubles(&memory, 3 * ENTRIES);
    double seconds = NAN;
    if (matrices) {
        for (int k = 0; k < 2 * ENTRIES; k++) {
            matrices[k] = sin(k);
        }
        seconds = least_seconds(multiply, matrices, 1);
    }
    arena_free(&memory);
    return 2.0 * ORDER * ENTRIES / seconds;
}

/* The discrete Lagrangian S of collocation.h, differenced in the anchor with its unknowns held. */
#include "ocp/driver/anchor_slope.h"

#include "ocp/hamiltonian/kernel_tables.h"
#include <string.h>

/* Only the last segment grows with the span. */
static bool move_mesh(bvp_mesh *moved, const bvp_mesh *mesh, const ocp_model *m, double span,
                      arena *memory)
{
    const double fixed = m->break_count > 0 ? m->breaks[m->break_count - 1] - m->start : 0;
    *moved = (bvp_mesh){0};
    for (int e = 0; e < mesh->count; e++) {
        bvp_element element = mesh->elements[e];
        element.length *= m->held.span / span;
        element.length *=
            element.segment == m->break_count ? (span - fixed) / (m->held.span - fixed) : 1;
        mesh_append(moved, memory, element);
    }
    mesh_finish(moved, mesh->rule.count);
    return !memory->failed;
}

/* Writes x with a = a0 + K g, for the g of `solved`. */
static void filter_rates(bvp_collocation *c, const bvp_collocation *solved, const double *nodal,
                         double *x)
{
    memcpy(x, nodal, c->size * sizeof *x);
    for (int j = 0; j < c->system->channels; j++) {
        collocation_filter_rates_of(c, solved, j, x);
    }
}

static double lagrangian(const trajectory *path, bvp_collocation *c, const bvp_collocation *solved,
                         const double *x)
{
    const ocp_model *m = path->model;
    if (!collocation_evaluate(c, x, false)) {
        return NAN;
    }
    double sum = 0;
    for (int i = 0; i < c->nodes; i++) {
        const size_t offset = (size_t)i * c->width;
        for (int k = 0; k < c->width; k++) {
            const double value = x[trajectory_entry(path, i, k)];
            sum += m->symbols[k].is_multiplier ? value * c->gradient[offset + k] : 0;
            if (m->symbols[k].group == SYMBOL_BACKWARD) {
                sum -= value * solved->gradient[offset + k] * (c->weight[i] / solved->weight[i]);
            }
        }
    }
    return c->total + sum;
}

/* Of the model with its data anchored at this span. The price and the spring do not move. */
static double lagrangian_at(solver *s, const mesh_result *r, const bvp_collocation *solved,
                            double span, arena *memory)
{
    ocp_model moved = *s->model;
    pontryagin h;
    bvp_mesh mesh;
    bvp_collocation c;
    double *x = arena_doubles(memory, solved->size);
    moved.held = (anchor){.span = span};
    if (!pontryagin_init(&h, &moved, s->h.f->user, memory) ||
        !move_mesh(&mesh, &r->mesh, s->model, span, memory)) {
        return NAN;
    }
    memcpy(h.scale, s->h.scale, moved.symbol_count * sizeof(double));
    h.system.cost_scale = s->h.system.cost_scale;
    if (!pontryagin_set_tables(&h, mesh_result_table_needs(r), memory) ||
        !collocation_init(&c, &h.system, &mesh, memory)) {
        return NAN;
    }
    filter_rates(&c, solved, r->path.x, x);
    return lagrangian(&r->path, &c, solved, x);
}

/* Relative steps: of the span, for ten digits by central differences, and of the last segment,
 * which takes the whole change. */
static const double span_step = 1e-5;
static const double segment_step = 1e-3;

bool measure_anchor_slope(solver *s, const mesh_result *r, double *slope)
{
    const ocp_model *m = s->model;
    const double last_break = m->break_count > 0 ? m->breaks[m->break_count - 1] : m->start;
    const double step =
        fmin(span_step * m->held.span, segment_step * (m->start + m->held.span - last_break));
    arena memory = {0};
    bvp_collocation solved;
    *slope = NAN;
    if (pontryagin_set_tables(&s->h, mesh_result_table_needs(r), &memory) &&
        collocation_init(&solved, &s->h.system, &r->mesh, &memory) &&
        collocation_evaluate(&solved, r->path.x, false)) {
        *slope = (lagrangian_at(s, r, &solved, m->held.span + step, &memory) -
                  lagrangian_at(s, r, &solved, m->held.span - step, &memory)) /
                 (2 * step);
    }
    const bool failed = memory.failed;
    arena_free(&memory);
    return !failed;
}

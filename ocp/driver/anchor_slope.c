/* The discrete Lagrangian S of collocation.h, differenced in the anchor with its unknowns held. */
#include "ocp/driver/moving_breaks.h"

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
    for (size_t k = 0; k < (size_t)c->nodes * c->width; k++) {
        c->gradient[k] =
            solved->gradient[k] / solved->weight[k / c->width] * c->weight[k / c->width];
    }
    for (int j = 0; j < c->system->channels; j++) {
        collocation_filter(c, j, c->gradient, bvp_start(c->system, j), NULL, x);
    }
}

static double lagrangian(const ocp_model *m, bvp_collocation *c, const bvp_collocation *solved,
                         const double *x)
{
    if (!collocation_evaluate(c, x, false)) {
        return NAN;
    }
    double sum = 0;
    for (int i = 0; i < c->nodes; i++) {
        const size_t offset = (size_t)i * c->width;
        collocation_point(c, x, i, c->point);
        for (int k = 0; k < c->width; k++) {
            sum += m->symbols[k].dual ? c->point[k] * c->gradient[offset + k] : 0;
            if (m->symbols[k].group == SYMBOL_BACKWARD) {
                sum -=
                    c->point[k] * solved->gradient[offset + k] * (c->weight[i] / solved->weight[i]);
            }
        }
    }
    return c->total + sum;
}

static double lagrangian_at(solver *s, const mesh_solve *l, const bvp_collocation *solved,
                            double span, arena *memory)
{
    bvp_mesh mesh;
    bvp_collocation c;
    double *x = arena_doubles(memory, solved->size);
    if (!move_mesh(&mesh, &l->mesh, s->model, span, memory) ||
        !collocation_init(&c, &s->h.system, &mesh, memory)) {
        return NAN;
    }
    filter_rates(&c, solved, l->path.x, x);
    s->h.f.data_span = span;
    return lagrangian(s->model, &c, solved, x);
}

bool measure_anchor_slope(solver *s, const mesh_solve *l, double *slope)
{
    const ocp_model *m = s->model;
    const double last_break = m->break_count > 0 ? m->breaks[m->break_count - 1] : m->start;
    const double step = fmin(1e-5 * m->held.span, 1e-3 * (m->start + m->held.span - last_break));
    arena memory = {0};
    bvp_collocation solved;
    *slope = NAN;
    if (pontryagin_set_tables(&s->h, &l->mesh, l->accuracy, &memory) &&
        collocation_init(&solved, &s->h.system, &l->mesh, &memory) &&
        collocation_evaluate(&solved, l->path.x, false)) {
        *slope = (lagrangian_at(s, l, &solved, m->held.span + step, &memory) -
                  lagrangian_at(s, l, &solved, m->held.span - step, &memory)) /
                 (2 * step);
    }
    const bool failed = memory.failed;
    arena_free(&memory);
    return !failed;
}

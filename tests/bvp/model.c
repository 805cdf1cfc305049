#include "tests/bvp/model.h"

#include "tests/support/testing.h"

static bool find_gradient(const model *m, model_term *term, const bvp_time *time,
                          const double *point, double *gradient)
{
    const double step = 1e-100;
    const int width = bvp_width(&m->system);
    double complex p[MODEL_WIDTH];
    bool finite = true;
    for (int k = 0; k < width; k++) {
        p[k] = point[k];
    }
    for (int k = 0; k < width; k++) {
        p[k] = point[k] + step * I;
        gradient[k] = term ? cimag(term(m, time, p)) / step : 0;
        p[k] = point[k];
        finite = finite && isfinite(gradient[k]);
    }
    return finite;
}

/* Central differences, which are exact for a cubic term. */
static void find_hessian(const model *m, model_term *term, const bvp_time *time,
                         const double *point, double *hessian)
{
    const int width = bvp_width(&m->system);
    double moved[MODEL_WIDTH];
    double above[MODEL_WIDTH] = {0};
    double below[MODEL_WIDTH] = {0};
    for (int k = 0; k < width; k++) {
        const double step = 1e-4 * (1 + fabs(point[k]));
        memcpy(moved, point, width * sizeof *point);
        moved[k] = point[k] + step;
        find_gradient(m, term, time, moved, above);
        moved[k] = point[k] - step;
        find_gradient(m, term, time, moved, below);
        for (int j = 0; j <= k; j++) {
            hessian[k * width + j] = hessian[j * width + k] = (above[j] - below[j]) / (2 * step);
        }
    }
}

static bool evaluate(void *context, bvp_term which, const bvp_time *time, const double *point,
                     bvp_values *values)
{
    const model *m = context;
    model_term *const terms[] = {m->running, m->start, m->end};
    values->integrand = 0;
    if (values->hessian) {
        find_hessian(m, terms[which], time, point, values->hessian);
    }
    return find_gradient(m, terms[which], time, point, values->gradient);
}

static void build_mesh(model *m, model_mesh shape)
{
    double t = 0;
    while (t < 1) {
        double length = 1.0 / shape.count;
        while (shape.smallest > 0 && length > shape.smallest &&
               (fmod(t, length) != 0 || fabs(t + length / 2 - shape.focus) < 1.5 * length)) {
            length /= 2;
        }
        const int segment = shape.jump > 0 && t + length / 2 > shape.jump;
        ck_assert(
            mesh_append(&m->mesh, &m->memory, (bvp_element){.length = length, .segment = segment}));
        t += length;
    }
    mesh_finish(&m->mesh, shape.nodes);
}

void model_init(model *m, model_mesh shape)
{
    for (int k = 0; k < MODEL_WIDTH; k++) {
        m->scale[k] = 1;
    }
    for (int f = 0; f < COUNT_OF(m->filters); f++) {
        m->filters[f] = m->filters[f].fill ? m->filters[f] : filter_integrator();
    }
    m->system.filter_count = COUNT_OF(m->filters);
    m->system.filters = m->filters;
    m->system.filter_of = m->filter_of;
    m->system.scale = m->scale;
    m->system.cost_scale = 1;
    m->system.evaluate = evaluate;
    m->system.context = m;
    build_mesh(m, shape);
    ck_assert(collocation_init(&m->c, &m->system, &m->mesh, &m->memory));
    m->x = arena_doubles(&m->memory, m->c.size);
}

double model_time(const model *m, int node)
{
    return mesh_node_time(&m->mesh, node).elapsed;
}

double *model_entry(const model *m, int node, int entry)
{
    return m->x + (size_t)(entry < m->c.locals ? node : m->c.nodes - 1) * m->c.locals + entry;
}

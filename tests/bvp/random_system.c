#include "tests/bvp/random_system.h"

#include "bvp/bank.h"
#include "bvp/shift.h"
#include "tests/support/testing.h"

static bool is_adjoint(const random_system *r, int i)
{
    return i >= r->system.channels && i < 2 * r->system.channels;
}

/* Unless `factor` is -1, the wave is multiplied by that entry of the point over its scale. */
static void add_wave(const random_system *r, const wave *w, int factor, double t,
                     const double *point, bvp_values *values)
{
    const int width = bvp_width(&r->system);
    double slope[RANDOM_WIDTH];
    double of_factor[RANDOM_WIDTH];
    double angle = w->phase + 3 * t;
    for (int i = 0; i < width; i++) {
        slope[i] = r->is_control && is_adjoint(r, i) ? 0 : w->direction[i] / r->scale[i];
        of_factor[i] = i == factor ? r->system.cost_scale / r->scale[i] : 0;
        angle += slope[i] * point[i];
    }
    const double height = factor < 0 ? r->system.cost_scale : of_factor[factor] * point[factor];
    values->integrand += height * sin(angle);
    for (int i = 0; i < width; i++) {
        values->gradient[i] += height * cos(angle) * slope[i] + of_factor[i] * sin(angle);
        for (int j = 0; values->hessian && j < width; j++) {
            values->hessian[i * width + j] +=
                cos(angle) * (of_factor[i] * slope[j] + of_factor[j] * slope[i]) -
                height * sin(angle) * (slope[i] * slope[j]);
        }
    }
}

static bool evaluate(void *context, bvp_term term, const bvp_time *time, const double *point,
                     bvp_values *values)
{
    const random_system *r = context;
    const size_t width = bvp_width(&r->system);
    values->integrand = 0;
    memset(values->gradient, 0, width * sizeof(double));
    if (values->hessian) {
        memset(values->hessian, 0, width * width * sizeof(double));
    }
    for (int k = 0; k < RANDOM_WAVES; k++) {
        const bool is_rate = r->is_control && term == BVP_RUNNING && is_adjoint(r, k);
        add_wave(r, &r->waves[term][k], is_rate ? k : -1, time->elapsed, point, values);
    }
    return true;
}

static int random_int(random_system *r, int low, int high)
{
    return (int)floor(random_between(&r->seed, low, high + 1));
}

static void draw_filters(random_system *r)
{
    r->filters[0] = filter_integrator();
    for (int f = 1; f < RANDOM_FILTERS; f++) {
        bvp_filter *bank = &r->filters[f];
        *bank = filter_bank(0, r->rate[f], r->weight[f], 0, 0, 30);
        bank->count = random_int(r, 0, RANDOM_RATES);
        bank->power = random_between(&r->seed, 0.1, 0.9);
        bank->direct = random_between(&r->seed, 0.05, 0.5);
        for (int k = 0; k < bank->count; k++) {
            r->rate[f][k] = pow(4, k + random_between(&r->seed, 0, 0.5));
            r->weight[f][k] = random_between(&r->seed, 0.1, 0.5) / (k + 1);
        }
    }
    if (r->delay > 0) {
        r->filters[RANDOM_FILTERS - 1] = filter_shift(r->delay);
    }
}

static void draw_system(random_system *r, double decades)
{
    r->system = (bvp_system){.filter_count = RANDOM_FILTERS,
                             .filters = r->filters,
                             .filter_of = r->filter_of,
                             .scale = r->scale,
                             .evaluate = evaluate,
                             .context = r};
    const int n = r->system.channels = random_int(r, 1, 3);
    r->system.algebraic = random_int(r, r->is_control, 3);
    r->system.constants = random_int(r, 0, 3);
    r->system.cost_scale = pow(10, decades * random_between(&r->seed, -0.5, 0.5));
    for (int i = 0; i < RANDOM_WIDTH; i++) {
        r->filter_of[i] = random_int(r, 0, RANDOM_FILTERS - 1);
        r->scale[i] = i >= n && i < 2 * n ? r->system.cost_scale / r->scale[i - n]
                                          : pow(10, decades * random_between(&r->seed, -0.5, 0.5));
    }
    for (int k = 0; k < 3 * RANDOM_WAVES; k++) {
        wave *w = &r->waves[k % 3][k / 3];
        w->phase = random_between(&r->seed, -3, 3);
        for (int i = 0; i < RANDOM_WIDTH; i++) {
            w->direction[i] = random_between(&r->seed, -0.6, 0.6);
        }
    }
}

/* Graded toward both ends, and uneven: a short element feels more states than its neighbours. */
static void draw_mesh(random_system *r, double decades)
{
    double total = 0;
    const int count = (int)(2 * decades) + random_int(r, -1, 3);
    for (int e = 0; e < count; e++) {
        const double depth = decades * fabs(2 * (e + 0.5) / count - 1);
        const double length = pow(10, -depth - random_between(&r->seed, 0, 1));
        ck_assert(mesh_append(&r->mesh, &r->memory, (bvp_element){.length = length}));
        total += length;
    }
    for (int e = 0; e < r->mesh.count; e++) {
        r->mesh.elements[e].length /= total;
    }
    mesh_finish(&r->mesh, random_int(r, 2, 5));
}

double random_entry_scale(const random_system *r, int index)
{
    const int all_locals = r->c.nodes * r->c.locals;
    return r->scale[index < all_locals ? index % r->c.locals : r->c.locals + index - all_locals];
}

double *random_vector(random_system *r)
{
    double *vector = arena_doubles(&r->memory, r->c.size);
    for (int k = 0; k < r->c.size; k++) {
        vector[k] = random_entry_scale(r, k) * random_between(&r->seed, -1, 1);
    }
    return vector;
}

void random_shift(random_system *r)
{
    for (int k = 0; k < r->c.mesh->count * r->c.locals; k++) {
        r->c.damping[k] = 0.01 * (k % 3);
    }
    for (int k = 0; k < r->c.size; k++) {
        r->c.shift[k] =
            random_between(&r->seed, 0, r->system.cost_scale) / pow(random_entry_scale(r, k), 2);
    }
}

static void draw(random_system *r, double decades)
{
    draw_filters(r);
    draw_system(r, decades);
    draw_mesh(r, decades);
    ck_assert(collocation_init(&r->c, &r->system, &r->mesh, &r->memory));
    r->x = random_vector(r);
    r->residual = arena_doubles(&r->memory, r->c.size);
    ck_assert(collocation_evaluate(&r->c, r->x, true));
    collocation_residual(&r->c, r->x, r->residual);
}

static double delay_for(int seed)
{
    return seed % 4 == 3 ? 0.6 / (1 + seed % 7) : 0;
}

void random_system_init(random_system *r, int seed, double decades)
{
    *r = (random_system){.seed = seed, .delay = delay_for(seed)};
    draw(r, decades);
}

void random_control_init(random_system *r, int seed, double decades)
{
    *r = (random_system){.seed = seed, .is_control = true, .delay = delay_for(seed)};
    draw(r, decades);
}

void random_convexify(random_system *r, double curvature)
{
    for (int k = 0; k < r->c.size; k++) {
        const int entry = collocation_entry_of(&r->c, k);
        const bool is_v = entry >= 2 * r->system.channels && entry < r->c.locals;
        r->c.shift[k] = is_v ? curvature * r->system.cost_scale / pow(r->scale[entry], 2) : 0;
    }
}

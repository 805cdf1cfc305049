#include "ocp/estimate/watch.h"

#include "ocp/discrete/indicator.h"

#include <float.h>

typedef struct excess_table {
    double *excess; /* [node][requirement]: by how much it is passed */
    double *sizes;  /* by requirement */
} excess_table;

/* Every unknown changes by about its scale. Terms that cancel only make a check stricter. */
static void seed_slopes(const pontryagin *h)
{
    for (int k = 0; k < model_width(h->model); k++) {
        h->f->symbols[k] += dual(0, k == h->model->span ? 0 : h->scale[k] * (1 - 0.5 / (k + 1)));
    }
}

/* A requirement's size is its mean distance from its limit, or what the unknowns can change it by
 * if that is less. Both are in its own units. Returns false without memory. */
static bool tabulate(excess_table *t, pontryagin *h, const trajectory *path, const double *x,
                     arena *memory)
{
    const ocp_model *m = h->model;
    const int count = m->requirement_count;
    *t = (excess_table){arena_doubles(memory, (size_t)mesh_nodes(path->mesh) * count),
                        arena_doubles(memory, count)};
    for (int node = 0; !memory->failed && node < mesh_nodes(path->mesh); node++) {
        const bvp_time time = mesh_node_time(path->mesh, node);
        trajectory_load_node(path, x, node, h->f->symbols);
        seed_slopes(h);
        functions_set_watched(h->f, &time);
        for (int i = 0; i < count; i++) {
            const requirement *r = &m->requirements[i];
            const fo_num value =
                r->how == BY_WATCH ? form_value(m, r->value, &time, h->f->symbols) : 0;
            const double real = fo_real(value);
            t->excess[(size_t)node * count + i] =
                isnan(real) ? INFINITY : fmax(real - r->allowed.upper, r->allowed.lower - real);
            t->sizes[i] += mesh_node_weight(path->mesh, node) * fabs(dual_slope(value));
        }
    }
    for (int i = 0; !memory->failed && i < count; i++) {
        const double distance = column_mean_size(&(column){path->mesh, t->excess + i, count});
        t->sizes[i] = isfinite(distance) ? fmax(fmin(distance, t->sizes[i]), DBL_MIN) : 1;
    }
    return !memory->failed;
}

double *watched_sizes(pontryagin *h, const trajectory *path, arena *memory)
{
    excess_table table;
    if (model_watches(h->model) == 0) {
        return arena_doubles(memory, h->model->requirement_count);
    }
    return tabulate(&table, h, path, path->x, memory) ? table.sizes : NULL;
}

static bool is_broken(const excess_table *t, const trajectory *path, int node, int index,
                      double tolerance)
{
    const int count = path->model->requirement_count;
    const double excess = t->excess[(size_t)node * count + index];
    if (path->model->requirements[index].how != BY_WATCH ||
        !(excess > tolerance * t->sizes[index])) {
        return false;
    }
    const column values = {path->mesh, t->excess + index, count};
    return isinf(excess) ||
           !(excess <= tail_margin * column_local_error(&values, node / path->mesh->rule.count));
}

/* The requirement, or -1. Within a family that shares its units, as the sides of a polygon do, the
 * largest excess is the deepest cut; between families, the largest relative one. */
static int most_broken(const excess_table *t, const trajectory *path, int node, double tolerance,
                       bool relative)
{
    const int count = path->model->requirement_count;
    int worst = -1;
    double most = 0;
    for (int i = 0; i < count; i++) {
        const double amount = t->excess[(size_t)node * count + i] / (relative ? t->sizes[i] : 1);
        if (amount > most && is_broken(t, path, node, i, tolerance)) {
            worst = i;
            most = amount;
        }
    }
    return worst;
}

int watch_nodes(pontryagin *h, const trajectory *path, const double *x, double tolerance,
                bool *imposed)
{
    const ocp_model *m = h->model;
    if (model_watches(m) == 0) {
        return 0;
    }
    arena memory = {0};
    excess_table table;
    int marked = tabulate(&table, h, path, x, &memory) ? 0 : -1;
    for (int k = 0; marked >= 0 && k < 2 * mesh_nodes(path->mesh); k++) {
        const int broken = most_broken(&table, path, k / 2, tolerance, k % 2);
        if (broken >= 0) {
            bool *mark = &imposed[watch_index(m, &m->requirements[broken])];
            marked += !*mark;
            *mark = true;
        }
    }
    arena_free(&memory);
    return marked;
}

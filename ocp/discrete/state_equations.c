#include "ocp/discrete/state_equations.h"

static int component_of(const pontryagin *h, int multiplier)
{
    int o = 0;
    while (h->f->terms[BVP_RUNNING].items[o].multiplier != multiplier) {
        o++;
    }
    return o;
}

static bool is_equation(const row *r)
{
    return r->where == ALONG_PATH && r->slack < 0 && r->defines < 0;
}

static bool is_undefined(const ocp_model *m, int index, bool with_controls)
{
    const symbol *s = &m->symbols[index];
    for (const quantity *q = m->quantities; q != m->quantities + m->quantity_count; q++) {
        if (q->name == s->name && q->kind == FO_VAR_CONTROL && !with_controls) {
            return false;
        }
    }
    return !s->is_multiplier && !s->slack && !s->is_set_by_row;
}

/* The user's equations join in when they match the unknown functions in number. */
static void list_unknowns(state_equations *q)
{
    const ocp_model *m = q->h->model;
    int count = 0;
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        if (!c->right) {
            q->symbol[count] = c->y;
            q->component[count++] = component_of(q->h, c->multiplier);
        }
    }
    q->ivp.channels = count;
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        if (r->defines >= 0) {
            q->symbol[count] = r->defines;
            q->component[count++] = component_of(q->h, r->multiplier);
        }
    }
    int rows = count;
    int columns = count;
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        if (is_equation(r)) {
            q->component[rows++] = component_of(q->h, r->multiplier);
        }
    }
    for (int k = m->first[SYMBOL_ALGEBRAIC]; k < model_locals(m); k++) {
        if (is_undefined(m, k, !m->optimised)) {
            q->symbol[columns++] = k;
        }
    }
    count = rows == columns ? rows : count;
    q->ivp.algebraic = count - q->ivp.channels;
    q->component[count] = 0; /* the running cost */
}

/* From the last batch of h->d. `values` and `jacobian` may be NULL. */
static void read_batch(const state_equations *q, size_t nodes, double *values, double *jacobian)
{
    const differentiator *d = q->h->d;
    const int n = ivp_unknowns(&q->ivp);
    const size_t count = q->h->f->terms[BVP_RUNNING].count;
    for (size_t node = 0; node < nodes; node++) {
        const double *slopes = d->jacobian + node * d->unknowns * count;
        for (int j = 0; jacobian && j < n; j++) {
            for (int k = 0; k < n; k++) {
                *jacobian++ = slopes[d->position[q->symbol[k]] * count + q->component[j]];
            }
        }
        for (int j = 0; values && j <= n; j++) {
            *values++ = d->value[node * count + q->component[j]];
        }
    }
}

static void load_point(const state_equations *q, const bvp_time *time, const double *unknowns,
                       double *point)
{
    if (q->given) {
        const location at = location_at(q->given->mesh, time);
        for (int k = 0; k < model_width(q->h->model); k++) {
            point[k] = q->is_given[k] ? trajectory_symbol(q->given, &at, k) : 0;
        }
    }
    for (int k = 0; k < ivp_unknowns(&q->ivp); k++) {
        point[q->symbol[k]] = unknowns[k];
    }
}

/* Returns whether all of H's components are finite. If not, h->d records the fault. */
static bool evaluate_batch(const state_equations *q, const term_batch *batch, double *values,
                           double *jacobian)
{
    differentiator *d = q->h->d;
    const bool has_slopes = jacobian && differentiate(d, batch);
    const bool finite = has_slopes ||
                        find_path_values(d, batch->count, batch->times, batch->points, NULL) ||
                        differentiate(d, batch);
    read_batch(q, batch->count, values, jacobian);
    return finite;
}

static bool evaluate(void *context, int count, const bvp_time *times, const double *unknowns,
                     double *values, double *jacobian)
{
    const state_equations *q = context;
    const size_t n = ivp_unknowns(&q->ivp);
    const size_t width = model_width(q->h->model);
    const int most = q->h->d->most_nodes;
    bool finite = true;
    for (int i = 0; i < count; i++) {
        load_point(q, times + i, unknowns + i * n, q->points + i * width);
    }
    for (int i = 0; finite && i < count; i += most) {
        const term_batch batch = {BVP_RUNNING, count - i < most ? count - i : most,
                                  times + i,   q->points + i * width,
                                  NULL,        NULL};
        finite =
            evaluate_batch(q, &batch, values + i * (n + 1), jacobian ? jacobian + i * n * n : NULL);
    }
    return finite;
}

bool state_equations_jacobian(state_equations *q, const trajectory *path, int node,
                              double *jacobian)
{
    const bvp_time time = mesh_node_time(path->mesh, node);
    trajectory_load_node(path, path->x, node, q->h->f->symbols);
    const bool finite = pontryagin_is_finite(q->h, BVP_RUNNING, &time);
    read_batch(q, 1, NULL, jacobian);
    return finite;
}

bool state_equations_determine(state_equations *q, const trajectory *path, bool *determined)
{
    const size_t n = ivp_unknowns(&q->ivp);
    arena memory = {0};
    double *jacobian = arena_doubles(&memory, n * n);
    bool *reads = arena_alloc(&memory, n, sizeof *reads);
    int count = 0;
    for (int node = 0; reads && count < q->ivp.algebraic && node < mesh_nodes(path->mesh); node++) {
        (void)state_equations_jacobian(q, path, node, jacobian);
        for (size_t k = q->ivp.channels * n; k < n * n; k++) {
            const bool is_new =
                !reads[k / n] && (int)(k % n) >= q->ivp.channels && jacobian[k] != 0;
            reads[k / n] |= is_new;
            count += is_new;
        }
    }
    *determined = count == q->ivp.algebraic;
    arena_free(&memory);
    return reads != NULL;
}

bool state_equations_init(state_equations *q, pontryagin *h, arena *memory)
{
    const size_t most = model_width(h->model) + 1;
    *q = (state_equations){.h = h, .symbol = arena_ints(memory, most)};
    q->component = arena_ints(memory, most);
    q->filter_of = arena_ints(memory, most);
    q->start = arena_doubles(memory, most);
    q->scale = arena_doubles(memory, most);
    q->points = arena_doubles(memory, RADAU_MAX_NODES * most);
    q->is_given = arena_alloc(memory, most, sizeof(bool));
    if (memory->failed) {
        return false;
    }
    q->ivp = (bvp_ivp){.filter_of = q->filter_of,
                       .start = q->start,
                       .scale = q->scale,
                       .evaluate = evaluate,
                       .context = q};
    list_unknowns(q);
    for (int k = 0; k < model_width(h->model); k++) {
        q->is_given[k] = !h->model->symbols[k].is_multiplier;
    }
    for (int k = 0; k < ivp_unknowns(&q->ivp); k++) {
        q->is_given[q->symbol[k]] = false;
    }
    return true;
}

void state_equations_bind(state_equations *q, const trajectory *guess)
{
    const pontryagin *h = q->h;
    const int n = ivp_unknowns(&q->ivp);
    q->given = h->model->marches ? NULL : guess;
    q->ivp.filters = h->system.filters;
    q->ivp.filter_count = h->system.filter_count;
    for (int k = 0; k < n; k++) {
        const int index = q->symbol[k];
        const bool is_channel = k < q->ivp.channels;
        q->filter_of[k] = is_channel ? h->filter_of[index] : -1;
        q->start[k] = is_channel ? channel_at_start(&h->model->channels[index]) : guess->x[index];
        q->scale[k] = h->scale[index];
    }
    q->scale[n] = h->system.cost_scale;
}

void state_equations_store(const state_equations *q, const double *marched, int nodes, double *x)
{
    const size_t n = ivp_unknowns(&q->ivp);
    const size_t locals = model_locals(q->h->model);
    for (size_t i = 0; i < (size_t)nodes; i++) {
        for (size_t k = 0; k < n; k++) {
            x[i * locals + q->symbol[k]] = marched[i * n + k];
        }
    }
}

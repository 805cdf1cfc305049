#include "ocp/discrete/scaling.h"

#include "ocp/discrete/indicator.h"

#include <string.h>

/* Mean absolute values over the mesh, with every multiplier at zero. */
typedef struct survey {
    pontryagin *h;
    int width;
    double *size;     /* by symbol; 0 while unknown */
    double *gradient; /* of the cost by a primal symbol; the row's value by a multiplier */
    double *hessian;  /* the cost's curvature, and the rows' slopes in a multiplier's line */
    double *sums;     /* by fo_var */
    double *excess;   /* by the multiplier of an inequality: the largest; negative if it holds */
    bool *vanishes; /* by symbol: a solution has shown it to be zero, and its size is an old one */
    bool unit_states;
} survey;

double form_scale(const pontryagin *h, linear_form value)
{
    double scale = 0;
    for (const term *t = value.terms; t != value.terms + value.count; t++) {
        if (t->symbol < model_width(h->model)) {
            scale = fmax(scale, fabs(t->coefficient) * h->scale[t->symbol]);
        }
    }
    return scale;
}

/* A part of a variable is at least as large as the variable. */
static void spread(const survey *s, linear_form value, double size)
{
    for (const term *t = value.terms; t != value.terms + value.count; t++) {
        if (t->symbol < s->width && t->power == 0 && t->symbol != s->h->model->span &&
            isfinite(size)) {
            s->size[t->symbol] = fmax(s->size[t->symbol], size / fabs(t->coefficient));
        }
    }
}

static void measure_sizes(const survey *s, const bvp_collocation *c, const trajectory *path)
{
    const ocp_model *m = path->model;
    double *sums = s->sums;
    for (int i = 0; i < c->nodes; i++) {
        const bvp_time time = mesh_node_time(c->mesh, i);
        trajectory_load_node(path, path->x, i, s->h->f->symbols);
        for (int k = 0; k < s->width; k++) {
            s->size[k] +=
                m->symbols[k].slack ? 0 : c->weight[i] * fabs(fo_real(s->h->f->symbols[k]));
        }
        for (fo_var var = 0; var < m->quantity_count; var++) {
            sums[var] += c->weight[i] *
                         fabs(form_real(m, m->quantities[var].value, &time, s->h->f->symbols));
        }
    }
    for (fo_var var = 0; var < m->quantity_count; var++) {
        spread(s, m->quantities[var].value, sums[var]);
    }
    for (const requirement *r = m->requirements; r != m->requirements + m->requirement_count; r++) {
        if (range_is_point(r->allowed) && r->where != ALONG_PATH && r->how == BY_ROWS) {
            spread(s, r->value, fabs(r->allowed.lower));
        }
    }
}

/* The slacks are at zero in `c`, so each row's value gives the slack that would meet it. */
static void measure_excess(const survey *s, const bvp_collocation *c, const row *r)
{
    const range bounds = s->h->model->symbols[r->slack].bounds;
    s->excess[r->multiplier] = -INFINITY;
    for (size_t i = 0; i < (size_t)c->nodes; i++) {
        const size_t line = i * s->width + r->multiplier;
        const double slack = -c->gradient[line] / c->hessian[line * s->width + r->slack];
        s->excess[r->multiplier] =
            fmax(s->excess[r->multiplier], fmax(bounds.lower - slack, slack - bounds.upper));
    }
}

static bool is_path_inequality(const row *r)
{
    return r->slack >= 0 && r->where == ALONG_PATH;
}

static bool measure_slopes(const survey *s, bvp_collocation *c, const trajectory *path, double *x)
{
    const ocp_model *m = path->model;
    memcpy(x, path->x, c->size * sizeof *x);
    for (int k = 0; k < s->width; k++) {
        for (int i = 0; (m->symbols[k].is_multiplier || m->symbols[k].slack) && i < c->nodes; i++) {
            x[trajectory_entry(path, i, k)] = 0;
        }
    }
    pontryagin plain;
    pontryagin_derive(&plain, s->h, FOR_SURVEY);
    bvp_collocation view = collocation_with_system(c, &plain.system);
    const bool finite = collocation_evaluate(&view, x, true);
    const size_t area = (size_t)s->width * s->width;
    for (size_t i = 0; finite && i < (size_t)c->nodes; i++) {
        for (int k = 0; k < s->width; k++) {
            s->gradient[k] += fabs(c->gradient[i * s->width + k]);
        }
        for (size_t k = 0; k < area; k++) {
            s->hessian[k] += fabs(c->hessian[i * area + k]);
        }
    }
    for (const row *r = m->rows; finite && r != m->rows + m->row_count; r++) {
        if (is_path_inequality(r)) {
            measure_excess(s, c, r);
        }
    }
    return finite;
}

/* A row's largest term, among the unknowns whose size is known. */
static double largest_term(const survey *s, int multiplier, double share_if_zero)
{
    double size = 0;
    for (int k = 0; k < s->width; k++) {
        if (!s->h->model->symbols[k].is_multiplier && !s->h->model->symbols[k].slack) {
            size = fmax(size, s->hessian[multiplier * s->width + k] * s->size[k] *
                                  (s->vanishes[k] ? share_if_zero : 1));
        }
    }
    return size;
}

static double row_size(const survey *s, int multiplier)
{
    return fmax(s->gradient[multiplier], largest_term(s, multiplier, 1));
}

/* An inequality can be far from its limit for most of the time, as beside an obstacle. Its
 * violation matters in proportion to the unknowns that it reads: at most the first number times
 * their terms, and for rounding at least the second share of its values. */
static const double slack_over_terms = 3;
static const double least_slack_share = 1e-6;

/* The size of an unknown that is zero may have come from those very values. */
static const double vanishing_share = 1e-5;

static double scale_of_row(const survey *s, const row *r)
{
    const double size = row_size(s, r->multiplier);
    const double terms = slack_over_terms * largest_term(s, r->multiplier, vanishing_share);
    if (is_path_inequality(r) && terms > 0) {
        return fmax(fmin(size, terms), least_slack_share * size);
    }
    return size > 0 ? size : 1;
}

/* An inequality asks only for its violation. One that holds may be far off, and tells only that a
 * size below 1 is enough. */
static double size_from_row(const survey *s, const row *r, double slope)
{
    const double excess = is_path_inequality(r) ? s->excess[r->multiplier] : 0;
    if (excess == 0) {
        return row_size(s, r->multiplier) / slope;
    }
    const double terms = largest_term(s, r->multiplier, 1) / slope;
    return fmax(terms, excess > 0 ? excess / slope : fmin(-excess / slope, 1));
}

static double size_from_rows(const survey *s, int index)
{
    const ocp_model *m = s->h->model;
    double size = INFINITY;
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        const double slope = s->hessian[c->multiplier * s->width + index];
        if (c->y == index && row_size(s, c->multiplier) > 0) {
            return row_size(s, c->multiplier);
        }
        if (slope > 0 && s->size[c->y] > 0) {
            size = fmin(size, fmax(s->size[c->y], s->gradient[c->multiplier]) / slope);
        }
    }
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        const double slope = s->hessian[r->multiplier * s->width + index];
        if (slope > 0 && row_size(s, r->multiplier) > 0) {
            size = fmin(size, size_from_row(s, r, slope));
        }
    }
    return size;
}

/* From the most to the least trusted. */
typedef enum size_source {
    SIZE_FROM_ROWS,
    SIZE_FROM_COST,
    SIZE_ONE_FOR_ITS_KIND,
    SIZE_ONE,
    SIZE_SOURCES
} size_source;

static double candidate_size(const survey *s, int index, size_source source)
{
    const symbol *unknown = &s->h->model->symbols[index];
    const double widest = fmax(fabs(unknown->bounds.lower), fabs(unknown->bounds.upper));
    if (source == SIZE_FROM_ROWS) {
        const double size = size_from_rows(s, index);
        return isfinite(size) ? fmin(size, widest) : 0;
    }
    if (source == SIZE_FROM_COST) {
        return fmin(s->gradient[index] / s->hessian[index * s->width + index], widest);
    }
    return source == SIZE_ONE || (unknown->group == SYMBOL_ALGEBRAIC) != s->unit_states;
}

/* Each size that is found may give others from a better source, so the search then starts again. */
static void complete_sizes(const survey *s)
{
    for (size_source source = 0; source < SIZE_SOURCES; source++) {
        for (int k = 0; k < s->width; k++) {
            const symbol *unknown = &s->h->model->symbols[k];
            if (unknown->is_multiplier || unknown->slack || s->size[k] > 0) {
                continue;
            }
            const double size = candidate_size(s, k, source);
            if (size > 0 && isfinite(size)) {
                s->size[k] = size;
                source = SIZE_FROM_ROWS;
                k = -1;
            }
        }
    }
}

static void scale_variables(pontryagin *h)
{
    for (fo_var var = 0; var < h->model->quantity_count; var++) {
        const double size = form_scale(h, h->model->quantities[var].value);
        h->f->user->size[var] = size > 0 ? size : 1;
    }
}

static void store_scales(const survey *s)
{
    pontryagin *h = s->h;
    const ocp_model *m = h->model;
    double cost_scale = 0;
    for (int k = 0; k < s->width; k++) {
        if (!m->symbols[k].is_multiplier && !m->symbols[k].slack) {
            h->scale[k] = s->size[k];
            cost_scale =
                fmax(cost_scale,
                     s->size[k] * (s->gradient[k] + s->size[k] * s->hessian[k * s->width + k] / 2));
        }
    }
    h->system.cost_scale = cost_scale > 0 && isfinite(cost_scale) ? cost_scale : 1;
    for (const channel *c = m->channels; c != m->channels + m->channel_count; c++) {
        h->scale[c->multiplier] = h->system.cost_scale / s->size[c->y];
    }
    for (const row *r = m->rows; r != m->rows + m->row_count; r++) {
        const double size = scale_of_row(s, r);
        h->scale[r->multiplier] = h->system.cost_scale / size;
        if (r->slack >= 0) {
            h->scale[r->slack] = size;
        }
    }
    scale_variables(h);
}

void scales_set_channel(pontryagin *h, int j, double size)
{
    h->scale[h->model->channels[j].y] = size;
    h->scale[h->model->channels[j].multiplier] = h->system.cost_scale / size;
    scale_variables(h);
}

/* Of its scale, an unknown above the first share is real, and one below the second is rounding.
 * Between them it is noise if its error is above the third share of its size. */
static const double real_share = 1e-2;
static const double rounding_share = 1e-10;
static const double noisy_error = 0.03;

static bool is_noise(const survey *s, const trajectory *path, const double *uncertainty, int index)
{
    const double share = s->size[index] / s->h->scale[index];
    if (share > real_share || share < rounding_share) {
        return share < rounding_share;
    }
    const size_t first = trajectory_entry(path, 0, index);
    const size_t stride = index < model_locals(path->model) ? model_locals(path->model) : 0;
    const column values = {path->mesh, path->x + first, stride};
    const double error = column_mean_size(&(column){path->mesh, uncertainty + first, stride}) +
                         column_mean_error(&values);
    return stride == 0 || error > noisy_error * s->size[index];
}

bvp_outcome scales_infer(pontryagin *h, bvp_collocation *c, const trajectory *path,
                         const double *uncertainty, bool unit_states)
{
    arena memory = {0};
    const size_t width = c->width;
    const survey s = {h,
                      c->width,
                      arena_doubles(&memory, width),
                      arena_doubles(&memory, width),
                      arena_doubles(&memory, width * width),
                      arena_doubles(&memory, h->model->quantity_count),
                      arena_doubles(&memory, width),
                      arena_alloc(&memory, width, sizeof(bool)),
                      unit_states};
    double *x = arena_doubles(&memory, c->size);
    bvp_outcome outcome = BVP_NO_MEMORY;
    if (!memory.failed) {
        measure_sizes(&s, c, path);
        for (int k = 0; k < s.width; k++) {
            s.vanishes[k] = uncertainty && is_noise(&s, path, uncertainty, k);
            s.size[k] = s.vanishes[k] ? h->scale[k] : s.size[k];
            /* Second derivatives are differenced on these scales. */
            h->scale[k] =
                s.size[k] > 0 && !h->model->symbols[k].is_multiplier ? s.size[k] : h->scale[k];
        }
        outcome = measure_slopes(&s, c, path, x) ? BVP_CONVERGED : BVP_NOT_FINITE;
    }
    if (outcome == BVP_CONVERGED) {
        complete_sizes(&s);
        store_scales(&s);
    }
    arena_free(&memory);
    return outcome;
}

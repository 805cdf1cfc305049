#include "ocp/estimate/data_scan.h"

#include "lib/sequence.h"
#include "ocp/estimate/lost_data.h"

#include <float.h>
#include <string.h>

static const double rounding_of_samples = 64 * DBL_EPSILON;

/* The samples may catch only the edge of a pulse. */
static const double pulse_margin = 10;

/* A small feature of the data barely changes a cost that tracks it, and one of the curvature
 * changes nothing at rest. So each component is sampled with its slope, at this share of the scales
 * beside the trajectory. */
static const double displacement = 1e-3;

/* The scan of one element. A sample has each component, and then the slope of each. */
typedef struct scanner {
    const evidence *from;
    int element, count;
    double share;      /* of the displacement; 0 where that leaves a callback's domain */
    double *direction; /* [width] */
    double *at_nodes;  /* [node][sample] */
    double *sampled;   /* [SAMPLE_BLOCK][sample] */
    double *defect, *explained;
    double *points; /* [SAMPLE_BLOCK][width] */
} scanner;

size_t scan_work_size(const pontryagin *h)
{
    return (size_t)(RADAU_MAX_NODES + SAMPLE_BLOCK + 2) * 2 * h->f->terms[BVP_RUNNING].count +
           (size_t)(SAMPLE_BLOCK + 1) * model_width(h->model);
}

static scanner scanner_in(const evidence *from, double *work)
{
    const pontryagin *h = from->h;
    const size_t length = 2 * (size_t)h->f->terms[BVP_RUNNING].count;
    scanner s = {from, .count = h->f->terms[BVP_RUNNING].count, .direction = work};
    s.at_nodes = work + model_width(h->model);
    s.sampled = s.at_nodes + RADAU_MAX_NODES * length;
    s.defect = s.sampled + SAMPLE_BLOCK * length;
    s.explained = s.defect + length;
    s.points = s.explained + length;
    for (int k = 0; k < model_width(h->model); k++) {
        const symbol *unknown = &h->model->symbols[k];
        const double sign =
            isinf(unknown->bounds.lower) && isfinite(unknown->bounds.upper) ? -1 : 1;
        const bool moves = h->model->optimised && !unknown->is_multiplier && k != h->model->span;
        work[k] = moves ? sign * (0.5 + unrelated_share(k)) * symbol_room(h, k) : 0;
    }
    return s;
}

/* Samples s->points, and moves them. Between two bounds the displacement turns round, so that it
 * keeps both. */
static void take_samples(const scanner *s, int count, const bvp_time *times, double *samples)
{
    const ocp_model *m = s->from->h->model;
    const size_t width = model_width(m);
    differentiator *d = s->from->h->d;
    for (size_t k = 0; k < width; k++) {
        const range bounds = m->symbols[k].bounds;
        const double shift = s->share * s->direction[k];
        const double turning = 1.5 / (bounds.upper - bounds.lower);
        for (double *x = s->points + k; shift != 0 && x < s->points + count * width; x += width) {
            *x += turning > 0 && turning < INFINITY ? shift * (1 - turning * (*x - bounds.lower))
                                                    : shift;
        }
    }
    (void)find_path_values(d, count, times, s->points, s->direction);
    for (size_t o = 0; o < (size_t)s->count; o++) {
        for (size_t i = 0; i < (size_t)count; i++) {
            samples[2 * i * s->count + o] = d->value[i * s->count + o];
            samples[(2 * i + 1) * s->count + o] = d->slope[i * s->count + o];
        }
    }
}

static void load_node(const scanner *s, int j, double *point)
{
    const trajectory *path = s->from->path;
    for (int k = 0; k < model_width(path->model); k++) {
        point[k] = path->x[trajectory_entry(path, s->element * path->mesh->rule.count + j, k)];
    }
}

/* Returns whether all is finite there. */
static bool sample_nodes(const scanner *s)
{
    const bvp_mesh *mesh = s->from->path->mesh;
    bvp_time times[RADAU_MAX_NODES];
    double probe = 0;
    for (int j = 0; j < mesh->rule.count; j++) {
        times[j] = mesh_time(mesh, s->element, mesh->rule.node[j]);
        load_node(s, j, s->points + (size_t)j * model_width(s->from->h->model));
    }
    take_samples(s, mesh->rule.count, times, s->at_nodes);
    for (int k = 0; k < 2 * s->count * mesh->rule.count; k++) {
        probe += 0 * s->at_nodes[k];
    }
    return probe == 0;
}

/* Where the interpolated unknowns leave a callback's domain, those of a node stand in. Adds NaN to
 * the defect of a component that even they leave undefined. */
static void check_domain(const scanner *s, const bvp_time *time)
{
    const trajectory *path = s->from->path;
    trajectory_load_node(path, path->x, s->element * path->mesh->rule.count,
                         s->from->h->f->symbols);
    pontryagin_components(s->from->h, time, s->explained);
    for (int o = 0; o < s->count; o++) {
        s->defect[o] += 0 * s->explained[o];
    }
}

/* Adds each entry's distances from its polynomial. */
static void sample_block(const scanner *s, const radau_samples *at)
{
    const bvp_mesh *mesh = s->from->path->mesh;
    const size_t length = 2 * (size_t)s->count;
    bvp_time times[SAMPLE_BLOCK];
    bool is_undefined[SAMPLE_BLOCK] = {false};
    double expected[SAMPLE_BLOCK];
    trajectory_sample(s->from->path, s->element, at, s->points);
    for (size_t k = 0; k < (size_t)at->count; k++) {
        times[k] = mesh_time(mesh, s->element, at->fraction[k]);
    }
    take_samples(s, at->count, times, s->sampled);
    for (size_t o = 0; o < length; o++) {
        double sum = 0;
        radau_sample(&mesh->rule, at, s->at_nodes + o, length, expected);
        for (size_t k = 0; k < (size_t)at->count; k++) {
            const double distance = fabs(expected[k] - s->sampled[k * length + o]);
            if (isnan(distance)) {
                is_undefined[k] |= o < (size_t)s->count;
            } else {
                sum += distance;
            }
        }
        s->defect[o] += sum;
    }
    for (int k = 0; k < at->count; k++) {
        if (is_undefined[k]) {
            check_domain(s, &times[k]);
        }
    }
}

/* The mean distance of each entry from its polynomial. */
static void sample_element(const scanner *s)
{
    const bvp_mesh *mesh = s->from->path->mesh;
    const int samples = (int)(mesh->elements[s->element].length * DATA_SAMPLES);
    memset(s->defect, 0, 2 * (size_t)s->count * sizeof(double));
    for (int k = 0; k < samples; k += SAMPLE_BLOCK) {
        radau_samples at;
        radau_samples_init(&at, &mesh->rule, k + 0.5, samples, samples - k);
        sample_block(s, &at);
    }
    for (int o = 0; o < 2 * s->count; o++) {
        s->defect[o] /= samples;
    }
}

/* Finds how far each entry moves when the unknowns move by their own errors on the element. */
static void measure_explained(const scanner *s)
{
    const trajectory *path = s->from->path;
    const int middle = path->mesh->rule.count / 2;
    const bvp_time time = mesh_time(path->mesh, s->element, path->mesh->rule.node[middle]);
    load_node(s, middle, s->points);
    for (int k = 0; k < model_locals(path->model); k++) {
        const column f = {path->mesh, path->x + k, model_locals(path->model)};
        if (symbol_is_primal(&path->model->symbols[k])) {
            const double error =
                column_local_error(&f, s->element) + DBL_EPSILON * column_largest(&f, s->element);
            s->points[k] += (0.5 + unrelated_share(k)) * tail_margin * error;
        }
    }
    take_samples(s, 1, &time, s->explained);
    for (int o = 0; o < 2 * s->count; o++) {
        const double move = fabs(s->explained[o] - s->at_nodes[middle * 2 * s->count + o]);
        s->explained[o] = isnan(move) ? 0 : move;
    }
}

static double tail_of(const scanner *s, int entry)
{
    return tail_margin *
           polynomial_tail(&s->from->path->mesh->rule, s->at_nodes + entry, 2 * (size_t)s->count);
}

/* Relative, and per unit of time. What the nodes show of a value is left to the indicators. */
static double missed_value(const assessment *a, const scanner *s, int o)
{
    const double seen =
        tail_of(s, o) + pulse_margin * s->explained[o] + rounding_of_samples * fabs(s->at_nodes[o]);
    return s->defect[o] <= seen ? 0
                                : pulse_margin * s->defect[o] / component_size(a, s->from->h, o);
}

/* No indicator looks at a slope, so what the nodes show counts too. It may be infinite. */
static double missed_slope(const scanner *s, int o)
{
    const int entry = s->count + o;
    const double size = pontryagin_component_scale(s->from->h, o) + fabs(s->at_nodes[entry]);
    const double margin = s->defect[entry] > tail_of(s, entry) ? pulse_margin : 1;
    const double missed = margin * (s->defect[entry] - s->explained[entry]) / size;
    return isfinite(missed) ? missed : 0;
}

static double scan_element(const assessment *a, scanner *s)
{
    s->share = displacement;
    if (!sample_nodes(s)) {
        s->share = 0;
        (void)sample_nodes(s);
    }
    sample_element(s);
    measure_explained(s);
    const double length = s->from->path->mesh->elements[s->element].length;
    double worst = 0;
    for (int o = 0; o < s->count; o++) {
        const row *source = s->from->h->f->terms[BVP_RUNNING].items[o].source;
        const double missed = length * missed_value(a, s, o);
        if (!source || source->slack < 0) { /* inequalities are sampled on their own */
            worst = fmax(worst, isnan(missed) ? 1 : fmax(missed, length * missed_slope(s, o)));
        }
    }
    return worst;
}

double scan_data(assessment *a, const evidence *from, double *work)
{
    const bvp_mesh *mesh = from->path->mesh;
    const lost_data lost = find_lost_data(a, from, work);
    double sum = lost.before_end + lost.at_end;
    for (scanner s = scanner_in(from, work); s.element < mesh->count; s.element++) {
        if (mesh->elements[s.element].length * DATA_SAMPLES > mesh->rule.count) {
            const double error = scan_element(a, &s);
            raise_demand(&a->elements[s.element], DEMAND_MEAN, error, 1);
            sum += error;
        }
    }
    return sum;
}

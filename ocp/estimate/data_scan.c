#include "ocp/estimate/data_scan.h"

#include "lib/sequence.h"

#include <float.h>
#include <string.h>

static const double rounding_of_samples = 64 * DBL_EPSILON;

/* The samples may catch only the edge of a pulse. */
static const double pulse_margin = 10;

static double component_size(const assessment *a, const pontryagin *h, int o)
{
    return o == 0 ? a->cost_size : pontryagin_component_scale(h, o);
}

/* Where the interpolated unknowns leave a callback's domain, those of a node stand in. Adds NaN to
 * the defect of a component that even they leave undefined. */
static void check_domain(const evidence *from, int element, const bvp_time *time, double *defect)
{
    const int count = from->h->f->terms[BVP_RUNNING].count;
    double *values = defect + count;
    trajectory_load_node(from->path, from->path->x, element * from->path->mesh->rule.count,
                         from->h->f->symbols);
    pontryagin_components(from->h, time, values);
    for (int o = 0; o < count; o++) {
        defect[o] += 0 * values[o];
    }
}

/* Adds each component's distances from its polynomial. */
static void sample_block(const evidence *from, int element, const radau_samples *at,
                         const double *at_nodes, double *defect)
{
    const bvp_mesh *mesh = from->path->mesh;
    const int count = from->h->f->terms[BVP_RUNNING].count;
    double *points = defect + 2 * (size_t)count;
    bvp_time times[SAMPLE_BLOCK];
    bool is_undefined[SAMPLE_BLOCK] = {false};
    double sampled[SAMPLE_BLOCK];
    for (int k = 0; k < at->count; k++) {
        times[k] = mesh_time(mesh, element, at->fraction[k]);
    }
    trajectory_sample(from->path, element, at, points);
    (void)find_path_values(from->h->d, at->count, times, points);
    for (int o = 0; o < count; o++) {
        radau_sample(&mesh->rule, at, at_nodes + o, count, sampled);
        for (int k = 0; k < at->count; k++) {
            const double distance = fabs(sampled[k] - from->h->d->value[k * count + o]);
            is_undefined[k] |= isnan(distance);
            defect[o] += isnan(distance) ? 0 : distance;
        }
    }
    for (int k = 0; k < at->count; k++) {
        if (is_undefined[k]) {
            check_domain(from, element, &times[k], defect);
        }
    }
}

/* The mean distance of each component from its polynomial. */
static void sample_element(const evidence *from, int element, const double *at_nodes,
                           double *defect)
{
    const bvp_mesh *mesh = from->path->mesh;
    const int count = from->h->f->terms[BVP_RUNNING].count;
    const int samples = (int)(mesh->elements[element].length * DATA_SAMPLES);
    memset(defect, 0, count * sizeof *defect);
    for (int k = 0; k < samples; k += SAMPLE_BLOCK) {
        radau_samples at;
        radau_samples_init(&at, &mesh->rule, k + 0.5, samples, samples - k);
        sample_block(from, element, &at, at_nodes, defect);
    }
    for (int o = 0; o < count; o++) {
        defect[o] /= samples;
    }
}

/* Writes how far each component moves when the unknowns move by their own errors on the element. */
static void measure_explained(const evidence *from, int element, const double *at_nodes,
                              double *moved)
{
    const trajectory *path = from->path;
    const radau_rule *rule = &path->mesh->rule;
    const int count = from->h->f->terms[BVP_RUNNING].count;
    const int middle = rule->count / 2;
    const bvp_time time = mesh_time(path->mesh, element, rule->node[middle]);
    trajectory_load_node(path, path->x, element * rule->count + middle, from->h->f->symbols);
    for (int k = 0; k < model_locals(path->model); k++) {
        const column f = {path->mesh, path->x + k, model_locals(path->model)};
        if (symbol_is_primal(&path->model->symbols[k])) {
            const double error =
                column_local_error(&f, element) + DBL_EPSILON * column_largest(&f, element);
            from->h->f->symbols[k] += (0.5 + unrelated_share(k)) * tail_margin * error;
        }
    }
    pontryagin_components(from->h, &time, moved);
    for (int o = 0; o < count; o++) {
        moved[o] = isnan(moved[o]) ? 0 : fabs(moved[o] - at_nodes[middle * count + o]);
    }
}

static double scan_element(const assessment *a, const evidence *from, int element, double *work)
{
    const bvp_mesh *mesh = from->path->mesh;
    const component_list *list = &from->h->f->terms[BVP_RUNNING];
    double *defect = work + (size_t)mesh->rule.count * list->count;
    double *explained = defect + list->count;
    for (int j = 0; j < mesh->rule.count; j++) {
        const bvp_time time = mesh_time(mesh, element, mesh->rule.node[j]);
        trajectory_load_node(from->path, from->path->x, element * mesh->rule.count + j,
                             from->h->f->symbols);
        pontryagin_components(from->h, &time, work + (size_t)j * list->count);
    }
    sample_element(from, element, work, defect);
    measure_explained(from, element, work, explained);
    double worst = 0;
    for (int o = 0; o < list->count; o++) {
        const component *c = &list->items[o];
        const double seen = tail_margin * polynomial_tail(&mesh->rule, work + o, list->count) +
                            pulse_margin * explained[o] + rounding_of_samples * fabs(work[o]);
        const double missed = pulse_margin * defect[o] * mesh->elements[element].length /
                              component_size(a, from->h, o);
        /* Inequalities are sampled on their own. */
        if (!(defect[o] <= seen) && !(c->source && c->source->slack >= 0)) {
            worst = fmax(worst, isnan(missed) ? 1 : missed);
        }
    }
    return worst;
}

size_t scan_work_size(const pontryagin *h)
{
    return (size_t)(RADAU_MAX_NODES + 2) * h->f->terms[BVP_RUNNING].count +
           (size_t)SAMPLE_BLOCK * model_width(h->model);
}

double scan_data(assessment *a, const evidence *from, double *work)
{
    const bvp_mesh *mesh = from->path->mesh;
    const lost_data lost = find_lost_data(a, from, work);
    double sum = lost.before_end + lost.at_end;
    for (int e = 0; e < mesh->count; e++) {
        if (mesh->elements[e].length * DATA_SAMPLES > mesh->rule.count) {
            const double error = scan_element(a, from, e, work);
            raise_demand(&a->elements[e], DEMAND_MEAN, error, 1);
            sum += error;
        }
    }
    return sum;
}

/* The power of the distance is measured between these multiples of the rounding of t. */
static const double near_probe = 16;
static const double far_probe = 1024;

/* The integral over the gap goes like gap^rate. Near 1 nothing is singular, and near 0 the measured
 * rate is too rough to divide by. */
static const double singular_rate = 0.9;
static const double least_rate = 0.01;

static double lost_beside(const assessment *a, const evidence *from, int element, bool at_start,
                          double *work)
{
    pontryagin *h = from->h;
    const component_list *list = &h->f->terms[BVP_RUNNING];
    const double span = trajectory_span(from->path);
    const bvp_time edge = mesh_time(from->path->mesh, element, !at_start);
    const double gap = DBL_EPSILON * fabs(h->model->start + span * edge.elapsed) / span;
    const location middle = location_in(from->path->mesh, element, 0.5);
    trajectory_load(from->path, &middle, h->f->symbols);
    for (size_t k = 0; gap > 0 && k < 2; k++) {
        const double shift = (at_start ? gap : -gap) * (k ? far_probe : near_probe);
        const bvp_time time = {edge.elapsed + shift, edge.remaining - shift, edge.segment};
        pontryagin_components(h, &time, work + k * list->count);
    }
    double worst = 0;
    for (int o = 0; gap > 0 && o < list->count; o++) {
        const double rate =
            1 - log(fabs(work[o] / work[list->count + o])) / log(far_probe / near_probe);
        if (rate < singular_rate) {
            const double lost =
                fabs(work[o]) * gap * pow(near_probe, 1 - fmax(rate, 0)) / fmax(rate, least_rate);
            worst = fmax(worst, lost / component_size(a, h, o));
        }
    }
    return worst;
}

lost_data find_lost_data(const assessment *a, const evidence *from, double *work)
{
    const bvp_mesh *mesh = from->path->mesh;
    lost_data lost = {lost_beside(a, from, 0, true, work),
                      lost_beside(a, from, mesh->count - 1, false, work)};
    for (int e = 1; e < mesh->count; e++) {
        if (mesh->elements[e].segment != mesh->elements[e - 1].segment) {
            lost.before_end +=
                lost_beside(a, from, e - 1, false, work) + lost_beside(a, from, e, true, work);
        }
    }
    return lost;
}

#include "ocp/estimate/data_scan.h"

#include "ocp/discrete/indicator.h"

#include <float.h>

enum {
    DATA_SAMPLES = 2000
};

static double component_size(const assessment *a, const pontryagin *h, int o)
{
    return o == 0 ? a->cost_size : pontryagin_component_scale(h, o);
}

/* The mean distance of each component from its polynomial, into `defect`. */
static void sample_element(const evidence *from, int element, int samples, const double *at_nodes,
                           double *defect)
{
    const radau_rule *rule = &from->path->mesh->rule;
    const int count = from->h->f.terms[BVP_RUNNING].count;
    double *values = defect + count;
    for (int o = 0; o < count; o++) {
        defect[o] = 0;
    }
    for (int k = 0; k < samples; k++) {
        double basis[RADAU_MAX_NODES];
        bool have_basis = false;
        const bvp_time time = mesh_time(from->path->mesh, element, (k + 0.5) / samples);
        pontryagin_components(from->h, &time, values);
        for (int o = 0; o < count; o++) {
            if (values[o] == at_nodes[o] && values[o] == at_nodes[(rule->count - 1) * count + o]) {
                continue;
            }
            if (!have_basis) {
                radau_basis(rule, (k + 0.5) / samples, basis);
                have_basis = true;
            }
            double difference = 0;
            for (int j = 0; j < rule->count; j++) {
                difference += basis[j] * (at_nodes[j * count + o] - values[o]);
            }
            defect[o] += fabs(difference) / samples;
        }
    }
}

static double scan_element(const assessment *a, const evidence *from, int element, double *work)
{
    const bvp_mesh *mesh = from->path->mesh;
    const component_list *list = &from->h->f.terms[BVP_RUNNING];
    double *defect = work + (size_t)mesh->rule.count * list->count;
    trajectory_load_node(from->path, from->path->x,
                         element * mesh->rule.count + mesh->rule.count / 2, from->h->f.symbols);
    for (int j = 0; j < mesh->rule.count; j++) {
        const bvp_time time = mesh_time(mesh, element, mesh->rule.node[j]);
        pontryagin_components(from->h, &time, work + (size_t)j * list->count);
    }
    sample_element(from, element, (int)(mesh->elements[element].length * DATA_SAMPLES), work,
                   defect);
    double worst = 0;
    for (int o = 0; o < list->count; o++) {
        const component *c = &list->items[o];
        const double seen = 3 * polynomial_tail(&mesh->rule, work + o, list->count) +
                            64 * DBL_EPSILON * fabs(work[o]);
        const double size = component_size(a, from->h, o);
        /* Inequalities are sampled on their own. */
        if (!(defect[o] <= seen) && !(c->source && c->source->slack >= 0)) {
            worst =
                fmax(worst,
                     isnan(defect[o]) ? 1 : 10 * defect[o] * mesh->elements[element].length / size);
        }
    }
    return worst;
}

/* A double cannot bring t closer to an end than its rounding, so that much of singular data is
 * lost to any mesh. Returns its relative size. */
static double lost_at_end(const assessment *a, const evidence *from, bool at_start, double *work)
{
    pontryagin *h = from->h;
    const component_list *list = &h->f.terms[BVP_RUNNING];
    const double span = trajectory_span(from->path);
    const double rounding =
        DBL_EPSILON * fabs(at_start ? h->model->start : model_end(h->model, span)) / span;
    const location middle =
        location_in(from->path->mesh, at_start ? 0 : from->path->mesh->count - 1, 0.5);
    trajectory_load(from->path, &middle, h->f.symbols);
    for (size_t k = 0; rounding > 0 && k < 2; k++) {
        const double distance = rounding * (k ? 1024 : 16);
        const bvp_time time = at_start ? (bvp_time){distance, 1 - distance, 0}
                                       : (bvp_time){1 - distance, distance, MAX_BREAKS};
        pontryagin_components(h, &time, work + k * list->count);
    }
    double worst = 0;
    for (int o = 0; rounding > 0 && o < list->count; o++) {
        const double rate = 1 - log(fabs(work[o] / work[list->count + o])) / log(64);
        if (rate < 0.9) {
            const double lost = fabs(work[o]) * rounding * pow(16, 1 - rate) / fmax(rate, 0.01);
            worst = fmax(worst, lost / component_size(a, h, o));
        }
    }
    return worst;
}

double data_lost_at_ends(const assessment *a, const evidence *from, double *work)
{
    return lost_at_end(a, from, true, work) + lost_at_end(a, from, false, work);
}

double scan_data(assessment *a, const evidence *from, double *work)
{
    const bvp_mesh *mesh = from->path->mesh;
    double sum = data_lost_at_ends(a, from, work);
    for (int e = 0; e < mesh->count; e++) {
        if (mesh->elements[e].length * DATA_SAMPLES > mesh->rule.count) {
            const double error = scan_element(a, from, e, work);
            raise_demand(&a->elements[e], DEMAND_MEAN, error, 1);
            sum += error;
        }
    }
    return sum;
}

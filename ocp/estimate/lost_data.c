#include "ocp/estimate/lost_data.h"

#include <float.h>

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

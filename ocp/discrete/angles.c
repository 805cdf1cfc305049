#include "ocp/discrete/angles.h"

static const double turn = 2 * FO_PI;

/* Of a component's scale: what adding a turn to an angle may round away. */
static const double rounding = 1e-13;

/* Whether every component is the same with the symbol at `value`. */
static bool is_equivalent(pontryagin *h, const trajectory *path, int node, int index, double value,
                          double *work)
{
    const int count = h->f->terms[BVP_RUNNING].count;
    const bvp_time time = mesh_node_time(path->mesh, node);
    trajectory_load_node(path, path->x, node, h->f->symbols);
    pontryagin_components(h, &time, work);
    h->f->symbols[index] = value;
    pontryagin_components(h, &time, work + count);
    bool same = true;
    for (int o = 0; o < count; o++) {
        same &= fabs(work[o] - work[count + o]) <= rounding * pontryagin_component_scale(h, o);
    }
    return same;
}

void unwrap_angles(pontryagin *h, trajectory *path, const double *before, double *work)
{
    const ocp_model *m = h->model;
    for (int k = m->first[SYMBOL_ALGEBRAIC]; k < model_locals(m); k++) {
        const bool is_free =
            !m->symbols[k].is_multiplier && !range_is_bounded(m->symbols[k].bounds);
        double previous = before ? before[k] : 0;
        for (int node = 0; is_free && node < mesh_nodes(path->mesh); node++) {
            double *value = path->x + trajectory_entry(path, node, k);
            const double unwrapped = *value - turn * round((*value - previous) / turn);
            if (unwrapped != *value && !is_equivalent(h, path, node, k, unwrapped, work)) {
                break;
            }
            previous = *value = unwrapped;
        }
    }
}

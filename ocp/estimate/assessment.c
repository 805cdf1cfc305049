#include "ocp/estimate/assessment.h"

bool assessment_init(assessment *a, const ocp_model *m, const bvp_mesh *mesh, arena *memory)
{
    *a = (assessment){.worst = -1,
                      .least_share = 1,
                      .cost = NAN,
                      .cost_error = NAN,
                      .cost_size = 1,
                      .accurate_until = NAN};
    a->error = arena_doubles(memory, m->quantity_count);
    a->size = arena_doubles(memory, m->quantity_count);
    a->local_error = arena_doubles(memory, (size_t)mesh->count * m->quantity_count);
    return !memory->failed;
}

void assessment_note(assessment *a, double relative, fo_var whose)
{
    if (!(relative <= a->relative)) {
        a->relative = relative;
        a->worst = whose;
    }
}

/* How far beyond its Legendre terms, at order 1. It grows like 1 / order^2. */
static const double end_margin = 3;

/* At an end, a function like t^order moves most where no node lies. */
double assessment_local_error(const ocp_model *m, const bvp_mesh *mesh, int element,
                              double at_nodes, double tail)
{
    const bool at_end = element == 0 || (element == mesh->count - 1 && model_looks_back(m));
    const double order = at_end ? fmin(1, model_regular_rate(m) - 1) : 1;
    return at_nodes + tail * (at_end ? end_margin / (order * order) : 1);
}

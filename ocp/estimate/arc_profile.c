#include "ocp/estimate/arc_profile.h"

#include "ocp/estimate/junctions.h"

node_run run_from(const profile *p, int first)
{
    node_run run = {first, first - 1, first < p->nodes ? *contact_at(p, first) : CONTACT_NONE};
    while (run.last + 1 < p->nodes && *contact_at(p, run.last + 1) == run.shared) {
        run.last++;
    }
    return run;
}

void run_set(const profile *p, node_run run, contact c)
{
    for (int node = run.first; node <= run.last; node++) {
        *contact_at(p, node) = c;
    }
}

bvp_time cell_start(const profile *p, int node)
{
    const bvp_mesh *mesh = p->from->path->mesh;
    double fraction = 0;
    if (node == p->nodes) {
        return mesh_time(mesh, mesh->count - 1, 1);
    }
    for (int j = 0; j < node % mesh->rule.count; j++) {
        fraction += mesh->rule.weight[j];
    }
    return mesh_time(mesh, node / mesh->rule.count, fraction);
}

bool follows_break(const profile *p, int node)
{
    const bvp_mesh *mesh = p->from->path->mesh;
    return node > 0 && node < p->nodes &&
           mesh_node_time(mesh, node).segment != mesh_node_time(mesh, node - 1).segment;
}

contact contact_by_activity(const profile *p, int node, double activity)
{
    const double room = symbol_room(p->from->h, p->symbol);
    const double reach =
        multiplier_at(p, node) * room * room / (activity * worth_of_cost(p->a, p->from->h));
    if (value_at(p, node) + reach <= limit_of(p, CONTACT_LOWER)) {
        return CONTACT_LOWER;
    }
    return value_at(p, node) + reach >= limit_of(p, CONTACT_UPPER) ? CONTACT_UPPER : CONTACT_NONE;
}

void add_change(const profile *p, bvp_time time, contact after)
{
    arc_map_add(p->map, (contact_change){time, p->symbol, after}, p->memory);
}

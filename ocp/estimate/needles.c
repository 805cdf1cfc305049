#include "ocp/estimate/needles.h"

#include "ocp/estimate/arc_profile.h"

/* A new pulse takes this share of the stretch with the wrong sign. */
static const double needle_share = 0.25;

static contact contact_of_node(const profile *p, int node)
{
    const trajectory *path = p->from->path;
    return contacts_on(path, node / path->mesh->rule.count)[p->symbol];
}

/* By how much the multiplier pulls a held node off its bound. */
static double pull_at(const profile *p, int node)
{
    const contact own = contact_of_node(p, node);
    return contact_holds(own) ? (own == CONTACT_UPPER ? -1 : 1) * multiplier_at(p, node) : 0;
}

/* Beside a junction the multiplier is small, and its sign is that of the mesh's error. */
static bool is_inside_arc(const profile *p, node_run run)
{
    return (run.first == 0 || contact_of_node(p, run.first - 1) == run.shared) &&
           (run.last == p->nodes - 1 || contact_of_node(p, run.last + 1) == run.shared);
}

static bool add_needle(const profile *p, node_run run)
{
    int worst = run.first;
    for (int node = run.first; node <= run.last; node++) {
        worst = pull_at(p, node) > pull_at(p, worst) ? node : worst;
    }
    if (!is_inside_arc(p, run) ||
        !prefers_pulses(p->from->h->model, p->from->c, worst, p->symbol)) {
        return false;
    }
    const bvp_time middle = time_after(cell_start(p, worst), p->from->c->weight[worst] / 2);
    add_change(p,
               time_after(middle, -needle_share * time_between(cell_start(p, run.first), middle)),
               run.shared == CONTACT_UPPER ? CONTACT_LOWER : CONTACT_UPPER);
    add_change(p,
               time_after(middle, needle_share * time_between(middle, cell_start(p, run.last + 1))),
               run.shared);
    return true;
}

static bool add_needles_of_symbol(const profile *p)
{
    bool adds = false;
    for (int node = 0; node < p->nodes; node++) {
        node_run run = {node, node, contact_of_node(p, node)};
        if (pull_at(p, node) > 0) {
            while (run.last + 1 < p->nodes && pull_at(p, run.last + 1) > 0 &&
                   contact_of_node(p, run.last + 1) == run.shared) {
                run.last++;
            }
            adds |= add_needle(p, run);
            node = run.last;
        }
    }
    return adds;
}

bool add_needles(assessment *a, const evidence *from, arena *memory)
{
    const ocp_model *m = from->h->model;
    arc_map map = {0};
    if (!arc_map_of_path(&map, from->path, memory)) {
        return false;
    }
    for (profile p = {from, a, 0, from->c->nodes, .map = &map, .memory = memory};
         p.symbol < from->c->locals; p.symbol++) {
        const range bounds = m->symbols[p.symbol].bounds;
        a->adds_needle |= isfinite(bounds.upper - bounds.lower) && add_needles_of_symbol(&p);
    }
    if (a->adds_needle) {
        arc_map_sort(&map);
        a->arcs = map;
        a->arcs_lost = false;
    }
    return !memory->failed;
}

/* One bounded symbol along the mesh, while its arcs are made out. */
#ifndef OCP_ESTIMATE_ARC_PROFILE_H
#define OCP_ESTIMATE_ARC_PROFILE_H

#include "ocp/estimate/evidence.h"

typedef struct profile {
    const evidence *from;
    const assessment *a;
    int symbol, nodes;
    contact *contacts; /* [node][local symbol], as far as they are known */
    arc_map *map;      /* takes the changes, in any order */
    arena *memory;
    double *work; /* two entries for each symbol */
} profile;

/* Nodes first .. last, which share a contact. */
typedef struct node_run {
    int first, last;
    contact shared;
} node_run;

static inline contact *contact_at(const profile *p, int node)
{
    return p->contacts + (size_t)node * p->from->c->locals + p->symbol;
}

static inline double value_at(const profile *p, int node)
{
    return p->from->path->x[trajectory_entry(p->from->path, node, p->symbol)];
}

/* That of an upper bound, less that of a lower one. */
static inline double multiplier_at(const profile *p, int node)
{
    return p->from->path->bound_multipliers[trajectory_entry(p->from->path, node, p->symbol)];
}

static inline double limit_of(const profile *p, contact side)
{
    return contact_limit(p->from->h->model, p->symbol, side);
}

/* The run that begins at a node; an empty one beyond the last. */
node_run run_from(const profile *p, int first);
void run_set(const profile *p, node_run run, contact c);

/* Each node stands for a cell as long as its weight. Its start, or the end of all. */
bvp_time cell_start(const profile *p, int node);

/* Whether a node is the first after a declared break. */
bool follows_break(const profile *p, int node);

/* The bound that a multiplier holds a node on, if it is above `activity` times the gap, each in its
 * usual size. */
contact contact_by_activity(const profile *p, int node, double activity);

void add_change(const profile *p, bvp_time time, contact after);

#endif

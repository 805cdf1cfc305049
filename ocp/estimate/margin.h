/* A margin is a bound's gap or its multiplier on one element, and should not be negative. These say
 * how far it may be trusted, and what a negative one would do to the solution. */
#ifndef OCP_ESTIMATE_MARGIN_H
#define OCP_ESTIMATE_MARGIN_H

#include "ocp/estimate/evidence.h"

/* One bounded symbol of a path on arcs. */
typedef struct margin_source {
    const assessment *a;
    const evidence *from;
    int symbol;
    double load; /* the mean size of its multiplier */
} margin_source;

typedef struct margin {
    const margin_source *of;
    int element;
    bool is_multiplier;
    bool is_near_junction;
    bool switches[2]; /* from one bound to the other: at the element's start, and at its end */
    double reach;     /* how far the symbol could move */
    /* Of a constraint that acts on a control in which H is convex: that control's relative change
     * for a unit of the multiplier. Else 0. */
    double compliance;
    double value[RADAU_MAX_NODES];
} margin;

/* The multiplier if the symbol is held, and else the gap. */
margin margin_of(const margin_source *source, int element, contact side, bool is_held);

double margin_curvature(const margin *m);
bool margin_is_switching_function(const margin *m);

/* What its own error can explain. */
double margin_noise(const margin *m);

/* Where it is below zero by `excess`: how far the symbol is off, and the relative error for each
 * unit of time. */
double margin_move(const margin *m, double excess);
double margin_harm(const margin *m, double excess);

double margin_at(const radau_rule *rule, const margin *m, double fraction);
double margin_harm_between_nodes(const margin *m, double noise);
double margin_wrong_crossing(const margin *m, int end, double noise);

/* Of a gap or a multiplier, relative to its scale. */
static const double margin_rounding = 1e-13;

/* The relative error per unit of time of a symbol that is off by `move` against a `force`.
 */
double harm_of_move(const assessment *a, const pontryagin *h, int index, double move, double force);

/* A miss below this share of the tolerance is no reason for other arcs. */
static const double negligible_miss = 0.05;

/* People quote a control's first and last values. One that is off by this share of its size needs
 * an arc of its own, however short. */
static const double telling_end_move = 0.02;

/* A stiff state follows the control, so the layers before an end count with it. */
static inline bool is_near_an_end(const bvp_mesh *mesh, int node)
{
    const double end_zone = 1e-3;
    const bvp_time time = mesh_node_time(mesh, node);
    return node == 0 || fmin(time.elapsed, time.remaining) < end_zone;
}

#endif

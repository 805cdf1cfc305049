/* Small systems written as formulas, whose derivatives are taken by complex steps. */
#ifndef TESTS_BVP_MODEL_H
#define TESTS_BVP_MODEL_H

#include "bvp/collocation.h"

#include <complex.h>

enum {
    MODEL_WIDTH = 8
};

typedef struct model model;

/* A term at the point p = (a, b, v, z). */
typedef double complex model_term(const model *m, const bvp_time *time, const double complex *p);

/* Fill in the first part, and `system`'s counts; all scales are 1, and filters are integrators
 * unless set. */
struct model {
    model_term *running, *start, *end; /* the last two may be NULL */
    double parameter;
    const void *data;
    bvp_system system;
    bvp_filter filters[2];
    int filter_of[MODEL_WIDTH];

    arena memory;
    double scale[MODEL_WIDTH];
    bvp_mesh mesh;
    bvp_collocation c;
    double *x; /* zero at first */
};

/* `count` equal elements, a power of two, halved again and again toward `focus` if `smallest` is
 * set. Those from `jump` on lie after a declared break. */
typedef struct model_mesh {
    int count, nodes;
    double smallest, focus, jump;
} model_mesh;

void model_init(model *m, model_mesh shape);

double model_time(const model *m, int node);

/* An entry of the point at a node, in m->x. */
double *model_entry(const model *m, int node, int entry);

#endif

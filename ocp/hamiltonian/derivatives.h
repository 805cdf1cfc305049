/* Derivatives of the classical problem: first ones exactly, by dual numbers, and second ones by
 * central differences of those. */
#ifndef OCP_HAMILTONIAN_DERIVATIVES_H
#define OCP_HAMILTONIAN_DERIVATIVES_H

#include "ocp/hamiltonian/functions.h"

typedef struct differentiator {
    model_functions *f;
    int inputs;
    int *input;          /* the symbols of the problem's own unknowns */
    const double *scale; /* by symbol */
    double *value;       /* [components] */
    double *jacobian;    /* [inputs][components] */
    fo_num *duals;
    int *curved; /* inputs that a second derivative involves */
    double *saved;
} differentiator;

bool differentiator_init(differentiator *d, model_functions *f, const double *scale, arena *memory);

/* Fills `value` and `jacobian` at f->symbols. Returns false if any is not finite. */
bool differentiate(differentiator *d, bvp_term kind, const bvp_time *time);

/* After differentiate(): adds the Hessian of sum_o weight[o] component_o to `hessian`, which is
 * indexed by symbols with `width` columns. */
void add_curvature(differentiator *d, bvp_term kind, const bvp_time *time, const double *weight,
                   double *hessian, int width);

#endif

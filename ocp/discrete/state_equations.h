/* The part of the classical problem that runs forward in time, as an initial value problem: the
 * left channels, and the algebraic unknowns that rows determine. */
#ifndef OCP_DISCRETE_STATE_EQUATIONS_H
#define OCP_DISCRETE_STATE_EQUATIONS_H

#include "bvp/march.h"
#include "ocp/discrete/trajectory.h"
#include "ocp/hamiltonian/pontryagin.h"

typedef struct state_equations {
    bvp_ivp ivp;
    pontryagin *h;
    const trajectory
        *given;     /* supplies all other symbols, such as controls; NULL if there are none */
    int *symbol;    /* [unknowns] */
    int *component; /* [unknowns + 1]: of H, for each of the problem's values */
    int *filter_of;
    bool *is_given; /* by symbol: neither marched nor a multiplier */
    double *start, *scale;
    double *points; /* scratch */
} state_equations;

/* The result must not move. Returns false without memory. */
bool state_equations_init(state_equations *q, pontryagin *h, arena *memory);

/* Takes the filters and scales that h has now, and from `guess` all that is not marched. */
void state_equations_bind(state_equations *q, const trajectory *guess);

/* Copies a march's values, [node][unknown], into a vector laid out like path->x. */
void state_equations_store(const state_equations *q, const double *marched, int nodes, double *x);

/* The Jacobian of bvp/ivp.h at a node of a path. */
bool state_equations_jacobian(state_equations *q, const trajectory *path, int node,
                              double *jacobian);

/* Sets whether every equation reads an algebraic unknown directly, somewhere on a path. Returns
 * false without memory. */
bool state_equations_determine(state_equations *q, const trajectory *path, bool *determined);

#endif

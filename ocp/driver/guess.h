/* Where Newton's method starts. */
#ifndef OCP_DRIVER_GUESS_H
#define OCP_DRIVER_GUESS_H

#include "ocp/discrete/trajectory.h"
#include "ocp/hamiltonian/pontryagin.h"
#include "ocp/problem/options.h"

#include <fracopt/solution.h>

typedef struct guess_recipe {
    bool given;    /* use what the user gave */
    bool straight; /* join end values by lines; else states stay at their start */
    /* For what is neither given nor tied to an end value. 0 means as near zero as bounds allow. */
    double filler;
    bool long_span;      /* start a free final time far beyond its first guess */
    varied_start varied; /* takes the place of the guesses in the problem */
} guess_recipe;

typedef struct guess_sources {
    const fo_problem *problem;
    const fo_solution *earlier; /* may be NULL */
    guess_recipe recipe;
} guess_sources;

/* Fills path->x with multipliers and slacks at zero. Sets `states_given` when every state came from
 * the user. Returns false without memory. */
bool guess_fill(pontryagin *h, const bvp_collocation *c, const guess_sources *from,
                trajectory *path, bool *states_given);

/* Whether the user gave any guess. */
bool guess_is_given(const fo_problem *p, const fo_solution *earlier);

/* Gives each slack the value that its row asks for. Returns false where H is not finite. */
bool guess_slacks(const pontryagin *h, bvp_collocation *c, const trajectory *path, double *x);

#endif

/* A way to solve for the Newton step of a collocated system. */
#ifndef BVP_STEP_SOLVER_H
#define BVP_STEP_SOLVER_H

#include "bvp/collocation.h"

typedef struct step_method {
    bool tells_inertia; /* without it a saddle passes for a minimum, so it can only serve equations
                         */
    /* The bytes that create() would take. */
    double (*bytes)(const bvp_collocation *c);
    /* NULL without memory. A factorisation may take more from `memory`, and fails without it. */
    void *(*create)(bvp_collocation *c, arena *memory);
    /* Factors the Newton matrix at the last Hessian, with `shift`. Returns -1 when it is singular
     * or not finite, or the system is interrupted. Else returns how many eigenvalues of the Hessian
     * of S are negative, or 0 if it cannot tell. It may stop counting at the first that a minimum
     * lacks. */
    int (*factor)(void *self);
    /* Solves J step = -residual. A method that iterates may leave a scaled error that is
     * `negligible`. If it fails, it writes NaN, and the step is refused. */
    void (*solve)(void *self, const double *residual, double negligible, double *step);
} step_method;

/* See riccati.h, reduced_first.h and banded.h. */
const step_method *step_by_riccati(void);
const step_method *step_by_reduced_first(void);
const step_method *step_by_banded_lu(void);

#endif

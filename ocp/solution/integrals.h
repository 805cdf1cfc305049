/* Integrals over the interval, of any functions of a solution. */
#ifndef OCP_SOLUTION_INTEGRALS_H
#define OCP_SOLUTION_INTEGRALS_H

#include "ocp/solution/solution.h"

typedef struct integrands {
    int count;
    /* Writes their values at a place; and unless it is NULL, what the solution's errors do to them.
     */
    void (*evaluate)(void *context, const location *at, double *values, double *errors);
    void *context;
    bool may_hide_pulses; /* the mesh was not made for them */
} integrands;

/* The errors are the quadrature's, plus the integrals of those. Returns false without memory. */
bool solution_integrate(const fo_solution *s, const integrands *f, double *values, double *errors);

#endif

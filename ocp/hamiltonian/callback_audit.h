/* Guards the dual numbers: passing an fo_num to a function of a double drops its derivative in
 * silence, and would give a wrong optimum. So derivatives are compared with real differences. */
#ifndef OCP_HAMILTONIAN_CALLBACK_AUDIT_H
#define OCP_HAMILTONIAN_CALLBACK_AUDIT_H

#include "ocp/hamiltonian/caller.h"

typedef struct auditor {
    caller *c;
    bool ends;
    double leeway; /* relative; wider where the solver's own differences are checked */
    fo_num *inputs, *results;
    double *base, *direction;                 /* [inputs] */
    double *center, *claimed, *above, *below; /* [outputs] */
} auditor;

/* Returns false without memory. */
bool auditor_init(auditor *a, caller *c, arena *memory);

/* See evaluator.h. It also looks for reads outside the callbacks' arrays. */
audit_finding audit_callbacks(auditor *a, const audit_point *at, wrong_slope *found);

#endif

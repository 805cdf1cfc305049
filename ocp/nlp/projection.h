/* Puts an iterate back on its dynamics, by marching the states under its controls.
 *
 * In stiff or strongly nonlinear dynamics, as of populations, a small error in a state makes a
 * large violation, and the filter lets only tiny steps pass. A projected step is judged by its
 * cost. */
#ifndef OCP_NLP_PROJECTION_H
#define OCP_NLP_PROJECTION_H

#include "ocp/discrete/state_equations.h"

typedef struct projection {
    state_equations *states; /* NULL where there is none */
    trajectory path;         /* gives the model and the mesh */
    bool may_split;
    double tolerance; /* of the march; with 0, it splits an element only where it must */
    bool split;       /* the last march needed shorter elements than the mesh has */
    bool lacked_memory;
} projection;

/* Replaces the left channels in x. Returns false, and leaves x alone, if the march fails. */
bool project_states(projection *p, double *x);

#endif

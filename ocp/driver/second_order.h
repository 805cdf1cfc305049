/* The second-order test of a refinement. */
#ifndef OCP_DRIVER_SECOND_ORDER_H
#define OCP_DRIVER_SECOND_ORDER_H

#include "ocp/driver/mesh_solve.h"

/* On the first mesh, solved. Strictness is judged there: grading alone gives a smoothing operator
 * tiny eigenvalues. */
fo_curvature curvature_on_first_mesh(mesh_solve *ms);

/* Whether that test and the rate of Newton's method both show a strict minimum. */
bool is_strict(const solver *s, fo_curvature first);

/* On the last mesh, which can only find a saddle that the first did not show. */
fo_curvature curvature_on_last_mesh(mesh_solve *ms, fo_curvature first);

#endif

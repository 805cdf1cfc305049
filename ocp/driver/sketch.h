/* A sketch is one march, with no estimate of its error. It is called solved if it reaches the end.
 *
 * On the frozen mesh of another, it differs from that one smoothly, so differences give derivatives
 * in a problem's parameters. Its report's `relative` is then the error of that difference. */
#ifndef OCP_DRIVER_SKETCH_H
#define OCP_DRIVER_SKETCH_H

#include "ocp/driver/solver.h"

/* `frame` is from mesh_of_segments(). */
attempt_result sketch_anew(solver *s, const trajectory *guess, const bvp_mesh *frame);

/* Stalls if the two problems differ in their unknowns or in their number of breaks. */
attempt_result sketch_on_frozen_mesh(solver *s);

#endif

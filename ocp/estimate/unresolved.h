/* Controls that no mesh may resolve. Where H is linear in a control, the cost and the states can be
 * far more accurate than the control itself. */
#ifndef OCP_ESTIMATE_UNRESOLVED_H
#define OCP_ESTIMATE_UNRESOLVED_H

#include "ocp/estimate/evidence.h"

/* Sets a->unresolved and a->control_error, after the rest of the assessment. Returns false without
 * memory. */
bool locate_unresolved(assessment *a, const evidence *from, arena *memory);

/* Sets a->singular_order, from a->arcs where it has any. Returns false without memory. */
bool find_singular_orders(assessment *a, const evidence *from, arena *memory);

/* A switching function may fade at the end, and the barrier then draws a linear control toward the
 * middle of its bounds. Adds that drift to the error of its last values, after
 * find_singular_orders(). */
void doubt_final_controls(assessment *a, const evidence *from);

#endif

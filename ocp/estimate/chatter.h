/* A singular arc of higher order is entered, and left, through endless switches that come ever
 * faster. On arcs, the first few are junctions, and an impulse at the edge of the singular arc
 * stands for all the others. Where its error matters, it becomes one more pulse. */
#ifndef OCP_ESTIMATE_CHATTER_H
#define OCP_ESTIMATE_CHATTER_H

#include "ocp/estimate/evidence.h"

/* For a path on arcs, after its assessment. If a pulse is needed, sets a->arcs and a->adds_pulse,
 * and clears a->arcs_hold. Returns false without memory. */
bool add_pulses(assessment *a, const evidence *from, arena *memory);

#endif

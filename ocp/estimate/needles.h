/* Where a control prefers pulses to a singular arc (see arcs.h), their number is found as in the
 * method of needle variations: one is added wherever the switching function has the wrong sign. */
#ifndef OCP_ESTIMATE_NEEDLES_H
#define OCP_ESTIMATE_NEEDLES_H

#include "ocp/estimate/evidence.h"

/* For a path whose arcs are lost. If it adds any, sets a->arcs and a->adds_needle, and clears
 * a->arcs_lost. Returns false without memory. */
bool add_needles(assessment *a, const evidence *from, arena *memory);

#endif

/* Makes out the arcs of a solution, from its gaps and multipliers at the nodes. */
#ifndef OCP_ESTIMATE_ARC_READING_H
#define OCP_ESTIMATE_ARC_READING_H

#include "ocp/estimate/evidence.h"

/* Sets a->arcs, after the rest of the assessment. Returns false without memory. */
bool read_arcs(assessment *a, const evidence *from, arena *memory);

/* For a->overheld: sets a->arcs to the path's, with that constraint left before the end and touched
 * there, and clears a->arcs_lost. Returns false without memory. */
bool release_before_end(assessment *a, const evidence *from, arena *memory);

#endif

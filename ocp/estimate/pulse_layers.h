/* A pulse is placed no better than the multiplier is known around it. */
#ifndef OCP_ESTIMATE_PULSE_LAYERS_H
#define OCP_ESTIMATE_PULSE_LAYERS_H

#include "ocp/estimate/evidence.h"

/* Gives a->arcs layers on both sides of each switch of a control that chatters or prefers pulses,
 * as changes that change nothing. Returns false without memory. */
bool grade_toward_pulses(assessment *a, const evidence *from, arena *memory);

#endif

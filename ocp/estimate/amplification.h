/* Where the dynamics grow, a mesh must resolve more than the values show.
 *
 * A state in a trough is too small to matter to any mean, yet its relative error is that of all
 * that grows from it. And an element that is too long for a growing mode damps it instead. */
#ifndef OCP_ESTIMATE_AMPLIFICATION_H
#define OCP_ESTIMATE_AMPLIFICATION_H

#include "ocp/estimate/evidence.h"

/* Raises the elements' demands, and sets a->regrowth and a->damps_a_mode. Returns false without
 * memory. */
bool assess_amplification(assessment *a, state_equations *states, const trajectory *path);

/* Sets c->trough, so that Newton's step keeps a small state's digits. Returns false without memory.
 */
bool mark_troughs(bvp_collocation *c, state_equations *states, const trajectory *path);

#endif

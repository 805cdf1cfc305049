/* Finds and names a callback's access outside its arrays, in the problem's record of slips.
 *
 * A write leaves its mark in a margin. A read shows when the results change with what the margins
 * hold; the NaN there is not enough, since a comparison or fmax swallows it. */
#ifndef OCP_HAMILTONIAN_OVERRUN_H
#define OCP_HAMILTONIAN_OVERRUN_H

#include "ocp/hamiltonian/caller.h"

enum {
    REACH_NEAR = 32, /* the items of each margin that are cheap enough to try at every node */
    REACH_ALL = FENCE_AFTER
};

/* Tries the path or end callbacks at the point of their last run. */
void overrun_find_read(caller *c, bool ends, int reach);

/* The same for many points of the path, with REACH_NEAR: queue each after its run, and flush at
 * the end. Either may change c->now. */
void overrun_queue_point(caller *c);
void overrun_flush_queue(caller *c);

/* Covers every run so far. */
void overrun_find_write(const caller *c);

/* Tries the guesses that are functions, across the interval. */
void overrun_find_in_guesses(caller *c);

#endif

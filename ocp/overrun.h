/* Finds and names a callback's access outside its arrays, in the problem's record of slips.
 *
 * A write leaves its mark in a margin. A read shows when the results change with what the margins
 * hold; the NaN there is not enough, since a comparison or fmax swallows it. */
#ifndef OCP_OVERRUN_H
#define OCP_OVERRUN_H

#include "ocp/callbacks.h"

/* How many items of each margin to try. The near ones are cheap enough to try at every node. */
enum {
    REACH_NEAR = 16,
    REACH_ALL = FENCE_AFTER
};

/* Tries the path or end callbacks at the point of their last run. */
void overrun_find_read(caller *c, bool ends, int reach);

/* Covers every run so far. */
void overrun_find_write(const caller *c);

/* Tries the guesses that are functions, across the interval. */
void overrun_find_in_guesses(caller *c);

#endif

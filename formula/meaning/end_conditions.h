/* The conditions that a state starts from, and whether each state has one. */
#ifndef FORMULA_MEANING_END_CONDITIONS_H
#define FORMULA_MEANING_END_CONDITIONS_H

#include "formula/meaning/reader.h"

/* Finds each statement x(0) = ..., before any formula reads x(0). */
void find_starts(reader *r);

/* The variable whose start the statement at hand gives, or -1. */
fo_var start_given_here(reader *r);

/* States the relation at hand if it gives x'(0), or a Riemann-Liouville limit, a number. */
bool state_derivative_condition(reader *r);

/* The statement `free`. */
void state_free_ends(reader *r);

/* Notes that the statement at hand is a condition on the ends that this node reads. */
void note_end_condition(reader *r, int node);

void check_states_are_anchored(reader *r);

#endif

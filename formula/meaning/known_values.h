/* The statements `guess`, `fix` and `exact`. */
#ifndef FORMULA_MEANING_KNOWN_VALUES_H
#define FORMULA_MEANING_KNOWN_VALUES_H

#include "formula/meaning/reader.h"

/* Each states the statement at hand. */
void state_guess(reader *r);
void state_fixed(reader *r);
void state_history(reader *r);
void state_exact(reader *r);

#endif

/* Declares a break wherever a branch that depends on t alone changes, as in if(t < 1, 8, 0),
 * abs(t - 1) or mod(t, 7). Guesses and known answers count for nothing. */
#ifndef FORMULA_MEANING_BREAKS_H
#define FORMULA_MEANING_BREAKS_H

#include "formula/meaning/reader.h"

void declare_breaks(reader *r);

#endif

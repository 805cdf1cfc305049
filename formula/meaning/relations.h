/* Lines with = or an inequality: rates, equations, bounds and constraints of every kind. */
#ifndef FORMULA_MEANING_RELATIONS_H
#define FORMULA_MEANING_RELATIONS_H

#include "formula/meaning/reader.h"

/* States the one at hand. A definition needs nothing here. */
void state_relation(reader *r);

#endif

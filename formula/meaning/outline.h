/* The first pass: loops are written out, branches chosen, and every name finds its statement. */
#ifndef FORMULA_MEANING_OUTLINE_H
#define FORMULA_MEANING_OUTLINE_H

#include "formula/meaning/translate.h"

/* Fills the reader's instances and names. */
void outline_model(reader *r);

/* The name that `name = ...` or `D^alpha name = ...` would define, or NULL. Sets which it is. */
const syntax *target_of(const reader *r, const statement *s, role *is);

/* Refuses a name that an earlier or a stronger statement has. */
void refuse_second_definition(reader *r, const entry *first, text_span at, role second);

/* Makes an instance the one at hand. */
static inline void turn_to(reader *r, instance next)
{
    r->current = next;
    r->scope = next.scope;
}

#endif

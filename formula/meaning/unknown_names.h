/* What a name that nothing defines was probably meant to be. */
#ifndef FORMULA_MEANING_UNKNOWN_NAMES_H
#define FORMULA_MEANING_UNKNOWN_NAMES_H

#include "formula/meaning/names.h"

/* `full` is the name with its indices. Both return ZERO. */
int refuse_unknown_name(reader *r, const syntax *name, const char *full);
int refuse_unknown_function(reader *r, const syntax *call);

/* SymPy prints Euler's number as E, which is also a state that is easily forgotten. So an E that
 * nothing defines is that number only in a text with exp or **, that never gives it a time, an
 * index or a derivative; and then with a warning. */
bool is_eulers_number(reader *r, const syntax *name);

#endif

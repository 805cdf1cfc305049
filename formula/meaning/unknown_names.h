/* What a name that nothing defines was probably meant to be. */
#ifndef FORMULA_MEANING_UNKNOWN_NAMES_H
#define FORMULA_MEANING_UNKNOWN_NAMES_H

#include "formula/meaning/names.h"

/* `full` is the name with its indices. Both return ZERO. */
int refuse_unknown_name(reader *r, const syntax *name, const char *full);
int refuse_unknown_function(reader *r, const syntax *call);

/* Whether the text gives this word a time, an index or a derivative anywhere. */
bool is_meant_as_variable(reader *r, text_span word);

#endif

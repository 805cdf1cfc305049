/* The interval, the variables and the definitions, as the problem gets them. */
#ifndef FORMULA_MEANING_DECLARATIONS_H
#define FORMULA_MEANING_DECLARATIONS_H

#include "formula/meaning/reader.h"

/* The statements `derivative` and `time`. */
void declare_setting(reader *r);

/* In the order of the text. */
void declare_variables(reader *r);

/* Comes last, when all that the solve reads is known: parameters, derived values and named
 * expressions. */
void declare_definitions(reader *r);

/* Notes the statement at hand as the only one of its kind. */
void claim_statement(reader *r, const statement **only, const char *what);

#endif

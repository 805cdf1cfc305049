/* Names in LaTeX: beta_max is \beta_{\mathrm{max}}, and x1 is x_{1}. */
#ifndef FORMULA_MEANING_LATEX_NAMES_H
#define FORMULA_MEANING_LATEX_NAMES_H

#include "formula/syntax/model_text.h"

/* Writes the name, and the start of its subscript if it has one. Returns whether it has, in which
 * case the caller may add indices, and closes the brace. */
bool typeset_name(writer *w, const model_text *text, text_span word);

/* Whether it is set as several letters. */
bool name_is_a_word(const model_text *text, text_span word);

#endif

/* The problem for a manuscript, as an align* environment of amsmath. */
#ifndef FORMULA_MEANING_LATEX_H
#define FORMULA_MEANING_LATEX_H

#include "formula/meaning/reader.h"

void typeset_model(reader *r);

#endif

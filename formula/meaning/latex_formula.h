/* Formulas in LaTeX, as a paper would set them. */
#ifndef FORMULA_MEANING_LATEX_FORMULA_H
#define FORMULA_MEANING_LATEX_FORMULA_H

#include "formula/meaning/reader.h"

typedef struct typesetter {
    reader *r;
    writer text;
    bool in_interval; /* its ends are written within operators, so they must hold none */
    bool in_kernel;
} typesetter;

void typeset(typesetter *t, const syntax *s);

/* A number such as 5e7. */
void typeset_number(typesetter *t, const char *digits, int length);

#endif

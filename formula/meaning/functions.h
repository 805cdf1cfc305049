/* The built-in functions, under the names of C, MATLAB and SymPy. */
#ifndef FORMULA_MEANING_FUNCTIONS_H
#define FORMULA_MEANING_FUNCTIONS_H

#include "formula/graph/graph.h"
#include "formula/syntax/model_text.h"
#include "lib/spelling.h"

/* How a function takes its arguments. */
typedef enum call_form {
    CALL_PLAIN,
    CALL_RUNNING, /* two or more, of which each joins the result so far */
    CALL_BESSEL,  /* a known whole order first */
    CALL_MITTAG_LEFFLER,
    CALL_IF,
    CALL_PIECEWISE,
    CALL_SERIES, /* a range, and a term */
    CALL_INTEGRAL,
    CALL_INTERPOLATE,
    CALL_OPERATOR /* operators.c serves those with the right number of arguments */
} call_form;

typedef struct built_in {
    const char *name;
    call_form form;
    int least, most; /* arguments */
    operation op;
    int (*build)(graph *g, operation op, int a, int b); /* NULL if `op` is all of it */
    const char *latex; /* #1 stands for the first argument; NULL for the usual form */
} built_in;

/* NULL if there is none. */
const built_in *built_in_named(const model_text *text, text_span word);

void offer_functions(spelling *search);

int smaller_of(graph *g, int a, int b);
int larger_of(graph *g, int a, int b);

#endif

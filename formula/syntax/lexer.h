/* Cuts a model file into tokens. */
#ifndef FORMULA_SYNTAX_LEXER_H
#define FORMULA_SYNTAX_LEXER_H

#include "formula/syntax/characters.h"
#include "formula/syntax/model_text.h"

typedef struct lexeme {
    symbol_kind kind;
    text_span at;
    double number;
    int depth;      /* of the brackets around it */
    bool ends_line; /* an operator, outside brackets, that lets its line go on */
} lexeme;

/* The last is LEX_END_OF_TEXT. Brackets match. */
typedef struct lexemes {
    int count;
    lexeme *items;
} lexemes;

fo_code lex_model(const model_text *text, lexemes *found, arena *memory, fo_error *error);

static inline bool is_relation(symbol_kind kind)
{
    return kind >= LEX_EQUAL;
}

#endif

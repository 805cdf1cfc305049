/* Cuts a model file into tokens. */
#ifndef FORMULA_SYNTAX_LEXER_H
#define FORMULA_SYNTAX_LEXER_H

#include "formula/syntax/model_text.h"

typedef enum symbol_kind {
    LEX_END_OF_TEXT,
    LEX_END_OF_STATEMENT,
    LEX_NUMBER,
    LEX_NAME,
    LEX_SUPERSCRIPT, /* a power such as ², with its number */
    LEX_PRIMES,      /* with their number */
    LEX_BAR,
    LEX_OPEN, /* ( or { */
    LEX_OPEN_SQUARE,
    LEX_CLOSE,
    LEX_CLOSE_SQUARE,

    /* After one of these, a line goes on. */
    LEX_PLUS,
    LEX_MINUS,
    LEX_TIMES,
    LEX_DIVIDE,
    LEX_POWER,
    LEX_COMMA,
    LEX_COLON,
    LEX_PLUS_MINUS,
    LEX_AND,
    LEX_NOT,

    /* Likewise, and they are relations. */
    LEX_EQUAL,
    LEX_UNEQUAL,
    LEX_LESS,
    LEX_LESS_EQUAL,
    LEX_GREATER,
    LEX_GREATER_EQUAL
} symbol_kind;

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

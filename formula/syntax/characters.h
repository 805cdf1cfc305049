/* What characters mean, those pasted from a paper included. */
#ifndef FORMULA_SYNTAX_CHARACTERS_H
#define FORMULA_SYNTAX_CHARACTERS_H

#include <stdbool.h>
#include <stdint.h>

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

bool is_blank(uint32_t code);

/* Of any script, or _. */
bool is_letter(uint32_t code);

/* Also a subscript. */
bool is_name_digit(uint32_t code);

/* '0' to '9' or '-' for a superscript, else 0. */
char superscript_of(uint32_t code);

/* How many primes it stands for. */
int primes_of(uint32_t code);

/* The length of the sign that `bytes` start with, or 0. Sets its kind. */
int sign_at(const char *bytes, symbol_kind *kind);

#endif

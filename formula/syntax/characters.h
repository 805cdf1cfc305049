/* What characters mean, those pasted from a paper included. */
#ifndef FORMULA_SYNTAX_CHARACTERS_H
#define FORMULA_SYNTAX_CHARACTERS_H

#include "formula/syntax/lexer.h"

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

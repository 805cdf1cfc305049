/* What the parsers of formulas and of statements share. The first mistake sticks, and from then on
 * the text seems to have ended. */
#ifndef FORMULA_SYNTAX_PARSER_H
#define FORMULA_SYNTAX_PARSER_H

#include "formula/syntax/syntax.h"

typedef struct parser {
    const model_text *text;
    model_syntax *parsed;
    arena *memory;
    fo_error *error;
    fo_code code;
    const lexeme *next;
    syntax *unused, *last_unused; /* the last one is handed out again and again after a mistake */
    int depth;
    bool in_bars;
} parser;

__attribute__((format(printf, 4, 5))) void parser_fail(parser *p, text_span at, fo_code code,
                                                       const char *format, ...);

/* Fails at the next token, which cannot follow a whole formula. */
void refuse_next(parser *p);

/* Fails at the next token, which cannot begin a value. */
void refuse_operand(parser *p);

static inline bool starts_operand(symbol_kind kind)
{
    return kind == LEX_NUMBER || kind == LEX_NAME || kind == LEX_OPEN;
}

static inline bool starts_power_of_d(const parser *p, const lexeme *word)
{
    return word->kind == LEX_NAME && span_is(p->text, word->at, "D") && word[1].kind == LEX_POWER;
}

/* Moves past the next token if it is this one. */
bool parser_takes(parser *p, symbol_kind kind);
bool parser_takes_word(parser *p, const char *word);

syntax *parse_formula(parser *p);

/* A formula with no comparison at its top. */
syntax *parse_sum(parser *p);

/* `i in 1:n` */
syntax *parse_range(parser *p);

#endif

/* A model file as it is written: a list of statements, each with trees of formulas. */
#ifndef FORMULA_SYNTAX_SYNTAX_H
#define FORMULA_SYNTAX_SYNTAX_H

#include "formula/syntax/lexer.h"

/* Each comment lists the parts. */
typedef enum syntax_kind {
    SYNTAX_NUMBER,
    SYNTAX_NAME,       /* its indices */
    SYNTAX_BRACKETS,   /* the content, or several for a piece of Piecewise */
    SYNTAX_BARS,       /* the content */
    SYNTAX_LIST,       /* the entries */
    SYNTAX_RANGE,      /* the name, the first value and the last */
    SYNTAX_CALL,       /* what stands before the bracket, and the arguments */
    SYNTAX_PRIMES,     /* the operand; `number` counts them */
    SYNTAX_DERIVATIVE, /* the order and the operand of D^ */
    SYNTAX_POWER,      /* the base and the exponent */
    SYNTAX_PREFIX,     /* the operand, whose joint is + - or not */
    SYNTAX_PRODUCT,    /* these have two or more parts, with joints between */
    SYNTAX_SUM,
    SYNTAX_COMPARISON,
    SYNTAX_AND,
    SYNTAX_OR
} syntax_kind;

typedef struct syntax {
    syntax_kind kind;
    text_span at;
    text_span word;      /* of a name, without its indices */
    const lexeme *joint; /* the operator or comma before it, or NULL */
    double number;
    int count; /* of its parts */
    struct syntax *first, *last, *next;
} syntax;

typedef enum statement_kind {
    STATEMENT_RELATION, /* a definition, rate, equation or inequality: one comparison */
    STATEMENT_CONTROL,  /* these three list names */
    STATEMENT_FUNCTION,
    STATEMENT_UNKNOWN,
    STATEMENT_TIME, /* the start and the end */
    STATEMENT_MINIMIZE,
    STATEMENT_MAXIMIZE,
    STATEMENT_GUESS, /* these three have a target and a value, and `exact` maybe an accuracy */
    STATEMENT_FIX,
    STATEMENT_EXACT,
    STATEMENT_FREE,
    STATEMENT_BREAK,
    STATEMENT_DERIVATIVE,
    STATEMENT_HISTORY,
    STATEMENT_FOR, /* a range */
    STATEMENT_IF   /* a condition */
} statement_kind;

typedef struct statement {
    statement_kind kind;
    int number;      /* counted from 0 */
    text_span at;    /* of a block, its first line */
    text_span label; /* empty if it has none */
    const syntax *parts;
    const struct statement *body, *otherwise, *next;
    const struct statement *block; /* that holds it, or NULL */
    bool is_otherwise;             /* it stands after that block's `else` */
} statement;

typedef struct model_syntax {
    lexemes words;
    const statement *first;
    int statement_count;
} model_syntax;

fo_code parse_model(const model_text *text, model_syntax *parsed, arena *memory, fo_error *error);

static inline bool is_word(const model_text *text, const syntax *s, const char *word)
{
    return s->kind == SYNTAX_NAME && s->count == 0 && span_is(text, s->word, word);
}

static inline bool statement_is_in_loop(const statement *s)
{
    while (s->block && s->block->kind != STATEMENT_FOR) {
        s = s->block;
    }
    return s->block != NULL;
}

static inline const syntax *without_brackets(const syntax *s)
{
    while (s->kind == SYNTAX_BRACKETS && s->count == 1) {
        s = s->first;
    }
    return s;
}

/* Whether the comma before this part has a digit on each side, as a decimal comma would. */
static inline bool has_tight_comma(const model_text *text, const lexeme *joint)
{
    if (!joint || joint->kind != LEX_COMMA || joint->at.start == 0) {
        return false;
    }
    return joint[-1].kind == LEX_NUMBER && joint[-1].at.end == joint->at.start &&
           joint[1].kind == LEX_NUMBER && joint[1].at.start == joint->at.end &&
           text->bytes[joint->at.end] != '.' &&
           !memchr(text->bytes + joint[-1].at.start, '.',
                   (size_t)joint->at.start - joint[-1].at.start);
}

extern const char decimal_comma_message[];

#endif

/* From the syntax of a formula to its node in the graph. Definitions, calls and end values are
 * formulas again, so the files that serve them call each other, and share this header. */
#ifndef FORMULA_MEANING_TRANSLATE_H
#define FORMULA_MEANING_TRANSLATE_H

#include "formula/meaning/names.h"

/* ---- translate.c ---- */

/* For the purpose at hand. */
int translate(reader *r, const syntax *s);

int translate_for(reader *r, const syntax *s, purpose within);
int translate_freely(reader *r, const syntax *s);

/* A formula that must be known before the solve. `what` it is goes into messages. */
double translate_number(reader *r, const syntax *s, const char *what);

/* The name, with the values of its indices. */
full_name translate_indices(reader *r, const syntax *name);

/* The node of a variable or a definition, as it is read at `at`. */
int translate_entry(reader *r, entry *e, text_span at);

/* The binding for the first turn of `i in 1:n`. Sets how many turns there are. */
binding translate_range(reader *r, const syntax *counted, int *length);

/* ---- calls.c: name(...) ---- */

int translate_call(reader *r, const syntax *call);

/* ---- operators.c ---- */

typedef struct operator_use {
    fo_operator_kind kind;
    const syntax *operand;
    const syntax *order; /* NULL for primes */
    double primes; /* on the operand of a Caputo derivative too, since they add to its order */
} operator_use;

/* Whether the syntax is x', D^alpha x or a call such as rl(x, alpha). It evaluates nothing. */
bool is_operator(const reader *r, const syntax *s, operator_use *use);

/* Any number. */
double order_of(reader *r, const operator_use *use);

/* The kind that a word names, or -1. Refuses one that is known and not served. */
int operator_named(reader *r, text_span word);

int translate_operator(reader *r, const syntax *s, const operator_use *use);

/* ---- moments.c: x(0), x(t) and x(end) ---- */

typedef enum moment {
    MOMENT_NOW,
    MOMENT_START,
    MOMENT_END
} moment;

/* The time in a call such as x(0). Refuses any other, and a product whose * is left out. */
moment moment_of(reader *r, const syntax *call);

/* x(t) is x. */
const syntax *without_time(const reader *r, const syntax *s);

/* A formula's value at one end, with the numbers that starts are given. */
int at_moment(reader *r, int node, moment when, text_span at);

int translate_moment(reader *r, const syntax *call);

#endif

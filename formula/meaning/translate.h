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

/* On the left of a rate they are checked early, since the state would else be an unknown name. */
void check_operator_arguments(reader *r, const syntax *s);

/* ---- operators.c ---- */

/* Whether the syntax is x', D^alpha x or a call such as rl(x, alpha). It evaluates nothing. */
bool is_operator(const reader *r, const syntax *s, operator_use *use);

/* Any number. Refuses one that varies. */
double order_of(reader *r, const operator_use *use);

/* The kind that a word names, or -1. */
int operator_named(const reader *r, text_span word);

/* Gives a new variable its notes and its place. Returns it, or -1 after a mistake. */
fo_var note_new_variable(reader *r, fo_var var, variable_notes notes);

int translate_operator(reader *r, const syntax *s, const operator_use *use);

/* ---- kernels.c ---- */

typedef struct kernel_word {
    const char *name;
    const char *as_operator, *as_derivative; /* examples */
} kernel_word;

extern const kernel_word kernel_words[KERNEL_KINDS];

/* KERNEL_NONE if the word names none. */
kernel_kind kernel_named(const reader *r, text_span word);

/* Its kind is KERNEL_NONE for a power of constant order, and after a mistake. */
fo_kernel translate_kernel(reader *r, const operator_use *use);

/* ---- delays.c: x(t - tau) ---- */

/* The formula at `node`, at the time that the call gives. */
int translate_shift(reader *r, int node, const syntax *call);

/* Once all variables are known: each delayed one gets the formula of its history, and a state with
 * a history and no initial value starts where that ends. */
void apply_histories(reader *r);

/* ---- moments.c: x(0), x(t) and x(end) ---- */

typedef enum moment {
    MOMENT_NOW,
    MOMENT_START,
    MOMENT_END
} moment;

/* The time in a call such as x(0); MOMENT_NOW for any that reads t. Refuses the others, and a
 * product whose * is left out. */
moment moment_of(reader *r, const syntax *call);

/* x(t) is x. */
const syntax *without_time(const reader *r, const syntax *s);

/* A formula's value at one end, with the numbers that starts are given. */
int at_moment(reader *r, int node, moment when, text_span at);

int translate_moment(reader *r, const syntax *call);

#endif

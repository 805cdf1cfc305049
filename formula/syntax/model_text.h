/* The text of a model file, and messages that point into it. */
#ifndef FORMULA_SYNTAX_MODEL_TEXT_H
#define FORMULA_SYNTAX_MODEL_TEXT_H

#include "formula/syntax/writer.h"

#include <fracopt/base.h>

#include <stdint.h>
#include <string.h>

enum {
    MOST_MODEL_BYTES = 1 << 20,
    MOST_NAME_BYTES = 64,
    MOST_NESTING = 100 /* of brackets, signs and powers; likewise of blocks */
};

typedef struct model_text {
    const char *name;
    const char *bytes; /* UTF-8, with \n alone at the end of each line and a zero after the last */
    int size;
    bool has_code_page; /* some line was no UTF-8, and was read as Windows-1252 */
} model_text;

/* The bytes from `start` up to `end`, which is left out. */
typedef struct text_span {
    int start, end;
} text_span;

/* The two arguments of "%.*s". */
#define SPAN_TEXT(text, at) (at).end - (at).start, (text)->bytes + (at).start

static inline bool span_is(const model_text *text, text_span at, const char *word)
{
    const size_t length = (size_t)at.end - at.start;
    return strncmp(word, text->bytes + at.start, length) == 0 && !word[length];
}

/* For messages, such as "model" and "text". */
typedef struct text_kind {
    const char *noun, *format;
    int most_bytes;
} text_kind;

/* Takes a file as it was saved, in any usual encoding. All of `text` lives in `memory`. */
fo_code decode_text(model_text *text, const char *name, const char *bytes, size_t size,
                    const text_kind *kind, arena *memory, fo_error *error);

/* The character that `bytes` start with. Sets its length, which is 0 if they are no UTF-8. */
uint32_t character_at(const char *bytes, int *length);

/* Counted from 1. */
int line_of(const model_text *text, int offset);

/* Writes part of the text, with a space for each control character. */
void write_printable(writer *w, const model_text *text, text_span at);

/* Writes part of the text on one line, with no comments and single spaces. */
void write_span(writer *w, const model_text *text, text_span at);

/* Fills `error` with the place, the cause, the line and a caret. `message` is the cause, and after
 * a \n the likely mend. Returns `code`. */
fo_code point_at(const model_text *text, text_span at, fo_code code, const char *message,
                 fo_error *error);

#endif

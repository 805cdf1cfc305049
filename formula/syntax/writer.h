/* Text that grows in an arena. */
#ifndef FORMULA_SYNTAX_WRITER_H
#define FORMULA_SYNTAX_WRITER_H

#include "lib/arena.h"

/* Set `memory`, and zero the rest. */
typedef struct writer {
    arena *memory;
    char *bytes;
    size_t size, room;
} writer;

void write_bytes(writer *w, const char *bytes, size_t size);
void write_string(writer *w, const char *text);
__attribute__((format(printf, 2, 3))) void write_format(writer *w, const char *format, ...);

/* All that was written. It is cut short if memory ran out. */
static inline const char *written(const writer *w)
{
    return w->bytes ? w->bytes : "";
}

/* A number to 15 digits, with a decimal point in every locale. */
typedef struct numeral {
    char text[40];
} numeral;
numeral numeral_of(double value);

#endif

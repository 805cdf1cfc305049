/* The table of a model's names. */
#ifndef FORMULA_MEANING_NAMES_H
#define FORMULA_MEANING_NAMES_H

#include "formula/meaning/reader.h"

enum {
    MOST_INDICES = 3
};

/* A name with the values of its indices, as in C[2,3]. */
typedef struct full_name {
    char text[MOST_NAME_BYTES + 12 * MOST_INDICES + 2];
} full_name;

full_name name_with_indices(const model_text *text, text_span word, const int *indices, int count);

/* NULL if there is none. */
entry *find_entry(const reader *r, const char *name);
entry *find_word(const reader *r, text_span word);

/* A new one, for the statement at hand. NULL without memory. */
entry *add_entry(reader *r, const char *name, role is, text_span at);

/* The index of a loop that has this name, or NULL. */
const binding *find_binding(const reader *r, text_span word);

/* Whether the text is free to mean a built-in function or constant by this word. */
static inline bool is_undefined(const reader *r, text_span word)
{
    return !find_binding(r, word) && !find_word(r, word);
}

#endif

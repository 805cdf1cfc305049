#include "lib/spelling.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum {
    LONGEST_WORD = 63
};

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

/* Levenshtein's distance, ignoring case, one row at a time. */
static int edit_distance(const char *a, const char *b, int b_length)
{
    int row[LONGEST_WORD + 1] = {0};
    for (int j = 0; j <= b_length; j++) {
        row[j] = j;
    }
    for (; *a; a++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= b_length; j++) {
            const int differ = tolower((unsigned char)*a) != tolower((unsigned char)b[j - 1]);
            const int best = smaller(diagonal + differ, smaller(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[b_length];
}

void spelling_offer(spelling *search, const char *name)
{
    if (strlen(name) > LONGEST_WORD || strlen(search->word) > LONGEST_WORD) {
        return;
    }
    const int length = (int)strlen(name);
    const int typed = (int)strlen(search->word);
    const int distance = edit_distance(search->word, name, length);
    const int part =
        smaller(length, typed) >= 3 && (strstr(name, search->word) || strstr(search->word, name));
    const int close = part || (distance <= 1 + length / 4 && distance < length);
    if (close && (!search->best || distance < search->distance)) {
        search->best = name;
        search->distance = distance;
    }
}

const char *spelling_hint(spelling *search)
{
    if (!search->best) {
        return "";
    }
    (void)snprintf(search->hint, sizeof search->hint, " (did you mean '%s'?)", search->best);
    return search->hint;
}

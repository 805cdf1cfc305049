/* Finding the name that a mistyped word was meant to be. */
#ifndef LIB_SPELLING_H
#define LIB_SPELLING_H

/* Set `word`, zero the rest, and offer each valid name in turn. */
typedef struct spelling {
    const char *word;
    const char *best;
    int distance;
    char hint[128];
} spelling;

void spelling_offer(spelling *search, const char *name);

/* " (did you mean 'NAME'?)", or "" if no name was close. */
const char *spelling_hint(spelling *search);

#endif

/* Which characters the installed fonts can draw, as fontconfig's fc-list tells. */
#ifndef CLI_OUTPUT_FONTS_H
#define CLI_OUTPUT_FONTS_H

#include <stdbool.h>

typedef struct fonts {
    unsigned char *drawable; /* a bit for each code point */
    bool listed;             /* false without fc-list: Latin and Greek are then assumed */
} fonts;

fonts fonts_find(void);

void fonts_free(fonts *installed);

bool fonts_have(const fonts *installed, unsigned long code);

/* UTF-8 `text` with a box for each character that cannot be drawn, for free(). */
char *fonts_substitute(const fonts *installed, const char *text);

#endif

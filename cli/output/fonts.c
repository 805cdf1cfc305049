#include "cli/output/fonts.h"

#include "cli/process/program.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    CODE_POINTS = 0x110000,
    WHITE_SQUARE = 0x25a1
};

/* Reads hexadecimal ranges such as "20-7e a0", up to the end of the line. */
static void add_ranges(fonts *installed, const char *ranges)
{
    char *end = NULL;
    for (; *ranges && *ranges != '\n'; ranges = end) {
        const unsigned long first = strtoul(ranges, &end, 16);
        if (end == ranges) {
            return;
        }
        const unsigned long last = *end == '-' ? strtoul(end + 1, &end, 16) : first;
        for (unsigned long code = first; code <= last && code < CODE_POINTS; code++) {
            installed->drawable[code / CHAR_BIT] |= 1U << (code % CHAR_BIT);
        }
    }
}

/* Pango, which sets gnuplot's text, uses fonts of these formats only. */
static void add_listed(fonts *installed, const char *list)
{
    static const char *const formats[] = {"\nTrueType:", "\nCFF:"};
    for (int i = 0; i < LENGTH_OF(formats); i++) {
        for (const char *at = strstr(list, formats[i]); at; at = strstr(at + 1, formats[i])) {
            add_ranges(installed, at + strlen(formats[i]));
        }
    }
}

fonts fonts_find(void)
{
    const char *const command[] = {"fc-list", "--format", "\n%{fontformat}:%{charset}", NULL};
    program_run run = program_execute(command, "");
    fonts installed = {allocate(CODE_POINTS / CHAR_BIT, 1), run.exit_code == 0};
    if (installed.listed) {
        add_listed(&installed, run.output);
    } else {
        add_ranges(&installed, "20-7e a0-17f 391-3a1 3a3-3c9 2070 2074-207b");
    }
    program_free(&run);
    return installed;
}

void fonts_free(fonts *installed)
{
    free(installed->drawable);
    installed->drawable = NULL;
}

bool fonts_have(const fonts *installed, unsigned long code)
{
    return code < CODE_POINTS && (installed->drawable[code / CHAR_BIT] >> (code % CHAR_BIT) & 1U);
}

/* The code point at the start of `text`, or CODE_POINTS if its bytes are not UTF-8. */
static unsigned long decode(const char *text, int *length)
{
    const unsigned char *bytes = (const unsigned char *)text;
    *length = 1;
    if (bytes[0] < 0x80U) {
        return bytes[0];
    }
    const int expected = 1 + (bytes[0] >= 0xc0U) + (bytes[0] >= 0xe0U) + (bytes[0] >= 0xf0U);
    unsigned long code = bytes[0] & (0x7fU >> (unsigned)expected);
    while (*length < expected && (bytes[*length] & 0xc0U) == 0x80U) {
        code = code << 6U | (bytes[(*length)++] & 0x3fU);
    }
    return expected > 1 && *length == expected ? code : CODE_POINTS;
}

char *fonts_substitute(const fonts *installed, const char *text)
{
    const char *box = fonts_have(installed, WHITE_SQUARE) ? "□" : "?";
    draft shown;
    draft_open(&shown);
    for (int length = 0; *text; text += length) {
        const unsigned long code = decode(text, &length);
        if (code < 0x80U || fonts_have(installed, code)) {
            put(shown.stream, "%.*s", length, text);
        } else {
            put(shown.stream, "%s", box);
        }
    }
    return draft_close(&shown);
}

#include "formula/syntax/model_text.h"

#include "lib/error.h"

#include <stdio.h>

/* An fo_error is short, so a long line or path is shown in part. */
enum {
    WIDEST_EXCERPT = 100,
    NARROWEST_EXCERPT = 20,
    LONGEST_UNDERLINE = 24,
    LONGEST_PATH = 160
};

int line_of(const model_text *text, int offset)
{
    int line = 1;
    for (int at = 0; at < offset; at++) {
        line += text->bytes[at] == '\n';
    }
    return line;
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xc0U) == 0x80;
}

/* Controls must not reach a terminal, and a tab would misplace the caret. */
static int write_character(writer *w, const char *bytes)
{
    int length = 0;
    const uint32_t code = character_at(bytes, &length);
    const bool is_control = code < ' ' || (code >= 0x7f && code < 0xa0);
    write_bytes(w, is_control ? " " : bytes, is_control ? 1 : length);
    return length > 0 ? length : 1;
}

void write_printable(writer *w, const model_text *text, text_span at)
{
    while (at.start < at.end) {
        at.start += write_character(w, text->bytes + at.start);
    }
}

void write_span(writer *w, const model_text *text, text_span at)
{
    const char *const end = text->bytes + at.end;
    for (const char *next = text->bytes + at.start; next < end;) {
        const char *word = next + strspn(next, " \t\n");
        while (word < end && *word == '#') {
            word += strcspn(word, "\n");
            word += strspn(word, " \t\n");
        }
        if (word >= end) {
            break;
        }
        write_string(w, word > next ? " " : "");
        next = word + write_character(w, word);
    }
}

static int columns_between(const model_text *text, int from, int to)
{
    int columns = 0;
    for (int at = from; at < to; at++) {
        columns += !continues_character(text->bytes[at]);
    }
    return columns;
}

static text_span line_around(const model_text *text, int offset)
{
    text_span line = {offset, offset + (int)strcspn(text->bytes + offset, "\n")};
    while (line.start > 0 && text->bytes[line.start - 1] != '\n') {
        line.start--;
    }
    return line;
}

/* The line, or about `width` bytes of it, and the caret beneath. */
static void write_excerpt(writer *w, const model_text *text, text_span at, int width)
{
    const text_span line = line_around(text, at.start);
    text_span shown = line;
    if (line.end - line.start > width) {
        shown.start = at.start - width / 2 > line.start ? at.start - width / 2 : line.start;
        shown.end = shown.start + width < line.end ? shown.start + width : line.end;
    }
    while (continues_character(text->bytes[shown.start])) {
        shown.start--;
    }
    const char *dots = shown.start > line.start ? "..." : "";
    write_format(w, "\n    %s", dots);
    int next = shown.start;
    while (next < shown.end) {
        next += write_character(w, text->bytes + next);
    }
    write_format(w, "%s\n    %*s^", next < line.end ? "..." : "",
                 (int)strlen(dots) + columns_between(text, shown.start, at.start), "");
    const int underline = columns_between(text, at.start, at.end < next ? at.end : next);
    for (int k = 1; k < underline && k < LONGEST_UNDERLINE; k++) {
        write_string(w, "~");
    }
}

static void write_message(writer *w, const model_text *text, text_span at, const char *message,
                          int width)
{
    const size_t excess = strlen(text->name) > LONGEST_PATH ? strlen(text->name) - LONGEST_PATH : 0;
    const int cause = (int)strcspn(message, "\n");
    write_format(
        w, "%s%s:%d:%d: %.*s", excess ? "..." : "", text->name + excess, line_of(text, at.start),
        1 + columns_between(text, line_around(text, at.start).start, at.start), cause, message);
    write_excerpt(w, text, at, width);
    if (message[cause]) {
        write_format(w, "\nhint: %s", message + cause + 1);
    }
}

fo_code point_at(const model_text *text, text_span at, fo_code code, const char *message,
                 fo_error *error)
{
    const size_t room = sizeof error->message - 1;
    arena scratch = {0};
    writer w = {.memory = &scratch};
    if (at.start == text->size && at.start > 0) {
        at = (text_span){at.start - 1, at.start - 1}; /* the end of the last line */
    }
    for (int width = WIDEST_EXCERPT; width >= NARROWEST_EXCERPT; width -= NARROWEST_EXCERPT) {
        w.size = 0;
        write_message(&w, text, at, message, width);
        if (w.size <= room) {
            break;
        }
    }
    size_t size = w.size < room ? w.size : room;
    while (continues_character(written(&w)[size])) {
        size--;
    }
    code = scratch.failed ? error_no_memory(error)
                          : error_set(error, code, "%.*s", (int)size, written(&w));
    arena_free(&scratch);
    return code;
}

#include "formula/syntax/writer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Where `size` more bytes go, with a zero after them; or NULL. */
static char *extend(writer *w, size_t size)
{
    const size_t least_room = 64;
    if (w->size + size >= w->room) {
        const size_t room = 2 * (w->size + size) + least_room;
        char *larger = arena_alloc(w->memory, room, 1);
        if (!larger) {
            return NULL;
        }
        w->bytes = memcpy(larger, written(w), w->size);
        w->room = room;
    }
    w->size += size;
    w->bytes[w->size] = 0;
    return w->bytes + w->size - size;
}

void write_bytes(writer *w, const char *bytes, size_t size)
{
    char *end = extend(w, size);
    if (end) {
        memcpy(end, bytes, size);
    }
}

void write_string(writer *w, const char *text)
{
    write_bytes(w, text, strlen(text));
}

void write_format(writer *w, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = extend(w, size);
    if (end) {
        va_start(arguments, format);
        (void)vsnprintf(end, size + 1, format, arguments);
        va_end(arguments);
    }
}

numeral numeral_of(double value)
{
    numeral n;
    (void)snprintf(n.text, sizeof n.text, "%.15g", value);
    char *point = n.text + strspn(n.text, "-0123456789");
    if (*point && !strchr("ein", *point)) {
        const char *digits = point + strcspn(point, "0123456789");
        *point = '.';
        memmove(point + 1, digits, strlen(digits) + 1);
    }
    return n;
}

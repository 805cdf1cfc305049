/* From a file as it was saved to UTF-8 with one kind of line end. */
#include "formula/syntax/model_text.h"
#include "lib/encoding.h"
#include "lib/error.h"

#include <errno.h>
#include <iconv.h>

enum {
    MOST_GROWTH = 3,   /* bytes of UTF-8 for one of any other encoding */
    END_OF_FILE = 0x1a /* as DOS marks it */
};

static const char byte_order_mark[] = "\xef\xbb\xbf";
static const char replacement[] = "\xef\xbf\xbd";

uint32_t character_at(const char *bytes, int *length)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint32_t first = (unsigned char)*bytes;
    *length = first < 0x80 ? 1 : (first >= 0xc0) * (2 + (first >= 0xe0) + (first >= 0xf0));
    uint32_t code = *length == 1 ? first : first & (0x7fU >> (unsigned)*length);
    for (int k = 1; k < *length; k++) {
        const uint32_t next = (unsigned char)bytes[k];
        *length = (next & 0xc0U) == 0x80 ? *length : 0;
        code = code << 6U | (next & 0x3fU);
    }
    const bool is_surrogate = code >= 0xd800 && code < 0xe000;
    if (code < least[*length] || code > 0x10ffff || is_surrogate || first >= 0xf8) {
        *length = 0;
    }
    return code;
}

static bool is_utf8(const char *line, size_t size)
{
    int length = 1;
    for (size_t at = 0; at < size && length > 0; at += length) {
        (void)character_at(line + at, &length);
    }
    return length > 0;
}

/* Appends at `end`, and returns the new end. A unit that has no meaning becomes U+FFFD. */
static char *convert(iconv_t converter, const char *bytes, size_t size, size_t unit, char *end)
{
    char *from = (char *)bytes;
    size_t room = MOST_GROWTH * size;
    while (iconv(converter, &from, &size, &end, &room) == (size_t)-1 && errno == EILSEQ) {
        end = stpcpy(end, replacement);
        from += unit;
        size -= unit;
    }
    return end;
}

typedef struct decoder {
    model_text *text;
    const char *lacking; /* an encoding that this system cannot convert */
} decoder;

static char *append_converted(decoder *d, const char *encoding, const char *bytes, size_t size,
                              char *end)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        d->lacking = encoding;
        return end;
    }
    const size_t unit = strstr(encoding, "-32") ? 4 : 1 + (strstr(encoding, "-16") != NULL);
    end = convert(converter, bytes, size, unit, end);
    iconv_close(converter);
    return end;
}

/* Each line has its own encoding, since an editor may have saved only some of them. */
static void copy_lines(decoder *d, const char *line, char *copy)
{
    char *end = copy;
    while (*line) {
        const size_t size = strcspn(line, "\r\n");
        if (is_utf8(line, size)) {
            end = (char *)memcpy(end, line, size) + size;
        } else {
            end = append_converted(d, "WINDOWS-1252", line, size, end);
            d->text->has_code_page = true;
        }
        *end++ = '\n';
        line += size;
        line += strncmp(line, "\r\n", 2) == 0 ? 2 : *line != 0;
    }
    *end = 0;
    d->text->bytes = copy;
    d->text->size = (int)(end - copy);
}

fo_code decode_text(model_text *text, const char *name, const char *bytes, size_t size,
                    const text_kind *kind, arena *memory, fo_error *error)
{
    *text = (model_text){.name = arena_string(memory, name), .bytes = ""};
    if (size > (size_t)kind->most_bytes) {
        return error_set(error, FO_ERROR_LIMIT, "%.200s: a %s file may have at most %d MB", name,
                         kind->noun, kind->most_bytes >> 20);
    }
    decoder d = {text, NULL};
    char *narrow = arena_alloc(memory, MOST_GROWTH * size + 1, 1);
    char *copy = arena_alloc(memory, MOST_GROWTH * size + 2, 1);
    if (!copy) {
        return error_no_memory(error);
    }
    const char *wide = wide_encoding(bytes, size);
    char *end = wide ? append_converted(&d, wide, bytes, size, narrow)
                     : (char *)memcpy(narrow, bytes, size) + size;
    while (end != narrow && (end[-1] == END_OF_FILE || end[-1] == 0)) {
        *--end = 0;
    }
    if (strlen(narrow) < (size_t)(end - narrow)) {
        return error_set(error, FO_ERROR_PROBLEM,
                         "%.200s: this is no plain text; save the %s as %s, in UTF-8", name,
                         kind->noun, kind->format);
    }
    const size_t mark = sizeof byte_order_mark - 1;
    copy_lines(&d, narrow + (strncmp(narrow, byte_order_mark, mark) == 0 ? mark : 0), copy);
    return d.lacking ? error_set(error, FO_ERROR_UNSUPPORTED,
                                 "%.200s: this system cannot read %s; save the file in UTF-8", name,
                                 d.lacking)
                     : FO_OK;
}

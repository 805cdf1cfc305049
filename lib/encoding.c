#include "lib/encoding.h"

#include <string.h>

const char *wide_encoding(const char *bytes, size_t size)
{
    if (size < 4) {
        return NULL;
    }
    if (!bytes[0] && !bytes[1]) {
        return "UTF-32BE";
    }
    if (!bytes[1] || memcmp(bytes, "\xff\xfe", 2) == 0) {
        return !bytes[2] && !bytes[3] ? "UTF-32LE" : "UTF-16LE";
    }
    return !bytes[0] || memcmp(bytes, "\xfe\xff", 2) == 0 ? "UTF-16BE" : NULL;
}

#ifndef LIB_ENCODING_H
#define LIB_ENCODING_H

#include <stddef.h>

/* "UTF-16LE" or the like, as iconv names it, or NULL for text of single bytes. It must start with a
 * byte-order mark or with ASCII. */
const char *wide_encoding(const char *bytes, size_t size);

#endif

#ifndef LIB_ERROR_H
#define LIB_ERROR_H

#include <fracopt/base.h>

/* Fills `error`, which may be NULL, and returns `code`. */
__attribute__((format(printf, 3, 4))) fo_code error_set(fo_error *error, fo_code code,
                                                        const char *format, ...);

fo_code error_no_memory(fo_error *error);

#endif

/* Compiling a problem file with the system's compiler. */
#ifndef CLI_LOAD_COMPILE_H
#define CLI_LOAD_COMPILE_H

#include <jansson.h>
#include <stddef.h>

/* The bytes of the shared object, for free(), or NULL after a complaint. Passes on what the
 * compiler says, and leaves no file behind. A certain slip is refused; a possible one is printed
 * and appended to the array `warnings`. */
char *compile_problem(const char *path, size_t *size, json_t *warnings);

#endif

#include "lib/error.h"

#include <stdarg.h>
#include <stdio.h>

fo_code error_set(fo_error *error, fo_code code, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        error->code = code;
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return code;
}

fo_code error_no_memory(fo_error *error)
{
    return error_set(error, FO_ERROR_MEMORY, "out of memory");
}

#include "analysis/data/numerals.h"

#include "lib/length.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_DIGITS = 400,
    LARGEST_EXPONENT = 9999
};

static const char digits[] = "0123456789";

/* The bytes of the first of these that `text` starts with, or 0. */
static int starts_with_any(const char *text, const char *const *signs, int count)
{
    for (int i = 0; i < count; i++) {
        if (*text == *signs[i] && strncmp(text, signs[i], strlen(signs[i])) == 0) {
            return (int)strlen(signs[i]);
        }
    }
    return 0;
}

int space_at(const char *text)
{
    static const char *const spaces[] = {" ", "\t", "\n", "\u00a0", "\u2009", "\u202f"};
    return starts_with_any(text, spaces, LENGTH_OF(spaces));
}

static int read_sign(const char **text)
{
    static const char *const minuses[] = {"-", "\u2212", "\u2013"};
    const int length = starts_with_any(*text, minuses, LENGTH_OF(minuses));
    *text += length > 0 ? length : **text == '+';
    return length > 0 ? -1 : 1;
}

static int thousands_mark_at(const char *text, char decimal)
{
    static const char *const apostrophes[] = {"'", "\u2019"};
    return *text == (decimal == '.' ? ',' : '.')
               ? 1
               : space_at(text) + starts_with_any(text, apostrophes, LENGTH_OF(apostrophes));
}

static char *copy_digits(const char **text, char *end)
{
    const size_t count = strspn(*text, digits);
    memcpy(end, *text, count);
    *text += count;
    return end + count;
}

/* strtod() gets whole digits and an exponent, since its decimal point is the locale's. */
static double read_with(const char *text, char decimal)
{
    char plain[MOST_DIGITS + 16];
    const int sign = read_sign(&text);
    char *end = copy_digits(&text, plain);
    const bool may_group = end > plain && end - plain <= 3 && *plain != '0';
    for (int mark = thousands_mark_at(text, decimal);
         may_group && mark > 0 && strspn(text + mark, digits) == 3;
         mark = thousands_mark_at(text, decimal)) {
        text += mark;
        end = copy_digits(&text, end);
    }
    long exponent = end - plain;
    if (*text == decimal) {
        text++;
        end = copy_digits(&text, end);
    }
    exponent -= end - plain;
    if ((*text == 'e' || *text == 'E') && end > plain) {
        text++;
        const int direction = read_sign(&text);
        if (strspn(text, digits) == 0) {
            return NAN;
        }
        exponent += direction * (long)fmin((double)strtoul(text, NULL, 10), LARGEST_EXPONENT);
        text += strspn(text, digits);
    }
    const bool is_percent = strcmp(text + space_at(text), "%") == 0;
    if (end == plain || (*text && !is_percent)) {
        return NAN;
    }
    (void)snprintf(end, sizeof plain - (end - plain), "e%ld", exponent - 2L * is_percent);
    const double value = sign * strtod(plain, NULL);
    return isfinite(value) ? value : NAN;
}

cell_number read_number(const char *cell)
{
    if (strlen(cell) > MOST_DIGITS) {
        return (cell_number){NAN, NAN};
    }
    const double with_point = read_with(cell, '.');
    return (cell_number){with_point, strpbrk(cell, ".,") ? read_with(cell, ',') : with_point};
}

bool is_missing(const char *cell)
{
    static const char *const words[] = {"",     "NA",     "N/A",    "#N/A", "#NV",     "n.a.",
                                        "<NA>", "NaN",    "null",   "None", "missing", "-",
                                        "--",   "\u2013", "\u2014", ".",    "?"};
    for (int i = 0; i < LENGTH_OF(words); i++) {
        if (strcasecmp(cell, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

#include "cli/output/digits.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static number_text printed(const char *prefix, char style, int precision, double value)
{
    number_text number;
    const size_t size = sizeof number.text;
    if (style == 'f') {
        (void)snprintf(number.text, size, "%s%.*f", prefix, precision, value);
    } else if (style == 'e') {
        (void)snprintf(number.text, size, "%s%.*e", prefix, precision, value);
    } else {
        (void)snprintf(number.text, size, "%s%.*g", prefix, precision, value);
    }
    return number;
}

number_text supported_digits(double value, double error)
{
    if (!isfinite(value)) {
        return (number_text){"-"};
    }
    if (!isfinite(error)) {
        return printed("~", 'g', 3, value);
    }
    if (error <= 0 || value == 0) {
        return printed("", 'g', DBL_DIG, value + 0.0); /* the sum turns -0 into 0 */
    }
    const int first = (int)floor(log10(fabs(value))); /* places are powers of ten */
    const int last = (int)fmax(ceil(log10(error) + log10(2)), first + 1 - DBL_DIG);
    if (last > first) {
        /* No digit is certain: it is zero as far as can be told, or else not known. */
        const bool zero = fabs(value) <= fmin(pow(10, last) / 2, 2 * error);
        return zero ? (number_text){"0"} : printed("~", 'g', 1, value);
    }
    return last <= 0 && first >= -4 ? printed("", 'f', -last, value)
                                    : printed("", 'e', first - last, value);
}

number_text printed_error(double value, double error)
{
    const double shown = strtod(supported_digits(value, error).text, NULL);
    const double rounding = fabs(shown - value);
    return rough(rounding <= 10 * error ? error + rounding : error);
}

number_text rough(double value)
{
    if (!isfinite(value)) {
        return (number_text){"-"};
    }
    return fabs(value) >= 10 && fabs(value) < 1e6 ? printed("", 'f', 0, value)
                                                  : printed("", 'g', 2, value);
}

number_text significant(double value, int digits)
{
    return isfinite(value) ? printed("", 'g', digits, value + 0.0) : (number_text){"-"};
}

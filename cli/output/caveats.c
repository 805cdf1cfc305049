#include "cli/output/caveats.h"

#include "cli/output/digits.h"

#include <math.h>

void print_warnings(const json_t *result)
{
    const json_t *warnings = json_object_get(result, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        put(stdout, "warning       %s\n", json_string_value(json_array_get(warnings, i)));
    }
}

void print_free_starts(const json_t *result, bool with_values)
{
    const json_t *starts = json_object_get(result, "free_starts");
    for (size_t i = 0; i < json_array_size(starts); i++) {
        const json_t *start = json_array_get(starts, i);
        const double value = number_in(start, "value");
        const double error = number_in(start, "error");
        put(stdout, "free start    %s", text_in(start, "name"));
        if (with_values && isfinite(value)) {
            put(stdout, "(%.8g) = %s +/- %s", number_in(start, "t"),
                supported_digits(value, error).text, printed_error(value, error).text);
        }
        put(stdout, ", left to the solver: no %s gives it\n", text_in(start, "missing"));
    }
}

void describe_free_starts(const json_t *result)
{
    const json_t *starts = json_object_get(result, "free_starts");
    for (size_t i = 0; i < json_array_size(starts); i++) {
        const json_t *start = json_array_get(starts, i);
        put(stdout, "%s %s (no %s)",
            i > 0 ? "," : "Free starts, left to the solver:", text_in(start, "name"),
            text_in(start, "missing"));
    }
    put(stdout, "%s", json_array_size(starts) > 0 ? "\n" : "");
}

void print_unresolved(const json_t *result)
{
    const json_t *controls = json_object_get(result, "unresolved");
    for (size_t i = 0; i < json_array_size(controls); i++) {
        const json_t *one = json_array_get(controls, i);
        put(stdout, "unresolved    %s, mostly from t = %.5g to %.5g; mean error %s\n",
            text_in(one, "name"), number_in(one, "start"), number_in(one, "end"),
            rough(number_in(one, "mean_error")).text);
    }
}

/* A jump within this many times its error cannot be told from none. */
static const double clear_of_error = 2;

void print_initial_jumps(const json_t *result)
{
    const json_t *jumps = json_object_get(result, "initial_jumps");
    bool any = false;
    for (size_t i = 0; i < json_array_size(jumps); i++) {
        const json_t *one = json_array_get(jumps, i);
        const double jump = number_in(one, "jump");
        const double error = number_in(one, "error");
        if (fabs(jump) > clear_of_error * error) {
            put(stdout, "initial jump  %s by %s +/- %s\n", text_in(one, "name"),
                supported_digits(jump, error).text, printed_error(jump, error).text);
            any = true;
        }
    }
    if (any) {
        put(stdout, "              A non-singular kernel passes (1 - order)/B of the rate to the "
                    "state at once,\n"
                    "              so the state jumps unless its rate starts at 0.\n");
    }
}

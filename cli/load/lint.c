#include "cli/load/lint.h"

#include <stdlib.h>
#include <string.h>

void lint_add(lint *found, const char *file, int line, certainty how, const char *text)
{
    char *place = text_format("%s:%d", file, line);
    json_t *key = text_to_json(place);
    if (how == SLIP_CERTAIN || !json_object_get(found->findings, json_string_value(key))) {
        char *finding = text_format("%s: %s", place, text);
        set_member(found->findings, json_string_value(key), text_to_json(finding));
        free(finding);
    }
    found->refuses |= how == SLIP_CERTAIN;
    json_decref(key);
    free(place);
}

typedef struct known_warning {
    const char *flag;      /* the end of its name */
    const char *phrase[2]; /* both must occur, where one flag covers harmless cases too */
    certainty how;
    const char *text; /* NULL for the compiler's own words */
} known_warning;

static const char no_effect[] = "a value is computed and not used; look for a stray ';', a comma "
                                "in place of a decimal point, or == in place of =";

static const known_warning known_warnings[] = {
    {"absolute-value]",
     {"using integer", "of complex type"},
     SLIP_CERTAIN,
     "abs is for integers, and cuts off the fraction of an fo_num; write fabs"},
    {"absolute-value]",
     {"using integer", "of floating"},
     SLIP_POSSIBLE,
     "abs is for integers, and cuts off the fraction of a double; write fabs"},
    {"unused-value]", {"", ""}, SLIP_POSSIBLE, no_effect},
    {"unused-comparison]", {"", ""}, SLIP_POSSIBLE, no_effect},
    {"parentheses]",
     {"assignment", ""},
     SLIP_POSSIBLE,
     "an assignment is used as a condition; to compare, write =="},
    {"empty-body]", {"", ""}, SLIP_POSSIBLE, "a stray ';' leaves a condition with an empty body"},
    {"misleading-indentation]",
     {"", ""},
     SLIP_POSSIBLE,
     "misleading indentation: without braces, a condition or loop covers one statement only"},
    {"uninitialized]", {"", ""}, SLIP_POSSIBLE, NULL},
    {"array-bounds", {"", ""}, SLIP_POSSIBLE, NULL},
    {"div-by-zero]", {"", ""}, SLIP_POSSIBLE, NULL},
    {"division-by-zero]", {"", ""}, SLIP_POSSIBLE, NULL},
    {"overflow]", {"", ""}, SLIP_POSSIBLE, NULL},
};

static bool names_real_type(const char *text)
{
    return strstr(text, "double") || strstr(text, "float");
}

/* Both compilers write "... 'double' to 'int' ...". Returns NULL for other conversions. */
static const char *truncation_in(char *message)
{
    char *target = strstr(message, " to ");
    if (!target || names_real_type(target) || strstr(target, "_Bool")) {
        return NULL;
    }
    *target = 0;
    if (strstr(message, "omplex")) {
        return "an fo_num is converted to an integer, which cuts off its fraction; keep it an "
               "fo_num, or if that is meant, cast it with (int)";
    }
    return names_real_type(message) ? "a real number is converted to an integer, which cuts off "
                                      "its fraction; if that is meant, cast it with (int)"
                                    : NULL;
}

static void judge_warning(lint *found, const char *file, int line, char *message, const char *flag)
{
    if (strstr(flag, "conversion]")) {
        const char *text = truncation_in(message);
        if (text) {
            lint_add(found, file, line, SLIP_POSSIBLE, text);
        }
        return;
    }
    for (const known_warning *w = known_warnings; w != known_warnings + LENGTH_OF(known_warnings);
         w++) {
        if (strstr(flag, w->flag) && strstr(message, w->phrase[0]) &&
            strstr(message, w->phrase[1])) {
            lint_add(found, file, line, w->how, w->text ? w->text : message);
        }
    }
}

/* Cuts ":12" off the end of the text and returns the number, or 0 if there is none. */
static int cut_number(char *text)
{
    char *colon = strrchr(text, ':');
    char *end = NULL;
    const long number = colon ? strtol(colon + 1, &end, 10) : 0;
    if (number <= 0 || *end) {
        return 0;
    }
    *colon = 0;
    return (int)number;
}

/* file:line:column: warning: message [-Wflag] */
static void read_diagnostic(lint *found, char *text)
{
    static const char label[] = ": warning: ";
    char *message = strstr(text, label);
    char *flag = message ? strstr(message, " [-W") : NULL;
    if (!flag) {
        return;
    }
    *message = *flag = 0;
    const int last = cut_number(text);
    const int before_last = cut_number(text);
    if (last > 0) {
        judge_warning(found, text, before_last > 0 ? before_last : last, message + strlen(label),
                      flag + 1);
    }
}

void lint_diagnostics(lint *found, const char *diagnostics)
{
    char *copy = text_format("%s", diagnostics);
    char *rest = NULL;
    for (char *line = strtok_r(copy, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        read_diagnostic(found, line);
    }
    free(copy);
}

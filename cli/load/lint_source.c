/* Slips that show in a few neighbouring tokens and the brackets around them. */
#include "cli/base/files.h"
#include "cli/load/lint.h"
#include "cli/load/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MOST_DEPTH = 256 /* clang's own limit on brackets */
};

static const char integer_types[] = "int long short unsigned size_t";
static const char real_types[] = "double float fo_num";

typedef enum bracket {
    BRACKET_BRACES, /* statements or an initialiser */
    BRACKET_GROUP,  /* parentheses in which a comma is an operator */
    BRACKET_OTHER   /* arguments, an index, or a block that has a value */
} bracket;

/* What has been seen of the statement, inside one pair of brackets. */
typedef struct scope {
    bracket kind;
    bool wants_integer, returns, assigns, compares;
    const token *decimal_comma; /* in braces, it is one only if a ';' follows */
} scope;

static void add(lint *found, const token *at, certainty how, char *text)
{
    if (!at->in_system_header) {
        char *file = token_file(at);
        lint_add(found, file, at->line, how, text);
        free(file);
    }
    free(text);
}

static void add_decimal_comma(lint *found, const token *comma)
{
    const token *whole = comma - 1;
    const token *fraction = comma + 1;
    add(found, comma, SLIP_CERTAIN,
        text_format("the comma in %.*s,%.*s is no decimal point, and drops one side of the "
                    "formula; write %.*s.%.*s",
                    whole->length, whole->text, fraction->length, fraction->text, whole->length,
                    whole->text, fraction->length, fraction->text));
}

/* (k=2,3*k) and ((void)0,2*x) are meant. */
static void check_comma(lint *found, const token *t, scope *here)
{
    const bool between_digits = token_is_integer(t - 1) && isdigit((unsigned char)t->text[-1]) &&
                                isdigit((unsigned char)t->text[1]) && !token_is(t - 2, ")");
    if (between_digits && here->kind == BRACKET_GROUP && !here->assigns) {
        add_decimal_comma(found, t);
    } else if (between_digits && here->kind == BRACKET_BRACES &&
               !(here->returns && here->assigns)) {
        here->decimal_comma = t;
    }
}

static void check_semicolon(lint *found, const token *t, const scope *here)
{
    if (here->decimal_comma) {
        add_decimal_comma(found, here->decimal_comma);
    }
    if (here->kind == BRACKET_BRACES && token_is(t + 1, "+ -")) {
        add(found, t + 1, SLIP_CERTAIN,
            text_format("a stray ';' on line %d ends the statement, so the terms from this '%c' on "
                        "have no effect",
                        t->line, *t[1].text));
    }
}

/* Whether the source line itself holds the three tokens, rather than a macro that gives one. */
static bool is_written_out(const token *t)
{
    struct stat status;
    size_t size = 0;
    char *file = token_file(t);
    char *text =
        stat(file, &status) == 0 && S_ISREG(status.st_mode) ? read_file(file, &size) : NULL;
    char *line = text;
    for (int number = 1; line && number < t->line; number++) {
        line = strchr(line, '\n');
        line = line ? line + 1 : NULL;
    }
    const size_t length = t[1].text + t[1].length - t[-1].text;
    const bool found = line && memmem(line, strcspn(line, "\n"), t[-1].text, length);
    free(text);
    free(file);
    return found;
}

/* By the nearest thing before it that may be its declaration. */
static bool is_integer_variable(const token *name)
{
    if (!token_is_name(name) || token_is(name + 1, "( [ . ->")) {
        return false;
    }
    for (const token *t = name - 1; t->length > 0; t--) {
        if (t->length == name->length && memcmp(t->text, name->text, t->length) == 0 &&
            (token_is(t - 1, ",") || (token_is_name(t - 1) && !token_is(t - 1, "return else")))) {
            return token_is(t - 1, integer_types);
        }
    }
    return false;
}

/* In x * 1/2, x * -1/2 and (double)1/2, the 1 is only the end of the dividend. */
static bool is_whole_dividend(const token *number)
{
    const token *before = number - 1 - token_is(number - 1, "+ -");
    return !token_is(before, "* / %") &&
           !(token_is(before, ")") && token_is(before - 1, real_types));
}

static void check_division(lint *found, const token *t, const scope *here)
{
    if (here->wants_integer || !token_is_integer(t - 1) || !is_whole_dividend(t - 1)) {
        return;
    }
    const long dividend = strtol(t[-1].text, NULL, 0);
    const long divisor = token_is_integer(t + 1) ? strtol(t[1].text, NULL, 0) : 0;
    if (divisor > 0 && dividend % divisor != 0) {
        const bool loses_term = dividend < divisor && token_is(t + 2, "*");
        add(found, t, loses_term && is_written_out(t) ? SLIP_CERTAIN : SLIP_POSSIBLE,
            text_format("%ld/%ld is an integer division, and gives %ld%s; write %ld.0/%ld",
                        dividend, divisor, dividend / divisor,
                        loses_term ? ", so the product is identically zero" : "", dividend,
                        divisor));
    } else if (dividend == 1 && is_integer_variable(t + 1)) {
        add(found, t, SLIP_POSSIBLE,
            text_format("1/%.*s is an integer division, and gives 0 for a divisor above 1; write "
                        "1.0/%.*s",
                        t[1].length, t[1].text, t[1].length, t[1].text));
    }
}

/* Whether every later use of an integer is as a number in a formula, and there is one. An index, a
 * case, a comparison, an argument, and x[0] - n for the fraction are what a table needs. */
static bool is_only_a_number(const token *name)
{
    bool used = false;
    int blocks = 0;
    int subscripts = 0;
    for (const token *t = name + 1; t->length > 0 && blocks >= 0; t++) {
        blocks += token_is(t, "{") - token_is(t, "}");
        subscripts += token_is(t, "[") - token_is(t, "]");
        if (t->length != name->length || memcmp(t->text, name->text, t->length) != 0 ||
            token_is(t - 1, ". ->")) {
            continue;
        }
        const bool in_formula =
            token_is(t - 1, "+ - * / = += -= *= /= return") || token_is(t + 1, "+ - * /");
        if (subscripts > 0 || !in_formula || token_is(t + 1, "% < > <= >= == != ?") ||
            (token_is(t - 1, "-") && token_is(t - 2, "]"))) {
            return false;
        }
        used = true;
    }
    return used;
}

/* int n = at->x[0], where a double or an fo_num was meant. */
static void check_integer_unknown(lint *found, const token *t)
{
    if (token_is(t - 2, integer_types) && token_is_name(t - 1) && token_is_name(t + 1) &&
        token_is(t + 2, "->") && token_is(t + 3, "x u op q") && is_only_a_number(t - 1)) {
        add(found, t, SLIP_CERTAIN,
            text_format("an fo_num is stored in the integer %.*s, which cuts off its fraction; "
                        "declare it as fo_num, or if that is meant, cast it with (int)",
                        t[-1].length, t[-1].text));
    }
}

static void check_operator(lint *found, const token *t, scope *here)
{
    if (token_is(t, "/")) {
        check_division(found, t, here);
    } else if (token_is(t, "=")) {
        check_integer_unknown(found, t);
    } else if (token_is(t, ",")) {
        check_comma(found, t, here);
    } else if (token_is(t, ";")) {
        check_semicolon(found, t, here);
    } else if (token_is(t, "^") && (token_is_integer(t - 1) || token_is(t + 1, "2 3"))) {
        add(found, t, SLIP_POSSIBLE,
            text_format("^ is exclusive or, not a power; write pow(a, b)"));
    } else if (token_is(t, "< > <= >=") && here->compares) {
        add(found, t, SLIP_POSSIBLE,
            text_format("a < b < c compares the 0 or 1 of a < b with c; write a < b && b < c"));
    }
}

static void remember(scope *here, const token *t)
{
    if (token_is(t, "; }")) {
        *here = (scope){.kind = here->kind};
    }
    here->wants_integer |= token_is(t, integer_types) || token_is(t, "enum");
    here->returns |= token_is(t, "return");
    here->assigns |= token_is(t, "= += -= *= /= %=");
    here->compares =
        token_is(t, "< > <= >=") || (here->compares && !token_is(t, "&& || ? : , == != & | ^"));
}

static scope opened_by(const token *t, const scope *outer)
{
    if (token_is(t, "{")) {
        return (scope){token_is(t - 1, "(") ? BRACKET_OTHER : BRACKET_BRACES,
                       .wants_integer = outer->wants_integer && !token_is(t - 1, ")")};
    }
    const bool is_call =
        token_is(t - 1, ") ]") || (token_is_name(t - 1) && !token_is(t - 1, "return if while"));
    return (scope){token_is(t, "(") && !is_call ? BRACKET_GROUP : BRACKET_OTHER,
                   .wants_integer = outer->wants_integer || token_is(t, "[")};
}

void lint_source(lint *found, const char *preprocessed)
{
    token *tokens = tokens_of(preprocessed);
    scope scopes[MOST_DEPTH + 1] = {{.kind = BRACKET_OTHER}};
    int depth = 0;
    for (const token *t = tokens + TOKEN_PADDING; t->length > 0 && depth < MOST_DEPTH; t++) {
        if (token_is(t, "( [ {")) {
            scopes[depth + 1] = opened_by(t, &scopes[depth]);
            depth++;
        } else {
            depth -= depth > 0 && token_is(t, ") ] }");
            check_operator(found, t, &scopes[depth]);
            remember(&scopes[depth], t);
        }
    }
    free(tokens);
}

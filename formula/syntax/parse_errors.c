/* Why a token cannot stand where it does, and what was probably meant. */
#include "formula/syntax/parser.h"
#include "lib/length.h"

#include <stdarg.h>
#include <stdio.h>

const char decimal_comma_message[] = "a comma stands inside a number\nwrite a decimal point, as in "
                                     "0.5, and thousands with no separator";

void parser_fail(parser *p, text_span at, fo_code code, const char *format, ...)
{
    if (p->code == FO_OK) {
        char message[sizeof p->error->message];
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(message, sizeof message, format, arguments);
        va_end(arguments);
        p->code = point_at(p->text, at, code, message, p->error);
    }
    p->next = &p->parsed->words.items[p->parsed->words.count - 1];
}

/* The habit that would put the next token beside a value, as a message; or NULL. */
static const char *habit_before_next(const parser *p)
{
    const lexeme *before = p->next - 1;
    static const char *const bare_functions[] = {"sin", "cos", "tan", "exp", "log", "ln", "sqrt"};
    const ptrdiff_t earlier = before - p->parsed->words.items;
    if (span_is(p->text, p->next->at, "dt")) {
        return "'dt' is not needed\nwrite integral(x^2) alone";
    }
    if (span_is(p->text, p->next->at, "in")) {
        return "'in' cannot stand here\nwrite bounds as 0 <= u <= 1";
    }
    if (span_is(p->text, p->next->at, "to")) {
        return "'to' cannot stand here\nthe interval is written as time 0 to 1, with no =";
    }
    if (span_is(p->text, p->next->at, "for") || span_is(p->text, p->next->at, "if")) {
        return "a condition cannot follow a formula\nwrite if(t < 1, 8, 0), or a block that ends "
               "in end";
    }
    if (span_is(p->text, before->at, "D") && p->next->kind == LEX_NAME) {
        return "D needs an order, or a * is missing\nwrite D^alpha x for a derivative, or D*x for "
               "a product";
    }
    if (before->kind == LEX_SUPERSCRIPT) {
        return "an operator is missing after this power\nwrite sin(a)^2 for a function, D^2 x for "
               "a derivative, or a *";
    }
    for (int i = 0; i < LENGTH_OF(bare_functions); i++) {
        if (span_is(p->text, before->at, bare_functions[i])) {
            return "the argument of a function needs brackets\nwrite sin(a)";
        }
    }
    /* As in D^-0.5 x, and in D^1/2 x. */
    const bool is_signed =
        earlier >= 3 && before[-1].kind == LEX_MINUS && starts_power_of_d(p, before - 3);
    if (is_signed ||
        (earlier >= 4 && before[-1].kind >= LEX_PLUS && starts_power_of_d(p, before - 4))) {
        return "the order of this derivative needs brackets\nwrite D^(1/2) x";
    }
    return before->kind == LEX_NUMBER && p->next->kind == LEX_NUMBER
               ? "an operator is missing between two numbers\nwrite a number with no spaces"
               : NULL;
}

/* Two operands stand side by side. */
static void refuse_neighbours(parser *p)
{
    const lexeme *before = p->next - 1;
    const text_span at = p->next->at;
    if (habit_before_next(p)) {
        parser_fail(p, at, FO_ERROR_PROBLEM, "%s", habit_before_next(p));
        return;
    }
    const bool is_integral = before > p->parsed->words.items + 1 && before[-1].kind == LEX_POWER &&
                             span_is(p->text, before[-2].at, "I");
    const bool may_be_unit = before->kind == LEX_NUMBER && at.start > before->at.end;
    const char *other = may_be_unit ? "; a remark or a unit goes after #" : "";
    parser_fail(p, at, FO_ERROR_PROBLEM,
                "an operator is missing before '%.*s'\nfor a product write %.*s*%.*s%s",
                SPAN_TEXT(p->text, at), SPAN_TEXT(p->text, before->at), SPAN_TEXT(p->text, at),
                is_integral ? ", and for an integral fractional_integral(x, alpha)" : other);
}

void refuse_next(parser *p)
{
    const text_span at = p->next->at;
    if (p->code != FO_OK) {
        return;
    }
    if (starts_operand(p->next->kind)) {
        refuse_neighbours(p);
    } else if (has_tight_comma(p->text, p->next)) {
        parser_fail(p, at, FO_ERROR_PROBLEM, "%s", decimal_comma_message);
    } else if (p->next->kind == LEX_COMMA) {
        parser_fail(p, at, FO_ERROR_PROBLEM,
                    "a comma cannot stand here\ngive each equation or bound a line of its own");
    } else if (p->next->kind == LEX_OPEN_SQUARE) {
        parser_fail(p, at, FO_ERROR_PROBLEM,
                    "only a name takes an index\nfor a product write *, with round brackets");
    } else {
        parser_fail(p, at, FO_ERROR_PROBLEM, "'%.*s' cannot stand here", SPAN_TEXT(p->text, at));
    }
}

void refuse_operand(parser *p)
{
    const lexeme *before = p->next > p->parsed->words.items ? p->next - 1 : p->next;
    if (before->kind >= LEX_OPEN && p->next->kind <= LEX_END_OF_STATEMENT) {
        parser_fail(p, before->at, FO_ERROR_PROBLEM,
                    "a value is missing after '%.*s'\nfinish the formula",
                    SPAN_TEXT(p->text, before->at));
    } else if (p->next->kind <= LEX_END_OF_STATEMENT) {
        parser_fail(p, p->next->at, FO_ERROR_PROBLEM, "a formula is missing\nfinish the line");
    } else {
        parser_fail(p, p->next->at, FO_ERROR_PROBLEM, "a value is missing before '%.*s'\n%s",
                    SPAN_TEXT(p->text, p->next->at),
                    before->kind == LEX_END_OF_STATEMENT
                        ? "to go on from the line before, end that line in the operator"
                        : "add a number or a name, or delete a sign");
    }
}

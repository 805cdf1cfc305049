#include "formula/syntax/lexer.h"

#include "lib/error.h"
#include "lib/length.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_DIGITS = 400,
    LARGEST_EXPONENT = 9999
};

static const char digits[] = "0123456789";

typedef struct lexer {
    const model_text *text;
    lexemes *found;
    arena *memory;
    fo_error *error;
    fo_code code;
    int at;
    int depth, opened[MOST_NESTING]; /* where the open brackets are */
} lexer;

static void fail(lexer *l, text_span at, fo_code code, const char *message)
{
    l->code = l->code ? l->code : point_at(l->text, at, code, message, l->error);
}

static void emit(lexer *l, symbol_kind kind, int length, double number)
{
    lexeme *items = arena_grow(l->memory, l->found->items, l->found->count, sizeof *items);
    if (items) {
        items[l->found->count++] = (lexeme){kind, {l->at, l->at + length}, number, l->depth, false};
        l->found->items = items;
    } else {
        l->code = error_no_memory(l->error);
    }
    l->at += length;
}

static void end_line(lexer *l)
{
    lexeme *last = l->found->count > 0 ? &l->found->items[l->found->count - 1] : NULL;
    if (l->depth == 0 && last && last->kind >= LEX_PLUS) {
        last->ends_line = true;
    } else if (l->depth == 0) {
        emit(l, LEX_END_OF_STATEMENT, 0, 0);
    }
    l->at++;
}

/* strtod() gets whole digits and an exponent, since its decimal point is the locale's. */
static void lex_number(lexer *l)
{
    const char *const start = l->text->bytes + l->at;
    const int whole = (int)strspn(start, digits);
    const char *fraction = start + whole + (start[whole] == '.');
    const int decimals = (int)strspn(fraction, digits);
    const char *end = fraction + decimals;
    double exponent = 0;
    if (*end == 'e' || *end == 'E') {
        symbol_kind kind = LEX_PLUS;
        const int sign = sign_at(end + 1, &kind);
        const size_t length = strspn(end + 1 + sign, digits);
        if (length > 0 && (kind == LEX_PLUS || kind == LEX_MINUS)) {
            exponent = fmin((double)strtoul(end + 1 + sign, NULL, 10), LARGEST_EXPONENT);
            exponent *= kind == LEX_MINUS ? -1 : 1;
            end += 1 + sign + length;
        }
    }
    const text_span at = {l->at, l->at + (int)(end - start)};
    char plain[MOST_DIGITS + 16];
    (void)snprintf(plain, sizeof plain, "%.*s%.*se%d", whole, start, decimals, fraction,
                   (int)exponent - decimals);
    const double value = strtod(plain, NULL);
    if (whole + decimals > MOST_DIGITS || isinf(value)) {
        fail(l, at, FO_ERROR_LIMIT,
             "this number is too large or too long\nfor infinity, write inf");
    } else if (*end == '.' && !strchr("*/^", end[1])) {
        fail(l, at, FO_ERROR_PROBLEM,
             "this number has a point too many\nwrite thousands with no separator, and a range as "
             "1:n");
    }
    emit(l, LEX_NUMBER, at.end - at.start, value);
}

/* A PDF copies 1.2 times 10 to the -3 as 1.2 x 10-3, which would be 9. */
static void check_lost_superscript(lexer *l)
{
    const lexeme *last = l->found->items + l->found->count - 1;
    if (l->code != FO_OK || l->found->count < 4 || last[-1].kind != LEX_MINUS ||
        last[-3].kind != LEX_TIMES || !span_is(l->text, last[-2].at, "10")) {
        return;
    }
    const bool is_tight = last[-2].at.end == last[-1].at.start && last[-1].at.end == last->at.start;
    if (is_tight && !(span_is(l->text, last[-3].at, "*") && span_is(l->text, last[-1].at, "-"))) {
        fail(l, (text_span){last[-2].at.start, last->at.end}, FO_ERROR_PROBLEM,
             "this looks like a power that has lost its place\nwrite 10^-3, or spaces around the "
             "minus");
    }
}

static void lex_name(lexer *l)
{
    int end = l->at;
    int length = 0;
    for (uint32_t code = character_at(l->text->bytes + end, &length);
         is_letter(code) || is_name_digit(code);
         code = character_at(l->text->bytes + end, &length)) {
        end += length;
    }
    if (end - l->at > MOST_NAME_BYTES) {
        fail(l, (text_span){l->at, end}, FO_ERROR_LIMIT, "a name may have at most 64 bytes");
    }
    emit(l, LEX_NAME, end - l->at, 0);
}

static void lex_superscript(lexer *l)
{
    int end = l->at;
    int length = 0;
    const bool is_negative = superscript_of(character_at(l->text->bytes + end, &length)) == '-';
    double value = is_negative ? NAN : 0;
    end += is_negative ? length : 0;
    for (char digit = 0;
         (digit = superscript_of(character_at(l->text->bytes + end, &length))) >= '0';) {
        value = 10 * fmax(value, 0) + (digit - '0');
        end += length;
    }
    if (isnan(value)) {
        fail(l, (text_span){l->at, end}, FO_ERROR_PROBLEM,
             "this power has no digits\nwrite it with ^");
    }
    emit(l, LEX_SUPERSCRIPT, end - l->at, is_negative ? -value : value);
}

static void lex_sign(lexer *l, symbol_kind kind, int length)
{
    static const char pairs[] = "()[]{}";
    const text_span at = {l->at, l->at + length};
    const bool opens = kind == LEX_OPEN || kind == LEX_OPEN_SQUARE;
    if (kind == LEX_CLOSE || kind == LEX_CLOSE_SQUARE) {
        if (l->depth == 0) {
            fail(l, at, FO_ERROR_PROBLEM,
                 "this bracket closes nothing\ndelete it, or add the one that opens");
        } else if (strchr(pairs, l->text->bytes[l->opened[--l->depth]])[1] !=
                   l->text->bytes[l->at]) {
            fail(l, (text_span){l->opened[l->depth], at.end}, FO_ERROR_PROBLEM,
                 "this bracket is closed by one of another kind\na bracket may be missing");
        }
    }
    emit(l, kind, length, 0);
    if (opens && l->depth == MOST_NESTING) {
        fail(l, at, FO_ERROR_LIMIT,
             "brackets may be nested at most 100 deep\ngive names to parts of the formula");
    } else if (opens) {
        l->opened[l->depth++] = at.start;
    }
}

/* The habits of other languages. Returns NULL if the text starts with none. */
static const char *foreign_sign(const char *bytes)
{
    static const char *const habits[][2] = {
        {"%", "'%' has no meaning here\na comment starts with #, and 5% is 0.05"},
        {"//", "'//' has no meaning here\na comment starts with #"},
        {"/*", "'/*' has no meaning here\na comment starts with #"},
        {"...", "'...' has no meaning here\na line goes on if it ends in an operator, and a range "
                "is 1:n"},
        {".*", "'.*' has no meaning here\nwrite *"},
        {"./", "'./' has no meaning here\nwrite /"},
        {".^", "'.^' has no meaning here\nwrite ^"},
        {"=<", "'=<' has no meaning here\nwrite <="},
        {"=>", "'=>' has no meaning here\nwrite >="},
        {":=", "':=' has no meaning here\nwrite ="},
        {"||", "'||' has no meaning here\nwrite or, and for nested bars abs()"},
        {"\\", "a backslash has no meaning here\nwrite alpha for \\alpha, and end a line in an "
               "operator to go on"},
        {"\"", "a quote has no meaning here\nthe second derivative is x'', with two primes"},
        {"!", "'!' has no meaning here\nwrite factorial(n), or not"},
        {"\u222b", "the integral sign has no meaning here\nwrite integral(...), with no dt"},
        {"\u221a", "the root sign has no meaning here\nwrite sqrt(...)"},
    };
    for (int i = 0; i < LENGTH_OF(habits); i++) {
        if (*bytes == *habits[i][0] && strncmp(bytes, habits[i][0], strlen(habits[i][0])) == 0) {
            return habits[i][1];
        }
    }
    return NULL;
}

static void refuse_character(lexer *l, uint32_t code, int length)
{
    char message[200];
    (void)snprintf(message, sizeof message, "the character U+%04X has no meaning here\n%s",
                   (unsigned)code,
                   l->text->has_code_page && code >= 0x80
                       ? "the file is no UTF-8, and was read as Windows-1252; save it in UTF-8"
                       : "write it with plain signs, such as 1/2 and x^a, or after #");
    fail(l, (text_span){l->at, l->at + length}, FO_ERROR_PROBLEM, message);
}

static void lex_next(lexer *l)
{
    const char *next = l->text->bytes + l->at;
    int length = 0;
    const uint32_t code = character_at(next, &length);
    symbol_kind kind = LEX_END_OF_TEXT;
    if (is_blank(code)) {
        l->at += length;
    } else if (code == '#') {
        l->at += (int)strcspn(next, "\n");
    } else if (code == '\n') {
        end_line(l);
    } else if (is_letter(code)) {
        lex_name(l);
    } else if (strspn(next + (code == '.'), digits) > 0) {
        lex_number(l);
        check_lost_superscript(l);
    } else if (foreign_sign(next)) {
        fail(l, (text_span){l->at, l->at + length}, FO_ERROR_PROBLEM, foreign_sign(next));
    } else if (primes_of(code)) {
        emit(l, LEX_PRIMES, length, primes_of(code));
    } else if (superscript_of(code)) {
        lex_superscript(l);
    } else {
        const int sign = sign_at(next, &kind);
        if (sign > 0) {
            lex_sign(l, kind, sign);
        } else {
            refuse_character(l, code, length);
        }
    }
}

fo_code lex_model(const model_text *text, lexemes *found, arena *memory, fo_error *error)
{
    lexer l = {text, found, memory, .error = error};
    *found = (lexemes){0};
    while (l.code == FO_OK && l.at < text->size) {
        lex_next(&l);
    }
    if (l.depth > 0) {
        fail(&l, (text_span){l.opened[l.depth - 1], l.opened[l.depth - 1] + 1}, FO_ERROR_PROBLEM,
             "this bracket is never closed\nadd the one that closes it");
    }
    emit(&l, LEX_END_OF_TEXT, 0, 0);
    return l.code;
}

#include "formula/meaning/unknown_names.h"

#include "formula/meaning/functions.h"
#include "lib/spelling.h"

static bool is_same_word(const model_text *text, const lexeme *token, text_span word)
{
    const int length = word.end - word.start;
    return token->kind == LEX_NAME && token->at.end - token->at.start == length &&
           memcmp(text->bytes + token->at.start, text->bytes + word.start, length) == 0;
}

/* Only the operand of D^a can follow a value. */
static bool is_differentiated(const lexeme *token, const lexeme *first)
{
    const symbol_kind before = token > first ? token[-1].kind : LEX_END_OF_STATEMENT;
    return token[1].kind == LEX_PRIMES ||
           (token - first > 2 && (before == LEX_CLOSE || token[-2].kind == LEX_POWER) &&
            before != LEX_OPEN && before < LEX_PLUS && before != LEX_END_OF_STATEMENT);
}

typedef struct usage {
    bool has_derivative, has_argument;
} usage;

static usage usage_of(reader *r, text_span word)
{
    const lexemes *words = &r->parsed.words;
    usage found = {false, false};
    (void)spend(r, word, steps_of_pass(words->count));
    for (const lexeme *token = words->items; token->kind != LEX_END_OF_TEXT; token++) {
        if (is_same_word(r->text, token, word)) {
            found.has_derivative |= is_differentiated(token, words->items);
            found.has_argument |= token[1].kind == LEX_OPEN || token[1].kind == LEX_OPEN_SQUARE;
        }
    }
    return found;
}

static bool has_sympy_habits(const reader *r)
{
    const lexeme *token = r->parsed.words.items;
    while (token->kind != LEX_END_OF_TEXT && !span_is(r->text, token->at, "exp") &&
           !span_is(r->text, token->at, "**")) {
        token++;
    }
    return token->kind != LEX_END_OF_TEXT;
}

bool is_eulers_number(reader *r, const syntax *name)
{
    if (!is_word(r->text, name, "E")) {
        return false;
    }
    if (!r->reads_euler) {
        const usage found = usage_of(r, name->word);
        r->reads_euler = !found.has_derivative && !found.has_argument && has_sympy_habits(r);
        warn(r, name->at,
             "nothing defines E, so it is Euler's number; if that is meant, write exp(1)");
    }
    return r->reads_euler;
}

/* The names x[...] that are defined. */
typedef struct family {
    const entry *first, *last;
} family;

static family family_of(const reader *r, text_span word)
{
    const size_t length = (size_t)word.end - word.start;
    family found = {NULL, NULL};
    for (const entry *e = r->first_entry; e; e = e->next) {
        if (strncmp(e->name, r->text->bytes + word.start, length) == 0 && e->name[length] == '[') {
            found = (family){found.first ? found.first : e, e};
        }
    }
    return found;
}

/* Where two known names meet in this one, or 0. */
static int seam_of(const reader *r, text_span word)
{
    for (int seam = word.start + 1; seam < word.end; seam++) {
        if (find_word(r, (text_span){word.start, seam}) &&
            find_word(r, (text_span){seam, word.end})) {
            return seam;
        }
    }
    return 0;
}

static const char *nearest_name(const reader *r, const char *name)
{
    spelling search = {.word = name};
    for (const entry *e = r->first_entry; e; e = e->next) {
        spelling_offer(&search, e->name);
    }
    return search.best;
}

/* The habits of papers and of other languages. */
static const char *habit_behind(const reader *r, const syntax *name)
{
    if (is_word(r->text, name, "e")) {
        return "write exp(x) for e^x, and a number such as 1e-3 with no spaces";
    }
    if (is_word(r->text, name, "E")) {
        return "give it a rate or a value; Euler's number is exp(1)";
    }
    if (is_word(r->text, name, "pi") || is_word(r->text, name, "\u03c0")) {
        return "the model defines this name in its other spelling; the number is 4*atan(1)";
    }
    if (strstr(name_with_indices(r->text, name->word, NULL, 0).text, "\u00b5")) {
        return "this is the micro sign, which only looks like the Greek mu";
    }
    if (is_word(r->text, name, "dt") || is_word(r->text, name, "diff") ||
        strncmp(r->text->bytes + name->at.end, "/dt", 3) == 0) {
        return "write x' for dx/dt, and integral(...) with no dt";
    }
    if (is_word(r->text, name, "D")) {
        return "write a derivative as D^alpha x, with an order such as 1/2 in brackets";
    }
    if (is_word(r->text, name, "end")) {
        return "end is a time only in a value such as x(end)";
    }
    return NULL;
}

int refuse_unknown_name(reader *r, const syntax *name, const char *full)
{
    const family group = family_of(r, name->word);
    const int seam = name->count == 0 ? seam_of(r, name->word) : 0;
    const char *nearest = nearest_name(r, full);
    writer hint = {.memory = &r->scratch};
    if (group.first) {
        write_format(&hint, "those that are defined run from %s to %s", group.first->name,
                     group.last->name);
    } else if (name->count > 0 && find_word(r, name->word)) {
        write_format(&hint, "'%s' has no index; for a product write *", quote(r, name->word));
    } else if (habit_behind(r, name)) {
        write_string(&hint, habit_behind(r, name));
    } else if (usage_of(r, name->word).has_derivative) {
        write_format(&hint,
                     "give it a rate with its derivative alone on the left, or declare "
                     "function %s",
                     full);
    } else if (strcmp(full, "\u03bc") == 0 && find_entry(r, "\u00b5")) {
        write_string(&hint,
                     "the model defines the micro sign, which only looks like this Greek mu");
    } else if (seam) {
        write_format(&hint, "did you mean %s*%s?", quote(r, (text_span){name->word.start, seam}),
                     quote(r, (text_span){seam, name->word.end}));
    } else if (nearest) {
        write_format(&hint, "did you mean '%s'?", nearest);
    } else {
        write_format(&hint,
                     "define it as %s = ..., give it a rate, or declare it a control or an unknown",
                     full);
    }
    return refuse(r, name->at, "unknown name '%s'\n%s", full, written(&hint));
}

int refuse_unknown_function(reader *r, const syntax *call)
{
    const syntax *name = call->first;
    const char *word = quote(r, name->word);
    const syntax *argument = name->next;
    const bool takes_time = argument->kind == SYNTAX_NUMBER || is_word(r->text, argument, "end");
    if (family_of(r, name->word).first) {
        return refuse(r, name->at, "unknown name '%s'\nan index takes square brackets, as in %s[i]",
                      word, word);
    }
    if (habit_behind(r, name)) {
        return refuse_unknown_name(r, name, word);
    }
    spelling search = {.word = word};
    if (strlen(word) > 2) {
        offer_functions(&search);
    }
    if (!search.best && (takes_time || is_word(r->text, argument, "t")) && nearest_name(r, word)) {
        return refuse_unknown_name(r, name, word);
    }
    if (takes_time && call->count == 2 && !search.best) {
        return refuse(r, name->at, "unknown name '%s'\ngive it a rate, as in D^alpha %s = ...",
                      word, word);
    }
    if (search.best) {
        return refuse(r, name->at, "unknown function '%s'\ndid you mean '%s'?", word, search.best);
    }
    return refuse(r, name->at,
                  "unknown function '%s'\na model defines none of its own; write %s = formula, and "
                  "read it with no arguments",
                  word, word);
}

#include "formula/meaning/latex_names.h"

#include "formula/syntax/characters.h"
#include "lib/length.h"

enum {
    FIRST_CAPITAL = 0x391,
    FIRST_SMALL = 0x3b1,
    SUBSCRIPT_ZERO = 0x2080
};

/* In the order of Unicode. A single letter is one that LaTeX takes from the Latin alphabet. */
static const char *const small_letters[] = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta", "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "o",    "pi",   "rho",   "varsigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",  "omega"};
static const char *const capitals[] = {
    "A",  "B", "Gamma", "Delta", "E", "Z",     "H", "Theta",   "I",   "K", "Lambda", "M",    "N",
    "Xi", "O", "Pi",    "P",     "S", "Sigma", "T", "Upsilon", "Phi", "X", "Psi",    "Omega"};

static void write_command(writer *w, const char *name)
{
    write_format(w, "%s%s", name[1] ? "\\" : "", name);
}

/* The command of a word such as alpha, or of a letter such as α; else NULL. */
static const char *command_for(const model_text *text, text_span word)
{
    int length = 0;
    const uint32_t code = character_at(text->bytes + word.start, &length);
    const bool is_single = word.start + length == word.end;
    for (uint32_t i = 0; i < LENGTH_OF(small_letters); i++) {
        if (span_is(text, word, small_letters[i]) || (is_single && code == FIRST_SMALL + i)) {
            return small_letters[i];
        }
        if (span_is(text, word, capitals[i]) || (is_single && code == FIRST_CAPITAL + i)) {
            return capitals[i];
        }
    }
    static const char *const others[][2] = {{"\u00b5", "mu"},     {"\u03f5", "epsilon"},
                                            {"\u03d5", "phi"},    {"varepsilon", "varepsilon"},
                                            {"varphi", "varphi"}, {"\u221e", "infty"}};
    for (int i = 0; i < LENGTH_OF(others); i++) {
        if (span_is(text, word, others[i][0])) {
            return others[i][1];
        }
    }
    return NULL;
}

static void write_characters(writer *w, const model_text *text, text_span word)
{
    int length = 0;
    for (int at = word.start; at < word.end; at += length) {
        const uint32_t code = character_at(text->bytes + at, &length);
        const char *command = code > 0x7f ? command_for(text, (text_span){at, at + length}) : NULL;
        if (command) {
            write_command(w, command);
            write_string(w, " ");
        } else if (code > 0x7f && is_name_digit(code)) {
            write_format(w, "%u", (unsigned)(code - SUBSCRIPT_ZERO));
        } else {
            write_format(w, code > 0x7f ? "\\text{%s%.*s}" : "%s%.*s", code == '_' ? "\\" : "",
                         length, text->bytes + at);
        }
    }
}

static bool is_all_digits(const model_text *text, text_span word)
{
    int length = 0;
    while (word.start < word.end &&
           is_name_digit(character_at(text->bytes + word.start, &length))) {
        word.start += length;
    }
    return word.start == word.end;
}

static void write_word(writer *w, const model_text *text, text_span word, const char *font)
{
    if (command_for(text, word)) {
        write_command(w, command_for(text, word));
    } else if (word.end - word.start == 1 || is_all_digits(text, word)) {
        write_characters(w, text, word);
    } else {
        write_format(w, "\\%s{", font);
        write_characters(w, text, word);
        write_string(w, "}");
    }
}

/* Where the subscript begins: at the first _, or at the digits that end the name. */
static int end_of_stem(const model_text *text, text_span word)
{
    int length = 0;
    (void)character_at(text->bytes + word.start, &length);
    int cut = word.start + length;
    while (cut < word.end && !(text->bytes[cut] == '_' && cut + 1 < word.end) &&
           !is_all_digits(text, (text_span){cut, word.end})) {
        (void)character_at(text->bytes + cut, &length);
        cut += length;
    }
    return cut;
}

bool name_is_a_word(const model_text *text, text_span word)
{
    const text_span stem = {word.start, end_of_stem(text, word)};
    return stem.end - stem.start > 1 && !command_for(text, stem);
}

bool typeset_name(writer *w, const model_text *text, text_span word)
{
    const int cut = end_of_stem(text, word);
    write_word(w, text, (text_span){word.start, cut}, "mathit");
    if (cut < word.end) {
        write_string(w, "_{");
        write_word(w, text, (text_span){cut + (text->bytes[cut] == '_'), word.end}, "mathrm");
    }
    return cut < word.end;
}

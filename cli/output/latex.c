#include "cli/output/latex.h"

#include "lib/length.h"

#include <stdlib.h>
#include <string.h>

static const char *const letters[][2] = {
    {"alpha", "α"}, {"beta", "β"},  {"gamma", "γ"}, {"delta", "δ"}, {"epsilon", "ε"},
    {"zeta", "ζ"},  {"eta", "η"},   {"theta", "θ"}, {"kappa", "κ"}, {"lambda", "λ"},
    {"mu", "μ"},    {"nu", "ν"},    {"xi", "ξ"},    {"pi", "π"},    {"rho", "ρ"},
    {"sigma", "σ"}, {"tau", "τ"},   {"phi", "φ"},   {"chi", "χ"},   {"psi", "ψ"},
    {"omega", "ω"}, {"Gamma", "Γ"}, {"Delta", "Δ"}, {"Theta", "Θ"}, {"Lambda", "Λ"},
    {"Pi", "Π"},    {"Sigma", "Σ"}, {"Phi", "Φ"},   {"Psi", "Ψ"},   {"Omega", "Ω"}};

const char *symbol_of(const char *name)
{
    for (int i = 0; i < LENGTH_OF(letters); i++) {
        if (strcmp(name, letters[i][0]) == 0) {
            return letters[i][1];
        }
    }
    return name;
}

/* Returns the bytes that it took. */
static size_t print_character(const char *text)
{
    for (int i = 0; i < LENGTH_OF(letters); i++) {
        if (strncmp(text, letters[i][1], strlen(letters[i][1])) == 0) {
            put(stdout, "$\\%s$", letters[i][0]);
            return strlen(letters[i][1]);
        }
    }
    if (strchr("&%$#_{}", *text)) {
        put(stdout, "\\%c", *text);
    } else if (strchr("<>|", *text)) {
        put(stdout, "$%c$", *text);
    } else if (strchr("\\^~[]", *text)) { /* a bracket could pass for an argument of the line end */
        put(stdout, "\\texttt{\\char%d}", *text);
    } else {
        put(stdout, "%c", *text);
    }
    return 1;
}

static bool is_number(const char *text)
{
    char *end = NULL;
    text += *text == '~';
    (void)strtod(text, &end);
    return *text && strchr("-0123456789", *text) && end != text && !*end;
}

static void print_cell(const char *text)
{
    const char *exponent = strchr(text, 'e');
    if (is_number(text)) {
        const char *digits = text + (*text == '~');
        put(stdout, "$%s%.*s", *text == '~' ? "\\sim " : "", (int)strcspn(digits, "e"), digits);
        put(stdout, exponent ? " \\times 10^{%ld}$" : "$",
            exponent ? strtol(exponent + 1, NULL, 10) : 0);
    } else if (strcmp(text, "+/-") == 0 || strcmp(text, "-") == 0) {
        put(stdout, "%s", *text == '+' ? "$\\pm$" : "--");
    } else {
        for (text = symbol_of(text); *text;) {
            text += print_character(text);
        }
    }
}

static const char *cell_at(const json_t *rows, size_t row, size_t column)
{
    const char *text = json_string_value(json_array_get(json_array_get(rows, row), column));
    return text ? text + strspn(text, " ") : "";
}

void print_tabular(const json_t *rows)
{
    const size_t columns = json_array_size(json_array_get(rows, 0));
    put(stdout, "\\begin{tabular}{");
    for (size_t j = 0; j < columns; j++) {
        bool has_number = false;
        for (size_t i = 1; i < json_array_size(rows); i++) {
            has_number |= is_number(cell_at(rows, i, j));
        }
        put(stdout, "%c", has_number ? 'r' : 'l');
    }
    put(stdout, "}\n\\hline\n");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        for (size_t j = 0; j < columns; j++) {
            print_cell(cell_at(rows, i, j));
            put(stdout, "%s", j + 1 < columns ? " & " : " \\\\\n");
        }
        put(stdout, "%s", i == 0 ? "\\hline\n" : "");
    }
    put(stdout, "\\hline\n\\end{tabular}\n");
}

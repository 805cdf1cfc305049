#include "formula/syntax/characters.h"

#include "lib/length.h"

#include <string.h>

bool is_blank(uint32_t code)
{
    return code == ' ' || code == '\t' || code == '\f' || code == 0xa0 ||
           (code >= 0x2000 && code <= 0x200b) || code == 0x202f || code == 0x205f ||
           code == 0x3000 || code == 0xfeff;
}

bool is_letter(uint32_t code)
{
    static const uint32_t ranges[][2] = {
        {'a', 'z'},         {'A', 'Z'},   {'_', '_'},    {0xb5, 0xb5},
        {0xc0, 0xd6},       {0xd8, 0xf6}, {0xf8, 0x24f}, /* Latin */
        {0x386, 0x52f},                                  /* Greek and Cyrillic */
        {0x1e00, 0x1fff},                                /* both with more accents */
        {0x2102, 0x2138},                                /* letter-like symbols */
        {0x221e, 0x221e},                                /* infinity */
        {0x3041, 0xd7a3},                                /* East Asian scripts */
        {0x1d400, 0x1d7cb},                              /* mathematical alphabets */
    };
    for (int i = 0; i < LENGTH_OF(ranges); i++) {
        if (code >= ranges[i][0] && code <= ranges[i][1]) {
            return true;
        }
    }
    return false;
}

bool is_name_digit(uint32_t code)
{
    return (code >= '0' && code <= '9') || (code >= 0x2080 && code <= 0x2089);
}

char superscript_of(uint32_t code)
{
    static const uint32_t codes[] = {0x2070, 0xb9,   0xb2,   0xb3,   0x2074, 0x2075,
                                     0x2076, 0x2077, 0x2078, 0x2079, 0x207b};
    for (int i = 0; i < LENGTH_OF(codes); i++) {
        if (code == codes[i]) {
            return "0123456789-"[i];
        }
    }
    return 0;
}

/* Word processors turn ' into a closing quote, and LaTeX into a prime. */
int primes_of(uint32_t code)
{
    if (code >= 0x2032 && code <= 0x2034) {
        return (int)code - 0x2031;
    }
    return code == '\'' || code == 0x2019;
}

int sign_at(const char *bytes, symbol_kind *kind)
{
    /* A sign stands before any that it starts with. */
    static const struct {
        const char *text;
        symbol_kind kind;
    } signs[] = {
        {"(", LEX_OPEN},
        {")", LEX_CLOSE},
        {"==", LEX_EQUAL},
        {"=", LEX_EQUAL},
        {"**", LEX_POWER},
        {"*", LEX_TIMES},
        {"^", LEX_POWER},
        {"+/-", LEX_PLUS_MINUS},
        {"+", LEX_PLUS},
        {"-", LEX_MINUS},
        {"/", LEX_DIVIDE},
        {",", LEX_COMMA},
        {"[", LEX_OPEN_SQUARE},
        {"]", LEX_CLOSE_SQUARE},
        {"{", LEX_OPEN},
        {"}", LEX_CLOSE},
        {"<=", LEX_LESS_EQUAL},
        {"<", LEX_LESS},
        {">=", LEX_GREATER_EQUAL},
        {">", LEX_GREATER},
        {"!=", LEX_UNEQUAL},
        {"~=", LEX_UNEQUAL},
        {":", LEX_COLON},
        {";", LEX_END_OF_STATEMENT},
        {"|", LEX_BAR},
        {"&&", LEX_AND},
        {"&", LEX_AND},
        {"~", LEX_NOT},
        {"\u2212", LEX_MINUS},
        {"\u2013", LEX_MINUS}, /* the dash of word processors */
        {"\u2010", LEX_MINUS},
        {"\u00b7", LEX_TIMES},
        {"\u22c5", LEX_TIMES},
        {"\u2219", LEX_TIMES},
        {"\u2217", LEX_TIMES},
        {"\u00d7", LEX_TIMES},
        {"\u00f7", LEX_DIVIDE},
        {"\u2215", LEX_DIVIDE},
        {"\u00b1", LEX_PLUS_MINUS},
        {"\u2264", LEX_LESS_EQUAL},
        {"\u2a7d", LEX_LESS_EQUAL},
        {"\u2266", LEX_LESS_EQUAL},
        {"\u2265", LEX_GREATER_EQUAL},
        {"\u2a7e", LEX_GREATER_EQUAL},
        {"\u2267", LEX_GREATER_EQUAL},
        {"\u2260", LEX_UNEQUAL},
    };
    for (int i = 0; i < LENGTH_OF(signs); i++) {
        const char *text = signs[i].text;
        if (*text == *bytes && strncmp(bytes, text, strlen(text)) == 0) {
            *kind = signs[i].kind;
            return (int)strlen(text);
        }
    }
    return 0;
}

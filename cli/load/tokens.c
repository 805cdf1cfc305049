#include "cli/load/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool is_name_part(char c)
{
    return isalnum((unsigned char)c) || c == '_' || c == '$' || (unsigned char)c > 127;
}

static const char *end_of_quoted(const char *at)
{
    const char quote = *at++;
    while (*at && *at != quote && *at != '\n') {
        at += at[0] == '\\' && at[1] ? 2 : 1;
    }
    return at + (*at == quote);
}

static const char *end_of_number(const char *at)
{
    while (is_name_part(*at) || *at == '.' ||
           ((*at == '+' || *at == '-') && strchr("eEpP", at[-1]))) {
        at++;
    }
    return at;
}

static const char *end_of_token(const char *at)
{
    if (*at == '"' || *at == '\'') {
        return end_of_quoted(at);
    }
    if (isdigit((unsigned char)at[*at == '.'])) {
        return end_of_number(at);
    }
    if (is_name_part(*at)) {
        while (is_name_part(*at)) {
            at++;
        }
        return at;
    }
    const bool doubled = (at[1] == *at && strchr("+-<>&|", *at)) || (*at == '-' && at[1] == '>');
    const char *end = at + 1 + doubled;
    return end + (*end == '=' && strchr("+-*/%<>=!&|^", *at));
}

/* A line marker is: # 12 "file" 1 3, where the flag 3 means a system header. Returns the end of
 * the line. */
static const char *read_directive(const char *at, token *place)
{
    const char *end = strchrnul(at, '\n');
    char *rest = NULL;
    const long line = strtol(at + 1, &rest, 10);
    if (rest > at + 1 && rest < end && strncmp(rest, " \"", 2) == 0) {
        const char *flags = end_of_quoted(rest + 1);
        place->file = rest + 1;
        place->line = (int)line - 1;
        place->in_system_header = flags < end && memchr(flags, '3', end - flags);
    }
    return end;
}

/* Counts the tokens, and stores them if there is a list. */
static size_t scan(const char *at, token *list)
{
    token next = {.file = "\"\"", .line = 1};
    size_t count = 0;
    while (*at) {
        if (isspace((unsigned char)*at)) {
            next.line += *at++ == '\n';
        } else if (*at == '#') {
            at = read_directive(at, &next);
        } else {
            next.text = at;
            at = end_of_token(at);
            next.length = (int)(at - next.text);
            if (list) {
                list[count] = next;
            }
            count++;
        }
    }
    return count;
}

token *tokens_of(const char *text)
{
    token *list = allocate(scan(text, NULL) + 2 * (size_t)TOKEN_PADDING, sizeof *list);
    scan(text, list + TOKEN_PADDING);
    return list;
}

bool token_is(const token *t, const char *words)
{
    while (t->length > 0 && *words) {
        const char *end = strchrnul(words, ' ');
        if (end - words == t->length && memcmp(words, t->text, t->length) == 0) {
            return true;
        }
        words = end + (*end == ' ');
    }
    return false;
}

bool token_is_name(const token *t)
{
    return t->length > 0 && is_name_part(*t->text) && !isdigit((unsigned char)*t->text);
}

bool token_is_integer(const token *t)
{
    return t->length > 0 && strspn(t->text, "0123456789") == (size_t)t->length;
}

/* A backslash comes before a character, or before its three octal digits. */
char *token_file(const token *t)
{
    const char *end = end_of_quoted(t->file) - 1;
    char *path = allocate(end - t->file + 1, 1);
    char *next = path;
    for (const char *at = t->file + 1; at < end; at++) {
        if (*at == '\\' && strspn(at + 1, "01234567") >= 3) {
            *next++ = (char)strtol((char[]){at[1], at[2], at[3], 0}, NULL, 8);
            at += 3;
        } else {
            at += *at == '\\';
            *next++ = *at;
        }
    }
    return path;
}

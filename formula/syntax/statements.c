/* Statements and blocks. A keyword is one only at the start of a line, so it is a fine name too. */
#include "formula/syntax/parser.h"
#include "lib/error.h"
#include "lib/length.h"
#include "lib/spelling.h"

#include <stdio.h>

static const struct {
    const char *word;
    statement_kind kind;
} keywords[] = {
    {"control", STATEMENT_CONTROL},   {"controls", STATEMENT_CONTROL},
    {"function", STATEMENT_FUNCTION}, {"functions", STATEMENT_FUNCTION},
    {"unknown", STATEMENT_UNKNOWN},   {"unknowns", STATEMENT_UNKNOWN},
    {"minimize", STATEMENT_MINIMIZE}, {"minimise", STATEMENT_MINIMIZE},
    {"maximize", STATEMENT_MAXIMIZE}, {"maximise", STATEMENT_MAXIMIZE},
    {"time", STATEMENT_TIME},         {"guess", STATEMENT_GUESS},
    {"fix", STATEMENT_FIX},           {"exact", STATEMENT_EXACT},
    {"free", STATEMENT_FREE},         {"break", STATEMENT_BREAK},
    {"history", STATEMENT_HISTORY},   {"derivative", STATEMENT_DERIVATIVE},
    {"for", STATEMENT_FOR},           {"if", STATEMENT_IF},
};

static bool ends_statement(const lexeme *word)
{
    return word->kind <= LEX_END_OF_STATEMENT;
}

/* Whether `if` opens a choice such as if(t < 1, 8, 0), and no block. */
static bool opens_choice(const lexeme *open)
{
    for (const lexeme *next = open + 1; open->kind == LEX_OPEN && next->depth > 0; next++) {
        if (next->kind == LEX_COMMA && next->depth == 1) {
            return true;
        }
    }
    return false;
}

static bool can_follow(statement_kind kind, const lexeme *next)
{
    const bool takes_formula = kind == STATEMENT_MINIMIZE || kind == STATEMENT_MAXIMIZE ||
                               kind == STATEMENT_TIME || kind == STATEMENT_BREAK ||
                               (kind == STATEMENT_IF && !opens_choice(next));
    const bool starts_formula = next->kind == LEX_NUMBER || next->kind == LEX_MINUS ||
                                next->kind == LEX_OPEN || next->kind == LEX_BAR;
    return next->kind == LEX_NAME || next->kind == LEX_COLON || ends_statement(next) ||
           (takes_formula && starts_formula) ||
           (kind == STATEMENT_FREE && next->kind == LEX_NUMBER);
}

static statement_kind kind_at(const parser *p, const lexeme *word)
{
    for (int i = 0; word->kind == LEX_NAME && i < LENGTH_OF(keywords); i++) {
        if (span_is(p->text, word->at, keywords[i].word) &&
            can_follow(keywords[i].kind, word + 1)) {
            return keywords[i].kind;
        }
    }
    return STATEMENT_RELATION;
}

static const char *foreign_keyword(const parser *p, text_span word)
{
    static const char no_state[] = "a state is declared by its rate, as in D^alpha x = -x";
    static const char no_parameter[] = "a parameter is declared by its value alone, as in a = 1";
    static const char *const habits[][2] = {
        {"min", "write minimize"},
        {"max", "write maximize"},
        {"subject", "leave 'subject to' out: each condition is a line of its own"},
        {"where", "leave it out: each definition is a line of its own"},
        {"state", no_state},
        {"states", no_state},
        {"var", no_state},
        {"param", no_parameter},
        {"parameter", no_parameter},
        {"parameters", no_parameter},
        {"const", no_parameter},
        {"let", no_parameter},
        {"double", no_parameter},
        {"t", "the interval is written as time 0 to 1"},
    };
    for (int i = 0; i < LENGTH_OF(habits); i++) {
        if (span_is(p->text, word, habits[i][0])) {
            return habits[i][1];
        }
    }
    return NULL;
}

/* A line that starts with two words may start with a keyword that is none. */
static void refuse_false_keyword(parser *p)
{
    const lexeme *word = p->next;
    if (word->kind != LEX_NAME || (word[1].kind != LEX_NAME && word[1].kind != LEX_NUMBER)) {
        return;
    }
    char typed[MOST_NAME_BYTES + 1];
    (void)snprintf(typed, sizeof typed, "%.*s", SPAN_TEXT(p->text, word->at));
    spelling search = {.word = typed};
    bool is_keyword = false;
    for (int i = 0; i < LENGTH_OF(keywords); i++) {
        is_keyword |= span_is(p->text, word->at, keywords[i].word);
        spelling_offer(&search, keywords[i].word);
    }
    if (foreign_keyword(p, word->at)) {
        parser_fail(p, word->at, FO_ERROR_PROBLEM, "'%s' is no keyword\n%s", typed,
                    foreign_keyword(p, word->at));
    } else if (is_keyword) {
        parser_fail(p, word[1].at, FO_ERROR_PROBLEM, "a name must follow '%s'\n%s", typed,
                    is_relation(word[2].kind) ? "put the bounds on a line of their own"
                                              : "names begin with a letter");
    } else if (search.best && strlen(typed) > 2) {
        parser_fail(p, word->at, FO_ERROR_PROBLEM, "'%s' is no keyword\ndid you mean '%s'?", typed,
                    search.best);
    }
}

/* It would else be an equation in two unknown names, and leave its state undeclared. */
static void refuse_leibniz(parser *p)
{
    const lexeme *first = p->next;
    if (first->kind != LEX_NAME || p->text->bytes[first->at.start] != 'd') {
        return;
    }
    for (const lexeme *word = first; !ends_statement(word) && !is_relation(word->kind); word++) {
        if (word->kind == LEX_DIVIDE && span_is(p->text, word[1].at, "dt")) {
            parser_fail(
                p, (text_span){first->at.start, word[1].at.end}, FO_ERROR_PROBLEM,
                "a derivative is not written as a quotient\nwrite x' for dx/dt, or D^alpha x");
        }
    }
}

/* Two sides, or a < b < c with both signs alike. */
static void check_relation(parser *p, const syntax *s)
{
    if (s->kind == SYNTAX_AND || s->kind == SYNTAX_OR) {
        parser_fail(p, s->first->next->joint->at, FO_ERROR_PROBLEM,
                    "conditions cannot be joined here\ngive each a line of its own; all must hold");
        return;
    }
    if (s->kind != SYNTAX_COMPARISON) {
        const char first = p->text->bytes[s->at.start];
        parser_fail(p, s->at, FO_ERROR_PROBLEM,
                    "this line states nothing: it has no =, <= or >=\n%s",
                    first == '+' || first == '-'
                        ? "to go on from the line before, end that line in the operator"
                        : "write name = formula, or minimize before a cost");
        return;
    }
    const lexeme *first = s->first->next->joint;
    const lexeme *last = s->last->joint;
    const bool is_between = first->kind >= LEX_LESS && last->kind >= LEX_LESS &&
                            (first->kind >= LEX_GREATER) == (last->kind >= LEX_GREATER);
    if (s->count > 3 || (s->count == 3 && !is_between)) {
        parser_fail(p, last->at, FO_ERROR_PROBLEM,
                    "this line has one relation too many\ngive each a line of its own; only "
                    "a <= x <= b may share one");
    } else if (first->kind == LEX_UNEQUAL) {
        parser_fail(p, first->at, FO_ERROR_PROBLEM, "a condition needs =, <= or >=");
    }
}

static void parse_relation(parser *p, statement *s)
{
    refuse_false_keyword(p);
    refuse_leibniz(p);
    if (p->next->kind == LEX_NAME && p->next[1].kind == LEX_COLON) {
        s->label = p->next->at;
        p->next += 2;
    }
    s->parts = parse_formula(p);
    if (p->code == FO_OK && ends_statement(p->next)) {
        check_relation(p, s->parts);
    }
}

static syntax *parse_items(parser *p, bool are_names)
{
    syntax *first = parse_sum(p);
    for (syntax *last = first; p->next->kind == LEX_COMMA; last = last->next) {
        if (has_tight_comma(p->text, p->next++)) {
            parser_fail(p, p->next[-1].at, FO_ERROR_PROBLEM, "%s, or a space after the comma",
                        decimal_comma_message);
            break;
        }
        last->next = parse_sum(p);
    }
    if (are_names && p->next->kind == LEX_NAME) {
        parser_fail(p, p->next->at, FO_ERROR_PROBLEM, "%s",
                    span_is(p->text, p->next->at, "in")
                        ? "a declaration takes no range\nput 0 <= u <= 1 on a line of its own"
                        : "a comma is missing\nwrite a list as u, v");
    } else if (are_names && is_relation(p->next->kind)) {
        parser_fail(p, p->next->at, FO_ERROR_PROBLEM,
                    "a declaration takes no value\nput a bound or a guess on a line of its own");
    }
    return first;
}

static syntax *parse_interval(parser *p)
{
    (void)parser_takes_word(p, "from");
    syntax *start = parse_sum(p);
    if (!parser_takes_word(p, "to")) {
        parser_fail(p, p->next->at, FO_ERROR_PROBLEM, "%s",
                    has_tight_comma(p->text, p->next)
                        ? decimal_comma_message
                        : "'to' is missing\nwrite the interval as time 0 to 1");
    }
    start->next = parse_sum(p);
    return start;
}

static syntax *parse_assignment(parser *p, const statement *s)
{
    syntax *target = parse_sum(p);
    if (!parser_takes(p, LEX_EQUAL)) {
        parser_fail(p, p->next->at, FO_ERROR_PROBLEM, "'=' is missing\nwrite %.*s x = value",
                    SPAN_TEXT(p->text, s->at));
    }
    target->next = parse_sum(p);
    if (s->kind == STATEMENT_EXACT && parser_takes(p, LEX_PLUS_MINUS)) {
        target->next->next = parse_sum(p);
    }
    return target;
}

static const syntax *parse_parts(parser *p, const statement *s)
{
    switch (s->kind) {
    case STATEMENT_CONTROL:
    case STATEMENT_FUNCTION:
    case STATEMENT_UNKNOWN:
        return parse_items(p, true);
    case STATEMENT_FREE:
    case STATEMENT_BREAK:
        return parse_items(p, false);
    case STATEMENT_TIME:
        return parse_interval(p);
    case STATEMENT_GUESS:
    case STATEMENT_FIX:
    case STATEMENT_EXACT:
    case STATEMENT_HISTORY:
        return parse_assignment(p, s);
    case STATEMENT_FOR:
        return parse_range(p);
    default:
        return parse_formula(p);
    }
}

/* If a line that looks like a statement was taken for the rest of the one before, the mistake is
 * the operator that joined them. */
static void blame_line_end(parser *p, const lexeme *first)
{
    const lexeme *joining = NULL;
    for (const lexeme *word = first; !ends_statement(word); word++) {
        const bool starts_line = joining && word == joining + 1;
        if (joining && word->depth == 0 &&
            (is_relation(word->kind) || (starts_line && kind_at(p, word) != STATEMENT_RELATION))) {
            p->code = FO_OK;
            parser_fail(p, joining->at, FO_ERROR_PROBLEM,
                        "this line ends in '%.*s', so it goes on into the next statement\nfinish "
                        "the formula, or delete the sign",
                        SPAN_TEXT(p->text, joining->at));
            return;
        }
        joining = word->ends_line ? word : joining;
    }
}

static void parse_line(parser *p, statement *s)
{
    const lexeme *first = p->next;
    s->at = first->at;
    if (s->kind == STATEMENT_RELATION) {
        parse_relation(p, s);
    } else {
        p->next++;
        (void)parser_takes(p, LEX_COLON);
        s->parts = parse_parts(p, s);
    }
    if (!ends_statement(p->next)) {
        refuse_next(p);
    }
    if (p->code == FO_OK) {
        s->at.end = p->next[-1].at.end;
    } else if (p->code == FO_ERROR_PROBLEM) {
        blame_line_end(p, first);
    }
}

static bool is_closing_word(const parser *p, const char *word)
{
    return p->next->kind == LEX_NAME && span_is(p->text, p->next->at, word) &&
           (ends_statement(p->next + 1) || p->next[1].kind == LEX_NAME);
}

static bool ends_block(const parser *p)
{
    return p->next->kind == LEX_END_OF_TEXT || is_closing_word(p, "end") ||
           is_closing_word(p, "else") ||
           (p->next->kind == LEX_NAME && span_is(p->text, p->next->at, "elseif"));
}

static statement *new_statement(parser *p, statement_kind kind, const statement *block,
                                bool is_otherwise)
{
    statement *s = arena_alloc(p->memory, 1, sizeof *s);
    if (s) {
        *s = (statement){kind, p->parsed->statement_count++, .block = block,
                         .is_otherwise = is_otherwise};
    } else {
        p->code = error_no_memory(p->error);
        p->next = &p->parsed->words.items[p->parsed->words.count - 1];
    }
    return s;
}

static const statement *parse_statements(parser *p, const statement *block, bool is_otherwise,
                                         int depth);

/* After the first line of a block. `else if` opens one that ends with its parent. */
static void parse_block(parser *p, statement *s, int depth)
{
    if (depth == MOST_NESTING) {
        parser_fail(p, s->at, FO_ERROR_LIMIT, "blocks may be nested at most %d deep", MOST_NESTING);
    }
    s->body = parse_statements(p, s, false, depth + 1);
    const bool has_else = s->kind == STATEMENT_IF && parser_takes_word(p, "else");
    if (s->kind == STATEMENT_IF && span_is(p->text, p->next->at, has_else ? "if" : "elseif")) {
        statement *other = new_statement(p, STATEMENT_IF, s, true);
        if (other) {
            parse_line(p, other);
            parse_block(p, other, depth + 1);
        }
        s->otherwise = other;
        return;
    }
    s->otherwise = has_else ? parse_statements(p, s, true, depth + 1) : NULL;
    if (!parser_takes_word(p, "end")) {
        parser_fail(p, s->at, FO_ERROR_PROBLEM,
                    "this block is never closed\nput end on a line after its last statement");
    } else if (!ends_statement(p->next)) {
        parser_fail(p, p->next->at, FO_ERROR_PROBLEM, "end stands alone on its line");
    }
}

static const statement *parse_statements(parser *p, const statement *block, bool is_otherwise,
                                         int depth)
{
    const statement *first = NULL;
    const statement **link = &first;
    while (!ends_block(p)) {
        statement *s = parser_takes(p, LEX_END_OF_STATEMENT)
                           ? NULL
                           : new_statement(p, kind_at(p, p->next), block, is_otherwise);
        if (s) {
            parse_line(p, s);
            if (s->kind == STATEMENT_FOR || s->kind == STATEMENT_IF) {
                parse_block(p, s, depth);
            }
            *link = s;
            link = &s->next;
        }
    }
    return first;
}

fo_code parse_model(const model_text *text, model_syntax *parsed, arena *memory, fo_error *error)
{
    *parsed = (model_syntax){0};
    const fo_code code = lex_model(text, &parsed->words, memory, error);
    /* A token makes at most two nodes. After a mistake, each open formula makes a few more. */
    const size_t most = 2 * (size_t)parsed->words.count + 2;
    syntax *nodes = code == FO_OK ? arena_alloc(memory, most + 1, sizeof *nodes) : NULL;
    if (!nodes) {
        return code ? code : error_no_memory(error);
    }
    parser p = {text,
                parsed,
                memory,
                error,
                FO_OK,
                parsed->words.items,
                .unused = nodes,
                .last_unused = nodes + most};
    parsed->first = parse_statements(&p, NULL, false, 0);
    if (p.next->kind != LEX_END_OF_TEXT) {
        parser_fail(&p, p.next->at, FO_ERROR_PROBLEM,
                    "'%.*s' belongs to no block\na block starts with for or if",
                    SPAN_TEXT(text, p.next->at));
    }
    return p.code;
}

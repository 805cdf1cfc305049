/* Formulas, by recursive descent. */
#include "formula/syntax/parser.h"

bool parser_takes(parser *p, symbol_kind kind)
{
    const bool is_next = p->next->kind == kind;
    p->next += is_next;
    return is_next;
}

bool parser_takes_word(parser *p, const char *word)
{
    return span_is(p->text, p->next->at, word) && parser_takes(p, LEX_NAME);
}

static syntax *new_syntax(parser *p, syntax_kind kind, text_span at)
{
    syntax *s = p->unused;
    p->unused += p->unused != p->last_unused;
    *s = (syntax){.kind = kind, .at = at};
    return s;
}

static syntax *with_part(syntax *whole, const lexeme *joint, syntax *part)
{
    part->joint = joint;
    *(whole->last ? &whole->last->next : &whole->first) = part;
    whole->last = part;
    whole->count++;
    whole->at.end = part->at.end > whole->at.end ? part->at.end : whole->at.end;
    return whole;
}

static syntax *around(parser *p, syntax_kind kind, syntax *first)
{
    return with_part(new_syntax(p, kind, first->at), NULL, first);
}

static void descend(parser *p)
{
    if (++p->depth > MOST_NESTING) {
        parser_fail(p, p->next->at, FO_ERROR_LIMIT,
                    "a formula may be nested at most %d deep\ngive names to parts of it",
                    MOST_NESTING);
    }
}

syntax *parse_range(parser *p)
{
    syntax *name = new_syntax(p, SYNTAX_NAME, p->next->at);
    name->word = name->at;
    syntax *range = around(p, SYNTAX_RANGE, name);
    if (parser_takes(p, LEX_NAME) && parser_takes_word(p, "in")) {
        with_part(range, NULL, parse_sum(p));
        if (parser_takes(p, LEX_COLON)) {
            with_part(range, NULL, parse_sum(p));
        }
    }
    if (range->count < 3 || p->next->kind == LEX_COLON) {
        parser_fail(p, p->next->at, FO_ERROR_PROBLEM,
                    "this is no range\nwrite it as i in 1:n, which counts in steps of 1");
    }
    return range;
}

/* After an opening bracket: what stands between commas, and the bracket that closes. */
static syntax *with_enclosed(parser *p, syntax *whole)
{
    const bool in_bars = p->in_bars;
    const lexeme *joint = NULL;
    p->in_bars = false;
    do {
        const bool is_range = p->next->kind == LEX_NAME && span_is(p->text, p->next[1].at, "in");
        with_part(whole, joint, is_range ? parse_range(p) : parse_formula(p));
        joint = p->next;
    } while (parser_takes(p, LEX_COMMA));
    p->in_bars = in_bars;
    whole->at.end = p->next->at.end;
    if (p->next->kind == LEX_COLON) {
        parser_fail(p, p->next->at, FO_ERROR_PROBLEM,
                    "a range cannot stand here\nuse for i in 1:n ... end, or sum(i in 1:n, x[i])");
    } else if (!parser_takes(p, LEX_CLOSE) && !parser_takes(p, LEX_CLOSE_SQUARE)) {
        refuse_next(p);
    }
    return whole;
}

static syntax *parse_bars(parser *p, syntax *bars)
{
    const bool in_bars = p->in_bars;
    p->in_bars = true;
    with_part(bars, NULL, parse_sum(p));
    p->in_bars = in_bars;
    bars->at.end = p->next->at.end;
    if (!parser_takes(p, LEX_BAR)) {
        parser_fail(p, bars->at, FO_ERROR_PROBLEM, "this bar is never closed\nwrite |u| or abs(u)");
    }
    return bars;
}

static syntax *parse_primary(parser *p)
{
    syntax *s = new_syntax(p, SYNTAX_NUMBER, p->next->at);
    s->number = p->next->number;
    if (parser_takes(p, LEX_NAME)) {
        s->kind = SYNTAX_NAME;
        s->word = s->at;
        return parser_takes(p, LEX_OPEN_SQUARE) ? with_enclosed(p, s) : s;
    }
    if (p->next->kind == LEX_OPEN || p->next->kind == LEX_OPEN_SQUARE) {
        s->kind = (p->next++)->kind == LEX_OPEN ? SYNTAX_BRACKETS : SYNTAX_LIST;
        return with_enclosed(p, s);
    }
    if (parser_takes(p, LEX_BAR)) {
        s->kind = SYNTAX_BARS;
        return parse_bars(p, s);
    }
    if (!parser_takes(p, LEX_NUMBER)) {
        refuse_operand(p);
    }
    return s;
}

static syntax *with_primes(parser *p, syntax *operand)
{
    syntax *s = p->next->kind == LEX_PRIMES ? around(p, SYNTAX_PRIMES, operand) : operand;
    for (; p->next->kind == LEX_PRIMES; p->next++) {
        s->number += p->next->number;
        s->at.end = p->next->at.end;
    }
    return s;
}

/* The token after a bracket and all that it holds. */
static const lexeme *after_brackets(const lexeme *open)
{
    const lexeme *next = open + 1;
    while (next->depth > open->depth) {
        next++;
    }
    return next + 1;
}

/* Words that may follow a formula. */
static bool is_connective(const parser *p, const lexeme *word)
{
    return span_is(p->text, word->at, "and") || span_is(p->text, word->at, "or") ||
           span_is(p->text, word->at, "to");
}

/* D^a is a derivative if an operand follows, and else a power of D. */
static bool starts_derivative(const parser *p)
{
    const lexeme *next = p->next;
    if (!starts_power_of_d(p, next) || !starts_operand(next[2].kind)) {
        return false;
    }
    next = next[2].kind == LEX_OPEN ? after_brackets(next + 2) : next + 3;
    next = next->kind == LEX_OPEN_SQUARE ? after_brackets(next) : next;
    return starts_operand(next->kind) && !is_connective(p, next);
}

/* In D^alpha(t) x, the (t) belongs to the order. */
static bool is_time_of_order(const parser *p)
{
    const lexeme *next = p->next;
    return next->kind == LEX_OPEN && span_is(p->text, next[1].at, "t") &&
           next[2].kind == LEX_CLOSE && starts_operand(next[3].kind) && !is_connective(p, next + 3);
}

static syntax *parse_derivative(parser *p)
{
    syntax *s = new_syntax(p, SYNTAX_DERIVATIVE, p->next->at);
    p->next += 2;
    syntax *order = parse_primary(p);
    if (order->kind == SYNTAX_NAME && is_time_of_order(p)) {
        p->next++;
        order = with_enclosed(p, around(p, SYNTAX_CALL, order));
    }
    with_part(s, NULL, order);
    descend(p);
    return with_part(s, NULL,
                     starts_derivative(p) ? parse_derivative(p) : with_primes(p, parse_primary(p)));
}

static syntax *parse_signed(parser *p);

static syntax *parse_power(parser *p)
{
    const bool is_derivative = starts_derivative(p);
    syntax *base = with_primes(p, is_derivative ? parse_derivative(p) : parse_primary(p));
    while (base->kind != SYNTAX_NUMBER && parser_takes(p, LEX_OPEN)) {
        descend(p);
        base = with_primes(p, with_enclosed(p, around(p, SYNTAX_CALL, base)));
    }
    const lexeme *joint = p->next;
    if (joint->kind != LEX_POWER && joint->kind != LEX_SUPERSCRIPT) {
        return base;
    }
    if (is_derivative) {
        parser_fail(p, joint->at, FO_ERROR_PROBLEM,
                    "this power could belong to the derivative or to its operand\nwrite "
                    "(D^alpha x)^2 or D^alpha (x^2)");
    }
    syntax *exponent = NULL;
    if (parser_takes(p, LEX_POWER)) {
        exponent = parse_signed(p);
    } else {
        exponent = new_syntax(p, SYNTAX_NUMBER, joint->at);
        exponent->number = joint->number;
        (void)parser_takes(p, LEX_SUPERSCRIPT);
    }
    return with_part(around(p, SYNTAX_POWER, base), joint, exponent);
}

/* Every recursion passes through here or through parse_negation(). */
static syntax *parse_signed(parser *p)
{
    const int depth = p->depth;
    const lexeme *sign = p->next;
    descend(p);
    syntax *s = NULL;
    if (parser_takes(p, LEX_MINUS) || parser_takes(p, LEX_PLUS) || parser_takes(p, LEX_NOT)) {
        s = new_syntax(p, SYNTAX_PREFIX, sign->at);
        with_part(s, sign, parse_signed(p));
    } else {
        s = parse_power(p);
    }
    p->depth = depth;
    return s;
}

static bool takes_joint(parser *p, syntax_kind kind)
{
    switch (kind) {
    case SYNTAX_PRODUCT:
        return parser_takes(p, LEX_TIMES) || parser_takes(p, LEX_DIVIDE);
    case SYNTAX_SUM:
        return parser_takes(p, LEX_PLUS) || parser_takes(p, LEX_MINUS);
    case SYNTAX_COMPARISON:
        return is_relation(p->next->kind) && parser_takes(p, p->next->kind);
    case SYNTAX_AND:
        return parser_takes(p, LEX_AND) || parser_takes_word(p, "and");
    default:
        return (!p->in_bars && parser_takes(p, LEX_BAR)) || parser_takes_word(p, "or");
    }
}

static syntax *parse_chain(parser *p, syntax_kind kind);

static syntax *parse_negation(parser *p)
{
    const lexeme *word = p->next;
    if (!parser_takes_word(p, "not")) {
        return parse_chain(p, SYNTAX_COMPARISON);
    }
    syntax *s = new_syntax(p, SYNTAX_PREFIX, word->at);
    descend(p);
    with_part(s, word, parse_negation(p));
    p->depth--;
    return s;
}

/* The kinds of chain stand in syntax_kind by how tightly they bind. */
static syntax *parse_link(parser *p, syntax_kind kind)
{
    if (kind == SYNTAX_AND) {
        return parse_negation(p);
    }
    return kind == SYNTAX_PRODUCT ? parse_signed(p) : parse_chain(p, (syntax_kind)(kind - 1));
}

/* A long sum is one node with many parts, and no deep tree. */
static syntax *parse_chain(parser *p, syntax_kind kind)
{
    syntax *first = parse_link(p, kind);
    syntax *chain = NULL;
    for (const lexeme *joint = p->next; takes_joint(p, kind); joint = p->next) {
        chain = chain ? chain : around(p, kind, first);
        with_part(chain, joint, parse_link(p, kind));
    }
    return chain ? chain : first;
}

syntax *parse_sum(parser *p)
{
    return parse_chain(p, SYNTAX_SUM);
}

syntax *parse_formula(parser *p)
{
    return parse_chain(p, SYNTAX_OR);
}

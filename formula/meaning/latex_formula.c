#include "formula/meaning/latex_formula.h"

#include "formula/meaning/functions.h"
#include "formula/meaning/latex_names.h"
#include "formula/meaning/translate.h"

static void put(typesetter *t, const char *text)
{
    write_string(&t->text, text);
}

static void typeset_between(typesetter *t, const char *before, const syntax *s, const char *after)
{
    put(t, before);
    typeset(t, s);
    put(t, after);
}

static void typeset_factor(typesetter *t, const syntax *s, bool needs_brackets)
{
    typeset_between(t, needs_brackets ? "\\left(" : "", s, needs_brackets ? "\\right)" : "");
}

static void typeset_all(typesetter *t, const syntax *first)
{
    for (const syntax *s = first; s; s = s->next) {
        typeset_between(t, s == first ? "" : ", ", s, "");
    }
}

static bool has_exponent(const typesetter *t, const syntax *s)
{
    const char *digits = t->r->text->bytes + s->at.start;
    return s->kind == SYNTAX_NUMBER && (int)strspn(digits, "0123456789.") < s->at.end - s->at.start;
}

void typeset_number(typesetter *t, const char *digits, int length)
{
    const int span_of_digits = (int)strspn(digits, "-0123456789.");
    const int plain = span_of_digits < length ? span_of_digits : length;
    if (plain < length && digits[plain] == 'i') {
        write_format(&t->text, "%.*s\\infty", plain, digits);
    } else if (plain < length) {
        const char *power = digits + length;
        while (power[-1] >= '0' && power[-1] <= '9') {
            power--;
        }
        const bool is_negative = power > digits + plain + 1 && power[-1] != '+';
        const bool is_one = plain == 1 && *digits == '1';
        power += *power == '0' && power + 1 < digits + length;
        write_format(&t->text, "%.*s%s10^{%s%.*s}", is_one ? 0 : plain, digits,
                     is_one ? "" : " \\times ", is_negative ? "-" : "",
                     (int)(digits + length - power), power);
    } else {
        write_bytes(&t->text, digits, length);
    }
}

static void typeset_end(typesetter *t, bool is_final)
{
    const syntax *start = t->r->interval->parts;
    if (!t->in_interval) {
        t->in_interval = true;
        typeset(t, is_final ? start->next : start);
        t->in_interval = false;
    }
}

static void typeset_named(typesetter *t, const syntax *name)
{
    if (is_word(t->r->text, name, "end")) {
        typeset_end(t, true);
        return;
    }
    if ((is_word(t->r->text, name, "inf") || is_word(t->r->text, name, "oo")) &&
        !find_word(t->r, name->word)) {
        put(t, "\\infty");
        return;
    }
    const bool has_subscript = typeset_name(&t->text, t->r->text, name->word);
    if (name->count > 0) {
        put(t, has_subscript ? ", " : "_{");
        typeset_all(t, name->first);
    }
    put(t, has_subscript || name->count > 0 ? "}" : "");
}

static void typeset_operator_sign(typesetter *t, const operator_use *use, const syntax *order)
{
    static const char *const marks[KERNEL_KINDS] = {[KERNEL_ATANGANA_BALEANU] = "ABC",
                                                    [KERNEL_CAPUTO_FABRIZIO] = "CF",
                                                    [KERNEL_HADAMARD] = "CH"};
    const bool is_right = is_right_sided(use->kind);
    put(t, "{}");
    if (use->kind == FO_CAPUTO || use->kind == FO_RIGHT_CAPUTO) {
        write_format(&t->text, "^{%s}", marks[use->kernel] ? marks[use->kernel] : "C");
    }
    put(t, "_{");
    is_right ? put(t, "t") : typeset_end(t, false);
    put(t, is_integral(use->kind) ? "}I_{" : "}D_{");
    is_right ? typeset_end(t, true) : put(t, "t");
    typeset_between(t, "}^{", without_brackets(order), "");
    if (use->argument && order == use->order && !t->in_kernel) {
        t->in_kernel = true; /* that of D^ may hold a D^ itself */
        typeset_between(t, use->kernel == KERNEL_TEMPERED ? ", " : "; ",
                        without_brackets(use->argument), "");
        t->in_kernel = false;
    }
    put(t, "} ");
}

static void typeset_operator(typesetter *t, const operator_use *use)
{
    const syntax *operand = without_brackets(use->operand);
    const bool is_distributed =
        use->kernel == KERNEL_DISTRIBUTED_ORDER && use->order->kind == SYNTAX_RANGE;
    if (is_distributed) {
        typeset_between(t, "\\int_{", use->order->first->next, "}^{");
        typeset_between(t, "", use->order->last, "} ");
        typeset_factor(t, use->argument, use->argument->kind >= SYNTAX_SUM);
        put(t, " \\, ");
    }
    if (use->order) {
        typeset_operator_sign(t, use, is_distributed ? use->order->first : use->order);
    }
    typeset_factor(t, operand, without_time(t->r, operand)->kind != SYNTAX_NAME);
    for (int k = 0; k < (int)fmin(use->primes, MAX_ORDER); k++) {
        put(t, "'");
    }
    if (is_distributed) {
        typeset_between(t, " \\, d{", use->order->first, "}");
    }
}

static const built_in *function_in(const typesetter *t, const syntax *s)
{
    const syntax *name = s->kind == SYNTAX_CALL ? s->first : NULL;
    const bool may_be_one =
        name && name->kind == SYNTAX_NAME && name->count == 0 && !find_word(t->r, name->word);
    const built_in *f = may_be_one ? built_in_named(t->r->text, name->word) : NULL;
    return f && s->count - 1 >= f->least && s->count - 1 <= f->most ? f : NULL;
}

/* Whether it would seem to take in a factor that follows. */
static bool reaches_right(const typesetter *t, const syntax *s)
{
    const built_in *f = function_in(t, s);
    return s->kind == SYNTAX_DERIVATIVE ||
           (f && (f->form == CALL_SERIES || f->form == CALL_OPERATOR || f->form == CALL_IF ||
                  f->form == CALL_PIECEWISE));
}

static void typeset_pattern(typesetter *t, const char *pattern, const syntax *first)
{
    for (const char *next = pattern; *next; next += *next ? 2 : 0) {
        const size_t plain = strcspn(next, "#");
        write_bytes(&t->text, next, plain);
        next += plain;
        const syntax *argument = first;
        for (char number = '1'; *next && number < next[1]; number++) {
            argument = argument->next;
        }
        if (*next) {
            typeset(t, without_brackets(argument));
        }
    }
}

static void typeset_pieces(typesetter *t, const syntax *first)
{
    put(t, "\\begin{cases} ");
    for (const syntax *piece = first; piece && piece->count == 2; piece = piece->next) {
        typeset_between(t, piece == first ? "" : " \\\\ ", piece->first, " & ");
        if (is_word(t->r->text, piece->last, "True")) {
            put(t, "\\text{otherwise}");
        } else {
            typeset_between(t, "\\text{if } ", piece->last, "");
        }
    }
    put(t, " \\end{cases}");
}

static void typeset_call(typesetter *t, const syntax *call)
{
    const built_in *f = function_in(t, call);
    const syntax *first = call->first->next;
    const syntax *last = without_brackets(call->last);
    operator_use use;
    if (f && f->latex) {
        typeset_pattern(t, f->latex, first);
    } else if (f && f->form == CALL_PIECEWISE) {
        typeset_pieces(t, first);
    } else if (f && f->form == CALL_INTEGRAL) {
        put(t, "\\int_{");
        typeset_end(t, false);
        put(t, "}^{");
        typeset_end(t, true);
        put(t, "} ");
        typeset_factor(t, last, last->kind >= SYNTAX_SUM);
        put(t, " \\, dt");
    } else if (f && f->form == CALL_SERIES && first->kind == SYNTAX_RANGE) {
        typeset_between(t, f->op == OP_ADD ? "\\sum_{" : "\\prod_{", first->first, " = ");
        typeset_between(t, "", first->first->next, "}^{");
        typeset_between(t, "", first->last, "} ");
        typeset_factor(t, last, last->kind >= SYNTAX_SUM);
    } else if (f) {
        write_format(&t->text, "\\operatorname{%s}\\left(", f->name);
        typeset_all(t, first);
        put(t, "\\right)");
    } else {
        typeset_factor(t, call->first,
                       is_operator(t->r, call->first, &use) && use.order &&
                           !is_word(t->r->text, first, "t"));
        put(t, "(");
        typeset_all(t, first);
        put(t, ")");
    }
}

typedef enum factor_place {
    ABOVE,
    BELOW,
    BESIDE /* an integral or a sum, which is too tall for a fraction */
} factor_place;

static factor_place place_of(const typesetter *t, const syntax *factor)
{
    const built_in *f = function_in(t, factor);
    if (factor->joint && factor->joint->kind == LEX_DIVIDE) {
        return BELOW;
    }
    return f && (f->form == CALL_INTEGRAL || f->form == CALL_SERIES) ? BESIDE : ABOVE;
}

static bool starts_with_digit(const syntax *s)
{
    return s->kind == SYNTAX_NUMBER || (s->kind == SYNTAX_POWER && s->first->kind == SYNTAX_NUMBER);
}

/* Words side by side would run together. */
static bool is_spelled_out(const typesetter *t, const syntax *s)
{
    const syntax *base = s->kind == SYNTAX_POWER ? s->first : s;
    return base->kind == SYNTAX_NAME && name_is_a_word(t->r->text, base->word);
}

/* The first factor stands apart, since its sign may have been written already. */
typedef struct product {
    const syntax *first, *rest;
    int counts[BESIDE + 1];
} product;

static void typeset_factors(typesetter *t, const product *p, factor_place where)
{
    const bool is_in_fraction = p->counts[BELOW] > 0 && where != BESIDE;
    const bool is_final = is_in_fraction || where == BESIDE || p->counts[BESIDE] == 0;
    int left = p->counts[where];
    bool follows_word = false;
    bool follows_number = false;
    for (const syntax *s = p->first; s; s = s == p->first ? p->rest : s->next) {
        if (place_of(t, s) != where) {
            continue;
        }
        if (left-- < p->counts[where]) {
            put(t, starts_with_digit(s) || follows_word || (is_spelled_out(t, s) && !follows_number)
                       ? " \\cdot "
                       : " \\, ");
        }
        follows_word = is_spelled_out(t, s);
        follows_number = s->kind == SYNTAX_NUMBER;
        if (is_in_fraction && p->counts[where] == 1) {
            typeset(t, without_brackets(s));
        } else {
            typeset_factor(
                t, s, s->kind == SYNTAX_PREFIX || (reaches_right(t, s) && (left > 0 || !is_final)));
        }
    }
}

static void typeset_product(typesetter *t, const syntax *s)
{
    const bool is_negated =
        s->first->kind == SYNTAX_PREFIX && s->first->first->joint->kind == LEX_MINUS;
    product p = {is_negated ? s->first->first : s->first, s->first->next, {0}};
    for (const syntax *factor = p.first; factor;
         factor = factor == p.first ? p.rest : factor->next) {
        p.counts[place_of(t, factor)]++;
    }
    put(t, is_negated ? "-" : "");
    if (p.counts[BELOW] > 0) {
        put(t, p.counts[ABOVE] > 0 ? "\\frac{" : "\\frac{1");
        typeset_factors(t, &p, ABOVE);
        put(t, "}{");
        typeset_factors(t, &p, BELOW);
        put(t, "}");
    } else {
        typeset_factors(t, &p, ABOVE);
    }
    put(t, p.counts[BESIDE] > 0 && p.counts[ABOVE] + p.counts[BELOW] > 0 ? " " : "");
    typeset_factors(t, &p, BESIDE);
}

static void typeset_power(typesetter *t, const syntax *s)
{
    const syntax *base = s->first;
    const bool is_call = base->kind == SYNTAX_CALL;
    const built_in *f = function_in(t, base);
    const bool needs_braces = is_call || base->kind == SYNTAX_PRIMES;
    put(t, needs_braces ? "{" : "");
    typeset_factor(t, base,
                   has_exponent(t, base) || reaches_right(t, base) ||
                       (f && (f->form == CALL_INTEGRAL || f->op == OP_POWER)));
    put(t, needs_braces ? "}^{" : "^{");
    if (s->last->joint->kind == LEX_SUPERSCRIPT) {
        put(t, numeral_of(s->last->number).text);
    } else {
        typeset(t, without_brackets(s->last));
    }
    put(t, "}");
}

static void typeset_chain(typesetter *t, const syntax *s)
{
    static const char *const signs[] = {[LEX_PLUS] = " + ",    [LEX_MINUS] = " - ",
                                        [LEX_EQUAL] = " = ",   [LEX_UNEQUAL] = " \\ne ",
                                        [LEX_LESS] = " < ",    [LEX_LESS_EQUAL] = " \\le ",
                                        [LEX_GREATER] = " > ", [LEX_GREATER_EQUAL] = " \\ge "};
    typeset(t, s->first);
    for (const syntax *part = s->first->next; part; part = part->next) {
        const char *word = s->kind == SYNTAX_AND ? " \\text{ and } " : " \\text{ or } ";
        const syntax *leading = part->kind == SYNTAX_PRODUCT ? part->first : part;
        put(t, s->kind >= SYNTAX_AND ? word : signs[part->joint->kind]);
        typeset_factor(t, part, s->kind == SYNTAX_SUM && leading->kind == SYNTAX_PREFIX);
    }
}

static void typeset_prefix(typesetter *t, const syntax *operand)
{
    const symbol_kind sign = operand->joint->kind;
    const char *mark = sign == LEX_MINUS ? "-" : "+";
    put(t, sign == LEX_MINUS || sign == LEX_PLUS ? mark : "\\text{not } ");
    typeset_factor(t, operand, operand->kind == SYNTAX_PREFIX);
}

void typeset(typesetter *t, const syntax *s)
{
    operator_use use;
    if (!spend(t->r, s->at, 1)) {
        return;
    }
    if (is_operator(t->r, s, &use)) {
        typeset_operator(t, &use);
    } else if (s->kind == SYNTAX_NUMBER) {
        typeset_number(t, t->r->text->bytes + s->at.start, s->at.end - s->at.start);
    } else if (s->kind == SYNTAX_NAME) {
        typeset_named(t, s);
    } else if (s->kind <= SYNTAX_LIST) {
        const char *pair = s->kind == SYNTAX_BARS ? "||" : "[]";
        pair = s->kind == SYNTAX_BRACKETS ? "()" : pair;
        write_format(&t->text, "\\left%c", pair[0]);
        typeset_all(t, s->first);
        write_format(&t->text, "\\right%c", pair[1]);
    } else if (s->kind == SYNTAX_RANGE) {
        typeset_between(t, "", s->first, " = ");
        typeset_between(t, "", s->first->next, ", \\dots, ");
        typeset(t, s->last);
    } else if (s->kind == SYNTAX_CALL) {
        typeset_call(t, s);
    } else if (s->kind == SYNTAX_POWER) {
        typeset_power(t, s);
    } else if (s->kind == SYNTAX_PREFIX) {
        typeset_prefix(t, s->first);
    } else if (s->kind == SYNTAX_PRODUCT) {
        typeset_product(t, s);
    } else {
        typeset_chain(t, s);
    }
}

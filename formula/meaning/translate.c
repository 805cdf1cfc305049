#include "formula/meaning/translate.h"

#include "formula/meaning/unknown_names.h"
#include "lib/length.h"

static const double largest_index = 1e9;

static void refuse_dependence(reader *r, const syntax *s, unsigned reads)
{
    const char *part = quote(r, s->at);
    const char *what = r->within.what;
    if (r->within.may_read == 0) {
        refuse(r, s->at, "'%s' %s, but %s must be a known number\nuse numbers and parameters", part,
               reads & READS_VARYING ? "varies with time" : "is found by the solve", what);
    } else if (r->within.may_read == READS_ORDER) {
        refuse(r, s->at, "%s may read only the order and parameters, and not '%s'", what, part);
    } else if (r->within.may_read == READS_TIME) {
        refuse(r, s->at, "'%s' is found by the solve, but %s may read only t and parameters", part,
               what);
    } else if (reads == READS_TIME) {
        refuse(r, s->at, "'%s' varies with time, but %s is one number\nput it inside integral(...)",
               part, what);
    } else if (reads & READS_VARYING) {
        refuse(r, s->at,
               "'%s' varies with time, but %s is one number\nwrite integral(...) around it, or "
               "take its value at an end, as in x(end)",
               part, what);
    } else if (reads & READS_INTEGRAL) {
        refuse(r, s->at,
               "'%s' covers the whole interval, so %s cannot read it\nthe integral up to t is "
               "fractional_integral(x, 1)",
               part, what);
    } else {
        refuse(r, s->at,
               "'%s' is not known before the solve, so %s cannot read it\ndeclare unknown c, read "
               "c here, and add a condition such as x(end) = c",
               part, what);
    }
}

static int translate_whole(reader *r, const syntax *s, const char *what)
{
    const double value = translate_number(r, s, what);
    if (value != floor(value) || fabs(value) > largest_index) {
        return refuse(r, s->at, "%s must be a whole number up to 1e9, and this is %s", what,
                      numeral_of(value).text);
    }
    return (int)value;
}

full_name translate_indices(reader *r, const syntax *name)
{
    int indices[MOST_INDICES];
    int count = 0;
    for (const syntax *index = name->first; index && count < MOST_INDICES; index = index->next) {
        indices[count++] = translate_whole(r, index, "an index");
    }
    if (name->count > MOST_INDICES) {
        refuse_as(r, name->at, FO_ERROR_LIMIT, "a name may have at most %d indices", MOST_INDICES);
    }
    return name_with_indices(r->text, name->word, indices, count);
}

binding translate_range(reader *r, const syntax *counted, int *length)
{
    const syntax *name = counted->first;
    const int first = translate_whole(r, name->next, "the start of a range");
    *length = translate_whole(r, counted->last, "the end of a range") - first + 1;
    if (!is_undefined(r, name->word) || is_word(r->text, name, "t")) {
        refuse(r, name->at, "the index '%s' has the name of something else\nchoose another",
               quote(r, name->at));
    } else if (*length > MOST_LOOP_LENGTH) {
        refuse_as(r, counted->at, FO_ERROR_LIMIT, "this range has %d values; the limit is %d",
                  *length, MOST_LOOP_LENGTH);
    }
    return (binding){name->word, first, .outer = r->scope};
}

/* An operator that is all of a definition takes its name. */
static void lend_name(reader *r, const entry *e)
{
    const fo_var var = variable_in(r, e->node, IN_PATH);
    if (var >= 0 && r->notes[var].has_made_up_name && !problem_has_name(r->problem, e->name)) {
        const char *name = arena_string(&r->problem->memory, e->name);
        r->problem->variables[var].name = name ? name : "";
        r->notes[var].has_made_up_name = false;
        add_place(r, e->name, e->at);
    }
}

static void evaluate_definition(reader *r, entry *e)
{
    const binding *scope = r->scope;
    r->scope = e->owner.scope;
    r->has_read_name = false;
    e->evaluation = UNDER_WAY;
    e->is_for_answers = r->current.stated->kind == STATEMENT_EXACT;
    e->node = translate_freely(r, e->formula);
    e->evaluation = DONE;
    e->is_parameter = !r->has_read_name && !e->is_data && graph_is_constant(r->g, e->node);
    const parameter_list *overrides = &r->problem->overrides;
    const int set = e->is_parameter ? find_parameter(overrides, e->name) : -1;
    if (set >= 0) {
        e->node = graph_constant(r->g, overrides->values[set]);
    }
    lend_name(r, e);
    r->scope = scope;
}

int translate_entry(reader *r, entry *e, text_span at)
{
    if (e->is == ROLE_LIST) {
        return refuse(r, at, "'%s' is a list\nread one entry, as in %s[1]", e->name, e->name);
    }
    if (e->is == ROLE_DEFINITION && e->evaluation == UNDER_WAY) {
        return refuse(r, at,
                      "'%s' is defined in a circle: its own formula, on line %d, needs it\nfor an "
                      "equation that determines it, declare function %s or unknown %s",
                      e->name, line_of(r->text, e->at.start), e->name, e->name);
    }
    if (e->is == ROLE_DEFINITION && e->evaluation == NOT_BEGUN) {
        evaluate_definition(r, e);
    }
    r->has_read_name = e->is_read = true;
    if (e->is == ROLE_DEFINITION) {
        return e->node;
    }
    if (e->var < 0) {
        return refuse(r, at,
                      "'%s' is found by the solve, but a known number is needed here\nuse numbers "
                      "and parameters",
                      e->name);
    }
    return graph_input(r->g, (slot){e->is == ROLE_UNKNOWN ? IN_CONSTANT : IN_PATH, e->var});
}

/* The names that a file may also define for itself. NaN for any other. */
static double built_in_constant(reader *r, const syntax *name)
{
    static const struct {
        const char *word;
        double value;
    } constants[] = {{"pi", FO_PI},    {"\u03c0", FO_PI},    {"inf", INFINITY}, {"Inf", INFINITY},
                     {"oo", INFINITY}, {"\u221e", INFINITY}, {"True", 1},       {"False", 0}};
    for (int i = 0; i < LENGTH_OF(constants); i++) {
        if (is_word(r->text, name, constants[i].word)) {
            const bool is_taken =
                constants[i].value == FO_PI && (find_entry(r, "pi") || find_entry(r, "\u03c0"));
            return is_taken ? NAN : constants[i].value;
        }
    }
    return is_eulers_number(r, name) ? exp(1) : NAN;
}

static int translate_name(reader *r, const syntax *name)
{
    const binding *index = name->count == 0 ? find_binding(r, name->word) : NULL;
    if (index) {
        r->has_read_name = true;
        return index->is_order ? graph_input(r->g, (slot){IN_ORDER, 0})
                               : graph_constant(r->g, index->value);
    }
    if (is_word(r->text, name, "t")) {
        return graph_input(r->g, (slot){IN_TIME, 0});
    }
    const full_name full = translate_indices(r, name);
    entry *e = find_entry(r, full.text);
    if (e) {
        return translate_entry(r, e, name->at);
    }
    const double value = built_in_constant(r, name);
    return isnan(value) ? refuse_unknown_name(r, name, full.text) : graph_constant(r->g, value);
}

/* A variable times infinity is no use, and the cause is best named here. */
static int combine(reader *r, operation op, int left, int right, const syntax *part)
{
    const int node = graph_binary(r->g, op, left, right);
    if (graph_is_constant(r->g, node) || r->is_unused) {
        return node;
    }
    if (op == OP_DIVIDE && right == ZERO) {
        return refuse(r, part->at, "division by zero: '%s' is 0", quote(r, part->at));
    }
    if (isinf(value_of(r, left)) || (op != OP_DIVIDE && isinf(value_of(r, right)))) {
        return refuse(r, part->joint->at,
                      "one side of this operator is infinite\nlook for a division by zero");
    }
    return node;
}

static int translate_arithmetic(reader *r, const syntax *s)
{
    static const operation operations[] = {[LEX_PLUS] = OP_ADD,
                                           [LEX_MINUS] = OP_SUBTRACT,
                                           [LEX_TIMES] = OP_MULTIPLY,
                                           [LEX_DIVIDE] = OP_DIVIDE};
    int node = translate(r, s->first);
    for (const syntax *part = s->first->next; part; part = part->next) {
        node = combine(r, operations[part->joint->kind], node, translate(r, part), part);
    }
    return node;
}

static int negation_of(graph *g, int holds)
{
    return graph_binary(g, OP_EQUAL, holds, ZERO);
}

static int compare(graph *g, symbol_kind relation, int left, int right)
{
    if (relation <= LEX_UNEQUAL) {
        const int equal = graph_binary(g, OP_EQUAL, left, right);
        return relation == LEX_EQUAL ? equal : negation_of(g, equal);
    }
    const operation op = relation == LEX_LESS || relation == LEX_GREATER ? OP_LESS : OP_LESS_EQUAL;
    return relation < LEX_GREATER ? graph_binary(g, op, left, right)
                                  : graph_binary(g, op, right, left);
}

/* a < b < c holds where both do. */
static int translate_comparison(reader *r, const syntax *s)
{
    int holds = ONE;
    int left = translate(r, s->first);
    for (const syntax *part = s->first->next; part; part = part->next) {
        const int right = translate(r, part);
        holds =
            graph_binary(r->g, OP_MULTIPLY, holds, compare(r->g, part->joint->kind, left, right));
        left = right;
    }
    return holds;
}

/* It stops once the outcome is known, so that `i > 1 and x[i-1] > 0` never reads x[0]. */
static int translate_logic(reader *r, const syntax *s)
{
    const bool is_and = s->kind == SYNTAX_AND;
    int undecided = ONE;
    for (const syntax *part = s->first; part && undecided != ZERO; part = part->next) {
        const int holds = translate(r, part);
        undecided = graph_ternary(r->g, OP_SELECT, holds, is_and ? undecided : ZERO,
                                  is_and ? ZERO : undecided);
    }
    return is_and ? undecided : negation_of(r->g, undecided);
}

static int translate_prefix(reader *r, const syntax *s)
{
    const symbol_kind sign = s->first->joint->kind;
    const int operand = translate(r, s->first);
    if (sign == LEX_PLUS || sign == LEX_MINUS) {
        return sign == LEX_PLUS ? operand : graph_unary(r->g, OP_NEGATE, operand);
    }
    return negation_of(r->g, operand);
}

/* Papers group with square brackets too. */
static int translate_brackets(reader *r, const syntax *s)
{
    if (s->count == 1) {
        return translate(r, s->first);
    }
    const lexeme *comma = s->first->next->joint;
    if (has_tight_comma(r->text, comma) && s->kind == SYNTAX_BRACKETS) {
        return refuse(r, comma->at, "%s", decimal_comma_message);
    }
    return refuse(
        r, comma->at,
        "a list cannot stand here\ndefine it as w = [1, 2], and read its entries as w[1]");
}

static int translate_by_kind(reader *r, const syntax *s)
{
    operator_use use;
    if (is_operator(r, s, &use)) {
        return translate_operator(r, s, &use);
    }
    switch (s->kind) {
    case SYNTAX_NUMBER:
        return graph_constant(r->g, s->number);
    case SYNTAX_NAME:
        return translate_name(r, s);
    case SYNTAX_BRACKETS:
    case SYNTAX_LIST:
        return translate_brackets(r, s);
    case SYNTAX_BARS:
        return graph_unary(r->g, OP_ABS, translate(r, s->first));
    case SYNTAX_CALL:
        return translate_call(r, s);
    case SYNTAX_POWER: {
        const int base = translate(r, s->first);
        return graph_binary(r->g, OP_POWER, base, translate(r, s->last));
    }
    case SYNTAX_PREFIX:
        return translate_prefix(r, s);
    case SYNTAX_PRODUCT:
    case SYNTAX_SUM:
        return translate_arithmetic(r, s);
    case SYNTAX_COMPARISON:
        return translate_comparison(r, s);
    case SYNTAX_AND:
    case SYNTAX_OR:
        return translate_logic(r, s);
    default:
        return refuse(r, s->at, "a range cannot stand here\nwrite sum(i in 1:n, x[i])");
    }
}

int translate(reader *r, const syntax *s)
{
    if (r->depth == MOST_DEPTH) {
        refuse_as(r, s->at, FO_ERROR_LIMIT,
                  "definitions that need each other are nested more than %d terms deep",
                  MOST_DEPTH);
    }
    if (!spend(r, s->at, 1)) {
        return ZERO;
    }
    r->depth++;
    const int node = translate_by_kind(r, s);
    r->depth--;
    if (!spend(r, s->at, 0)) {
        return ZERO;
    }
    if (reads_of(r, node) & ~r->within.may_read) {
        refuse_dependence(r, s, reads_of(r, node) & ~r->within.may_read);
        return ZERO;
    }
    if (graph_is_constant(r->g, node) && isnan(value_of(r, node)) && !r->is_unused) {
        return refuse(r, s->at,
                      "'%s' is no real number\nlook for 0/0, or a root, power or logarithm of a "
                      "negative number",
                      quote(r, s->at));
    }
    return node;
}

int translate_for(reader *r, const syntax *s, purpose within)
{
    const purpose outer = r->within;
    r->within = within;
    const int node = translate(r, s);
    r->within = outer;
    return node;
}

int translate_freely(reader *r, const syntax *s)
{
    return translate_for(r, s, (purpose){~0U, ""});
}

double translate_number(reader *r, const syntax *s, const char *what)
{
    return value_of(r, translate_for(r, s, (purpose){0, what}));
}

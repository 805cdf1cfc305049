#include "formula/meaning/summary.h"

enum {
    LONGEST_TITLE = 200,
    MOST_LISTED = 12 /* names or times on one line */
};

typedef struct summary {
    reader *r;
    writer text;
    const char *heading; /* of the last line */
} summary;

static void begin_line(summary *s, const char *heading)
{
    write_format(&s->text, "%s%-22s", s->heading ? "\n" : "", heading == s->heading ? "" : heading);
    s->heading = heading;
}

static void write_interval(summary *s)
{
    const fo_problem *p = s->r->problem;
    begin_line(s, "time");
    write_format(&s->text, "%s to %s%s", numeral_of(p->start).text,
                 p->final_time >= 0 ? p->variables[p->final_time].name : numeral_of(p->end).text,
                 p->final_time >= 0 ? ", which is free" : "");
}

static bool is_alike(const variable *a, const variable *b)
{
    return a->kind == b->kind && a->defined == b->defined && a->operation == b->operation &&
           a->order == b->order && kernels_are_same(&a->kernel, &b->kernel) && a->delay == b->delay;
}

static void write_order(summary *s, const variable *v)
{
    static const char *const kinds[] = {[FO_INTEGRAL] = "integral",
                                        [FO_CAPUTO] = "Caputo derivative",
                                        [FO_RL] = "Riemann-Liouville derivative",
                                        [FO_RIGHT_INTEGRAL] = "right integral",
                                        [FO_RIGHT_CAPUTO] = "right Caputo derivative",
                                        [FO_RIGHT_RL] = "right Riemann-Liouville derivative"};
    const bool is_ordinary =
        is_whole(v->order) && (v->operation == FO_CAPUTO || v->operation == FO_RL);
    write_format(&s->text, ": %s of order %s", is_ordinary ? "derivative" : kinds[v->operation],
                 numeral_of(v->order).text);
}

static void write_kernel(summary *s, const fo_kernel *k)
{
    write_format(&s->text, ": %s", kernel_title(k));
    if (k->kind == KERNEL_DISTRIBUTED_ORDER) {
        write_format(&s->text, " from %s to %s", numeral_of(k->parameter).text,
                     numeral_of(k->order).text);
    } else if (k->kind != KERNEL_VARIABLE_ORDER) {
        write_format(&s->text, " of order %s", numeral_of(k->order).text);
    }
    if (k->kind <= KERNEL_TEMPERED) {
        write_format(&s->text, ", %s %s", k->kind == KERNEL_TEMPERED ? "rate" : "normalisation",
                     numeral_of(k->parameter).text);
    }
}

static void write_names(summary *s, const variable *first, const variable *end)
{
    for (const variable *v = first; v != end; v++) {
        if (v - first < MOST_LISTED - 1 || v + 1 == end) {
            const char *gap = v - first >= MOST_LISTED ? ", ..., " : ", ";
            write_format(&s->text, "%s%s", v == first ? "" : gap, v->name);
        }
    }
}

/* Neighbours that are alike share a line. */
static void write_variables(summary *s, const char *heading, fo_var_kind kind, definition defined)
{
    const fo_problem *p = s->r->problem;
    const variable *const end = p->variables + p->variable_count;
    for (const variable *first = p->variables, *next = first; first != end; first = next) {
        while (next != end && is_alike(first, next)) {
            next++;
        }
        if (first->kind != kind || first->defined != defined) {
            continue;
        }
        begin_line(s, heading);
        write_names(s, first, next);
        if (has_kernel(first)) {
            write_kernel(s, &first->kernel);
        } else if (defined == BY_DELAY) {
            write_format(&s->text, ": delay %s", numeral_of(first->delay).text);
        } else if (defined == BY_RATE || defined == BY_OPERATOR) {
            write_order(s, first);
        }
    }
}

/* A condition outside all loops is already decided. */
static void write_blocks(summary *s, const statement *inner)
{
    const statement *block = inner->block;
    if (statement_is_in_loop(inner)) {
        write_blocks(s, block);
        const char *word = inner->is_otherwise ? "unless" : "if";
        write_format(&s->text, ", %s %s", block->kind == STATEMENT_FOR ? "for" : word,
                     quote(s->r, block->parts->at));
    }
}

static void write_statement(summary *s, const understanding *u)
{
    const statement *stated = u->stated;
    write_span(&s->text, s->r->text, stated->at);
    const syntax *right = u->has_value ? stated->parts->last : NULL;
    if (right && right->kind != SYNTAX_NUMBER &&
        !span_is(s->r->text, right->at, numeral_of(u->value).text)) {
        write_format(&s->text, " = %s", numeral_of(u->value).text);
    }
    write_blocks(s, stated);
}

/* Where a history and an initial value stand in for each other. */
static void write_implied_histories(summary *s, const char *heading)
{
    const fo_problem *p = s->r->problem;
    const numeral start = numeral_of(p->start);
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        bool is_delayed = false;
        for (const variable *later = v; later != p->variables + p->variable_count; later++) {
            is_delayed |= later->defined == BY_DELAY && later->of == var;
        }
        if (s->r->notes[var].starts_from_history) {
            begin_line(s, heading);
            write_format(&s->text, "%s(%s) = %s, where its history ends", v->name, start.text,
                         numeral_of(time_function_value(&v->history, p, p->start)).text);
        } else if (is_delayed && v->kind == FO_VAR_STATE && !time_function_given(&v->history)) {
            begin_line(s, heading);
            write_format(&s->text, "%s = %s(%s) before the start", v->name, v->name, start.text);
        }
    }
}

/* In order, each once. */
static void write_breaks(summary *s)
{
    const fo_problem *p = s->r->problem;
    double last = -INFINITY;
    for (int listed = 0; listed <= MOST_LISTED; listed++) {
        double next = INFINITY;
        for (int i = 0; i < p->break_count; i++) {
            next = p->breaks[i] > last ? fmin(next, p->breaks[i]) : next;
        }
        if (isinf(next)) {
            return;
        }
        if (listed == 0) {
            begin_line(s, "breaks");
        }
        write_format(&s->text, "%s%s", listed > 0 ? ", " : "",
                     listed < MOST_LISTED ? numeral_of(next).text : "...");
        last = next;
    }
    write_format(&s->text, " (%d in all)", p->break_count);
}

static const char *title_of(reader *r)
{
    const char *bytes = r->text->bytes;
    int start = (int)strspn(bytes, " \t\n");
    writer title = {.memory = &r->scratch};
    if (bytes[start] == '#') {
        start += (int)strspn(bytes + start, "# \t");
        int end = start + (int)strcspn(bytes + start, "\n");
        while (end > start && strchr(" \t", bytes[end - 1])) {
            end--;
        }
        write_printable(
            &title, r->text,
            (text_span){start, end - start > LONGEST_TITLE ? start + LONGEST_TITLE : end});
    }
    return written(&title);
}

void describe_model(reader *r)
{
    static const char *const headings[SECTIONS] = {[SECTION_COST] = "cost",
                                                   [SECTION_RATE] = "rates",
                                                   [SECTION_EQUATION] = "equations",
                                                   [SECTION_END_CONDITION] = "end conditions",
                                                   [SECTION_HISTORY] = "histories",
                                                   [SECTION_BOUNDS] = "bounds",
                                                   [SECTION_PATH_CONSTRAINT] = "path constraints",
                                                   [SECTION_INTEGRAL_CONSTRAINT] =
                                                       "integral constraints",
                                                   [SECTION_GIVEN] = "given",
                                                   [SECTION_EXPRESSION] = "named expressions",
                                                   [SECTION_DERIVED] = "derived values",
                                                   [SECTION_REQUIREMENT] = "checks of parameters",
                                                   [SECTION_GUESS] = "guesses",
                                                   [SECTION_EXACT] = "known answers"};
    summary s = {r, .text.memory = &r->scratch};
    write_interval(&s);
    write_variables(&s, "states", FO_VAR_STATE, BY_RATE);
    write_variables(&s, "unknown functions", FO_VAR_STATE, BY_NOTHING);
    write_variables(&s, "controls", FO_VAR_CONTROL, BY_NOTHING);
    write_variables(&s, "unknown constants", FO_VAR_CONSTANT, BY_NOTHING);
    write_variables(&s, "operators", FO_VAR_OPERATOR, BY_OPERATOR);
    write_variables(&s, "operators", FO_VAR_OPERATOR, BY_KERNEL);
    write_variables(&s, "delayed values", FO_VAR_OPERATOR, BY_DELAY);
    for (section listed = SECTION_COST; listed < SECTIONS; listed++) {
        for (int i = 0; headings[listed] && i < r->parsed.statement_count; i++) {
            if (r->understood[i].listed_in == listed) {
                begin_line(&s, headings[listed]);
                write_statement(&s, &r->understood[i]);
            }
        }
        if (listed == SECTION_HISTORY) {
            write_implied_histories(&s, headings[listed]);
        }
    }
    write_breaks(&s);
    fo_describe(r->problem, title_of(r), written(&s.text));
}

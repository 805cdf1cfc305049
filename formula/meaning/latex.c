#include "formula/meaning/latex.h"

#include "formula/meaning/latex_formula.h"
#include "formula/meaning/outline.h"

enum {
    SHORT_STATEMENT = 24, /* bytes of text; such statements share a row */
    MOST_IN_A_ROW = 4
};

typedef struct layout {
    typesetter t;
    int rows;
    int in_row;        /* short statements on the last row; 0 if it takes no more */
    const char *label; /* for the next row */
} layout;

static void begin_item(layout *l, bool is_short)
{
    writer *w = &l->t.text;
    if (is_short && l->in_row > 0 && l->in_row < MOST_IN_A_ROW && !l->label) {
        write_string(w, ", \\quad ");
        l->in_row++;
        return;
    }
    write_format(w, "%s%s%s& ", l->rows++ > 0 ? " \\\\\n" : "", l->label ? l->label : "",
                 l->label ? " \\quad " : "");
    l->label = NULL;
    l->in_row = is_short;
}

static void typeset_blocks(typesetter *t, const statement *inner)
{
    if (statement_is_in_loop(inner)) {
        const char *word = inner->is_otherwise ? " \\text{ unless } " : " \\text{ if } ";
        typeset_blocks(t, inner->block);
        write_string(&t->text, inner->block->kind == STATEMENT_FOR ? ", \\quad " : word);
        typeset(t, inner->block->parts);
    }
}

static bool is_set(reader *r, const understanding *u)
{
    role is = ROLE_DEFINITION;
    const syntax *name = u->listed_in == SECTION_PARAMETER ? target_of(r, u->stated, &is) : NULL;
    return name && u->has_value && r->problem->overrides.count > 0 &&
           find_parameter(&r->problem->overrides, translate_indices(r, name).text) >= 0;
}

static void typeset_statement(layout *l, const understanding *u)
{
    const statement *s = u->stated;
    typesetter *t = &l->t;
    begin_item(l, s->at.end - s->at.start <= SHORT_STATEMENT && u->listed_in > SECTION_EQUATION &&
                      !statement_is_in_loop(s));
    if (is_set(t->r, u)) {
        const numeral value = numeral_of(u->value);
        typeset(t, s->parts->first);
        write_string(&t->text, " = ");
        typeset_number(t, value.text, (int)strlen(value.text));
        return;
    }
    for (const syntax *part = s->parts; part; part = part->next) {
        const char *joint = s->kind == STATEMENT_FIX || s->kind == STATEMENT_HISTORY ? " = " : ", ";
        write_string(&t->text, part == s->parts ? "" : joint);
        typeset(t, part);
    }
    write_string(&t->text, s->kind == STATEMENT_FREE ? " \\text{ free}" : "");
    if (s->kind == STATEMENT_HISTORY) {
        write_string(&t->text, " \\text{ for } t < ");
        typeset(t, t->r->interval->parts);
    }
    typeset_blocks(t, s);
}

static void typeset_sections(layout *l, section first, section last, const char *label)
{
    const reader *r = l->t.r;
    l->label = label;
    for (section listed = first; listed <= last; listed++) {
        l->in_row = 0;
        for (int i = 0; i < r->parsed.statement_count; i++) {
            if (r->understood[i].listed_in == listed) {
                typeset_statement(l, &r->understood[i]);
            }
        }
    }
}

static void typeset_interval(layout *l)
{
    const reader *r = l->t.r;
    begin_item(l, false);
    write_string(&l->t.text, "t \\in \\left[");
    typeset(&l->t, r->interval->parts);
    write_string(&l->t.text, ", ");
    typeset(&l->t, r->interval->parts->next);
    write_string(&l->t.text, "\\right]");
    if (r->final_time) {
        write_string(&l->t.text, ", \\quad ");
        typeset(&l->t, r->interval->parts->next);
        write_string(&l->t.text, " \\text{ free}");
    }
}

void typeset_model(reader *r)
{
    layout l = {.t = {r, .text.memory = &r->scratch}};
    const bool minimizes = r->problem->sense > 0;
    r->scope = NULL;
    write_string(&l.t.text, "\\begin{align*}\n");
    typeset_sections(&l, SECTION_COST, SECTION_COST,
                     minimizes ? "\\text{minimize}" : "\\text{maximize}");
    typeset_sections(&l, SECTION_RATE, SECTION_GIVEN, r->cost ? "\\text{subject to}" : NULL);
    typeset_interval(&l);
    typeset_sections(&l, SECTION_EXPRESSION, SECTION_PARAMETER, "\\text{where}");
    write_string(&l.t.text, "\n\\end{align*}\n");
    r->model->latex = arena_string(&r->problem->memory, written(&l.t.text));
}

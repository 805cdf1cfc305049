#include "formula/meaning/outline.h"

enum {
    MOST_LISTED_PARAMETERS = 100 /* a longer list is a table of data */
};

const syntax *target_of(const reader *r, const statement *s, role *is)
{
    if (s->kind != STATEMENT_RELATION || s->parts->last->joint->kind != LEX_EQUAL ||
        s->parts->first->kind == SYNTAX_BRACKETS) {
        return NULL;
    }
    const syntax *left = without_time(r, s->parts->first);
    const syntax *right = s->parts->last;
    operator_use use;
    *is = right->kind == SYNTAX_LIST && right->count > 1 ? ROLE_LIST : ROLE_DEFINITION;
    if (is_operator(r, left, &use) && !is_integral(use.kind)) {
        *is = ROLE_STATE;
        left = without_time(r, use.operand);
    }
    return left->kind == SYNTAX_NAME ? left : NULL;
}

void refuse_second_definition(reader *r, const entry *first, text_span at, role second)
{
    static const char *const nouns[] = {"a definition", "a list",     "a rate",
                                        "a control",    "a function", "an unknown"};
    const role variable_role = first->is > second ? first->is : second;
    const bool has_value = first->is == ROLE_DEFINITION || second == ROLE_DEFINITION;
    const char *mend = "delete one, or choose another name";
    if (first->at.start == at.start) {
        mend = "within a loop, a name needs the loop's index";
    } else if (has_value && variable_role == ROLE_STATE) {
        mend = "an initial value is written as x(0) = 1";
    } else if (has_value && variable_role == ROLE_UNKNOWN) {
        mend = "write fix k = 1, guess k = 1, or a condition with the name on its right";
    } else if (has_value && variable_role >= ROLE_CONTROL) {
        mend = "a given value is written as fix u = 0, and a guess as guess u = 0";
    }
    const bool is_later = first->at.start > at.start;
    refuse(r, is_later ? first->at : at, "'%s' is defined twice: line %d has %s of that name\n%s",
           first->name, line_of(r->text, is_later ? at.start : first->at.start),
           nouns[is_later ? second : first->is], mend);
}

/* The first statement that names it has it, but a declaration takes it from an equation. Whether
 * the loser is a mistake or an equation shows later. Returns NULL if this one does not get it. */
static entry *claim(reader *r, const char *name, role is, text_span at)
{
    entry *e = find_entry(r, name);
    if (!spend(r, at, 1)) {
        return NULL;
    }
    if (strcmp(name, "t") == 0 || strcmp(name, "end") == 0) {
        refuse(r, at,
               "'%s' is reserved, and cannot be defined\nthe interval is written as time 0 to 1",
               name);
        return NULL;
    }
    if (e && is >= ROLE_CONTROL && e->is >= ROLE_CONTROL) {
        refuse_second_definition(r, e, at, is);
    } else if (e && is >= ROLE_CONTROL) {
        *e = (entry){e->name, is, r->current, at, .var = -1, .next = e->next};
    }
    return e ? NULL : add_entry(r, name, is, at);
}

static int entries_of(const syntax *list)
{
    int count = 0;
    for (const syntax *item = list->first; item; item = item->next) {
        count += item->kind == SYNTAX_LIST ? entries_of(item) : 1;
    }
    return count;
}

/* Some commas with a space after them and some without suggest decimal commas. */
static void check_commas(reader *r, const syntax *list)
{
    const lexeme *tight = NULL;
    bool has_spaced = false;
    for (const syntax *item = list->first->next; item; item = item->next) {
        tight = !tight && has_tight_comma(r->text, item->joint) ? item->joint : tight;
        has_spaced |= item->joint[1].at.start > item->joint->at.end &&
                      r->text->bytes[item->joint->at.end] == ' ';
    }
    if (tight && has_spaced) {
        refuse(r, tight->at, "%s, or a space after the comma", decimal_comma_message);
    }
}

static void claim_entries(reader *r, text_span word, const syntax *list, int *indices, int depth,
                          bool is_data)
{
    check_commas(r, list);
    indices[depth] = 1;
    for (const syntax *item = list->first; item && reader_ok(r);
         item = item->next, indices[depth]++) {
        if (item->kind == SYNTAX_LIST && depth + 1 < MOST_INDICES) {
            claim_entries(r, word, item, indices, depth + 1, is_data);
            continue;
        }
        const full_name name = name_with_indices(r->text, word, indices, depth + 1);
        const entry *earlier = find_entry(r, name.text);
        entry *e = claim(r, name.text, ROLE_DEFINITION, item->at);
        if (earlier) {
            refuse_second_definition(r, earlier, item->at, ROLE_LIST);
        } else if (e) {
            e->formula = item;
            e->is_data = is_data;
        }
    }
}

static void claim_target(reader *r, const statement *s)
{
    role is = ROLE_DEFINITION;
    const syntax *name = target_of(r, s, &is);
    if (!name && s->kind == STATEMENT_RELATION && s->parts->first->count > 2) {
        check_operator_arguments(r, s->parts->first);
    }
    if (name && is == ROLE_LIST && name->count > 0) {
        refuse(r, name->at, "the name of a list takes no index\nwrite a table as [[1, 2], [3, 4]]");
    }
    entry *e = name ? claim(r, translate_indices(r, name).text, is, name->at) : NULL;
    if (e) {
        e->formula = s->parts->last;
        e->takes_time = s->parts->first->kind == SYNTAX_CALL;
    }
    if (e && is == ROLE_LIST) {
        int indices[MOST_INDICES];
        claim_entries(r, name->word, e->formula, indices, 0,
                      entries_of(e->formula) > MOST_LISTED_PARAMETERS);
    }
}

static void claim_declared(reader *r, const statement *s)
{
    const role is = (role)(ROLE_CONTROL + (s->kind - STATEMENT_CONTROL));
    for (const syntax *item = s->parts; item; item = item->next) {
        const syntax *name = without_time(r, item);
        if (name->kind != SYNTAX_NAME) {
            refuse(r, item->at, "a name is needed here");
            return;
        }
        (void)claim(r, translate_indices(r, name).text, is, name->at);
    }
}

static void add_instance(reader *r, const statement *s)
{
    if (r->instance_count == MOST_STATEMENTS) {
        refuse_as(r, s->at, FO_ERROR_LIMIT,
                  "with its loops written out, the model has more than %d statements",
                  MOST_STATEMENTS);
        return;
    }
    instance *all = arena_grow(&r->scratch, r->instances, r->instance_count, sizeof *all);
    if (all) {
        all[r->instance_count++] = r->current;
        r->instances = all;
    }
    if (s->kind >= STATEMENT_CONTROL && s->kind <= STATEMENT_UNKNOWN) {
        claim_declared(r, s);
    } else {
        claim_target(r, s);
    }
}

static void outline_statements(reader *r, const statement *first, const binding *scope);

static void outline_loop(reader *r, const statement *loop)
{
    int length = 0;
    const binding first = translate_range(r, loop->parts, &length);
    binding *turns = length > 0 && spend(r, loop->at, length)
                         ? arena_alloc(&r->scratch, length, sizeof *turns)
                         : NULL;
    for (int k = 0; turns && k < length && reader_ok(r); k++) {
        turns[k] = (binding){first.name, first.value + k, .outer = first.outer};
        outline_statements(r, loop->body, &turns[k]);
    }
}

static void outline_statements(reader *r, const statement *first, const binding *scope)
{
    for (const statement *s = first; s && spend(r, s->at, 1); s = s->next) {
        turn_to(r, (instance){s, scope});
        if (s->kind == STATEMENT_FOR) {
            outline_loop(r, s);
        } else if (s->kind == STATEMENT_IF) {
            const bool holds = translate_number(r, s->parts, "the condition of a block") != 0;
            outline_statements(r, holds ? s->body : s->otherwise, scope);
        } else {
            add_instance(r, s);
        }
    }
}

static bool has_plain_indices(const syntax *name)
{
    const syntax *index = name->first;
    while (index && index->kind == SYNTAX_NUMBER) {
        index = index->next;
    }
    return !index;
}

/* Statements stand in any order, so a loop may need a number from further down. */
void outline_model(reader *r)
{
    for (const statement *s = r->parsed.first; s && reader_ok(r); s = s->next) {
        role is = ROLE_DEFINITION;
        const syntax *name = target_of(r, s, &is);
        if (name && has_plain_indices(name)) {
            turn_to(r, (instance){s, NULL});
            claim_target(r, s);
        }
    }
    outline_statements(r, r->parsed.first, NULL);
}

#include "formula/meaning/declarations.h"

#include "formula/meaning/functions.h"
#include "formula/meaning/outline.h"

#include <stdio.h>

void claim_statement(reader *r, const statement **only, const char *what)
{
    if (*only) {
        refuse(r, r->current.stated->at, "%s is given twice: line %d has it too\n%s", what,
               line_of(r->text, (*only)->at.start),
               only == &r->cost ? "write it as one sum" : "delete one");
    }
    *only = r->current.stated;
}

/* It takes the arguments of its operator that follow the order. */
static void declare_derivative(reader *r, const syntax *stated)
{
    const syntax *name = stated->kind == SYNTAX_CALL ? stated->first : stated;
    const int given = name == stated ? 2 : stated->count + 1;
    const built_in *f =
        name->kind == SYNTAX_NAME && name->count == 0 ? built_in_named(r->text, name->word) : NULL;
    const kernel_kind kernel = f ? kernel_named(r, name->word) : KERNEL_NONE;
    const int kind = kernel == KERNEL_NONE ? operator_named(r, name->at) : FO_CAPUTO;
    claim_statement(r, &r->derivative, "the meaning of D^");
    if (kernel == KERNEL_DISTRIBUTED_ORDER ||
        (kernel != KERNEL_NONE && (given < f->least || given > f->most))) {
        refuse(r, stated->at, "D^ cannot stand for this\nwrite derivative %s",
               kernel_words[kernel].as_derivative);
    } else if (kind < 0 || (kernel == KERNEL_NONE && name != stated) ||
               is_integral((fo_operator_kind)kind)) {
        refuse(r, stated->at,
               "this is no derivative\nwrite caputo, rl, right_caputo, right_rl, atangana_baleanu, "
               "caputo_fabrizio, tempered(rate), hadamard or psi_caputo(psi)");
    } else {
        r->meaning_of_d = (operator_use){(fo_operator_kind)kind, kernel,
                                         .argument = name == stated ? NULL : stated->last};
    }
}

static void note_variable(reader *r, entry *e, fo_var var)
{
    e->var = var;
    if (var >= 0) {
        r->notes[var].at = e->at;
        add_place(r, e->name, e->at);
    }
    locate_mistake(r, e->at);
}

/* A free final time is guessed one unit after the start, unless `guess` says otherwise. */
static void declare_interval(reader *r, const syntax *from, const syntax *to)
{
    claim_statement(r, &r->interval, "the interval");
    entry *named = to->kind == SYNTAX_NAME ? find_entry(r, translate_indices(r, to).text) : NULL;
    r->final_time = named && named->is == ROLE_UNKNOWN ? named : NULL;
    const double start = translate_number(r, from, "the start");
    const double end = r->final_time ? start + 1 : translate_number(r, to, "the final time");
    fo_interval(r->problem, start, end);
    locate_mistake(r, r->current.stated->at);
}

void declare_setting(reader *r)
{
    for (int i = 0; i < r->instance_count && reader_ok(r); i++) {
        const statement *s = r->instances[i].stated;
        turn_to(r, r->instances[i]);
        if (s->kind == STATEMENT_DERIVATIVE) {
            declare_derivative(r, s->parts);
        } else if (s->kind == STATEMENT_TIME) {
            declare_interval(r, s->parts, s->parts->next);
        }
    }
    r->scope = NULL;
    if (!r->interval) {
        refuse(r, r->parsed.first ? r->parsed.first->at : (text_span){0, 0},
               "the model has no interval\nadd a line such as time 0 to 1");
    }
}

static fo_var declare_state(reader *r, const entry *e)
{
    operator_use use;
    const syntax *left = without_time(r, e->owner.stated->parts->first);
    (void)is_operator(r, left, &use);
    const fo_kernel kernel = translate_kernel(r, &use);
    if (kernel.kind != KERNEL_NONE) {
        return fo_kernel_state(r->problem, e->name, kernel);
    }
    const double order = order_of(r, &use);
    if (!(order > 0) || order > MAX_ORDER) {
        refuse_as(r, use.order ? use.order->at : left->at,
                  order > 0 ? FO_ERROR_LIMIT : FO_ERROR_PROBLEM,
                  "the order of '%s' is %s; it must be above 0, and at most %d", e->name,
                  numeral_of(order).text, MAX_ORDER);
    }
    return fo_fractional_state(r->problem, e->name, use.kind, order);
}

static void declare_variable(reader *r, entry *e)
{
    fo_problem *p = r->problem;
    if (e->is == ROLE_STATE) {
        note_variable(r, e, declare_state(r, e));
    } else if (e->is == ROLE_UNKNOWN) {
        note_variable(r, e, (e == r->final_time ? fo_free_final_time : fo_constant)(p, e->name));
    } else {
        note_variable(r, e, (e->is == ROLE_CONTROL ? fo_control : fo_function)(p, e->name));
    }
}

void declare_variables(reader *r)
{
    for (entry *e = r->first_entry; e && reader_ok(r); e = e->next) {
        if (e->is >= ROLE_STATE) {
            turn_to(r, e->owner);
            declare_variable(r, e);
        }
    }
}

static void list_formula(reader *r, formula_list *list, const entry *e)
{
    arena *memory = &r->problem->memory;
    const char *name = arena_string(memory, e->name);
    named_formula *items = arena_grow(memory, list->items, list->count, sizeof *items);
    if (name && items) {
        items[list->count++] = (named_formula){name, e->node};
        list->items = items;
    }
}

/* x[1] = 0 beside a variable x is meant as a condition. */
static void check_index(reader *r, const entry *e)
{
    char word[MOST_NAME_BYTES + 1];
    (void)snprintf(word, sizeof word, "%.*s", (int)strcspn(e->name, "["), e->name);
    const entry *plain = find_entry(r, word);
    if (plain && plain->is >= ROLE_STATE) {
        refuse(r, e->at, "'%s' has no index\na value at a time takes round brackets, as in %s(0)",
               word, word);
    }
}

static void declare_definition(reader *r, entry *e)
{
    if (strchr(e->name, '[')) {
        check_index(r, e);
    }
    const bool is_read = e->is_read;
    const int node = translate_entry(r, e, e->at);
    e->is_read = is_read;
    const bool is_constant = graph_is_constant(r->g, node);
    const section plain = is_constant ? SECTION_DERIVED : SECTION_EXPRESSION;
    const section kind = e->is_for_answers ? SECTION_EXACT : plain;
    if (e->formula != e->owner.stated->parts->last) { /* in a list */
        understand(r, e->is_parameter || e->is_data ? SECTION_PARAMETER : kind);
    } else {
        understand_value(r, e->is_parameter ? SECTION_PARAMETER : kind, node);
    }
    if (e->is_parameter) {
        (void)fo_parameter(r->problem, e->name, value_of(r, node));
    } else if (find_parameter(&r->problem->overrides, e->name) >= 0) {
        refuse_as(r, e->at, FO_ERROR_ARGUMENT,
                  "'%s' cannot be set, since it is no parameter\nset the parameters of its formula",
                  e->name);
    } else if (is_constant && !e->is_data) {
        list_formula(r, &r->model->derived, e);
    } else if (!is_constant && !(reads_of(r, node) & ~READS_ALONG_PATH) &&
               fo_problem_find(r->problem, e->name) < 0) {
        list_formula(r, &r->model->expressions, e);
    }
    locate_mistake(r, e->at);
}

/* Setting an unused parameter changes nothing, so a formula may hold a number where it was meant.
 * One that only a branch not taken mentions is used. */
static void warn_of_unused(reader *r)
{
    for (const lexeme *word = r->parsed.words.items; word->kind != LEX_END_OF_TEXT; word++) {
        entry *e = word->kind == LEX_NAME ? find_word(r, word->at) : NULL;
        if (e) {
            e->mentions++;
        }
    }
    for (const entry *e = r->first_entry; e; e = e->next) {
        const bool has_own_line = e->is == ROLE_DEFINITION && !e->owner.scope &&
                                  e->formula == e->owner.stated->parts->last;
        if (!has_own_line || e->is_read || e->mentions > 1) {
            continue;
        }
        if (e->is_parameter) {
            warn(r, e->at, "the parameter '%s' is never used", e->name);
        } else if (reads_of(r, e->node) & ~READS_ALONG_PATH) {
            warn(r, e->at, "'%s' is never used, and an integral or an end value is not reported",
                 e->name);
        }
    }
}

void declare_definitions(reader *r)
{
    r->is_unused = true;
    for (entry *e = r->first_entry; e && spend(r, e->at, 1); e = e->next) {
        if (e->is == ROLE_DEFINITION) {
            turn_to(r, e->owner);
            declare_definition(r, e);
        }
    }
    if (reader_ok(r)) {
        warn_of_unused(r);
        record_expressions(r->model, r->problem->variable_count, &r->problem->memory);
    }
}

/* The public entry: a model file's text, pass by pass, into a problem. */
#include "formula/loaded/formula_evaluator.h"
#include "formula/meaning/breaks.h"
#include "formula/meaning/declarations.h"
#include "formula/meaning/end_conditions.h"
#include "formula/meaning/integrals.h"
#include "formula/meaning/known_values.h"
#include "formula/meaning/latex.h"
#include "formula/meaning/outline.h"
#include "formula/meaning/relations.h"
#include "formula/meaning/summary.h"
#include "formula/meaning/translate.h"
#include "lib/error.h"
#include "lib/length.h"

#include <fracopt/model.h>

#include <errno.h>
#include <stdio.h>

static void state_cost(reader *r)
{
    fo_problem *p = r->problem;
    const statement *s = r->current.stated;
    claim_statement(r, &r->cost, "the cost");
    if (s->parts->kind >= SYNTAX_COMPARISON) {
        refuse(r, s->parts->first->next->joint->at,
               "a cost is a formula, and no relation\nwrite minimize integral(...), with each "
               "condition on a line of its own");
    }
    const int cost = translate_for(r, s->parts, (purpose){READS_AT_ENDS, "the cost"});
    const bolza_form parts = bolza_form_of(r, cost, s->at);
    const bool minimizes = s->kind == STATEMENT_MINIMIZE;
    if (parts.has_integral) {
        problem_set_callback(p, minimizes ? FO_ROLE_MINIMIZE : FO_ROLE_MAXIMIZE,
                             as_callback(parts.integrand));
    }
    if (!parts.has_integral || parts.rest != ZERO) {
        problem_set_callback(p, minimizes ? FO_ROLE_MINIMIZE_TERMINAL : FO_ROLE_MAXIMIZE_TERMINAL,
                             as_callback(parts.rest));
    }
    understand(r, SECTION_COST);
}

static void state_one(reader *r, const statement *s)
{
    if (s->kind == STATEMENT_RELATION) {
        state_relation(r);
    } else if (s->kind == STATEMENT_MINIMIZE || s->kind == STATEMENT_MAXIMIZE) {
        state_cost(r);
    } else if (s->kind == STATEMENT_FREE) {
        state_free_ends(r);
    } else if (s->kind == STATEMENT_FIX) {
        state_fixed(r);
    }
    for (const syntax *time = s->parts; s->kind == STATEMENT_BREAK && time; time = time->next) {
        fo_break(r->problem, translate_number(r, time, "the time of a break"));
    }
}

static void state_statements(reader *r)
{
    const fo_problem *p = r->problem;
    for (int i = 0; i < r->instance_count && reader_ok(r); i++) {
        const statement *s = r->instances[i].stated;
        int placed = p->condition_count;
        turn_to(r, r->instances[i]);
        state_one(r, s);
        for (; placed < p->condition_count; placed++) {
            char label[256];
            condition_label(p, &p->conditions[placed], label, sizeof label);
            add_place(r, label, s->at);
        }
        locate_mistake(r, s->at);
    }
}

/* They come after all else, since the problem must have the same variables without them. */
static void state_known_courses(reader *r)
{
    for (int i = 0; i < r->instance_count && reader_ok(r); i++) {
        const statement *s = r->instances[i].stated;
        turn_to(r, r->instances[i]);
        if (s->kind == STATEMENT_GUESS) {
            state_guess(r);
        } else if (s->kind == STATEMENT_EXACT) {
            state_exact(r);
        } else if (s->kind == STATEMENT_HISTORY) {
            state_history(r);
        }
        locate_mistake(r, s->at);
    }
}

static void check_is_whole(reader *r)
{
    const int *counts = r->problem->slots;
    r->scope = NULL;
    if (counts[FO_VAR_STATE] + counts[FO_VAR_CONTROL] == 0) {
        refuse(r, r->interval->at,
               "the model has nothing to solve for\ngive a state its rate, as in D^alpha x = -x");
    }
}

static void read_syntax(reader *r)
{
    static void (*const passes[])(reader *) = {
        outline_model,    declare_setting,           declare_variables,   find_starts,
        state_statements, state_known_courses,       declare_definitions, apply_histories,
        check_is_whole,   check_states_are_anchored, declare_breaks,      describe_model,
        typeset_model};
    graph_init(r->g, &r->problem->memory, MOST_OPERATIONS);
    r->notes = arena_alloc(&r->scratch, MAX_VARIABLES, sizeof *r->notes);
    r->understood = arena_alloc(&r->scratch, r->parsed.statement_count, sizeof *r->understood);
    for (int i = 0; i < LENGTH_OF(passes) && reader_ok(r); i++) {
        passes[i](r);
    }
}

static fo_code code_of(fo_problem *p)
{
    (void)problem_accepts(p);
    return p ? p->mistake.code : FO_ERROR_MEMORY;
}

fo_code fo_read_model(fo_problem *p, const char *name, const char *text, size_t size)
{
    if (!text) {
        problem_fail(p, FO_ERROR_ARGUMENT, "the text of the model is NULL");
    } else if (p && (p->model_file || p->variable_count + p->parameters.count > 0)) {
        problem_fail(p, FO_ERROR_ARGUMENT,
                     "a model is read into an empty problem, in which only parameters may be set");
    }
    loaded_model *model =
        p && problem_accepts(p) ? arena_alloc(&p->memory, 1, sizeof *model) : NULL;
    if (!model) {
        return code_of(p);
    }
    model->file = (model_file){formula_evaluator, locate_in_model};
    p->model_file = &model->file;
    reader r = {p, model, &model->text, &model->formulas, .meaning_of_d.kind = FO_CAPUTO};
    if (decode_text(&model->text, name ? name : "model", text, size,
                    &(text_kind){"model", "text", MOST_MODEL_BYTES}, &p->memory,
                    &p->mistake) == FO_OK &&
        parse_model(r.text, &r.parsed, &r.scratch, &p->mistake) == FO_OK) {
        read_syntax(&r);
    }
    if (r.scratch.failed || p->memory.failed) { /* any mistake may be only its effect */
        error_no_memory(&p->mistake);
    }
    arena_free(&r.scratch);
    return code_of(p);
}

fo_code fo_load_model(fo_problem *p, const char *path)
{
    arena scratch = {0};
    errno = EINVAL;
    FILE *file = p && path && problem_accepts(p) ? fopen(path, "rb") : NULL;
    char *bytes = file ? arena_alloc(&scratch, MOST_MODEL_BYTES + 1, 1) : NULL;
    const size_t size = bytes ? fread(bytes, 1, MOST_MODEL_BYTES + 1, file) : 0;
    if (!file || ferror(file)) {
        char cause[100] = "";
        (void)strerror_r(errno, cause, sizeof cause);
        problem_fail(p, FO_ERROR_ARGUMENT, "cannot read '%.300s': %s", path ? path : "", cause);
    } else if (bytes) {
        (void)fo_read_model(p, path, bytes, size);
    } else {
        p->memory.failed = true;
    }
    if (file) {
        (void)fclose(file);
    }
    arena_free(&scratch);
    return code_of(p);
}

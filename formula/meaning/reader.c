#include "formula/meaning/reader.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    LONGEST_QUOTE = 60
};

bool reader_ok(reader *r)
{
    r->problem->memory.failed |= r->scratch.failed;
    return problem_accepts(r->problem);
}

static void place_mistake(reader *r, text_span at, fo_code code, const char *message)
{
    const int cause = (int)strcspn(message, "\n");
    writer w = {.memory = &r->scratch};
    write_format(&w, "%.*s%s%s", cause, message, quote_scope(r), message + cause);
    point_at(r->text, at, code, written(&w), &r->problem->mistake);
    r->is_located = true;
}

__attribute__((format(printf, 4, 0))) static void refuse_with(reader *r, text_span at, fo_code code,
                                                              const char *format, va_list arguments)
{
    if (reader_ok(r)) {
        char message[sizeof r->problem->mistake.message];
        (void)vsnprintf(message, sizeof message, format, arguments);
        place_mistake(r, at, code, message);
    }
}

int refuse(reader *r, text_span at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    refuse_with(r, at, FO_ERROR_PROBLEM, format, arguments);
    va_end(arguments);
    return ZERO;
}

int refuse_as(reader *r, text_span at, fo_code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    refuse_with(r, at, code, format, arguments);
    va_end(arguments);
    return ZERO;
}

/* The name of a C function at the start of a message means nothing in a model file. */
void locate_mistake(reader *r, text_span at)
{
    const fo_error *mistake = &r->problem->mistake;
    if (!spend(r, at, 0) && !r->is_located && mistake->code != FO_ERROR_MEMORY) {
        const char *colon = strstr(mistake->message, ": ");
        const bool names_function = colon && strncmp(mistake->message, "fo_", 3) == 0;
        place_mistake(r, at, mistake->code, names_function ? colon + 2 : mistake->message);
    }
}

bool spend(reader *r, text_span at, int steps)
{
    r->steps += r->steps > MOST_STEPS ? 0 : steps;
    if (r->g->is_full) {
        refuse_as(r, at, FO_ERROR_LIMIT, "the formulas have more than %d operations",
                  MOST_OPERATIONS);
    } else if (r->steps > MOST_STEPS) {
        refuse_as(r, at, FO_ERROR_LIMIT,
                  "with its loops written out, the model has more than %d terms", MOST_STEPS);
    }
    return reader_ok(r);
}

void warn(reader *r, text_span at, const char *format, ...)
{
    loaded_model *model = r->model;
    char message[sizeof r->problem->mistake.message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    writer w = {.memory = &r->problem->memory};
    write_format(&w, "%s:%d: %s", r->text->name, line_of(r->text, at.start), message);
    const char **warnings =
        arena_grow(w.memory, (void *)model->warnings, model->warning_count, sizeof *warnings);
    if (warnings) {
        warnings[model->warning_count++] = written(&w);
        model->warnings = warnings;
    }
}

void add_place(reader *r, const char *name, text_span at)
{
    loaded_model *model = r->model;
    arena *memory = &r->problem->memory;
    const char *copy = arena_string(memory, name);
    named_place *places = arena_grow(memory, model->places, model->place_count, sizeof *places);
    if (copy && places) {
        places[model->place_count++] = (named_place){copy, at};
        model->places = places;
    }
}

void understand(reader *r, section listed_in)
{
    understanding *u = &r->understood[r->current.stated->number];
    if (!u->stated) {
        *u = (understanding){.stated = r->current.stated, .listed_in = listed_in};
    }
}

void understand_value(reader *r, section listed_in, int node)
{
    understanding *u = &r->understood[r->current.stated->number];
    understand(r, listed_in);
    u->has_value = !r->current.scope && graph_is_constant(r->g, node);
    u->value = value_of(r, node);
}

const char *quote(reader *r, text_span at)
{
    writer w = {.memory = &r->scratch};
    const bool is_long = at.end - at.start > 2 * LONGEST_QUOTE;
    write_span(&w, r->text, (text_span){at.start, is_long ? at.start + LONGEST_QUOTE : at.end});
    write_string(&w, is_long ? "..." : "");
    return written(&w);
}

static void write_scope(writer *w, const model_text *text, const binding *scope)
{
    if (scope->outer) {
        write_scope(w, text, scope->outer);
    }
    write_format(w, "%s%.*s = %d", scope->outer ? ", " : " (", SPAN_TEXT(text, scope->name),
                 scope->value);
}

const char *quote_scope(reader *r)
{
    writer w = {.memory = &r->scratch};
    const binding *loops = r->scope && r->scope->is_order ? r->scope->outer : r->scope;
    if (loops) {
        write_scope(&w, r->text, loops);
        write_string(&w, ")");
    }
    return written(&w);
}

const char *unique_name(reader *r, const char *name, const char *suffix)
{
    const fo_problem *p = r->problem;
    writer w = {.memory = &r->scratch};
    write_format(&w, "%s%s", name, suffix);
    if (problem_has_name(p, written(&w))) {
        write_format(&w, " #%d", p->variable_count + p->constraint_count + 1);
    }
    return written(&w);
}

/* A problem's life cycle, its mistakes, parameters and interval. */
#include "ocp/problem/problem.h"

#include "lib/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

fo_problem *fo_problem_create(void)
{
    fo_problem *p = calloc(1, sizeof *p);
    if (p) {
        p->final_time = -1;
        for (size_t i = 0; i < sizeof p->fenced_parameters / sizeof(double); i++) {
            p->fenced_parameters[i] = NAN;
        }
    }
    return p;
}

void fo_problem_free(fo_problem *p)
{
    if (p) {
        arena_free(&p->memory);
        free(p);
    }
}

bool problem_accepts(fo_problem *p)
{
    if (p && p->memory.failed && p->mistake.code == FO_OK) {
        error_no_memory(&p->mistake);
    }
    return p && p->mistake.code == FO_OK;
}

bool problem_fail(fo_problem *p, fo_code code, const char *format, ...)
{
    if (problem_accepts(p)) {
        va_list arguments;
        va_start(arguments, format);
        p->mistake.code = code;
        (void)vsnprintf(p->mistake.message, sizeof p->mistake.message, format, arguments);
        va_end(arguments);
    }
    return false;
}

fo_code problem_locate(const fo_problem *p, const char *culprit, fo_code code, fo_error *error)
{
    if (p->model_file && culprit && error) {
        p->model_file->locate(p->model_file, culprit, error);
    }
    return code;
}

void fo_reject(fo_problem *p, const char *message)
{
    problem_fail(p, FO_ERROR_PROBLEM, "%s", message ? message : "the problem was rejected");
}

void fo_describe(fo_problem *p, const char *title, const char *statement)
{
    if (p) {
        p->title = title ? arena_string(&p->memory, title) : NULL;
        p->statement = statement ? arena_string(&p->memory, statement) : NULL;
    }
}

int find_parameter(const parameter_list *list, const char *name)
{
    for (int i = 0; i < list->count; i++) {
        if (strcmp(list->names[i], name) == 0) {
            return i;
        }
    }
    return -1;
}

static void append_parameter(fo_problem *p, parameter_list *list, const char *name, double value)
{
    if (list->count == MAX_PARAMETERS) {
        problem_fail(p, FO_ERROR_LIMIT, "more than %d parameters", MAX_PARAMETERS);
        return;
    }
    const char **names = arena_grow(&p->memory, list->names, list->count, sizeof *names);
    double *values = arena_grow(&p->memory, list->values, list->count, sizeof *values);
    const char *copy = arena_string(&p->memory, name);
    if (!p->memory.failed) {
        names[list->count] = copy;
        values[list->count] = value;
        *list = (parameter_list){list->count + 1, names, values};
    }
}

static bool parameter_is_new(fo_problem *p, const char *name, const char *complaint)
{
    if (!p || !name || !*name) {
        return problem_fail(p, FO_ERROR_PROBLEM, "a parameter needs a name");
    }
    return find_parameter(&p->parameters, name) < 0 ||
           problem_fail(p, FO_ERROR_PROBLEM, "the parameter '%s' %s", name, complaint);
}

void fo_set_parameter(fo_problem *p, const char *name, double value)
{
    if (!parameter_is_new(p, name, "is set after its declaration; set it before")) {
        return;
    }
    const int index = find_parameter(&p->overrides, name);
    if (index >= 0) {
        p->overrides.values[index] = value;
    } else {
        append_parameter(p, &p->overrides, name, value);
    }
}

double fo_parameter(fo_problem *p, const char *name, double default_value)
{
    if (!parameter_is_new(p, name, "is declared twice")) {
        return default_value;
    }
    const int index = find_parameter(&p->overrides, name);
    const double value = index >= 0 ? p->overrides.values[index] : default_value;
    if (isnan(value)) {
        problem_fail(p, FO_ERROR_PROBLEM, "the parameter '%s' is NaN, not a number", name);
    }
    if (p->parameters.count < MAX_PARAMETERS) {
        p->fenced_parameters[FENCE_BEFORE + p->parameters.count] = value;
    }
    append_parameter(p, &p->parameters, name, value);
    return value;
}

void *fo_data(fo_problem *p, size_t size)
{
    void *data = p ? arena_alloc(&p->memory, 1, size) : NULL;
    fo_set_data(p, data);
    return data;
}

void fo_set_data(fo_problem *p, void *data)
{
    if (p) {
        p->data = data;
    }
}

void fo_interval(fo_problem *p, double start, double end)
{
    if (!problem_accepts(p)) {
        return;
    }
    if (!isfinite(end - start)) {
        problem_fail(p, FO_ERROR_PROBLEM, "the interval [%g, %g] is not finite", start, end);
    } else if (end <= start) {
        problem_fail(p, FO_ERROR_PROBLEM,
                     "the interval [%g, %g] is empty: its end must lie after its start", start,
                     end);
    }
    p->has_interval = true;
    p->start = start;
    p->end = end;
}

void fo_break(fo_problem *p, double t)
{
    if (!problem_accepts(p)) {
        return;
    }
    if (isnan(t)) {
        problem_fail(p, FO_ERROR_PROBLEM, "the time of a break is NaN");
    } else if (p->break_count == MAX_BREAKS) {
        problem_fail(p, FO_ERROR_LIMIT, "more than %d breaks", MAX_BREAKS);
    }
    double *breaks = arena_grow(&p->memory, p->breaks, p->break_count, sizeof *breaks);
    if (problem_accepts(p)) {
        p->breaks = breaks;
        breaks[p->break_count++] = t;
    }
}

const char *fo_problem_title(const fo_problem *p)
{
    return p && p->title ? p->title : "";
}

const char *fo_problem_statement(const fo_problem *p)
{
    return p && p->statement ? p->statement : "";
}

double fo_problem_start_time(const fo_problem *p)
{
    return p && p->has_interval ? p->start : NAN;
}

double fo_problem_final_time(const fo_problem *p)
{
    return p && p->has_interval && p->final_time < 0 ? p->end : NAN;
}

int fo_problem_parameter_count(const fo_problem *p)
{
    return p ? p->parameters.count : 0;
}

const char *fo_problem_parameter_name(const fo_problem *p, int index)
{
    return p && index >= 0 && index < p->parameters.count ? p->parameters.names[index] : NULL;
}

double fo_problem_parameter_value(const fo_problem *p, int index)
{
    return fo_problem_parameter_name(p, index) ? p->parameters.values[index] : NAN;
}

#include "analysis/family.h"

#include "lib/error.h"
#include "lib/spelling.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct fo_family {
    fo_statement_fn *state;
    void *data;
    fo_problem *settings; /* holds the values that are set, and any mistake in them */
};

fo_family *fo_family_create(fo_statement_fn *state, void *data)
{
    fo_family *family = malloc(sizeof *family);
    fo_problem *settings = family ? fo_problem_create() : NULL;
    if (!settings) {
        free(family);
        return NULL;
    }
    *family = (fo_family){state, data, settings};
    if (!state) {
        problem_fail(settings, FO_ERROR_ARGUMENT, "the family's statement is NULL");
    }
    return family;
}

void fo_family_free(fo_family *family)
{
    if (family) {
        fo_problem_free(family->settings);
        free(family);
    }
}

void fo_family_set(fo_family *family, const char *name, double value)
{
    if (family) {
        fo_set_parameter(family->settings, name, value);
        (void)problem_accepts(family->settings); /* records a lack of memory */
    }
}

static void set_all(fo_problem *p, const parameter_list *values)
{
    for (int i = 0; i < values->count; i++) {
        fo_set_parameter(p, values->names[i], values->values[i]);
    }
}

fo_problem *family_problem_at(const fo_family *family, const parameter_list *values)
{
    fo_problem *p = family ? fo_problem_create() : NULL;
    if (p && family->settings->mistake.code != FO_OK) {
        p->mistake = family->settings->mistake;
    } else if (p) {
        set_all(p, &family->settings->overrides);
        set_all(p, values);
        family->state(p, family->data);
    }
    return p;
}

fo_problem *fo_family_problem(const fo_family *family)
{
    return family_problem_at(family, &(parameter_list){0});
}

fo_code value_of_parameter(const fo_problem *p, const char *name, double *value, fo_error *error)
{
    const parameter_list *own = &p->parameters;
    const int index = find_parameter(own, name);
    if (index >= 0) {
        *value = own->values[index];
        return FO_OK;
    }
    char names[300] = "none";
    spelling search = {.word = name};
    for (int i = 0; i < own->count; i++) {
        const size_t used = i > 0 ? strlen(names) : 0;
        (void)snprintf(names + used, sizeof names - used, "%s%s", i > 0 ? ", " : "", own->names[i]);
        spelling_offer(&search, own->names[i]);
    }
    return error_set(error, FO_ERROR_ARGUMENT, "the problem has no parameter '%.64s'%s; it has %s",
                     name, spelling_hint(&search), names);
}

static int poll_outer(const fo_progress *progress, void *watch)
{
    (void)progress;
    return monitor_poll(watch);
}

fo_options options_under(monitor *watch)
{
    fo_options options = *watch->options;
    options.starts = 1;
    options.time_limit = INFINITY;
    options.progress = poll_outer;
    options.progress_data = watch;
    return options;
}

#include "cli/output/value_columns.h"

#include "cli/output/digits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_CONTROLS = 3
};

void select_kind(selection *chosen, const json_t *result, const char *kind, int limit)
{
    const char *name = NULL;
    json_t *about = NULL;
    json_object_foreach(json_object_get(result, "variables"), name, about)
    {
        if (chosen->count < limit && strcmp(text_in(about, "kind"), kind) == 0) {
            chosen->names[chosen->count++] = name;
        }
    }
}

/* States, and then controls, for which some room is kept. */
selection select_courses(const json_t *result)
{
    selection controls = {0};
    select_kind(&controls, result, "control", MOST_CONTROLS);
    selection chosen = {0};
    select_kind(&chosen, result, "state", MOST_COLUMNS - controls.count);
    select_kind(&chosen, result, "control", MOST_COLUMNS);
    return chosen;
}

/* Digits far below the tolerance would only widen a table. */
number_text table_digits(const json_t *result, double value, double error, double size)
{
    const double least = number_in(result, "tolerance") * fmin(size, fabs(value)) / 200;
    return supported_digits(value, error < least ? least : error);
}

number_text value_text(const json_t *result, const char *name, size_t row)
{
    const double value = number_at(member_in(result, "values", name), row);
    const double error = number_at(member_in(result, "errors", name), row);
    const double size = number_in(member_in(result, "variables", name), "size");
    if (isfinite(value) && error > fabs(value) / 2 && error > size / 20) {
        return (number_text){"?"}; /* as at an end where the value is unbounded */
    }
    return table_digits(result, value, error, size);
}

/* A constant has its value in every row, even one past a free final time. */
number_text constant_text(const json_t *result, const char *name)
{
    return supported_digits(number_at(member_in(result, "values", name), 0),
                            number_in(member_in(result, "variables", name), "mean_error"));
}

void add_value_headings(table *grid, const selection *chosen)
{
    table_number(grid, "t");
    for (int j = 0; j < chosen->count; j++) {
        table_number(grid, chosen->names[j]);
    }
}

void add_values(table *grid, const json_t *result, const selection *chosen, size_t row)
{
    char *time = text_format("%.8g", number_at(json_object_get(result, "t"), row));
    table_number(grid, time);
    free(time);
    for (int j = 0; j < chosen->count; j++) {
        table_number(grid, value_text(result, chosen->names[j], row).text);
    }
}

bool times_are_chosen(const request *asked)
{
    return asked->at.count > 0 || asked->points > 0;
}

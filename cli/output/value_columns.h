/* The variables that a table shows, and their digits. */
#ifndef CLI_OUTPUT_VALUE_COLUMNS_H
#define CLI_OUTPUT_VALUE_COLUMNS_H

#include "cli/output/table.h"
#include "cli/request/request.h"

enum {
    MOST_COLUMNS = 6
};

/* Names of variables, borrowed from a result. */
typedef struct selection {
    const char *names[MOST_COLUMNS];
    int count;
} selection;

void select_kind(selection *chosen, const json_t *result, const char *kind, int limit);
selection select_courses(const json_t *result);

number_text table_digits(const json_t *result, double value, double error, double size);
number_text value_text(const json_t *result, const char *name, size_t row);
number_text constant_text(const json_t *result, const char *name);

void add_value_headings(table *grid, const selection *chosen);
void add_values(table *grid, const json_t *result, const selection *chosen, size_t row);

bool times_are_chosen(const request *asked);

#endif

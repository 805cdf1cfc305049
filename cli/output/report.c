#include "cli/output/report.h"

#include "cli/output/caveats.h"
#include "cli/output/digits.h"
#include "cli/output/optima_table.h"
#include "cli/output/table.h"
#include "cli/result/result.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_COLUMNS = 6,
    MOST_CONTROLS = 3,
    MOST_SWITCHES = 12,
    MOST_DERIVED = 12,
    SHORT_TABLE_STRIDE = 10
};

/* Names of variables, borrowed from a result. */
typedef struct selection {
    const char *names[MOST_COLUMNS];
    int count;
} selection;

static void select_kind(selection *chosen, const json_t *result, const char *kind, int limit)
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
static selection select_courses(const json_t *result)
{
    selection controls = {0};
    select_kind(&controls, result, "control", MOST_CONTROLS);
    selection chosen = {0};
    select_kind(&chosen, result, "state", MOST_COLUMNS - controls.count);
    select_kind(&chosen, result, "control", MOST_COLUMNS);
    return chosen;
}

/* Digits far below the tolerance would only widen a table. */
static number_text table_digits(const json_t *result, double value, double error, double size)
{
    const double least = number_in(result, "tolerance") * fmin(size, fabs(value)) / 200;
    return supported_digits(value, error < least ? least : error);
}

static number_text value_text(const json_t *result, const char *name, size_t row)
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
static number_text constant_text(const json_t *result, const char *name)
{
    return supported_digits(number_at(member_in(result, "values", name), 0),
                            number_in(member_in(result, "variables", name), "mean_error"));
}

static void add_value_headings(table *grid, const selection *chosen)
{
    table_number(grid, "t");
    for (int j = 0; j < chosen->count; j++) {
        table_number(grid, chosen->names[j]);
    }
}

static void add_values(table *grid, const json_t *result, const selection *chosen, size_t row)
{
    char *time = text_format("%.8g", number_at(json_object_get(result, "t"), row));
    table_number(grid, time);
    free(time);
    for (int j = 0; j < chosen->count; j++) {
        table_number(grid, value_text(result, chosen->names[j], row).text);
    }
}

static bool times_are_chosen(const request *asked)
{
    return asked->at.count > 0 || asked->points > 0;
}

/* Times that were asked for are all shown, unless they are many and go to a file. */
static size_t row_stride(const request *asked)
{
    const size_t steps = (size_t)request_point_count(asked) - 1;
    const bool all = times_are_chosen(asked) && !(asked->csv && steps > 20);
    return all ? 1 : steps / SHORT_TABLE_STRIDE;
}

static void print_values(const json_t *result, const request *asked)
{
    const selection chosen = select_courses(result);
    table grid = {0};
    table_row(&grid);
    add_value_headings(&grid, &chosen);
    const size_t rows = json_array_size(json_object_get(result, "t"));
    for (size_t row = 0; row < rows; row++) {
        if (row % row_stride(asked) == 0 || row + 1 == rows) {
            table_row(&grid);
            add_values(&grid, result, &chosen, row);
        }
    }
    put(stdout, "\n");
    table_print(&grid);
    const size_t variables = json_object_size(json_object_get(result, "variables"));
    if (chosen.count == MOST_COLUMNS && variables > MOST_COLUMNS) {
        put(stdout, "(%d of %zu variables; --csv and --json give all)\n", chosen.count, variables);
    }
}

static void print_settings(const char *label, const json_t *result)
{
    json_t *settings = json_object_get(result, label);
    if (json_object_size(settings) == 0) {
        return;
    }
    put(stdout, "%-13s", label);
    const char *separator = "";
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach(settings, key, value)
    {
        put(stdout, "%s %s = %s", separator, key, parameter_text(value).text);
        separator = ",";
    }
    put(stdout, "\n");
}

static void print_derived(const json_t *result)
{
    json_t *derived = json_object_get(result, "derived");
    int count = 0;
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(derived, name, value)
    {
        if (count < MOST_DERIVED) {
            put(stdout, "%s %s = ", count > 0 ? "," : "derived      ", name);
            put(stdout, json_is_number(value) ? "%.8g" : "not finite", json_number_value(value));
        }
        count++;
    }
    if (count > MOST_DERIVED) {
        put(stdout, " (%d in all; --json gives them)", count);
    }
    put(stdout, "%s", count > 0 ? "\n" : "");
}

static void print_curvature(const char *curvature)
{
    static const char *const verdicts[][2] = {
        {"strict", "a strict local optimum"},
        {"degenerate", "degenerate: flat in some direction, so it may not be unique"},
        {"negative", "failed: this is not an optimum"},
    };
    for (int i = 0; i < LENGTH_OF(verdicts); i++) {
        if (strcmp(curvature, verdicts[i][0]) == 0) {
            put(stdout, "second order  %s\n", verdicts[i][1]);
        }
    }
}

/* A fit that ends on a bound is often a poor local minimum, so it is pointed out. */
static const char *bound_note(const json_t *about, double value, double error)
{
    if (value - number_in(about, "lower") <= error) {
        return ", at its lower bound";
    }
    return number_in(about, "upper") - value <= error ? ", at its upper bound" : "";
}

static void print_constants(const json_t *result)
{
    const char *name = NULL;
    json_t *about = NULL;
    json_object_foreach(json_object_get(result, "variables"), name, about)
    {
        const bool final_time = result_is_kind(result, name, "final_time");
        if (final_time || result_is_kind(result, name, "constant")) {
            const double value = number_at(member_in(result, "values", name), 0);
            const double error = number_in(about, "mean_error");
            put(stdout, "%-13s %s = %s +/- %s%s\n", final_time ? "final time" : "constant", name,
                constant_text(result, name).text, printed_error(value, error).text,
                bound_note(about, value, error));
        }
    }
}

static void print_switches(const json_t *result)
{
    const json_t *switches = json_object_get(result, "switches");
    for (size_t i = 0; i < json_array_size(switches) && i < MOST_SWITCHES; i++) {
        const json_t *one = json_array_get(switches, i);
        const double error = number_in(one, "error");
        put(stdout, "switch        %s at t = %s +/- %s\n", text_in(one, "name"),
            supported_digits(number_in(one, "t"), error).text,
            printed_error(number_in(one, "t"), error).text);
    }
    if (json_array_size(switches) > MOST_SWITCHES) {
        put(stdout, "              (%zu in all; --json gives them)\n", json_array_size(switches));
    }
}

static void print_expansion(const json_t *result)
{
    put(stdout,
        "expansion     %s: the tolerance and the estimates apply to the truncated problem\n",
        text_in(result, "expansion"));
}

static void print_truncation(const json_t *result)
{
    const selection chosen = select_courses(result);
    put(stdout, "truncation    distance from the untruncated problem:");
    const char *separator = "";
    if (isfinite(number_in(result, "cost"))) {
        put(stdout, " cost %s", rough(number_in(result, "cost_truncation")).text);
        separator = ",";
    }
    for (int j = 0; j < chosen.count; j++) {
        const json_t *about = member_in(result, "variables", chosen.names[j]);
        put(stdout, "%s %s %s", separator, chosen.names[j],
            rough(number_in(about, "truncation")).text);
        separator = ",";
    }
    put(stdout, "\n");
}

static void print_heading(const json_t *result)
{
    const char *title = text_in(result, "title");
    put(stdout, "problem       %s%s%s\n", text_in(result, "problem"), *title ? ": " : "", title);
}

static void print_work(const json_t *result)
{
    const json_t *sizes = json_object_get(result, "sizes");
    put(stdout, "work          %.0f elements x %.0f nodes, %.0f moments, %.0f Newton steps, %s s\n",
        number_in(sizes, "elements"), number_in(sizes, "nodes"), number_in(sizes, "moments"),
        number_in(sizes, "newton_steps"), rough(number_in(result, "seconds")).text);
}

void report_solve(const json_t *result, const request *asked)
{
    print_heading(result);
    print_settings("parameters", result);
    print_derived(result);
    print_settings("fixed", result);
    put(stdout, "status        %s\n", text_in(result, "status"));
    put(stdout, "              %s\n", text_in(result, "message"));
    print_warnings(result);
    print_free_starts(result, true);
    const double cost = number_in(result, "cost");
    const double error = number_in(result, "cost_error");
    if (isfinite(cost) && isnan(error)) {
        put(stdout, "cost          %s, with no estimate\n", supported_digits(cost, error).text);
    } else if (isfinite(cost)) {
        put(stdout, "cost          %s +/- %s\n", supported_digits(cost, error).text,
            printed_error(cost, error).text);
    }
    print_curvature(text_in(result, "curvature"));
    if (!result_has_values(result) && isnan(cost)) {
        print_optima(result);
        return;
    }
    print_constants(result);
    print_initial_jumps(result);
    print_switches(result);
    print_unresolved(result);
    if (asked->truncated) {
        print_expansion(result);
        print_truncation(result);
    }
    print_work(result);
    print_optima(result);
    print_values(result, asked);
}

/* The columns of a sweep's table, taken from one of its results. */
typedef struct sweep_columns {
    bool cost;
    bool truncation;
    bool optima;
    selection constants;
    selection final_states;
} sweep_columns;

static void add_sweep_headings(table *grid, const sweep_columns *columns)
{
    table_text(grid, "status");
    if (columns->cost) {
        table_number(grid, "cost");
        table_text(grid, "+/-");
    }
    if (columns->truncation) {
        table_text(grid, "truncation");
    }
    if (columns->optima) {
        table_text(grid, "optima");
    }
    for (int j = 0; j < columns->constants.count; j++) {
        table_number(grid, columns->constants.names[j]);
    }
    for (int j = 0; j < columns->final_states.count; j++) {
        char *heading = text_format("%s(end)", columns->final_states.names[j]);
        table_number(grid, heading);
        free(heading);
    }
    table_text(grid, "seconds");
}

static void add_sweep_row(table *grid, const sweep_columns *columns, const json_t *result)
{
    table_text(grid, text_in(result, "status"));
    if (columns->cost) {
        const double error = number_in(result, "cost_error");
        table_number(grid, table_digits(result, number_in(result, "cost"), error, INFINITY).text);
        table_text(grid, rough(error).text);
    }
    if (columns->truncation) {
        table_text(grid, rough(number_in(result, "cost_truncation")).text);
    }
    if (columns->optima) {
        table_text(grid, shortest((double)json_array_size(json_object_get(result, "optima"))).text);
    }
    for (int j = 0; j < columns->constants.count; j++) {
        table_number(grid, constant_text(result, columns->constants.names[j]).text);
    }
    const size_t last = json_array_size(json_object_get(result, "t")) - 1;
    for (int j = 0; j < columns->final_states.count; j++) {
        const char *name = columns->final_states.names[j];
        table_number(grid, value_text(result, name, last).text);
    }
    table_text(grid, rough(number_in(result, "seconds")).text);
}

static void print_summary(const json_t *records, const json_t *model, const request *asked)
{
    sweep_columns columns = {.cost = isfinite(number_in(model, "cost"))};
    columns.truncation = columns.cost && asked->truncated;
    columns.optima = columns.cost && asked->starts > 1;
    select_kind(&columns.constants, model, "final_time", MOST_COLUMNS);
    select_kind(&columns.constants, model, "constant", MOST_COLUMNS);
    if (!times_are_chosen(asked)) {
        select_kind(&columns.final_states, model, "state", 4 - columns.constants.count);
    }
    table grid = {0};
    table_row(&grid);
    table_number(&grid, asked->varied);
    add_sweep_headings(&grid, &columns);
    for (size_t i = 0; i < json_array_size(records); i++) {
        table_row(&grid);
        table_number(&grid, shortest(asked->values.items[i]).text);
        add_sweep_row(&grid, &columns, record_result(json_array_get(records, i)));
    }
    table_print(&grid);
}

static void print_sweep_values(const json_t *records, const json_t *model, const request *asked)
{
    const selection chosen = select_courses(model);
    table grid = {0};
    table_row(&grid);
    table_number(&grid, asked->varied);
    add_value_headings(&grid, &chosen);
    for (size_t i = 0; i < json_array_size(records); i++) {
        const json_t *result = record_result(json_array_get(records, i));
        const size_t rows = json_array_size(json_object_get(result, "t"));
        for (size_t row = 0; row < rows; row++) {
            table_row(&grid);
            table_number(&grid, shortest(asked->values.items[i]).text);
            add_values(&grid, result, &chosen, row);
        }
    }
    put(stdout, "\n");
    table_print(&grid);
}

void report_sweep(const json_t *records, const request *asked)
{
    const json_t *model = record_result(json_array_get(records, 0));
    for (size_t i = 1; i < json_array_size(records) && !result_has_values(model); i++) {
        model = record_result(json_array_get(records, i));
    }
    print_heading(model);
    print_settings("fixed", model);
    print_warnings(model);
    print_free_starts(model, false);
    if (asked->truncated) {
        print_expansion(model);
    }
    put(stdout, "\n");
    print_summary(records, model, asked);
    if (times_are_chosen(asked) && !asked->csv) {
        print_sweep_values(records, model, asked);
    }
}

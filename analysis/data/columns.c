/* The columns of a table as numbers or as times. What could be read in two ways is refused. */
#include "analysis/data/numerals.h"
#include "analysis/data/table.h"
#include "lib/error.h"
#include "lib/length.h"
#include "lib/spelling.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct name_list {
    char text[200];
} name_list;

static name_list list_columns(const fo_table *t)
{
    name_list list = {""};
    for (int k = 0; k < t->column_count && strlen(list.text) + 1 < sizeof list.text; k++) {
        const size_t used = strlen(list.text);
        (void)snprintf(list.text + used, sizeof list.text - used, "%s'%.40s'", k > 0 ? ", " : "",
                       t->names[k]);
    }
    return list;
}

static fo_code find_column(const fo_table *t, const char *name, int *column, fo_error *error)
{
    spelling search = {.word = name};
    int alike = -1; /* but for its case */
    int alikes = 0;
    *column = -1;
    for (int k = 0; k < t->column_count; k++) {
        if (strcmp(t->names[k], name) == 0 && *column >= 0) {
            return error_set(error, FO_ERROR_PROBLEM,
                             "%.200s: the columns %d and %d are both named '%.64s'; give the one "
                             "that you mean by its number",
                             t->name, *column + 1, k + 1, name);
        }
        *column = strcmp(t->names[k], name) == 0 ? k : *column;
        spelling_offer(&search, t->names[k]);
        alike = strcasecmp(t->names[k], name) == 0 ? k : alike;
        alikes += strcasecmp(t->names[k], name) == 0;
    }
    *column = *column < 0 && alikes == 1 ? alike : *column;
    char *end = NULL;
    const long number = strtol(name, &end, 10);
    if (*column < 0 && !*end && number >= 1 && number <= t->column_count) {
        *column = (int)number - 1;
    }
    return *column >= 0
               ? FO_OK
               : error_set(error, FO_ERROR_ARGUMENT, "%.100s has no column '%.64s'%s; it has %s",
                           t->name, name, spelling_hint(&search), list_columns(t).text);
}

/* ---- Numbers ---- */

enum {
    POINT = 1,
    COMMA = 2
};

/* The decimal marks that some cell of a column can only be read with. */
static unsigned marks_in(const fo_table *t, int column)
{
    unsigned marks = 0;
    for (int row = 0; row < t->row_count; row++) {
        const char *cell = table_cell(t, row, column);
        const cell_number number = strpbrk(cell, ".,") ? read_number(cell) : (cell_number){0, 0};
        if (isnan(number.with_point) != isnan(number.with_comma)) {
            marks |= isnan(number.with_comma) ? POINT : COMMA;
        }
    }
    return marks;
}

/* By the column itself, or else by the others; 0 if neither tells. */
static unsigned decimal_mark_of(const fo_table *t, int column)
{
    if (t->decimal) {
        return t->decimal == '.' ? POINT : COMMA;
    }
    unsigned marks = marks_in(t, column);
    if (marks != 0) {
        return marks;
    }
    for (int k = 0; k < t->column_count; k++) {
        marks |= k == column ? 0 : marks_in(t, k);
    }
    return marks == (POINT | COMMA) ? 0 : marks;
}

/* With no evidence, 1.234 has a decimal point; but not between semicolons, nor between tabs below a
 * 950. */
static bool may_group_by_points(const fo_table *t, int column)
{
    bool may = t->delimiter == ';';
    for (int row = 0; t->delimiter == '\t' && row < t->row_count; row++) {
        const char *cell = table_cell(t, row, column);
        may |= strlen(cell) == 3 && strspn(cell, "0123456789") == 3;
    }
    return may;
}

static fo_code read_cell(const fo_table *t, int row, int column, unsigned mark, bool may_group,
                         double *value, fo_error *error)
{
    const char *cell = table_cell(t, row, column);
    const cell_number number = read_number(cell);
    const bool is_plain = !may_group && !strchr(cell, ',');
    *value = mark == COMMA ? number.with_comma : number.with_point;
    if (is_missing(cell)) {
        return FO_OK;
    }
    if (isnan(*value)) {
        const char *other = mark == COMMA ? " with a decimal comma" : " with a decimal point";
        return error_set(error, FO_ERROR_PROBLEM,
                         "%.200s:%d: '%.40s' in the column '%.64s' is no number%s", t->name,
                         t->rows[row].line, cell, t->names[column],
                         isnan(fmax(number.with_point, number.with_comma))
                             ? "; for a missing value, write NA or nothing"
                             : other);
    }
    if (mark == 0 && !is_plain && number.with_point != number.with_comma) {
        return error_set(error, FO_ERROR_PROBLEM,
                         "%.200s:%d: '%.40s' may be %.10g or %.10g; give the decimal mark, as with "
                         "--decimal point or --decimal comma",
                         t->name, t->rows[row].line, cell, number.with_point, number.with_comma);
    }
    return FO_OK;
}

static fo_code read_numbers(const fo_table *t, int column, double *values, fo_error *error)
{
    const unsigned mark = decimal_mark_of(t, column);
    const bool may_group = may_group_by_points(t, column);
    fo_code code = FO_OK;
    for (int row = 0; code == FO_OK && row < t->row_count; row++) {
        code = read_cell(t, row, column, mark, may_group, &values[row], error);
    }
    return code;
}

fo_code fo_table_numbers(const fo_table *table, const char *column, double *values, fo_error *error)
{
    if (!table || !column || !values) {
        return error_set(error, FO_ERROR_ARGUMENT, "the table, the column or the values are NULL");
    }
    int index = 0;
    const fo_code code = find_column(table, column, &index, error);
    return code ? code : read_numbers(table, index, values, error);
}

/* ---- Times ---- */

static bool holds_dates(const fo_table *t, int column)
{
    int row = 0;
    while (row + 1 < t->row_count && is_missing(table_cell(t, row, column))) {
        row++;
    }
    return read_date(table_cell(t, row, column), &(date){0});
}

static const char *const order_names[DATE_ORDERS] = {"dmy", "mdy", "ymd"};

/* A year comes last unless nothing else fits. */
static fo_code find_order(const fo_table *t, int column, date_order *order, fo_error *error)
{
    bool fits[DATE_ORDERS] = {true, true, true};
    int doubtful = -1;
    for (int row = 0; row < t->row_count; row++) {
        date found;
        const char *cell = table_cell(t, row, column);
        if (is_missing(cell)) {
            continue;
        }
        const bool is_date = read_date(cell, &found);
        for (date_order k = 0; k < DATE_ORDERS; k++) {
            fits[k] &= is_date && !isnan(found.days[k]) &&
                       (t->dates == DATE_ORDERS || t->dates == k || found.is_told);
        }
        if (!fits[DAY_MONTH_YEAR] && !fits[MONTH_DAY_YEAR] && !fits[YEAR_MONTH_DAY]) {
            return error_set(error, FO_ERROR_PROBLEM,
                             "%.200s:%d: '%.40s' in the column '%.64s' is no date%s", t->name,
                             t->rows[row].line, cell, t->names[column],
                             is_date ? " in the order of day, month and year that is given, or "
                                       "that the rows before have"
                                     : "");
        }
        doubtful = doubtful < 0 && !found.is_told &&
                           found.days[DAY_MONTH_YEAR] != found.days[MONTH_DAY_YEAR]
                       ? row
                       : doubtful;
    }
    if (fits[DAY_MONTH_YEAR] && fits[MONTH_DAY_YEAR] && doubtful >= 0) {
        return error_set(error, FO_ERROR_PROBLEM,
                         "%.200s:%d: in '%.40s' the day or the month may come first; say which, as "
                         "with --dates dmy or --dates mdy",
                         t->name, t->rows[doubtful].line, table_cell(t, doubtful, column));
    }
    *order = t->dates != DATE_ORDERS && fits[t->dates] ? t->dates : DAY_MONTH_YEAR;
    while (!fits[*order]) {
        ++*order;
    }
    return FO_OK;
}

static fo_code read_dates(const fo_table *t, int column, double *times, fo_error *error)
{
    date_order order = DAY_MONTH_YEAR;
    const fo_code code = find_order(t, column, &order, error);
    double earliest = NAN;
    for (int row = 0; code == FO_OK && row < t->row_count; row++) {
        date found;
        times[row] = read_date(table_cell(t, row, column), &found) ? found.days[order] : NAN;
        earliest = fmin(earliest, times[row]);
    }
    for (int row = 0; code == FO_OK && row < t->row_count; row++) {
        times[row] -= isnan(t->day_zero) ? earliest : t->day_zero;
    }
    return code;
}

/* As "t", "Days" or "time (h)". */
static bool is_named_as_time(const char *name)
{
    static const char *const words[] = {
        "t",      "time", "times", "day",  "days",  "date",   "week",    "weeks",   "month",
        "months", "year", "years", "hour", "hours", "minute", "minutes", "seconds", "timestamp"};
    const size_t length = strcspn(name, "([/");
    const size_t word = strcspn(name, " ([/");
    for (int i = 0; i < LENGTH_OF(words); i++) {
        if (length - word <= 1 && word == strlen(words[i]) &&
            strncasecmp(name, words[i], word) == 0) {
            return i > 0 || *name == 't'; /* T is often a state */
        }
    }
    return false;
}

/* As pandas and R write it. */
static bool numbers_the_rows(const fo_table *t)
{
    static const char *const names[] = {"Unnamed: 0", "id", "index", "row", "no", "#"};
    bool is_index = strcmp(t->names[0], "1") == 0 && strcmp(t->names[1], "2") != 0;
    for (int i = 0; i < LENGTH_OF(names); i++) {
        is_index |= strcasecmp(t->names[0], names[i]) == 0;
    }
    return is_index;
}

static fo_code find_time_column(const fo_table *t, int *column, fo_error *error)
{
    int found[2] = {0, 0};
    int count = 0;
    for (int k = 0; k < t->column_count; k++) {
        if (strcmp(t->names[k], "t") == 0) {
            return find_column(t, "t", column, error);
        }
        if (count < 2 && (is_named_as_time(t->names[k]) || holds_dates(t, k))) {
            found[count++] = k;
        }
    }
    *column = found[0];
    if (count == 0 && t->column_count > 2 && numbers_the_rows(t)) {
        return error_set(error, FO_ERROR_PROBLEM,
                         "%.200s: no column is named as a time, and the first only numbers the "
                         "rows; name that of the times, as with --time. It has %s",
                         t->name, list_columns(t).text);
    }
    return count < 2 ? FO_OK
                     : error_set(error, FO_ERROR_PROBLEM,
                                 "%.200s: the times may be in '%.64s' or in '%.64s'; name their "
                                 "column, as with --time",
                                 t->name, t->names[found[0]], t->names[found[1]]);
}

const char *fo_table_time_name(const fo_table *table)
{
    int column = table ? table->time_column : -1;
    return table && (column >= 0 || find_time_column(table, &column, NULL) == FO_OK)
               ? table->names[column]
               : NULL;
}

fo_code fo_table_times(const fo_table *table, double *times, fo_error *error)
{
    if (!table || !times) {
        return error_set(error, FO_ERROR_ARGUMENT, "the table or the times are NULL");
    }
    int column = table->time_column;
    const fo_code code = column >= 0 ? FO_OK : find_time_column(table, &column, error);
    if (code == FO_OK && !isnan(table->day_zero) && !holds_dates(table, column)) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "%.200s: a day zero is given, but the column '%.64s' holds no dates",
                         table->name, table->names[column]);
    }
    return code ? code
                : (holds_dates(table, column) ? read_dates : read_numbers)(table, column, times,
                                                                           error);
}

static fo_code set_day_zero(fo_table *t, const char *value, fo_error *error)
{
    date found;
    if (strspn(value, "0123456789") != 4 || !read_date(value, &found)) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "the day zero '%.40s' is no date in the form 2020-03-01", value);
    }
    t->day_zero = found.days[YEAR_MONTH_DAY];
    return FO_OK;
}

fo_code fo_table_set(fo_table *table, const char *key, const char *value, fo_error *error)
{
    if (!table || !key || !value) {
        return error_set(error, FO_ERROR_ARGUMENT, "the table, the key or the value is NULL");
    }
    if (strcmp(key, "time") == 0) {
        return find_column(table, value, &table->time_column, error);
    }
    if (strcmp(key, "day-zero") == 0) {
        return set_day_zero(table, value, error);
    }
    if (strcmp(key, "decimal") == 0 &&
        (strcmp(value, "point") == 0 || strcmp(value, "comma") == 0)) {
        table->decimal = *value == 'p' ? '.' : ',';
        return FO_OK;
    }
    for (date_order k = 0; strcmp(key, "dates") == 0 && k < DATE_ORDERS; k++) {
        if (strcmp(value, order_names[k]) == 0) {
            table->dates = k;
            return FO_OK;
        }
    }
    return error_set(
        error, FO_ERROR_ARGUMENT,
        "%.40s cannot be '%.40s'; decimal is point or comma, and dates are dmy, mdy or ymd", key,
        value);
}

#include "cli/result/saved_guess.h"

#include "cli/base/files.h"
#include "cli/result/result.h"
#include "cli/result/saved.h"

#include <stdlib.h>
#include <string.h>

static bool is_column(const json_t *array, size_t length)
{
    if (!json_is_array(array) || json_array_size(array) != length) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        const json_t *item = json_array_get(array, i);
        if (!json_is_number(item) && !json_is_null(item)) {
            return false;
        }
    }
    return true;
}

static bool has_columns(const char *name, const json_t *saved)
{
    const json_t *times = json_object_get(saved, "t");
    const size_t length = json_array_size(times);
    if (!is_column(times, length) || length > MAX_POINTS) {
        return complain("the guess '%s' needs \"t\", an array of at most %d numbers", name,
                        MAX_POINTS);
    }
    const char *variable = NULL;
    json_t *values = NULL;
    json_object_foreach(json_object_get(saved, "values"), variable, values)
    {
        if (!is_column(values, length)) {
            return complain("in the guess '%s', the values of '%s' are not an array of %zu numbers "
                            "or nulls, one for each time",
                            name, variable, length);
        }
    }
    return (has_number(times) && result_has_values(saved)) ||
           complain("the guess '%s' holds no \"values\" to start from", name);
}

json_t *guess_parse(const char *name, const char *bytes, size_t size)
{
    json_t *saved = saved_parse("guess", name, bytes, size, NULL);
    if (saved && !has_columns(name, saved)) {
        json_decref(saved);
        return NULL;
    }
    return saved;
}

json_t *guess_read(const char *path)
{
    size_t size = 0;
    char *bytes = read_file(path, &size);
    json_t *saved = bytes ? guess_parse(path, bytes, size) : NULL;
    free(bytes);
    return saved;
}

typedef struct sample {
    double t;
    size_t row;
} sample;

static int by_time(const void *left, const void *right)
{
    const sample *a = left;
    const sample *b = right;
    return a->t != b->t ? (a->t > b->t) - (a->t < b->t) : (a->row > b->row) - (a->row < b->row);
}

/* The rows that have a time and a value, earliest first: --at keeps the order it was given. */
static size_t usable_rows(const json_t *times, const json_t *values, sample *rows)
{
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(values); i++) {
        if (isfinite(number_at(times, i)) && isfinite(number_at(values, i))) {
            rows[count++] = (sample){number_at(times, i), i};
        }
    }
    qsort(rows, count, sizeof *rows, by_time);
    return count;
}

static bool guess_variable(fo_problem *p, fo_var var, const json_t *times, const json_t *values)
{
    sample *rows = allocate(json_array_size(values), sizeof *rows);
    const size_t count = usable_rows(times, values, rows);
    double *t = allocate(count, sizeof *t);
    double *x = allocate(count, sizeof *x);
    bool varies = false;
    for (size_t i = 0; i < count; i++) {
        t[i] = rows[i].t;
        x[i] = number_at(values, rows[i].row);
        varies = varies || x[i] != x[0];
    }
    if (varies) {
        fo_guess_samples(p, var, (int)count, t, x);
    } else if (count > 0) {
        fo_guess(p, var, x[0]);
    }
    free(x);
    free(t);
    free(rows);
    return count > 0;
}

int guess_apply(const json_t *saved, fo_problem *p)
{
    int guessed = 0;
    for (fo_var var = 0; var < fo_problem_var_count(p); var++) {
        json_t *name = text_to_json(fo_problem_var_name(p, var));
        guessed += guess_variable(p, var, json_object_get(saved, "t"),
                                  member_in(saved, "values", json_string_value(name)));
        json_decref(name);
    }
    return guessed;
}

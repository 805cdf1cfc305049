#include "cli/output/fit_report.h"

#include "cli/output/digits.h"
#include "cli/output/heading.h"
#include "cli/output/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_CORRELATIONS = 15
};

static const double least_correlation = 0.1;

static void print_series(const json_t *series, const char *label, const char *path)
{
    const json_t *data = json_object_get(series, "data");
    const json_t *residuals = json_object_get(series, "residuals");
    size_t used = 0;
    for (size_t i = 0; i < json_array_size(residuals); i++) {
        used += json_is_number(json_array_get(residuals, i));
    }
    put(stdout, "%-13s %s%s%s: '%s' against '%s' in %s", label,
        json_is_true(json_object_get(series, "log")) ? "the logarithm of " : "",
        json_is_true(json_object_get(series, "increase")) ? "the increase of " : "",
        text_in(series, "name"), text_in(series, "column"), text_in(series, "time_column"), path);
    put(stdout, used == 0 || used == json_array_size(data) ? "\n" : ", %zu of %zu rows\n", used,
        json_array_size(data));
}

static const char *note_on(const json_t *result, const json_t *estimate)
{
    if (*text_in(estimate, "on_bound")) {
        return *text_in(estimate, "on_bound") == 'l' ? "on its lower bound" : "on its upper bound";
    }
    const bool is_solved = strcmp(text_in(result, "status"), "solved") == 0;
    return !is_solved || json_is_true(json_object_get(estimate, "determined")) ? ""
                                                                               : "not determined";
}

/* To this share of its standard error, but no finer than it was found. */
static number_text digits_of(const json_t *result, const json_t *estimate, double value,
                             double share)
{
    const double found_to = fmin(number_in(result, "tolerance"), 1e-6) * fabs(value) / 2;
    const double error = number_in(estimate, "standard_error");
    return isnan(error) ? significant(value, 6)
                        : supported_digits(value, fmax(found_to, share * fmin(error, fabs(value))));
}

void print_estimates(const json_t *result, bool latex)
{
    const double share = latex ? 0.005 : 0.00005;
    table grid = {.latex = latex};
    table_headings(&grid, (const char *[]){"parameter", " estimate", " standard error", " 95% from",
                                           " to", latex ? "" : " start", NULL});
    const char *name = NULL;
    json_t *estimate = NULL;
    json_object_foreach(json_object_get(result, "estimates"), name, estimate)
    {
        table_row(&grid);
        table_text(&grid, name);
        table_number(&grid, digits_of(result, estimate, number_in(estimate, "value"), share).text);
        table_number(&grid, significant(number_in(estimate, "standard_error"), latex ? 2 : 4).text);
        for (size_t side = 0; side < 2; side++) {
            table_number(&grid,
                         digits_of(result, estimate,
                                   number_at(json_object_get(estimate, "interval"), side), 0.005)
                             .text);
        }
        if (!latex) {
            table_number(&grid, significant(number_in(estimate, "start"), 6).text);
        }
        table_text(&grid, note_on(result, estimate));
    }
    table_print(&grid);
}

static double minus_strength(const json_t *triple)
{
    return -fabs(number_at(triple, 2));
}

static json_t *strongest_correlations(const json_t *result)
{
    json_t *all = json_object_get(result, "correlations");
    json_t *sorted = needed(json_array());
    const char *second = NULL;
    json_t *others = NULL;
    json_object_foreach(all, second, others)
    {
        for (void *at = json_object_iter(others);
             at && strcmp(json_object_iter_key(at), second) != 0;
             at = json_object_iter_next(others, at)) {
            const double correlation = number_in(others, json_object_iter_key(at));
            if (fabs(correlation) >= least_correlation) {
                insert_sorted(sorted,
                              json_pack("[s, s, f]", json_object_iter_key(at), second, correlation),
                              minus_strength);
            }
        }
    }
    return sorted;
}

static void print_correlations(const json_t *result)
{
    json_t *sorted = strongest_correlations(result);
    table grid = {0};
    for (size_t i = 0; i < json_array_size(sorted) && i < MOST_CORRELATIONS; i++) {
        const json_t *triple = json_array_get(sorted, i);
        char *pair = text_format("%s, %s", json_string_value(json_array_get(triple, 0)),
                                 json_string_value(json_array_get(triple, 1)));
        if (i == 0) {
            put(stdout, "\n");
            table_headings(&grid, (const char *[]){"parameters", " correlation", NULL});
        }
        table_row(&grid);
        table_text(&grid, pair);
        table_number(&grid, supported_digits(number_at(triple, 2), 4e-5).text);
        free(pair);
    }
    if (grid.rows) {
        table_print(&grid);
    }
    if (json_array_size(sorted) > MOST_CORRELATIONS) {
        put(stdout, "(the strongest %d; --json gives all)\n", MOST_CORRELATIONS);
    }
    json_decref(sorted);
}

void report_fit(const json_t *result, const request *asked)
{
    const json_t *observed = json_object_get(result, "observed");
    const json_t *search = json_object_get(result, "search");
    print_heading(result);
    for (size_t i = 0; i < json_array_size(observed); i++) {
        print_series(json_array_get(observed, i), i == 0 ? "observed" : "", asked->fit.data);
    }
    print_settings("fixed", result);
    print_verdict(result);
    if (isnan(number_in(result, "sum_of_squares"))) {
        return;
    }
    put(stdout, "samples       %.0f, with %.0f degrees of freedom\n", number_in(result, "samples"),
        number_in(result, "degrees_of_freedom"));
    put(stdout, "squares       sum %.6g, RMSE %.5g\n", number_in(result, "sum_of_squares"),
        number_in(result, "rmse"));
    put(stdout, "criteria      AIC %s, BIC %s\n",
        supported_digits(number_in(result, "aic"), 4e-3).text,
        supported_digits(number_in(result, "bic"), 4e-3).text);
    if (asked->starts > 1) {
        put(stdout, "starts        %.0f of %d reached this minimum\n",
            number_in(search, "starts_at_best"), asked->starts);
    }
    put(stdout, "work          %.0f steps, %.0f simulations, %s s\n\n", number_in(search, "steps"),
        number_in(search, "simulations"), rough(number_in(result, "seconds")).text);
    print_estimates(result, false);
    print_correlations(result);
}

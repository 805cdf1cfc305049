#include "ocp/problem/options.h"

#include "lib/error.h"
#include "ocp/problem/problem.h"

#include <stdlib.h>

static const double default_tolerance = 1e-6;

/* Below this range lies rounding. Above it, meshes are too coarse for their estimates to hold. */
static const double tightest_tolerance = 1e-14;
static const double loosest_tolerance = 0.1;

fo_options options_or_defaults(const fo_options *options)
{
    return options
               ? *options
               : (fo_options){.tolerance = default_tolerance, .starts = 1, .time_limit = INFINITY};
}

fo_options *fo_options_create(void)
{
    fo_options *options = malloc(sizeof *options);
    if (options) {
        *options = options_or_defaults(NULL);
    }
    return options;
}

void fo_options_free(fo_options *options)
{
    free(options);
}

void fo_options_tolerance(fo_options *options, double tolerance)
{
    if (options) {
        options->tolerance = tolerance;
    }
}

void fo_options_method(fo_options *options, fo_method method)
{
    if (options) {
        options->method = method;
    }
}

void fo_options_expansion(fo_options *options, int n, int last)
{
    if (options) {
        options->expanded = (expansion){.kind = EXPANSION_PAPER, .n = n, .last = last};
    }
}

void fo_options_taylor_expansion(fo_options *options, int last)
{
    if (options) {
        options->expanded = (expansion){.kind = EXPANSION_TAYLOR, .last = last};
    }
}

void fo_options_guess(fo_options *options, const fo_solution *guess)
{
    if (options) {
        options->guess = guess;
    }
}

void fo_options_starts(fo_options *options, int count)
{
    if (options) {
        options->starts = count;
    }
}

void fo_options_time_limit(fo_options *options, double seconds)
{
    if (options) {
        options->time_limit = seconds;
    }
}

void fo_options_progress(fo_options *options, fo_progress_fn *progress, void *data)
{
    if (options) {
        options->progress = progress;
        options->progress_data = data;
    }
}

static fo_code validate_expansion(const expansion *e, fo_error *error)
{
    if (e->kind == EXPANSION_PAPER && (e->n < 1 || e->last < e->n)) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "the expansion (n, N) = (%d, %d) needs N >= n >= 1", e->n, e->last);
    }
    if (e->last < 0) {
        return error_set(error, FO_ERROR_ARGUMENT, "the Taylor-type expansion needs N >= 0");
    }
    if (e->last > MAX_MOMENTS || expansion_derivatives(e) > MAX_ORDER) {
        return error_set(error, FO_ERROR_LIMIT,
                         "in a problem, an expansion is limited to N = %d and to %d derivatives",
                         MAX_MOMENTS, MAX_ORDER);
    }
    return FO_OK;
}

fo_code options_validate(const fo_options *options, fo_error *error)
{
    if (!(options->tolerance >= tightest_tolerance && options->tolerance <= loosest_tolerance)) {
        return error_set(error, FO_ERROR_ARGUMENT,
                         "the tolerance is %g; it must lie between %g and %g", options->tolerance,
                         tightest_tolerance, loosest_tolerance);
    }
    if (options->method != FO_COLLOCATION && options->method != FO_SHOOTING) {
        return error_set(error, FO_ERROR_ARGUMENT, "%d is not a method", (int)options->method);
    }
    if (!(options->time_limit > 0)) {
        return error_set(error, FO_ERROR_ARGUMENT, "the time limit is %g; it must be above 0",
                         options->time_limit);
    }
    if (options->starts < 1 || options->starts > MAX_STARTS) {
        return error_set(error, options->starts < 1 ? FO_ERROR_ARGUMENT : FO_ERROR_LIMIT,
                         "the number of starts is %d; it must be from 1 to %d", options->starts,
                         MAX_STARTS);
    }
    return validate_expansion(&options->expanded, error);
}

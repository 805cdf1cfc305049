/* Stating a fit, and reading its results. */
#include "analysis/fit/fit.h"

#include "lib/error.h"

#include <stdlib.h>
#include <string.h>

fo_fit *fo_fit_create(const fo_family *family)
{
    fo_fit *fit = family ? calloc(1, sizeof *fit) : NULL;
    if (fit) {
        fit->family = family;
    }
    return fit;
}

void fo_fit_free(fo_fit *fit)
{
    if (fit) {
        fo_solution_free(fit->solution);
        arena_free(&fit->memory);
        free(fit);
    }
}

static bool accepts(fo_fit *fit, const char *name)
{
    if (fit && fit->mistake.code == FO_OK && (!name || !*name)) {
        error_set(&fit->mistake, FO_ERROR_ARGUMENT, "what is fitted or observed needs a name");
    }
    return fit && name && fit->mistake.code == FO_OK && !fit->memory.failed;
}

void fo_fit_parameter(fo_fit *fit, const char *name, double lower, double upper)
{
    if (!accepts(fit, name)) {
        return;
    }
    if (fit->count == MOST_FITTED) {
        error_set(&fit->mistake, FO_ERROR_LIMIT, "more than %d parameters are fitted", MOST_FITTED);
    } else if (find_parameter(&(parameter_list){fit->count, fit->names, NULL}, name) >= 0) {
        error_set(&fit->mistake, FO_ERROR_ARGUMENT, "'%.64s' is fitted twice", name);
    } else if (!(lower < upper)) {
        error_set(
            &fit->mistake, FO_ERROR_ARGUMENT,
            "'%.64s' has the bounds %g and %g; the lower must come first, and lie below the upper",
            name, lower, upper);
    } else {
        fit->has_run = false;
        fit->names[fit->count] = arena_string(&fit->memory, name);
        fit->bounds[fit->count++] = (range){lower, upper};
    }
}

static int by_time(const void *left, const void *right)
{
    const double a = (*(sample *const *)left)->t;
    const double b = (*(sample *const *)right)->t;
    return (a > b) - (a < b);
}

/* A sample whose value is missing still ends an interval. */
static void link_to_times_before(series *s, arena *memory)
{
    arena scratch = {0};
    sample **order = (sample **)arena_alloc(&scratch, s->count, sizeof(sample *));
    size_t count = 0;
    for (int i = 0; order && i < s->count; i++) {
        if (!isnan(s->samples[i].t)) {
            order[count++] = &s->samples[i];
        }
    }
    if (order) {
        qsort((void *)order, count, sizeof(sample *), by_time);
    }
    for (size_t i = 1; i < count; i++) {
        order[i]->since = order[i]->t > order[i - 1]->t ? order[i - 1]->t : order[i - 1]->since;
    }
    memory->failed |= scratch.failed;
    arena_free(&scratch);
}

static void check_sample(fo_fit *fit, const series *s, const sample *one, double weight)
{
    if (isinf(one->t) || isinf(one->value) || weight < 0 || isinf(weight)) {
        error_set(&fit->mistake, FO_ERROR_ARGUMENT,
                  "'%.64s' is %g at t = %g, with the weight %g; all must be finite, and a weight 0 "
                  "or above",
                  s->name, one->value, one->t, weight);
    } else if (one->root_weight > 0 && !isfinite(on_scale(s, one->value))) {
        error_set(&fit->mistake, FO_ERROR_ARGUMENT,
                  "'%.64s' is %g at t = %g, which has no logarithm; leave that sample out, or "
                  "compare the values themselves",
                  s->name, one->value, one->t);
    }
}

void fo_fit_observe(fo_fit *fit, const char *name, int count, const double *times,
                    const double *values, const double *weights, int flags)
{
    if (!accepts(fit, name)) {
        return;
    }
    if (count < 1 || !times || !values || flags < 0 || flags > (FO_FIT_LOG | FO_FIT_INCREASE)) {
        error_set(&fit->mistake, FO_ERROR_ARGUMENT,
                  "'%.64s' needs times, values, and flags of <fracopt/fit.h>", name);
        return;
    }
    series *all = arena_grow(&fit->memory, fit->all_series, fit->series_count, sizeof *all);
    series s = {arena_string(&fit->memory, name), flags, count,
                arena_alloc(&fit->memory, count, sizeof(sample))};
    if (fit->memory.failed) {
        return;
    }
    for (int i = 0; i < count && fit->mistake.code == FO_OK; i++) {
        const double weight = weights ? weights[i] : 1;
        const bool counts = !isnan(times[i]) && !isnan(values[i]) && weight > 0;
        s.samples[i] = (sample){times[i], values[i], NAN, counts ? sqrt(weight) : 0, NAN, NAN};
        check_sample(fit, &s, &s.samples[i], weight);
    }
    if (flags & FO_FIT_INCREASE) {
        link_to_times_before(&s, &fit->memory);
    }
    all[fit->series_count++] = s;
    fit->all_series = all;
    fit->has_run = false;
}

const fo_fit_summary *fo_fit_result(const fo_fit *fit)
{
    return fit && fit->has_run ? &fit->summary : NULL;
}

const fo_fit_estimate *fo_fit_estimate_of(const fo_fit *fit, int parameter)
{
    return fo_fit_result(fit) && parameter >= 0 && parameter < fit->count
               ? &fit->estimates[parameter]
               : NULL;
}

double fo_fit_correlation(const fo_fit *fit, int first, int second)
{
    return fo_fit_estimate_of(fit, first) && fo_fit_estimate_of(fit, second)
               ? fit->correlation[first][second]
               : NAN;
}

static const sample *sample_of(const fo_fit *fit, int index, int number)
{
    const bool exists = fo_fit_result(fit) && index >= 0 && index < fit->series_count &&
                        number >= 0 && number < fit->all_series[index].count;
    return exists ? &fit->all_series[index].samples[number] : NULL;
}

double fo_fit_prediction(const fo_fit *fit, int series_index, int sample_index)
{
    const sample *one = sample_of(fit, series_index, sample_index);
    return one ? one->prediction : NAN;
}

double fo_fit_residual(const fo_fit *fit, int series_index, int sample_index)
{
    const sample *one = sample_of(fit, series_index, sample_index);
    return one ? one->residual : NAN;
}

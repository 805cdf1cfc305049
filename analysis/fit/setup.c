#include "analysis/fit/setup.h"

#include "lib/error.h"
#include "lib/spelling.h"
#include "ocp/model/reduce.h"

#include <string.h>

/* A value outside its bounds says nothing of where to start within them. */
static double start_within(range bounds, double value)
{
    const bool is_outside = range_clip(bounds, value) != value;
    return is_outside && isfinite(bounds.upper - bounds.lower) ? (bounds.lower + bounds.upper) / 2
                                                               : range_clip(bounds, value);
}

static fo_code find_starts(fitter *f, const fo_problem *p, fo_error *error)
{
    for (int j = 0; j < f->k; j++) {
        const char *name = f->fit->names[j];
        const range bounds = f->fit->bounds[j];
        double value = 0;
        for (int i = 0; fo_model_derived_name(p, i); i++) {
            if (strcmp(fo_model_derived_name(p, i), name) == 0) {
                return error_set(
                    error, FO_ERROR_ARGUMENT,
                    "'%.64s' is derived from other parameters; fit those, or give it a number",
                    name);
            }
        }
        const fo_code code = value_of_parameter(p, name, &value, error);
        value = start_within(bounds, value);
        if (code != FO_OK || !isfinite(value)) {
            return code ? code
                        : error_set(error, FO_ERROR_ARGUMENT,
                                    "'%.64s' must start from a finite value", name);
        }
        f->fit->estimates[j] = (fo_fit_estimate){
            name, value, bounds.lower, bounds.upper, NAN, NAN, NAN, NAN, .is_determined = false};
        f->typical[j] = value != 0 ? fabs(value) : fmin(1, bounds.upper - bounds.lower);
    }
    return FO_OK;
}

static fo_code check_nothing_is_free(const fo_problem *p, fo_error *error)
{
    for (fo_var var = 0; var < p->variable_count; var++) {
        const variable *v = &p->variables[var];
        if (fo_problem_is_free_control(p, var) && p->sense != 0) {
            return error_set(error, FO_ERROR_PROBLEM,
                             "the control '%.64s' is free, but a fit only simulates; fix it, as "
                             "with --fix %.64s=0",
                             v->name, v->name);
        }
    }
    arena memory = {0};
    ocp_model model;
    fo_code code = reduce(&model, &memory, p, &(reduction){0}, error);
    if (code == FO_OK && model.optimised) {
        code = error_set(error, FO_ERROR_PROBLEM,
                         "the problem leaves an unknown or a start to its cost, but a fit only "
                         "simulates; make that a parameter, and fit it");
    }
    arena_free(&memory);
    return code;
}

static fo_code check_name(const fo_problem *p, const char *name, fo_error *error)
{
    spelling search = {.word = name};
    for (fo_var var = 0; var < p->variable_count; var++) {
        spelling_offer(&search, p->variables[var].name);
    }
    for (int i = 0; fo_model_expression_name(p, i); i++) {
        spelling_offer(&search, fo_model_expression_name(p, i));
    }
    return fo_problem_find(p, name) >= 0 || expression_named(p, name) >= 0
               ? FO_OK
               : error_set(error, FO_ERROR_ARGUMENT,
                           "the problem has no variable or named expression '%.64s' to observe%s",
                           name, spelling_hint(&search));
}

static fo_code count_samples(fitter *f, const fo_problem *p, series *s, fo_error *error)
{
    const double end = p->final_time < 0 ? p->end : INFINITY;
    for (sample *one = s->samples; one != s->samples + s->count; one++) {
        const double t = within_interval(one->t, p->start, p->end);
        one->prediction = one->residual = NAN;
        if (one->root_weight > 0 && (t < p->start || t > end)) {
            return error_set(
                error, FO_ERROR_PROBLEM,
                "'%.64s' has a sample at t = %.10g, outside the problem's interval from %.10g to "
                "%.10g; widen the interval, or count the times from its start",
                s->name, t, p->start, p->end);
        }
        f->n += sample_counts(s, one, p->start);
        if ((double)f->n * f->k > MOST_SLOPES) {
            return error_set(error, FO_ERROR_LIMIT,
                             "the samples times the parameters are more than %d", MOST_SLOPES);
        }
    }
    return check_name(p, s->name, error);
}

static void set_targets(fitter *f)
{
    double *next = f->targets = arena_doubles(&f->memory, f->n);
    for (const series *s = f->fit->all_series;
         next && s != f->fit->all_series + f->fit->series_count; s++) {
        for (const sample *one = s->samples; one != s->samples + s->count; one++) {
            if (sample_counts(s, one, f->start)) {
                *next++ = one->root_weight * on_scale(s, one->value);
                f->size =
                    hypot(f->size, one->root_weight * (s->flags & FO_FIT_LOG ? 1 : one->value));
            }
        }
    }
}

static fo_code check_against(fitter *f, const fo_problem *p, fo_error *error)
{
    if (!p) {
        return error_no_memory(error);
    }
    fo_code code =
        p->mistake.code == FO_OK ? check_nothing_is_free(p, error) : fo_problem_check(p, error);
    code = code ? code : find_starts(f, p, error);
    for (int i = 0; code == FO_OK && i < f->fit->series_count; i++) {
        code = count_samples(f, p, &f->fit->all_series[i], error);
    }
    if (code == FO_OK && f->n < f->k) {
        return error_set(error, FO_ERROR_PROBLEM, "%d sample%s cannot determine %d parameter%s",
                         f->n, f->n == 1 ? "" : "s", f->k, f->k == 1 ? "" : "s");
    }
    return code;
}

fo_code fitter_init(fitter *f, fo_fit *fit, fo_error *error)
{
    *f = (fitter){fit, .k = fit->count};
    if (fit->count == 0 || fit->series_count == 0) {
        return error_set(error, FO_ERROR_PROBLEM, "a fit needs %s",
                         fit->count == 0 ? "a parameter to fit" : "a series to observe");
    }
    fo_problem *p = fo_family_problem(fit->family);
    const fo_code code = check_against(f, p, error);
    f->start = fo_problem_start_time(p);
    fo_problem_free(p);
    if (code == FO_OK) {
        set_targets(f);
    }
    return f->memory.failed ? error_no_memory(error) : code;
}

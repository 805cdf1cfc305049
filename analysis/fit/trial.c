#include "analysis/fit/trial.h"

#include "lib/error.h"
#include "ocp/solution/solution.h"

#include <float.h>
#include <string.h>

/* The tolerance of TRIAL_FINE, and what such a solve must at least reach. */
static const double fine_tolerance = 1e-10;
static const double least_fine_accuracy = 1e-7;

/* A frozen mesh must give a difference to this share. */
static const double frozen_accuracy = 1e-3;

static fo_problem *problem_at(const fitter *f, double *values)
{
    return family_problem_at(f->fit->family, &(parameter_list){f->k, f->fit->names, values});
}

int expression_named(const fo_problem *p, const char *name)
{
    for (int i = 0; fo_model_expression_name(p, i); i++) {
        if (strcmp(fo_model_expression_name(p, i), name) == 0) {
            return i;
        }
    }
    return -1;
}

static int expression_count(const fo_problem *p)
{
    int count = 0;
    while (fo_model_expression_name(p, count)) {
        count++;
    }
    return count;
}

/* One series in one solution. */
typedef struct observer {
    fitter *f;
    const fo_problem *p;
    const fo_solution *s;
    fo_var var;
    int expression;
} observer;

double within_interval(double t, double start, double end)
{
    const double inside = range_clip((range){start, end}, t);
    return fabs(t - inside) <= 4 * DBL_EPSILON * fmax(fabs(start), fabs(end)) ? inside : t;
}

static double observe(const observer *o, double t)
{
    t = within_interval(t, fo_solution_start_time(o->s), fo_solution_final_time(o->s));
    if (o->expression < 0) {
        return fo_solution_value(o->s, o->var, t);
    }
    const fo_code code = fo_model_expressions(o->p, o->s, t, o->f->expressions, NULL);
    o->f->memory.failed |= code == FO_ERROR_MEMORY;
    return code == FO_OK ? o->f->expressions[o->expression] : NAN;
}

/* Writes from `next` on, and returns where it ended; or NULL. */
static double *predict_series(const observer *o, series *s, double *next, bool is_final)
{
    for (sample *one = s->samples; one != s->samples + s->count; one++) {
        if (!sample_counts(s, one, o->f->start)) {
            continue;
        }
        const double before =
            s->flags & FO_FIT_INCREASE ? observe(o, fmax(one->since, o->f->start)) : 0;
        const double prediction = observe(o, one->t) - before;
        *next = one->root_weight * on_scale(s, prediction);
        if (!isfinite(*next)) {
            error_set(&o->f->failure, FO_ERROR_NUMERICAL, "'%.64s' is %g at t = %g%s.", s->name,
                      prediction, one->t, isfinite(prediction) ? ", which has no logarithm" : "");
            return NULL;
        }
        if (is_final) {
            one->prediction = prediction;
            one->residual = one->root_weight * on_scale(s, one->value) - *next;
        }
        next++;
    }
    return next;
}

static bool predict(fitter *f, const fo_problem *p, trial *t, bool is_final)
{
    arena scratch = {0};
    f->expressions = arena_doubles(&scratch, expression_count(p));
    f->memory.failed |= scratch.failed;
    double *next = scratch.failed ? NULL : t->predictions;
    for (series *s = f->fit->all_series; next && s != f->fit->all_series + f->fit->series_count;
         s++) {
        const observer o = {f, p, t->solution, fo_problem_find(p, s->name),
                            expression_named(p, s->name)};
        next = predict_series(&o, s, next, is_final);
    }
    arena_free(&scratch);
    return next != NULL;
}

static bool is_usable(const fo_solution *s, const fo_options *options)
{
    if (options->sketched.frozen) {
        return s->status == FO_SOLVED && s->result->report.relative <= frozen_accuracy;
    }
    return s->status == FO_SOLVED ||
           (options->sketched.most_elements > 0 && s->status == FO_TOLERANCE_NOT_REACHED &&
            s->result && s->result->report.relative <= least_fine_accuracy);
}

static bool run(fitter *f, trial *t, const fo_options *options, bool is_final)
{
    fo_solution_free(t->solution);
    t->solution = NULL;
    t->sum = INFINITY;
    if (fitter_must_stop(f)) {
        return false;
    }
    f->failure = (fo_error){0};
    f->failed_as = FO_NOT_CONVERGED;
    f->simulations++;
    fo_problem *p = problem_at(f, t->values);
    t->solution = fo_solve(p, options, &f->failure);
    f->memory.failed |= f->failure.code == FO_ERROR_MEMORY;
    bool ran = t->solution && is_usable(t->solution, options);
    if (t->solution && !ran) {
        error_set(&f->failure, FO_ERROR_NUMERICAL, "%s", t->solution->message);
        f->failed_as = t->solution->status;
    }
    ran = ran && predict(f, p, t, is_final);
    fo_problem_free(p);
    double sum = 0;
    for (int i = 0; ran && i < f->n; i++) {
        sum += pow(t->predictions[i] - f->targets[i], 2);
    }
    t->sum = ran ? sum : INFINITY;
    return isfinite(t->sum);
}

bool trial_run(fitter *f, trial *t, trial_kind kind)
{
    fo_options options = options_under(&f->watch);
    options.tolerance = kind == TRIAL_FINE ? fmin(f->tolerance, fine_tolerance) : f->tolerance;
    options.sketched.most_elements = kind == TRIAL_VERIFIED ? 0 : f->most_elements;
    return run(f, t, &options, kind == TRIAL_VERIFIED);
}

bool trial_run_frozen(fitter *f, trial *t, const trial *near)
{
    fo_options options = options_under(&f->watch);
    options.sketched.frozen = near->solution;
    return near->solution->result->sketch_scales && run(f, t, &options, false);
}

bool trial_init(trial *t, fitter *f)
{
    *t = (trial){.predictions = arena_doubles(&f->memory, f->n), .sum = INFINITY};
    return t->predictions != NULL;
}

void trial_swap(trial *a, trial *b)
{
    const trial kept = *a;
    *a = *b;
    *b = kept;
}

bool model_accepts(fitter *f, double *values)
{
    fo_problem *p = problem_at(f, values);
    const fo_code code = fo_problem_check(p, &f->failure);
    f->memory.failed |= code == FO_ERROR_MEMORY;
    fo_problem_free(p);
    return code == FO_OK;
}

bool fitter_must_stop(fitter *f)
{
    return f->memory.failed || monitor_poll(&f->watch);
}

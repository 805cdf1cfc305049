/* A whole fit: its starts, the check of the best by a full solve, and the verdict. */
#include "analysis/fit/descent.h"
#include "analysis/fit/setup.h"
#include "analysis/fit/statistics.h"
#include "analysis/fit/walls.h"
#include "lib/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_STEPS = 500,
    MOST_STEPS_OF_A_START = 40 /* of several; only the best goes on */
};

/* Sketches are at least this accurate, since their slopes are less so. */
static const double loosest_tolerance = 1e-6;

/* If the full solve moves the estimates, all is done again at this share of the tolerance, down to
 * the second. */
static const double tightening = 1e-2;
static const double finest_tolerance = 1e-11;

/* It has moved them if it shifts the predictions by this many tolerances times their scatter. */
static const double telling_shift = 100;

/* Other starts lie within this factor of the first, unless both bounds are given. */
static const double start_spread = 10;

/* Sums that differ by this share are one minimum. */
static const double same_sum = 1e-4;

typedef struct search {
    fitter f;
    slopes s;
    trial best, other;
    descent_end end;
    int starts; /* that reached the best */
} search;

static int next_prime(int after)
{
    for (int candidate = after + 1, divisor = 2;; divisor++) {
        if (divisor * divisor > candidate) {
            return candidate;
        }
        if (candidate % divisor == 0) {
            candidate++;
            divisor = 1;
        }
    }
}

/* Richtmyer's sequence: the fractional parts of multiples of the roots of primes. */
static void set_start(fitter *f, int index, double *values)
{
    for (int j = 0, prime = 2; j < f->k; j++, prime = next_prime(prime)) {
        const range bounds = f->walls[j] = f->fit->bounds[j];
        const double first = f->fit->estimates[j].start;
        const double share = fmod(index * sqrt(prime), 1);
        double value =
            first != 0 ? first * pow(start_spread, 2 * share - 1) : (2 * share - 1) * f->typical[j];
        if (isfinite(bounds.upper - bounds.lower)) {
            const bool spans_decades =
                bounds.lower > 0 && bounds.upper > start_spread * bounds.lower;
            value = spans_decades ? bounds.lower * pow(bounds.upper / bounds.lower, share)
                                  : bounds.lower + share * (bounds.upper - bounds.lower);
        }
        values[j] = index == 0 ? first : range_clip(bounds, value);
    }
}

/* Leaves the values of the lowest in `best`. */
static void try_starts(search *r, int count)
{
    fitter *f = &r->f;
    const double noise = pow(f->tolerance * f->size, 2);
    int most_elements = 0;
    set_start(f, 0, r->best.values);
    for (int index = 0; count > 1 && index < count && !fitter_must_stop(f); index++) {
        set_start(f, index, r->other.values);
        (void)descend(f, &r->other, &r->s, MOST_STEPS_OF_A_START);
        most_elements = index == 0 ? f->most_elements : most_elements;
        f->most_elements = most_elements;
        const double doubt = same_sum * r->other.sum + noise;
        if (isfinite(r->other.sum) && r->other.sum <= r->best.sum + doubt) {
            r->starts = r->other.sum < r->best.sum - doubt ? 1 : r->starts + 1;
        }
        if (r->other.sum < r->best.sum) {
            trial_swap(&r->best, &r->other);
        }
    }
    memcpy(f->walls, f->fit->bounds, sizeof f->walls);
    f->most_elements = 0;
}

/* Whether the predictions of the full solve ask for other estimates. */
static bool is_shifted(search *r, double tolerance)
{
    double before[MOST_FITTED];
    double step[MOST_FITTED];
    const double promise = slopes_full_step(&r->s, before);
    slopes_set_gradient(&r->s, &r->f, &r->best);
    const double shift = slopes_full_step(&r->s, step) - promise;
    bool moves = false;
    for (int j = 0; j < r->f.k; j++) {
        moves |= fabs(step[j] - before[j]) > tolerance * fabs(r->best.values[j]);
    }
    return moves && shift > telling_shift * tolerance * scatter_of(&r->f, &r->best);
}

/* Returns whether `best` is a full solve. */
static bool descend_and_verify(search *r, double tolerance)
{
    fitter *f = &r->f;
    while (!fitter_must_stop(f)) {
        r->end = descend(f, &r->best, &r->s, MOST_STEPS);
        const fo_error failure = f->failure;
        memcpy(r->other.values, r->best.values, sizeof r->best.values);
        if (r->end == DESCENT_NO_START || !trial_run(f, &r->other, TRIAL_VERIFIED)) {
            return false;
        }
        f->failure = failure;
        trial_swap(&r->best, &r->other);
        if (r->end != DESCENT_AT_MINIMUM || f->tolerance * tightening < finest_tolerance ||
            !is_shifted(r, tolerance)) {
            return true;
        }
        f->tolerance *= tightening;
    }
    return false;
}

__attribute__((format(printf, 2, 3))) static void add_sentence(fo_fit *fit, const char *format, ...)
{
    const size_t used = strlen(fit->message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(fit->message + used, sizeof fit->message - used, format, arguments);
    va_end(arguments);
}

static void name_caveats(fo_fit *fit)
{
    int undetermined = 0;
    for (const fo_fit_estimate *e = fit->estimates; e != fit->estimates + fit->count; e++) {
        if (!e->is_determined) {
            add_sentence(fit, "%s '%.64s'", undetermined++ ? "," : " The data cannot determine",
                         e->name);
        }
    }
    add_sentence(fit, "%s",
                 undetermined ? ": fix one of those, observe more, or start elsewhere." : "");
    for (const fo_fit_estimate *e = fit->estimates; e != fit->estimates + fit->count; e++) {
        if (e->on_bound) {
            add_sentence(fit, " '%.64s' is on its %s bound.", e->name,
                         e->on_bound < 0 ? "lower" : "upper");
        }
    }
}

static fo_status explain_failure(const search *r, bool is_verified)
{
    const fitter *f = &r->f;
    if (r->end == DESCENT_NO_START) {
        add_sentence(f->fit,
                     "The model fails at the values that the fit starts from; set others, or try "
                     "several starts. There: %s",
                     f->failure.message);
    } else if (!is_verified) {
        add_sentence(
            f->fit,
            "The model is not solved at the best values, so they cannot be trusted. There: %s",
            f->failure.message);
        return f->failed_as;
    } else if (r->end == DESCENT_NO_SLOPES) {
        add_sentence(f->fit,
                     "The fit stopped where the model fails on both sides of a parameter, as it "
                     "does for a whole number. There: %s",
                     f->failure.message);
    } else {
        add_sentence(f->fit,
                     "The sum of squares %s. These are the best values so far. Give bounds or "
                     "other starting values, or fit fewer parameters.",
                     r->end == DESCENT_TOO_LONG ? "was still falling at the limit of steps"
                                                : "has a slope here, but no step lowers it, as at "
                                                  "a kink or where the model begins to fail");
    }
    return FO_NOT_CONVERGED;
}

static fo_status pronounce(search *r, bool is_verified)
{
    fitter *f = &r->f;
    const bool is_minimum = is_verified && r->end == DESCENT_AT_MINIMUM;
    const int moving = is_minimum ? find_moving_wall(f, &r->best) : -1;
    bool has_slope = false;
    for (int j = 0; j < f->k; j++) {
        has_slope |= r->s.norm[j] > 0;
    }
    const bool is_solved = is_minimum && moving < 0 && has_slope && !f->watch.cancelled;
    set_statistics(f, &r->best, is_solved ? &r->s : NULL);
    if (is_solved) {
        add_sentence(f->fit, "The sum of squares is at a local minimum.");
        name_caveats(f->fit);
        return FO_SOLVED;
    }
    if (f->watch.cancelled) {
        add_sentence(f->fit, "%s These are the best values so far.",
                     f->watch.timed_out ? "The time limit was reached." : "The fit was cancelled.");
        return FO_CANCELLED;
    }
    if (is_minimum && !has_slope) {
        add_sentence(f->fit, "No fitted parameter changes what is observed, at these values. Start "
                             "elsewhere, or observe something else.");
        return FO_NOT_CONVERGED;
    }
    if (moving >= 0) {
        add_sentence(
            f->fit,
            "The fit stopped where the model refuses a further change of '%.64s', at a limit that "
            "moves with another parameter. Fit their ratio or difference, with a bound.",
            f->fit->names[moving]);
        return FO_NOT_CONVERGED;
    }
    return explain_failure(r, is_verified);
}

static void run(search *r, const fo_options *options)
{
    fitter *f = &r->f;
    fo_fit *fit = f->fit;
    monitor_start(&f->watch, options);
    f->tolerance = fmax(fmin(options->tolerance, loosest_tolerance), finest_tolerance);
    try_starts(r, options->starts);
    const bool is_verified = descend_and_verify(r, options->tolerance);
    fit->message[0] = 0;
    fit->summary.status = pronounce(r, is_verified);
    fit->summary.message = fit->message;
    fit->summary.steps = f->watch.progress.newton_steps;
    fit->summary.simulations = f->simulations;
    fit->summary.starts = (int)fmax(r->starts, isfinite(r->best.sum));
    fit->summary.seconds = monitor_seconds(&f->watch);
    fo_solution_free(fit->solution);
    fit->summary.solution = fit->solution = is_verified ? r->best.solution : NULL;
    r->best.solution = is_verified ? NULL : r->best.solution;
}

fo_code fo_fit_run(fo_fit *fit, const fo_options *options, fo_error *error)
{
    if (!fit || fit->memory.failed) {
        return error_no_memory(error);
    }
    if (fit->mistake.code != FO_OK) {
        return error_set(error, fit->mistake.code, "%s", fit->mistake.message);
    }
    const fo_options chosen = options_or_defaults(options);
    search r = {0};
    fo_code code = options_validate(&chosen, error);
    code = code ? code : fitter_init(&r.f, fit, error);
    if (code == FO_OK && slopes_init(&r.s, &r.f) && trial_init(&r.best, &r.f) &&
        trial_init(&r.other, &r.f)) {
        run(&r, &chosen);
    }
    code = r.f.memory.failed ? error_no_memory(error) : code;
    fit->has_run = code == FO_OK;
    slopes_free(&r.s);
    fo_solution_free(r.best.solution);
    fo_solution_free(r.other.solution);
    arena_free(&r.f.memory);
    return code;
}

#include "ocp/driver/search.h"

#include "lib/error.h"
#include "ocp/driver/optima.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Enough to tell optima apart. Only a start that finds a new one is solved to the tolerance. */
static const double screening_tolerance = 1e-4;

/* An optimum that so many starts left short of the tolerance would leave the next one so too. */
enum {
    MOST_TRIES = 2
};

typedef struct search {
    solve_fn *solve;
    const fo_problem *problem;
    const fo_options *options;
    monitor *watch;
    optimum_list optima;
    fo_solution *verdict; /* of a start with no optimum: one that is unbounded, or the earliest */
    int finished;         /* starts */
    int without_minimizer;
    bool out_of_memory;
} search;

/* By fo_var: the size that the first start found, or else that of the guess, or else 1. For the
 * final time, the length of the interval. */
static void measure_sizes(const fo_problem *p, const fo_solution *first, double *size)
{
    for (fo_var var = 0; var < p->variable_count; var++) {
        const time_function *guess = &p->variables[var].guess;
        const double guessed = time_function_given(guess)
                                   ? time_function_value(guess, p, (p->start + p->end) / 2)
                                   : NAN;
        const double known = var == p->final_time
                                 ? fmax(solution_span(first), fmax(guessed, p->end) - p->start)
                                 : fmax(fo_solution_size(first, var), fabs(guessed));
        size[var] = known > 0 && isfinite(known) ? known : 1;
    }
}

/* Takes over what a start gave, which may be NULL. */
static void record(search *all, fo_solution *s)
{
    const fo_status status = fo_solution_status(s);
    all->without_minimizer += status == FO_NO_MINIMIZER;
    if (is_optimum(s, all->options->tolerance)) {
        s->work = all->watch->progress;
        optima_add(&all->optima, s);
    } else if (!all->verdict || (status == FO_UNBOUNDED && all->verdict->status != status)) {
        fo_solution_free(all->verdict);
        all->verdict = s;
    } else {
        fo_solution_free(s);
    }
}

/* The first start has shown that the call is right, so a refusal only fails this start. */
static fo_solution *solve_varied(search *all, varied_start start, double tolerance)
{
    fo_options options = *all->options;
    fo_error error = {0};
    options.guess = NULL;
    options.varied = start;
    options.tolerance = tolerance;
    fo_solution *s = all->solve(all->problem, &options, all->watch, &error);
    all->out_of_memory |= error.code == FO_ERROR_MEMORY;
    return s;
}

/* The same start has the same first mesh at any tolerance, so it leads to the same optimum. Takes
 * over the screened result, which stands in if the finer solve leaves less. */
static fo_solution *solve_fully(search *all, varied_start start, fo_solution *screened)
{
    const double tolerance = all->options->tolerance;
    fo_solution *s = solve_varied(all, start, tolerance);
    const fo_status status = fo_solution_status(s);
    if (is_optimum(s, tolerance) || status == FO_UNBOUNDED || status == FO_NO_MINIMIZER ||
        status == FO_NOT_A_MINIMUM || status == FO_CALLBACK_FAILED) {
        fo_solution_free(screened);
        return s;
    }
    fo_solution_free(s);
    screened->status = FO_TOLERANCE_NOT_REACHED;
    (void)snprintf(screened->message, sizeof screened->message,
                   "The estimated relative error is %.1e, and the solve to the tolerance %g did "
                   "not finish. Give this result as a guess, or loosen the tolerance.",
                   screened->result->report.relative, tolerance);
    return screened;
}

static void try_start(search *all, varied_start start)
{
    const double tolerance = fmax(all->options->tolerance, screening_tolerance);
    fo_solution *s = solve_varied(all, start, tolerance);
    if (tolerance > all->options->tolerance && is_optimum(s, tolerance)) {
        const int at = optima_find(&all->optima, s);
        fo_solution *known = at >= 0 ? all->optima.entries[at] : NULL;
        if (known && (has_trusted_cost(known) || (known->starts >= MOST_TRIES &&
                                                  known->result->report.relative <= tolerance))) {
            known->starts++;
            fo_solution_free(s);
            return;
        }
        s = solve_fully(all, start, s);
    }
    record(all, s);
}

__attribute__((format(printf, 2, 3))) static void say_more(fo_solution *s, const char *format, ...)
{
    const size_t length = strlen(s->message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(s->message + length, sizeof s->message - length, format, arguments);
    va_end(arguments);
}

static void describe(const search *all, fo_solution *s)
{
    const int count = all->optima.count;
    const int asked = all->options->starts;
    int reached = 0;
    for (int i = 0; i < count; i++) {
        reached += all->optima.entries[i]->starts;
    }
    if (all->finished < asked && s->status != FO_UNBOUNDED) {
        s->status = FO_CANCELLED;
        *s->message = '\0';
        say_more(s, "%s after %d of %d starts.%s",
                 all->watch->timed_out ? "The time limit was reached" : "The solve was cancelled",
                 all->finished, asked, s->result ? " This is the best result so far." : "");
    } else if (count == 0) {
        say_more(s, " None of %d starts reached an optimum.", all->finished);
    } else if (count == 1) {
        say_more(s, " Of %d starts, %d reached %s optimum, and none another.", all->finished,
                 reached, s->result ? "this" : "one local");
    } else {
        say_more(s, " Of %d starts, %d reached %d distinct local optima%s.", all->finished, reached,
                 count, s->result ? ", of which this is the best" : "");
    }
    if (all->without_minimizer > 0 && s->result) {
        say_more(s, " From %d, the cost drifted with no optimum in sight, so better may exist.",
                 all->without_minimizer);
    }
}

/* The result takes over the optima. If it is the best of them, a view takes its place in the list,
 * to keep the verdict of its own start. Returns NULL without memory. */
static fo_solution *conclude(search *all)
{
    optimum_list *list = &all->optima;
    const bool by_verdict = list->count == 0 || fo_solution_status(all->verdict) == FO_UNBOUNDED;
    fo_solution *s = by_verdict ? all->verdict : list->entries[0];
    fo_solution **optima = arena_alloc(&s->memory, list->count + 1, sizeof(fo_solution *));
    fo_solution *view = arena_copy(&s->memory, s, 1, sizeof *s);
    if (s->memory.failed) {
        return NULL;
    }
    for (int i = 0; i < list->count; i++) {
        optima[i] = list->entries[i] == s ? view : list->entries[i];
    }
    view->is_view = true;
    s->optima = optima;
    s->optimum_count = list->count;
    describe(all, s);
    list->count = 0;
    all->verdict = by_verdict ? NULL : all->verdict;
    return s;
}

static fo_solution *search_from(search *all, fo_solution *first, double *size)
{
    measure_sizes(all->problem, first, size);
    record(all, first);
    for (all->finished = 1; all->finished < all->options->starts; all->finished++) {
        try_start(all, (varied_start){all->finished, size});
        if (all->out_of_memory || all->watch->cancelled) {
            break;
        }
    }
    fo_solution *s = all->out_of_memory ? NULL : conclude(all);
    for (int i = 0; i < all->optima.count; i++) {
        fo_solution_free(all->optima.entries[i]);
    }
    fo_solution_free(all->verdict);
    return s;
}

fo_solution *search_optima(solve_fn *solve, const fo_problem *p, const fo_options *options,
                           monitor *watch, fo_error *error)
{
    fo_solution *first = solve(p, options, watch, error);
    if (first) {
        first->starts = is_optimum(first, options->tolerance);
    }
    if (!first || options->starts == 1 || !first->model.optimised || watch->cancelled) {
        return first;
    }
    arena memory = {0};
    search all = {solve, p, options, watch, .optima.tolerance = options->tolerance};
    all.optima.entries = arena_alloc(&memory, options->starts, sizeof(fo_solution *));
    double *size = arena_doubles(&memory, p->variable_count);
    fo_solution *best = NULL;
    if (memory.failed) {
        fo_solution_free(first);
    } else {
        best = search_from(&all, first, size);
    }
    arena_free(&memory);
    if (!best) {
        error_no_memory(error);
    }
    return best;
}

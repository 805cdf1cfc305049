#include "cli/run/job.h"

#include "cli/base/replace.h"
#include "cli/output/gnuplot.h"
#include "cli/output/progress.h"
#include "cli/process/blas.h"
#include "cli/process/interrupt.h"
#include "cli/result/comparisons.h"
#include "cli/result/curves.h"
#include "cli/result/definitions.h"
#include "cli/result/result.h"
#include "cli/result/saved_guess.h"
#include "cli/run/crash.h"
#include "cli/run/workers.h"
#include "lib/spelling.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MANY_POINTS = 10 * DEFAULT_POINTS /* from here on, a fallback adds little to the work */
};

static bool read_guess(job *task)
{
    interrupt_enter(STEP_READING, task->asked->time_limit);
    task->guess = guess_read(task->asked->guess);
    interrupt_enter(STEP_WRITING, INFINITY);
    return task->guess != NULL;
}

static bool open_source(job *task, const char *name)
{
    interrupt_enter(STEP_COMPILING, task->asked->time_limit);
    const bool opened = source_open(&task->origin, name);
    const bool late = !opened && interrupt_cut_short() && !interrupted();
    interrupt_enter(STEP_WRITING, INFINITY);
    if (late) {
        complain("the time limit passed while compiling '%s'", name);
    }
    return opened;
}

bool job_open(job *task, const request *asked, const char *name)
{
    *task = (job){.asked = asked};
    if ((asked->csv && !can_replace(asked->csv)) ||
        (asked->plot && !(gnuplot_knows_format(asked->plot) && can_replace(asked->plot)))) {
        return false;
    }
    if (asked->csv && (ends_with(asked->csv, ".c") || is_model_file(asked->csv))) {
        return complain("--csv %s would overwrite a %s file; name the CSV file after --csv",
                        asked->csv, is_model_file(asked->csv) ? "model" : "C");
    }
    return (!asked->guess || read_guess(task)) && open_source(task, name);
}

void job_close(job *task)
{
    source_close(&task->origin);
    json_decref(task->guess);
}

/* NULL if `key` is one of the names; else a message that lists them. */
static char *look_up(const fo_problem *p, const char *key, const char *noun, int count,
                     const char *(*name_of)(const fo_problem *p, int index))
{
    enum {
        MOST_LISTED = 30
    };
    spelling search = {.word = key};
    for (int i = 0; i < count; i++) {
        if (strcmp(name_of(p, i), key) == 0) {
            return NULL;
        }
        spelling_offer(&search, name_of(p, i));
    }
    draft message;
    draft_open(&message);
    put(message.stream, "the problem has no %s '%s'%s; it has %s", noun, key,
        spelling_hint(&search), count == 0 ? "none" : "");
    for (int i = 0; i < count && i <= MOST_LISTED; i++) {
        put(message.stream, "%s%s", i > 0 ? ", " : "", i < MOST_LISTED ? name_of(p, i) : "...");
    }
    return draft_close(&message);
}

/* The library's complaint comes first if it is about something else: fo_define may have given
 * up before it declared the key. */
static char *check_key(const fo_problem *p, const char *key, const fo_error *mistake)
{
    char *quoted = text_format("'%s'", key);
    const bool named = strstr(mistake->message, quoted) != NULL;
    free(quoted);
    return named ? look_up(p, key, "parameter", fo_problem_parameter_count(p),
                           fo_problem_parameter_name)
                 : NULL;
}

static json_t *refusal_of(const fo_error *mistake)
{
    const bool refused = mistake->code != FO_ERROR_MEMORY && mistake->code != FO_ERROR_NUMERICAL;
    return record_without_solution(refused ? STATUS_REFUSED : STATUS_FAILED,
                                   text_format("%s", mistake->message));
}

static json_t *wrong_call(char *message)
{
    json_t *record = record_without_solution(STATUS_REFUSED, message);
    set_member(record, "wrong_call", json_true());
    return record;
}

static json_t *check_statement(const fo_problem *p, const request *asked)
{
    fo_error mistake = {0};
    if (fo_problem_check(p, &mistake) == FO_OK) {
        return NULL;
    }
    char *message = asked->varied ? check_key(p, asked->varied, &mistake) : NULL;
    for (int i = 0; !message && i < asked->parameters.count; i++) {
        message = check_key(p, asked->parameters.items[i].key, &mistake);
    }
    return message ? wrong_call(message) : refusal_of(&mistake);
}

/* It comes before the check of the statement, since a model with no cost needs its controls fixed.
 */
static void fix_variables(fo_problem *p, const setting_list *fixed)
{
    for (int i = 0; i < fixed->count; i++) {
        const fo_var var = fo_problem_find(p, fixed->items[i].key);
        if (var >= 0) {
            fo_fix(p, var, fixed->items[i].value);
        }
    }
}

/* Checks the names of --fix, and applies --guess. Returns NULL, or a message. */
static char *amend(fo_problem *p, const job *task)
{
    const request *asked = task->asked;
    const int variables = fo_problem_var_count(p);
    const int columns = variables + count_expressions(p);
    const double rows = request_point_count(asked) * fmax(asked->values.count, 1);
    if (columns * rows > MAX_OUTPUT_VALUES) {
        return text_format("%.0f rows of %d variables are more than the %d values that the "
                           "output may hold; ask for fewer times with --points",
                           rows, columns, MAX_OUTPUT_VALUES);
    }
    for (int i = 0; i < asked->fixed.count; i++) {
        const setting *fixed = &asked->fixed.items[i];
        char *message = look_up(p, fixed->key, "variable", variables, fo_problem_var_name);
        if (message) {
            return message;
        }
    }
    if (task->guess && guess_apply(task->guess, p) == 0) {
        return text_format("the guess '%s' has none of the problem's variables", asked->guess);
    }
    return NULL;
}

/* The library keeps the time limit; the alarm is for code that never returns to it. */
static void enter(phase doing, const request *asked)
{
    crash_set_phase(doing);
    if (doing == PHASE_OTHER) {
        alarm(0);
    } else {
        interrupt_set_alarm(interrupted() ? 0 : asked->time_limit);
    }
}

static void set_parameters(fo_problem *p, const setting_list *settings)
{
    for (int i = 0; i < settings->count; i++) {
        fo_set_parameter(p, settings->items[i].key, settings->items[i].value);
    }
}

/* A mistake that the file has without the swept value is one at every point. */
static json_t *read_model(const job *task, fo_problem *p)
{
    const source *origin = &task->origin;
    if (fo_read_model(p, origin->name, origin->model, origin->model_size) == FO_OK) {
        return NULL;
    }
    fo_error mistake = {0};
    fo_error as_written = {0};
    (void)fo_problem_check(p, &mistake);
    if (task->asked->varied) {
        fo_problem *unswept = needed(fo_problem_create());
        set_parameters(unswept, &task->asked->parameters);
        (void)fo_read_model(unswept, origin->name, origin->model, origin->model_size);
        (void)fo_problem_check(unswept, &as_written);
        fo_problem_free(unswept);
    }
    return mistake.code == FO_ERROR_ARGUMENT || strcmp(mistake.message, as_written.message) == 0
               ? wrong_call(text_format("%s", mistake.message))
               : refusal_of(&mistake);
}

static json_t *run_definition(job *task, fo_problem *p)
{
    const request *asked = task->asked;
    enter(PHASE_DEFINE, asked);
    char *message = source_load(&task->origin);
    if (!message) {
        if (task->origin.module) {
            crash_set_problem_file((void (*)(void))task->origin.define);
        }
        task->origin.define(p);
    }
    enter(PHASE_OTHER, asked);
    return message ? wrong_call(message) : NULL;
}

/* No wrong call: in a sweep, the interval can depend on the parameter. */
static json_t *check_times(const fo_problem *p, const number_list *at)
{
    const double start = fo_problem_start_time(p);
    const double end = fo_problem_final_time(p); /* NaN if free, which no time exceeds */
    for (int i = 0; i < at->count; i++) {
        if (at->items[i] < start || at->items[i] > end) {
            return record_without_solution(
                STATUS_REFUSED, text_format("--at %s is outside the interval [%s, %s]",
                                            shortest(at->items[i]).text, shortest(start).text,
                                            isnan(end) ? "free final time" : shortest(end).text));
        }
    }
    return NULL;
}

json_t *job_state(job *task, int item, fo_problem **problem)
{
    fo_problem *p = *problem = needed(fo_problem_create());
    /* A file's fo_define may call the operators, which do linear algebra too. */
    char *shortage = task->solves || task->origin.module ? blas_reserve(true) : NULL;
    if (shortage) {
        return record_without_solution(STATUS_FAILED, shortage);
    }
    const request *asked = task->asked;
    set_parameters(p, &asked->parameters);
    if (asked->varied) {
        fo_set_parameter(p, asked->varied, asked->values.items[item]);
    }
    json_t *refusal = task->origin.model ? read_model(task, p) : run_definition(task, p);
    if (!refusal) {
        fix_variables(p, &asked->fixed);
        refusal = check_statement(p, asked);
    }
    if (refusal) {
        return refusal;
    }
    char *message = amend(p, task);
    return message ? wrong_call(message) : check_times(p, &task->asked->at);
}

static fo_options *options_of(const request *asked)
{
    fo_options *options = needed(fo_options_create());
    fo_options_tolerance(options, asked->tolerance);
    fo_options_method(options, asked->method);
    fo_options_starts(options, asked->starts);
    fo_options_time_limit(options, asked->time_limit);
    if (asked->truncated && asked->expansion_n > 0) {
        fo_options_expansion(options, asked->expansion_n, asked->expansion_last);
    } else if (asked->truncated) {
        fo_options_taylor_expansion(options, asked->expansion_last);
    }
    return options;
}

static fo_solution *solve_from(const fo_solution *start, const job *task, int item,
                               const fo_problem *p, fo_error *error)
{
    const request *asked = task->asked;
    char *label = asked->varied ? text_format("%s=%s", asked->varied,
                                              shortest(asked->values.items[item]).text)
                                : text_format("%s", task->origin.name);
    progress_view view = {.label = label, .log = asked->verbose};
    view.live = task->live && !asked->verbose;
    fo_options *options = options_of(asked);
    fo_options_progress(options, progress_of_solve, &view);
    if (start) {
        fo_options_guess(options, start);
    }
    enter(PHASE_SOLVE, asked);
    fo_solution *s = fo_solve(p, options, error);
    enter(PHASE_OTHER, asked);
    fo_options_free(options);
    free(label);
    return s;
}

static bool can_start_next(const fo_solution *s)
{
    return fo_solution_status(s) == FO_SOLVED || fo_solution_status(s) == FO_CONTROL_UNRESOLVED;
}

/* A warm start may speed a point up, but must not be why it fails. */
static fo_solution *solve(const job *task, int item, const fo_problem *p, fo_error *error)
{
    fo_solution *s = solve_from(task->previous, task, item, p, error);
    const bool settled = can_start_next(s) || fo_solution_status(s) == FO_CANCELLED;
    if (task->previous && !settled) {
        fo_solution_free(s);
        s = solve_from(NULL, task, item, p, error);
    }
    return s;
}

static json_t *record_at(const request *asked, const fo_problem *p, const fo_solution *s)
{
    json_t *record = record_without_solution(STATUS_FAILED, NULL);
    result_set_solution(record_result(record), s, asked);
    result_set_expressions(record_result(record), p, s);
    result_set_problem(record_result(record), p);
    return record;
}

/* The members of a record besides its result. */
static json_t *extras_of(const job *task, const fo_problem *p, const fo_solution *s)
{
    const request *asked = task->asked;
    json_t *record = needed(json_object());
    if (asked->plot) {
        /* With --fix, the declared courses solve another problem. */
        set_member(record, "curves",
                   curves_of(asked->fixed.count > 0 ? NULL : p, s, !asked->varied));
    }
    if (task->compares) {
        set_member(record, "comparisons", comparisons_of(p, s, asked->tolerance));
    }
    return record;
}

static json_t *with_extras(json_t *record, json_t *extras)
{
    return needed(json_object_update(record, extras) == 0 ? record : NULL);
}

/* A record with the usual number of times, spread over the many that were asked for. */
static json_t *thinned_record(const request *asked, const fo_problem *p, const fo_solution *s)
{
    double times[DEFAULT_POINTS];
    request fewer = *asked;
    fewer.points = DEFAULT_POINTS;
    if (asked->at.count > 0) {
        for (int i = 0; i < DEFAULT_POINTS; i++) {
            times[i] = asked->at.items[(asked->at.count - 1) * i / (DEFAULT_POINTS - 1)];
        }
        fewer.at = (number_list){.items = times, .count = DEFAULT_POINTS};
    }
    json_t *record = record_at(&fewer, p, s);
    json_t *result = record_result(record);
    char *message = text_format("Stopped during the output, which holds %d times in place of %d. "
                                "The solve had ended as %s: %s",
                                DEFAULT_POINTS, request_point_count(asked),
                                text_in(result, "status"), text_in(result, "message"));
    set_member(result, "message", text_to_json(message));
    set_member(result, "status", text_to_json(fo_status_name(FO_CANCELLED)));
    free(message);
    return record;
}

/* Many output times can take far longer than the solve. They get what is left of its time. */
static json_t *record_of(const job *task, const fo_problem *p, const fo_solution *s)
{
    const request *asked = task->asked;
    json_t *extras = extras_of(task, p, s);
    if (request_point_count(asked) > MANY_POINTS) {
        json_t *fallback = with_extras(thinned_record(asked, p, s), extras);
        batch_send_fallback(fallback);
        json_decref(fallback);
        interrupt_set_alarm(interrupted() ? 0 : asked->time_limit - fo_solution_seconds(s));
    }
    json_t *record = with_extras(record_at(asked, p, s), extras);
    json_decref(extras);
    return record;
}

json_t *job_solve(int item, void *task)
{
    job *self = task;
    self->solves = true;
    fo_problem *p = NULL;
    json_t *record = job_state(self, item, &p);
    if (!record) {
        fo_error error = {0};
        fo_solution *s = solve(self, item, p, &error);
        record = s ? record_of(self, p, s) : refusal_of(&error);
        if (can_start_next(s)) {
            fo_solution_free(self->previous);
            self->previous = s;
        } else {
            fo_solution_free(s);
        }
    }
    result_set_problem(record_result(record), p);
    fo_problem_free(p);
    return record;
}

void job_label(const job *task, int item, json_t *record)
{
    const request *asked = task->asked;
    json_t *result = record_result(record);
    result_set_request(result, task->origin.name, asked);
    result_set_warnings(result, task->origin.warnings);
    if (asked->varied) {
        set_member(json_object_get(result, "parameters"), asked->varied,
                   number_to_json(asked->values.items[item]));
    }
}
